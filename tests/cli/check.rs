//! `check`, `explain`, `rules` and `test`.

use std::fs;

use serde_json::json;

use crate::test_dir::{TestDir, check, feature, repository};

const LIMIT: &str = r#"
kind plate {
  input ra: length
  input coating: length?
  rule smooth { title "Smooth" require ra <= 1.6 µm }
  rule coated { title "Coated" severity warning when present(coating) require coating >= 4 * ra }
}"#;

fn plate(inputs: &str) -> TestDir {
    TestDir::new().with("house.rules", LIMIT).with(
        "a.toml",
        format!("[drawing]\nrules = [\"house.rules\"]\n[plate.a]\n{inputs}"),
    )
}

#[test]
fn the_coupling_is_reviewed_as_the_paper_reviews_it() {
    let dir = TestDir::new().with_example("coupling.toml");
    let run = dir.run(&["check", "coupling.toml"]);
    run.exits(1)
        .says("the shaft is too rough")
        .says("the hole is too rough")
        .says("H8/z8 would do");
    assert!(!run.out.contains('\x1b'));
    insta::assert_snapshot!(run.out);

    let report = dir.json(&["check", "coupling.toml"]);
    let rough = check(&report, "coupling", "fits/shaft-roughness");
    assert_eq!(
        rough["actual"],
        json!({"value": 2.5, "unit": "µm", "si": 2.5e-6})
    );
    assert_eq!(rough["limit"]["value"], 1.25);
    assert_eq!(
        rough["location"],
        json!({"file": "coupling.toml", "line": 8, "column": 13})
    );
    assert_eq!(
        [&rough["standing"], &rough["cite"]],
        ["published", "Leonov and others 2025, eq. 10"]
    );
    assert_eq!(
        check(&report, "coupling", "fits/min-interference")["standing"],
        "assumed"
    );
    assert_eq!(
        feature(&report, "coupling")["values"]["suggested_fit"],
        "H8/z8"
    );
    assert_eq!(report["schema"], 1);
}

#[test]
fn the_exit_code_is_the_first_that_applies() {
    plate("ra = \"1.6 µm\"").run(&["check", "a.toml"]).exits(0);
    plate("ra = \"1.7 µm\"").run(&["check", "a.toml"]).exits(1);
    plate("")
        .run(&["check", "a.toml"])
        .exits(3)
        .says("write `ra = …` under `[plate.a]`");
    plate("ra = \"1.7 µm\"\n[plate.b]")
        .run(&["check", "a.toml"])
        .exits(1);
    plate("ra = \"1.6 µm\"\n[surface.b]\nsize = \"Ø30 H88\"")
        .run(&["check", "a.toml"])
        .exits(3)
        .says("UNREAD");
    TestDir::new()
        .with("a.toml", "")
        .run(&["check", "a.toml"])
        .exits(3)
        .says("no rule applies");
    plate("ra = \"1.7 µm\"")
        .run(&["check", "gone.toml", "a.toml"])
        .exits(2)
        .says("gone.toml")
        .says("FAIL house/smooth");
}

#[test]
fn warnings_decide_only_when_they_are_denied() {
    let dir = plate("ra = \"1.6 µm\"\ncoating = \"1 µm\"");
    dir.run(&["check", "a.toml"])
        .exits(0)
        .says("WARNING house/coated");
    dir.run(&["check", "a.toml", "--deny-warnings"]).exits(1);
    // A drawing on which nothing at all is decided has not passed.
    dir.write(
        "house.rules",
        LIMIT.replace("title \"Smooth\"", "severity warning"),
    );
    dir.write("b.toml", "[plate.b]");
    dir.run(&["check", "b.toml", "--rules", "house.rules"])
        .exits(3);
}

#[test]
fn checks_that_do_not_apply_are_counted_and_listed_on_request() {
    let dir = plate("ra = \"1.6 µm\"");
    assert!(
        !dir.run(&["check", "a.toml"])
            .says("3 not applicable")
            .out
            .contains("house/coated")
    );
    dir.run(&["check", "a.toml", "--all"]).says("house/coated");
    assert_eq!(
        dir.json(&["check", "a.toml"])["summary"]["not_applicable"],
        3
    );
}

#[test]
fn enough_digits_are_printed_to_show_a_failure() {
    plate("ra = \"1.600001 µm\"")
        .run(&["check", "a.toml"])
        .exits(1)
        .says("1.600001 µm > 1.6 µm");
}

#[test]
fn a_changed_coefficient_changes_the_verdict() {
    let dir = TestDir::new().with_example("coupling.toml");
    for entry in fs::read_dir(repository("rulesets/fits"))
        .unwrap()
        .map(Result::unwrap)
        .filter(|it| it.path().is_file())
    {
        let text = fs::read_to_string(entry.path()).unwrap();
        dir.write(
            &format!("fits/{}", entry.file_name().display()),
            text.replace("pressed_shaft_ra = 1.25 µm", "pressed_shaft_ra = 2.5 µm"),
        );
    }
    let [before, after] = [&[][..], &["--rules", "fits"]]
        .map(|rules| dir.json(&[&["check", "coupling.toml"], rules].concat()));
    assert_eq!(
        [&before, &after]
            .map(|report| &check(report, "coupling", "fits/shaft-roughness")["verdict"]),
        ["fail", "pass"]
    );
    assert_ne!(before["rulesets"], after["rulesets"]);
}

