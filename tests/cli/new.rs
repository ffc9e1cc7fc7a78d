//! `new`: rulesets and specs to start from.

use crate::test_dir::{TestDir, check, corpus, feature, repository};

#[test]
fn a_new_ruleset_passes_its_tests_and_is_clean() {
    let dir = TestDir::new();
    for folder in ["rules/lip-seals", "уплотнения"] {
        dir.run(&["new", "ruleset", folder]).exits(0);
        dir.run(&["test", folder])
            .exits(0)
            .says("passed and 0 failed");
        dir.run(&["lint", folder]).exits(0);
    }
    dir.run(&["fmt", "--check"]).exits(0);
}

#[test]
fn a_copy_is_the_bundled_ruleset() {
    let dir = TestDir::new();
    dir.run(&["new", "ruleset", "--copy", "iso286"]).exits(0);
    for file in [
        "iso286/iso286.rules",
        "iso286/j_holes.csv",
        "iso286/tests/classes.toml",
    ] {
        let original = std::fs::read_to_string(repository(&format!("rulesets/{file}")));
        assert_eq!(dir.read(file), original.unwrap());
    }
}

#[test]
fn nothing_is_overwritten() {
    let dir = TestDir::new()
        .with("fits/notes.txt", "mine")
        .with("seals", "mine")
        .with("vblock.toml", "mine")
        .with("list.toml", "mine")
        .with("list.csv", LIST);
    for arguments in [
        &["new", "ruleset", "--copy", "fits"][..],
        &["new", "ruleset", "seals"],
        &["new", "spec", "vblock"],
        &["new", "--from", "list.csv"],
    ] {
        dir.run(arguments).exits(2).says("exists already");
    }
    assert!(!dir.path("fits/ruleset.toml").exists());
    for file in ["seals", "vblock.toml", "list.toml"] {
        assert_eq!(dir.read(file), "mine");
    }
}

#[test]
fn a_wrong_name_gets_a_cure() {
    let dir = TestDir::new();
    dir.run(&["new", "ruleset", "fits"])
        .exits(2)
        .says("--copy fits");
    dir.run(&["new", "ruleset", "--copy", "fit"])
        .exits(2)
        .says("did you mean `fits`");
    dir.run(&["new", "ruleset", "my rules"])
        .exits(2)
        .says("`house-rules`");
    dir.run(&["new", "spec", "pressfit"])
        .exits(2)
        .says("did you mean `press_fit`");
    dir.run(&["new", "--from", "none.dxf"])
        .exits(2)
        .says("no file or folder");
}

#[test]
fn a_new_spec_can_be_read_but_does_not_pass_as_it_stands() {
    let dir = TestDir::new();
    for kind in ["press_fit", "vblock", "surface", "drawing"] {
        dir.run(&["new", "spec", kind]).exits(0);
        dir.run(&["check", &format!("{kind}.toml")]).exits(3);
    }
    assert!(
        dir.read("vblock.toml")
            .contains("# angle = \"90°\"  # the default")
    );
}

#[test]
fn a_new_spec_loads_the_rulesets_that_it_was_made_with() {
    let rules = "kind pin { input size: length  rule thin { require size <= 3 mm } }";
    let dir = TestDir::new()
        .with("pins.rules", rules)
        .with("specs/other.txt", "");
    dir.run(&[
        "new",
        "spec",
        "pin",
        "--rules",
        "pins.rules",
        "-o",
        "specs/a.toml",
    ])
    .exits(0);
    let filled = dir
        .read("specs/a.toml")
        .replace("# size = \"…", "size = \"4");
    dir.write("specs/a.toml", filled);
    dir.run(&["check", "specs/a.toml"])
        .exits(1)
        .says("pins/thin");
}

/// By ISO 286 these are an interference, a transition and a clearance fit, and a lone shaft.
const LIST: &str = "No,Requirement\n1,Ø30 H7/s6\n2,Ø40 H7/k6\n3,Ø50 H7/g6\n4,Ø60 u8\n";

