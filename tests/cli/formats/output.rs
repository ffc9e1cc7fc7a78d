//! `check --output`

use std::fs;

use super::read::{self, FORMATS};
use crate::fixtures::{RULES, lid, project};
use crate::test_dir::TestDir;

fn names(dir: &TestDir) -> Vec<std::ffi::OsString> {
    let entries = fs::read_dir(dir.path(".")).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    names
}

#[test]
fn the_ending_names_the_format_unless_one_is_given() {
    let dir = project();
    for (format, ending) in FORMATS {
        let name = format!("report.{ending}");
        dir.run(&["check", "fail.toml", "--output", &name])
            .exits(1)
            .says("FAILED: 1 fail");
        assert!(
            fs::read(dir.path(&name)).unwrap()
                == read::bytes(&dir, &["check", "fail.toml"], format),
            "{format}"
        );
    }
    dir.run(&[
        "check",
        "fail.toml",
        "--output",
        "report.xml",
        "--format",
        "csv",
    ])
    .exits(1);
    assert_eq!(dir.read("report.xml"), dir.read("report.csv"));
}

#[test]
fn the_file_is_replaced_in_one_step() {
    let dir = project().with("report.csv", "the earlier report");
    fs::hard_link(dir.path("report.csv"), dir.path("held")).unwrap();
    let before = names(&dir);
    dir.run(&["check", "pass.toml", "--output", "report.csv"])
        .exits(0);
    assert!(dir.read("report.csv").starts_with("drawing,feature,"));
    // Written in place, the file would have changed under its other name too.
    assert_eq!(dir.read("held"), "the earlier report");
    assert_eq!(names(&dir), before);
}

#[test]
fn no_file_that_is_read_is_overwritten() {
    let dir = project()
        .with_example("characteristics.csv")
        .with(
            "imports.toml",
            "[drawing]\nimport = \"characteristics.csv\"\n",
        )
        .with(
            "broken.toml",
            "[drawing]\nimport = \"characteristics.csv\"\nrules = \"shop.rules\"\nnonsense = 1\n",
        )
        .with("folder/lid.toml", lid("3 mm", ""))
        .with(
            "house/ruleset.toml",
            "name = \"house\"\nversion = \"1.0.0\"\n[tables.gauges]\nfile = \"gauges.csv\"\n",
        )
        .with("house/gauges.csv", "gauge [mm]\n2\n")
        .with("house/house.rules", RULES.replace("plate", "panel"))
        .with(
            "faulty/ruleset.toml",
            "name = \"faulty\"\nversion = \"1.0.0\"\n",
        )
        .with("faulty/good.rules", "let a = 1\n")
        .with("faulty/bad.rules", "let b = c\n");
    fs::hard_link(dir.path("fail.toml"), dir.path("twin.toml")).unwrap();
    let before = names(&dir);
    let cases: [(&[&str], &str); 11] = [
        (&["pass.toml", "fail.toml"], "./fail.toml"),
        (&["fail.toml"], "twin.toml"),
        (&["folder"], "folder/lid.toml"),
        (&["imports.toml"], "characteristics.csv"),
        (&["unmatched.toml", "pass.toml"], "shop.rules"),
        (&["unmatched.toml", "--rules", "shop.rules"], "shop.rules"),
        (&["unmatched.toml", "--rules", "house"], "house/gauges.csv"),
        // These cannot be checked, and their files are spared all the same.
        (&["broken.toml"], "characteristics.csv"),
        (&["broken.toml"], "shop.rules"),
        (&["absent.toml", "--rules", "house"], "house/gauges.csv"),
        (
            &["unmatched.toml", "--rules", "faulty"],
            "faulty/good.rules",
        ),
    ];
    for (inputs, output) in cases {
        let contents = dir.read(output);
        let run = dir.run(&[&["check", "--output", output], inputs].concat());
        assert_eq!(dir.read(output), contents, "{inputs:?}");
        run.exits(2).says("is one of the inputs");
    }
    assert_eq!(names(&dir), before);
}

#[test]
fn a_file_that_cannot_be_written_is_named() {
    project()
        .run(&["check", "pass.toml", "--output", "absent/report.csv"])
        .exits(2)
        .says("absent/report.csv");
}

#[cfg(target_os = "linux")]
#[test]
fn a_workbook_and_a_pdf_are_not_written_to_a_terminal() {
    let dir = project();
    for (format, example) in [("xlsx", "report.xlsx"), ("pdf", "review.pdf")] {
        // This opens a new pseudo-terminal.
        let terminal = fs::File::options().write(true).open("/dev/ptmx").unwrap();
        let output = dir
            .command(&["check", "pass.toml", "--format", format])
            .stdout(terminal)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(&format!("--output {example}")));
    }
}