#[test]
fn every_missing_input_is_named() {
    let dir = TestDir::new().with("a.toml", "[surface.seat]\nsize = \"Ø30 z8\"\n[surface.bore]\n[press_fit.joint]\nshaft = \"seat\"\nhole = \"bore\"");
    let report = dir.json(&["check", "a.toml"]);
    assert_eq!(
        check(&report, "joint", "fits/shaft-roughness")["missing"],
        json!(["seat.ra", "bore.size"])
    );
    let missing = check(&report, "joint", "fits/min-interference")["missing"]
        .as_array()
        .unwrap();
    for name in ["joint.interference_min", "seat.ra", "bore.ra", "bore.size"] {
        assert!(missing.contains(&json!(name)), "{name} in {missing:?}");
    }
}

#[test]
fn a_folder_gives_the_same_bytes_on_any_number_of_threads() {
    let dir = TestDir::new().with("house.rules", LIMIT);
    for n in 0..70 {
        dir.write(
            &format!("parts/{}/{n}.toml", n % 3),
            format!("[plate.p{n}]\nra = \"{}e-1 µm\"", n + 1),
        );
    }
    let run = |jobs| dir.run(&["check", "parts", "--rules", "house.rules", "--jobs", jobs]);
    assert_eq!(run("1").exits(1).says("54 fail, 16 pass").out, run("5").out);
}

#[test]
fn explain_shows_a_rule_and_a_derivation() {
    let dir = TestDir::new().with_example("coupling.toml");
    dir.run(&["explain", "fits/crush-allowance"])
        .exits(0)
        .says("crush_allowance ≤ crush_allowance_limit")
        .says("[eq. 6]");
    dir.run(&["explain", "press_fit"])
        .exits(0)
        .says("interference_min");
    dir.run(&["explain", "fits/crush-alowance"])
        .exits(2)
        .says("did you mean `fits/crush-allowance`?");
    insta::assert_snapshot!(
        dir.run(&["explain", "coupling.toml", "coupling.required_min"])
            .exits(0)
            .out
    );
    dir.run(&["explain", "coupling.toml", "coupling.pressure_min"])
        .exits(3)
        .says("torque");
}

#[test]
fn rules_lists_what_is_loaded() {
    plate("")
        .run(&["rules", "--rules", "house.rules"])
        .exits(0)
        .says("fits/shaft-roughness")
        .says("house/coated plate Coated (warning)");
}

#[test]
fn the_bundled_rulesets_pass_their_own_tests_and_the_acceptance_cases() {
    TestDir::new().run(&["test"]).exits(0).says(" 0 failed");
    TestDir::new()
        .run(&["test", &repository("tests/cases")])
        .exits(0)
        .says("93 passed and 0 failed");
}

#[test]
fn a_case_fails_when_an_expected_value_is_changed() {
    let case = fs::read_to_string(repository("tests/cases/coupling_as_drawn.toml")).unwrap();
    for (old, new, told) in [
        (
            "17.10 µm",
            "17.11 µm",
            "actual 17.1 µm crush_allowance = 2 · rz_ratio",
        ),
        ("\"H8/z8\"", "\"H8/x8\"", "actual H8/z8"),
        (
            "hole-roughness\" = \"fail",
            "hole-roughness\" = \"pass",
            "actual fail",
        ),
    ] {
        TestDir::new()
            .with("a.toml", case.replace(old, new))
            .run(&["test", "a.toml"])
            .exits(1)
            .says(told);
    }
    TestDir::new()
        .with("a.toml", case.replace("fit_min", "fit_mni"))
        .run(&["test", "a.toml"])
        .exits(2)
        .says("did you mean `fit_min`?");
    TestDir::new()
        .with_example("coupling.toml")
        .run(&["test", "coupling.toml"])
        .exits(3)
        .says("nothing was tested");
}

#[test]
fn every_command_has_an_example_and_completions() {
    let dir = TestDir::new();
    let help = dir.run(&["--help"]).out;
    let listed = help
        .lines()
        .skip_while(|&line| line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(commands.contains(&"check"));
    for command in commands.into_iter().filter(|&command| command != "help") {
        dir.run(&[command, "--help"]).exits(0).says("Example");
    }
    dir.run(&["completions", "bash"])
        .exits(0)
        .says("--deny-warnings");
}

#[test]
fn a_damaged_dwg_in_a_folder_is_not_passed_over_unless_it_is_exported() {
    let dir = plate("ra = \"1 µm\"").with("shaft.dwg", "AC1032\0");
    dir.run(&["check", "."]).exits(2).says("shaft.dwg");
    dir.with_example("shaft.dxf").run(&["check", "."]).exits(1);
}
