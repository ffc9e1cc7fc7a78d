//! The project file, `drawcheck.toml`.

use std::fs;

use serde_json::{Value, json};

use crate::fixtures::RULES;
use crate::test_dir::{TestDir, check, feature, repository};

/// Too thin, which is an error, and too wide, which is a warning.
const LID: &str = "[plate.lid]\nthickness = \"1 mm\"\nwidth = \"120 mm\"\n";

fn project(keys: &str) -> TestDir {
    TestDir::new()
        .with(
            "drawcheck.toml",
            format!("rules = [\"house/shop.rules\"]\n{keys}\n"),
        )
        .with("house/shop.rules", RULES)
        .with("parts/deep/lid.toml", LID)
}

/// The size tolerance of a drawing's first feature, in metres.
fn tolerance(report: &Value, drawing: usize) -> &Value {
    let features = report["drawings"][drawing]["features"].as_array().unwrap();
    &features[0]["values"]["tolerance"]["si"]
}

#[test]
fn it_is_found_from_the_drawing_upwards_and_every_report_names_it() {
    let dir = project("[severity]\n\"shop/narrow\" = \"error\"\nshop = \"off\"\nkeys = \"error\"");
    let line = "drawcheck.toml turns 1 rule off and changes the severity of 2 rules";
    let run = dir.run(&["check", "parts"]);
    run.exits(1)
        .says("FAIL shop/narrow")
        .says(&format!("project: {line}"));
    run.says("the project file turns some rules off");
    assert!(!run.out.contains("shop/thick"), "{run:?}");

    let report = dir.json(&["check", "."]);
    assert_eq!(report["drawings"].as_array().unwrap().len(), 1);
    let expected = json!({
        "file": "./drawcheck.toml".replace('/', std::path::MAIN_SEPARATOR_STR),
        "rules_off": ["shop/thick"],
        "severities": {"keys/section": "error", "shop/narrow": "error"},
        "defaults": [],
    });
    assert_eq!(report["drawings"][0]["project"], expected);

    dir.run_after("cd parts/deep", &["check", "lid.toml", "--format", "html"])
        .says(&format!("..&#x2f;..&#x2f;{line}"))
        .says("thick</code> is off");
    dir.run(&["rules"]).says("The plate is thick enough (off)");
}

#[test]
fn the_nearest_file_holds_and_flags_win() {
    let dir = project("")
        .with(
            "mild/drawcheck.toml",
            "rules = '../house/shop.rules'\nseverity.shop = 'warning'",
        )
        .with("mild/lid.toml", LID)
        .with("other/shop.rules", RULES.replace("2 mm", "1 mm"));
    let report = dir.json(&["check", "parts", "mild"]);
    assert_eq!(report["drawings"][0]["status"], "failed");
    assert_eq!(report["drawings"][1]["status"], "passed");
    dir.run(&["check", "parts", "--rules", "other/shop.rules"])
        .exits(0);
    dir.run(&["check", "parts", "--no-config"])
        .exits(2)
        .says("`plate`");
}

#[test]
fn a_default_yields_to_the_drawing_the_spec_and_the_flag() {
    let defaults = "units = \"in\"\n[defaults]\ngeneral_tolerance = \"ISO 2768-c\"";
    let dir = project(defaults)
        .with("a.toml", "[surface.a]\nsize = \"2 ±0.5\"")
        .with("b.toml", "[drawing]\nunits = \"mm\"\n[surface.a]\nsize = \"20\"")
        .with("c.toml", "[drawing]\nunits = \"mm\"\ngeneral_tolerance = \"ISO 2768-f\"\n[surface.a]\nsize = \"20\"")
        .with("d.csv", "No,Requirement\n1,2 ±0.5\n")
        .with("e.csv", "No,Requirement [mm]\n1,2 ±0.5\n");
    let report = dir.json(&["check", "a.toml", "b.toml", "c.toml", "d.csv", "e.csv"]);
    // ISO 2768-1 gives 20 mm ±0.5 in class c, and ±0.1 in class f.
    for (drawing, metres) in [0.0254, 0.001, 0.0002, 0.0254, 0.001]
        .into_iter()
        .enumerate()
    {
        let found = tolerance(&report, drawing).as_f64().unwrap();
        assert!(
            (found - metres).abs() < 1e-9,
            "{found} in drawing {drawing}"
        );
    }
    assert_eq!(
        report["drawings"][1]["project"]["defaults"],
        json!(["general_tolerance"])
    );
    assert_eq!(report["drawings"][2]["project"]["defaults"], json!([]));
    assert_eq!(
        tolerance(&dir.json(&["check", "d.csv", "--units", "mm"]), 0),
        0.001
    );
}

