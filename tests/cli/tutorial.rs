//! Follows `docs/tutorial.md` as a reader would.
//!
//! A fenced block with `file=PATH` is saved as that file, or if it is a `diff`, changes it. In a
//! `console` block each `$ drawcheck` is run, and must print what is shown. `…` stands for any lines.

use std::fs;

use crate::docs::replay;
use crate::test_dir::{TestDir, repository};

fn change(dir: &TestDir, path: &str, diff: &str) {
    let side = |sign| {
        diff.lines()
            .filter_map(|line| line.strip_prefix([sign, ' ']))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let text = dir.read(path);
    let old = side('-');
    assert_eq!(text.matches(&old).count(), 1, "{old}");
    dir.write(path, text.replace(&old, &side('+')));
}

#[test]
fn the_tutorial_builds_the_bundled_ruleset() {
    let dir = TestDir::new();
    let tutorial = fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    for block in tutorial.split("\n```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap();
        let body = format!("{body}\n");
        match info.split_once(" file=") {
            Some(("diff", path)) => change(&dir, path, &body),
            Some((_, path)) => dir.write(path, body),
            None if info == "console" => replay(&dir, &body),
            None => panic!("a `{info}` block is neither a file nor a command"),
        }
    }
    dir.run(&["diff", "stackup", "./draft"]).exits(0);
    for file in ["main.rules", "rss.rules", "simulation.rules"] {
        assert_eq!(
            dir.read(&format!("draft/{file}")),
            fs::read_to_string(repository(&format!("rulesets/stackup/{file}"))).unwrap()
        );
    }
}