#[test]
fn only_an_interference_fit_is_proposed() {
    let dir = TestDir::new().with("in/list.csv", LIST);
    let run = dir.run(&["new", "--from", "in/list.csv"]);
    run.exits(0).says("interference_min, interference_max");
    assert_eq!(dir.read("list.toml").matches("[press_fit.").count(), 1);
    let report = dir.json(&["check", "list.toml"]);
    let values = &feature(&report, "press_fit_balloon_1_s6")["values"];
    assert_eq!(
        [&values["shaft"], &values["hole"]],
        ["balloon_1_s6", "balloon_1_H7"]
    );
    dir.run(&["check", "list.toml"]).exits(3);
}

#[test]
fn a_lone_pressed_shaft_is_named_with_the_kind_that_would_check_it() {
    let dir = TestDir::new().with("list.csv", "No,Requirement\n4,Ø60 u8\n");
    dir.run(&["new", "--from", "list.csv"]).exits(0);
    let comments = dir.read("list.toml").replace("\n## ", " ");
    let expected = "Not checked: 1 press fit (Ø60 u8) needs a torque or an interference. \
        This is about `balloon_4_u8`. `drawcheck new spec press_fit` shows what to add.";
    assert!(comments.contains(expected), "{comments}");
}

#[test]
fn a_house_ruleset_can_propose_a_kind_of_its_own() {
    let rules = "use drawing
        kind bearing {
          input journal: surface
          input bush: surface
          let proposed = bush.size.internal and journal.upper < bush.lower
        }";
    let dir = TestDir::new()
        .with("list.csv", LIST)
        .with("house.rules", rules);
    let run = dir.run(&[
        "new",
        "--from",
        "list.csv",
        "--rules",
        "house.rules",
        "-o",
        "-",
    ]);
    run.exits(0)
        .says("journal = \"balloon_3_g6\" bush = \"balloon_3_H7\"");
    assert_eq!(run.out.matches("[bearing.").count(), 1);
    assert!(!dir.path("list.toml").exists());
}

#[test]
fn what_the_whole_drawing_lacks_is_asked_for_under_its_own_table() {
    let rules = "use drawing
        extend drawing { input mass: mass }
        extend surface { rule light { require sheet.mass <= 5 kg } }";
    let dir = TestDir::new()
        .with("list.csv", LIST)
        .with("house.rules", rules);
    dir.run(&["new", "--from", "list.csv", "--rules", "house.rules"])
        .exits(0)
        .says("drawing: mass");
    dir.write(
        "list.toml",
        dir.read("list.toml").replace("# mass = \"…", "mass = \"6"),
    );
    dir.run(&["check", "list.toml"])
        .exits(1)
        .says("house/light");
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_real_drawing_leads_to_a_full_verdict_on_its_press_fit() {
    let dir = TestDir::new();
    dir.run(&["new", "--from", &corpus("gearbox.dxf")])
        .exits(0)
        .says("45 H7/r6");
    let loads =
        "torque = \"300 N*m\"\nlength = \"60 mm\"\nfriction = 0.12\nhub_diameter = \"80 mm\"\n#";
    let filled = dir
        .read("gearbox.toml")
        .replace("# interference_min", loads)
        .replace("# ra = \"…", "material = \"40Kh\"\nra = \"0.8");
    dir.write("gearbox.toml", filled);
    let report = dir.json(&["check", "gearbox.toml"]);
    let joint = "press_fit_d45_r6";
    // ISO 286-2: H7 is +25/0 and r6 +50/+34 µm. The loosest joint has 9 µm, and the load needs more.
    assert_eq!(
        feature(&report, joint)["values"]["fit_min"]["value"]
            .as_f64()
            .unwrap()
            .round(),
        9.0
    );
    for (rule, verdict) in [
        ("fits/shaft-roughness", "pass"),
        ("fits/hole-roughness", "pass"),
        ("fits/crush-allowance", "pass"),
        ("fits/min-interference", "fail"),
        ("fits/max-interference", "pass"),
    ] {
        assert_eq!(check(&report, joint, rule)["verdict"], verdict, "{rule}");
    }
}
