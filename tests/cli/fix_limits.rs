//! What a fix may not change.

use crate::test_dir::{TestDir, check};

const SPEC: &str = "[plate.p]\nthickness = \"2 mm\"\nload = \"500 N\"\ngrain = \"20 µm\"\n";

/// `mark` follows the declaration of the thickness.
fn plate(mark: &str) -> TestDir {
    let rules = format!(
        "kind plate {{
           input thickness: length  {mark}
           input load: force
           input grain: length  unit µm
           rule bending {{ require load <= thickness * 100 N/mm  fix load  fix thickness }}
           rule bolt {{ require load <= 300 N  fix load  advice \"or add a bolt\" }}
           rule grain {{ require grain <= 8 µm  fix grain }}
         }}"
    );
    TestDir::new().with("t.rules", rules).with("a.toml", SPEC)
}

#[test]
fn only_a_chosen_input_is_fixed_and_the_others_get_advice() {
    let dir = plate("chosen");
    let report = dir.json(&["check", "a.toml", "--rules", "t.rules"]);
    assert_eq!(
        check(&report, "p", "t/bending")["fix"]["input"],
        "p.thickness"
    );
    let grain = check(&report, "p", "t/grain");
    assert_eq!(grain.get("fix"), None);
    assert_eq!(grain["advice"], "p.grain would have to come down to 8 µm");
    dir.run(&["check", "a.toml", "--rules", "t.rules", "--fix"])
        .exits(1)
        .says("p.load would have to come down to 300 N, or add a bolt");
    assert_eq!(dir.read("a.toml"), SPEC.replace("2 mm", "5 mm"));
}

#[test]
fn a_ruleset_with_no_marks_keeps_its_fixes_but_for_loads() {
    let dir = plate("");
    dir.run(&["check", "a.toml", "--rules", "t.rules", "--fix"])
        .exits(1);
    assert_eq!(
        dir.read("a.toml"),
        SPEC.replace("2 mm", "5 mm").replace("20 µm", "8 µm")
    );
}

#[test]
fn a_measured_grain_and_a_service_stress_are_left_alone() {
    let spec = r#"
        [fatigue.f]
        material = "40Kh"
        grain_size = "20 µm"
        stress_amplitude = "600 MPa"
        threshold = "3.3 MPa*m^0.5"
    "#;
    let dir = TestDir::new().with("a.toml", spec);
    // 3.3 MPa·√m / √(π · 5 · 20 µm) is 186.2 MPa.
    dir.run(&["check", "a.toml", "--fix"])
        .exits(1)
        .says("f.grain_size would have to come down to")
        .says("f.stress_amplitude would have to come down to 186 MPa");
    assert_eq!(dir.read("a.toml"), spec);
}

#[test]
fn no_fix_contradicts_the_lower_limit_of_its_callout() {
    // Ø30 s6 has a tolerance of 13 µm, so Ra may be 0.65 µm, and 0.63 in the series.
    let with = |roughness| format!("[surface.a]\nsize = \"Ø30 s6\"\nroughness = \"{roughness}\"\n");
    let dir = TestDir::new().with("a.toml", with("Ra 0.8..3.2"));
    let report = dir.json(&["check", "a.toml"]);
    let found = check(&report, "a", "drawing/roughness-for-tolerance");
    assert_eq!(found.get("fix"), None);
    assert_eq!(
        found["advice"],
        "a.ra would have to come down to 0.63 µm, which the callout's own lower limit of 0.8 µm \
         rules out"
    );
    dir.run(&["check", "a.toml", "--fix", "--deny-warnings"])
        .exits(1);
    let fixed = dir.json(&["read", "a.toml"]);
    let roughness = &fixed["characteristics"][1];
    assert!(
        roughness["max"]["si"].as_f64() > roughness["min"]["si"].as_f64(),
        "{roughness}"
    );

    dir.write("a.toml", with("Ra 0.2..3.2"));
    let report = dir.json(&["check", "a.toml"]);
    let fix = &check(&report, "a", "drawing/roughness-for-tolerance")["fix"];
    assert_eq!(fix["value"]["value"], 0.63);
}
