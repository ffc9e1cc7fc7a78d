//! Follows `docs/tutorial.md` as a reader would.
//!
//! A fenced block with `file=PATH` is saved as that file, or if it is a `diff`, changes it. In a
//! `console` block each `$ drawcheck` is run, and must print what is shown. `…` stands for any lines.

use std::fs;

use crate::desk::{Desk, repository};

fn is_shown_by(printed: &[&str], shown: &[&str]) -> bool {
    match shown {
        [] => printed.iter().all(|line| line.is_empty()),
        ["…", rest @ ..] => (0..=printed.len()).any(|at| is_shown_by(&printed[at..], rest)),
        [first, rest @ ..] => printed.first() == Some(first) && is_shown_by(&printed[1..], rest),
    }
}

fn run(desk: &Desk, block: &str) {
    for step in block.split("$ drawcheck ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap();
        // Between single quotes, spaces part nothing.
        let arguments = command
            .split('\'')
            .enumerate()
            .flat_map(|(at, piece)| match at % 2 {
                0 => piece.split_whitespace().collect(),
                _ => vec![piece],
            });
        let ran = desk.run(&arguments.collect::<Vec<_>>());
        let printed: Vec<&str> = ran
            .err
            .lines()
            .chain(ran.out.lines())
            .map(str::trim_end)
            .collect();
        assert!(
            is_shown_by(&printed, &shown.lines().collect::<Vec<_>>()),
            "`{command}` prints\n{}\nand the tutorial shows\n{shown}",
            printed.join("\n")
        );
    }
}

fn change(desk: &Desk, path: &str, diff: &str) {
    let side = |sign| {
        diff.lines()
            .filter_map(|line| line.strip_prefix([sign, ' ']))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let (text, old) = (desk.read(path), side('-'));
    assert_eq!(text.matches(&old).count(), 1, "{old}");
    desk.write(path, text.replace(&old, &side('+')));
}

#[test]
fn the_tutorial_builds_the_bundled_ruleset() {
    let desk = Desk::new();
    let tutorial = fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    for block in tutorial.split("\n```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap();
        let body = format!("{body}\n");
        match info.split_once(" file=") {
            Some(("diff", path)) => change(&desk, path, &body),
            Some((_, path)) => desk.write(path, body),
            None if info == "console" => run(&desk, &body),
            None => panic!("a `{info}` block is neither a file nor a command"),
        }
    }
    desk.run(&["diff", "stackup", "./draft"]).exits(0);
    for file in ["main.rules", "rss.rules", "simulation.rules"] {
        assert_eq!(
            desk.read(&format!("draft/{file}")),
            fs::read_to_string(repository(&format!("rulesets/stackup/{file}"))).unwrap()
        );
    }
}

#[test]
fn join_puts_one_list_after_another() {
    let desk = Desk::new();
    desk.run(&["eval", "join([1, 2], [x for x in [3, 4, 5] where x != 4])"])
        .exits(0)
        .says("1, 2, 3, 5");
    desk.run(&["eval", "sum(join([], [2 mm]))"])
        .exits(0)
        .says("2 mm");
    desk.run(&["eval", "join([1 mm], [1 MPa])"])
        .exits(2)
        .says("`join` cannot take both");
    desk.run(&["eval", "join(1, [2])"])
        .exits(2)
        .says("found a number");
}