#[test]
fn a_drawing_keeps_its_own_unit_and_a_material_that_is_not_known() {
    let dir = project("units = \"in\"\n[defaults]\nmaterial = \"40Kh\"")
        .with_example("output_shaft.pdf")
        .with(
            "a.csv",
            "Material:,Unobtainium\n\nNo,Requirement [mm]\n1,Ø30 k6\n",
        );
    let report = dir.json(&["check", "output_shaft.pdf", "a.csv"]);
    assert_eq!(
        feature(&report, "d30_s6")["values"]["tolerance"]["value"],
        13.0
    );
    assert_eq!(report["drawings"][1]["project"]["defaults"], json!([]));
}

#[test]
fn a_pin_refuses_another_version_and_other_contents() {
    let dir = project("");
    let report = dir.json(&["check", "parts"]);
    let mut rulesets = report["rulesets"].as_array().unwrap().iter();
    let hash = rulesets.find(|it| it["name"] == "shop").unwrap()["sha256"]
        .as_str()
        .unwrap();
    let dir = project(&format!(
        "[pins]\nshop = {{ sha256 = \"{hash}\" }}\nkeys.version = \"1.0\""
    ));
    dir.run(&["check", "parts"]).exits(1);

    dir.write("house/shop.rules", RULES.replace("2 mm", "1 mm"));
    dir.run(&["check", "parts"])
        .exits(2)
        .says("`shop` has changed since it was pinned")
        .says("write `shop = { version = \"0.0.0\", sha256 =");
    dir.run(&["check", "parts", "--rules", "house/shop.rules"])
        .exits(0)
        .says("since `--rules` names it");
    dir.run(&["doc", "house/shop.rules", "--format", "markdown"])
        .exits(0);

    project("[pins.keys]\nversion = \"0.9.0\"")
        .run(&["check", "parts"])
        .exits(2)
        .says("`keys` is pinned to version 0.9.0, and version 1.0.0 is loaded");
}

#[test]
fn every_mistake_is_named_with_its_cure() {
    project("unit = 'in'\n[severity]\n'shop/thick' = 'warnign'\nunits = 'in'\n[pins]\nshop.sha256 = '12'")
        .run(&["check", "parts"])
        .exits(2)
        .says("did you mean `units`?")
        .says("did you mean `warning`?")
        .says("`units` stands inside a table")
        .says("at least 8 hexadecimal digits");
    project("[severity]\n'shop/thik' = 'off'\nnarrow = 'off'\n'fits/press-fit-load' = 'error'")
        .run(&["check", "parts"])
        .exits(2)
        .says("did you mean `shop/thick`?")
        .says("did you mean the rule `\"shop/narrow\"`?")
        .says("has no severity");
    project("[defaults]\nmateriel = '40Kh'")
        .run(&["check", "parts"])
        .exits(2)
        .says("did you mean `material`?");
}

#[test]
fn it_is_no_drawing_and_is_never_overwritten() {
    let dir = project("");
    let before = dir.read("drawcheck.toml");
    dir.run(&["check", "drawcheck.toml"])
        .exits(2)
        .says("this is a project file");
    dir.run(&["check", "drawcheck.toml", "parts/deep/lid.toml"])
        .exits(1);
    dir.run(&["check", "parts", "--no-config", "-o", "drawcheck.toml"])
        .exits(2)
        .says("would be overwritten");
    dir.run(&["check", "parts", "-o", "house/shop.rules"])
        .says("would be overwritten");
    assert_eq!(dir.read("drawcheck.toml"), before);
}

#[test]
fn a_spec_of_that_name_is_still_a_spec() {
    let dir = project("").with("parts/drawcheck.toml", LID.replace("lid", "base"));
    let report = dir.json(&["check", "parts"]);
    assert_eq!(check(&report, "base", "shop/thick")["verdict"], "fail");
    assert_eq!(check(&report, "lid", "shop/thick")["verdict"], "fail");
}

#[test]
fn the_library_looks_for_it_only_when_it_is_asked_to() {
    let dir = project("");
    let rulesets = drawcheck::Rulesets::bundled().unwrap();
    let lid = dir.path("parts/deep/lid.toml");
    assert!(rulesets.read(&lid).is_err());
    assert!(rulesets.with_project_files().read(&lid).is_ok());
}

#[test]
fn the_example_in_the_manual_loads() {
    let page = fs::read_to_string(repository("docs/project.md")).unwrap();
    let block = page
        .split("```")
        .nth(1)
        .unwrap()
        .strip_prefix("toml")
        .unwrap();
    let (unpinned, _) = block.split_once("[pins]").unwrap();
    let dir = TestDir::new()
        .with("drawcheck.toml", unpinned)
        .with("house/shop.rules", RULES)
        .with("lid.toml", LID);
    let shown = page.lines().find(|it| it.starts_with("project: ")).unwrap();
    dir.run(&["check", "lid.toml"]).says(shown);
}
