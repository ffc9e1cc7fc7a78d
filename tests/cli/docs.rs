//! The examples in the docs, run as a reader would run them. In their output, `…` stands for any lines.

use std::fs;

use crate::test_dir::{TestDir, repository};

fn is_shown_by(printed: &[&str], shown: &[&str]) -> bool {
    match shown {
        [] => printed.iter().all(|line| line.is_empty()),
        ["…", rest @ ..] => (0..=printed.len()).any(|at| is_shown_by(&printed[at..], rest)),
        [first, rest @ ..] => printed.first() == Some(first) && is_shown_by(&printed[1..], rest),
    }
}

/// Runs each `$ drawcheck` of a `console` block, which must print what is shown.
pub(crate) fn replay(dir: &TestDir, block: &str) {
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
        let run = dir.run(&arguments.collect::<Vec<_>>());
        let printed: Vec<&str> = run
            .err
            .lines()
            .chain(run.out.lines())
            .map(str::trim_end)
            .collect();
        assert!(
            is_shown_by(&printed, &shown.lines().collect::<Vec<_>>()),
            "`{command}` prints\n{}\nand the page shows\n{shown}",
            printed.join("\n")
        );
    }
}

/// The fenced blocks of a page that are marked with this language.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(repository(page)).unwrap();
    let fenced = text.split("\n```").skip(1).step_by(2);
    let found: Vec<String> = fenced
        .filter_map(|block| {
            Some(format!(
                "{}\n",
                block.strip_prefix(language)?.strip_prefix('\n')?
            ))
        })
        .collect();
    assert!(!found.is_empty(), "{page} has no `{language}` block");
    found
}

/// A folder with a copy of each example, under `folder`.
fn with_examples(folder: &str) -> TestDir {
    let examples = fs::read_dir(repository("examples"))
        .unwrap()
        .map(Result::unwrap);
    examples.fold(TestDir::new(), |dir, file| {
        dir.with(
            &format!("{folder}{}", file.file_name().display()),
            fs::read(file.path()).unwrap(),
        )
    })
}

#[test]
fn the_readme_shows_what_is_printed() {
    let dir = with_examples("examples/");
    for block in blocks("README.md", "console") {
        replay(
            &dir,
            &block.replace("$ cargo run --release -- ", "$ drawcheck "),
        );
    }
}

#[test]
fn the_page_on_solving_shows_what_is_printed() {
    let dir = with_examples("");
    for block in blocks("docs/solving.md", "console") {
        replay(&dir, &block);
    }
}

#[test]
#[ignore = "takes minutes unless it is optimised"]
fn the_page_on_simulation_shows_what_is_printed() {
    let dir = with_examples("");
    for block in blocks("docs/simulation.md", "console") {
        replay(&dir, &block);
    }
}

#[test]
fn every_example_of_the_language_loads_and_its_test_passes() {
    let page = "docs/language.md";
    let [plate, whole, unchecked, seal, house] = blocks(page, "rules").try_into().unwrap();
    let [manifest, test] = blocks(page, "toml").try_into().unwrap();
    let [caps] = blocks(page, "csv").try_into().unwrap();
    let text = fs::read_to_string(repository(page)).unwrap();
    assert_eq!(text.matches("\n```").count(), 2 * 8, "a block is not run");

    let dir = TestDir::new()
        .with("plate.rules", plate)
        .with("whole.rules", whole + &unchecked)
        .with("house.rules", house)
        .with("seals/ruleset.toml", manifest)
        .with("seals/caps.csv", caps)
        .with("seals/seal.rules", seal)
        .with("seals/tests/lid.toml", test);
    for ruleset in ["plate.rules", "whole.rules", "house.rules"] {
        dir.run(&["rules", "--rules", ruleset]).exits(0);
    }
    dir.run(&["test", "seals"]).exits(0).says("6 expectations");
}

#[test]
fn the_spec_in_the_manual_passes() {
    TestDir::new()
        .with("a.toml", &blocks("docs/specs.md", "toml")[0])
        .run(&["check", "a.toml"])
        .exits(0);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let docs = fs::read_dir(repository("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for page in docs
        .filter(|path| path.extension().unwrap() == "md")
        .chain([repository("README.md").into()])
    {
        let text = fs::read_to_string(&page).unwrap();
        let links = text
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.contains("://") && !link.contains(' ')) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let slug = |heading: &str| {
                let words = heading
                    .trim_start_matches('#')
                    .trim()
                    .to_lowercase()
                    .replace(' ', "-");
                words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
            };
            let has_heading = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && slug(line) == anchor)
            };
            assert!(
                target.exists() && (anchor.is_empty() || has_heading()),
                "{link} in {}",
                page.display()
            );
        }
    }
}
