//! The language, through the calculator and through small rulesets.

use crate::test_dir::{TestDir, check, feature, repository};

#[track_caller]
fn gives(expression: &str, result: &str) {
    assert_eq!(
        TestDir::new()
            .run(&["eval", expression])
            .exits(0)
            .out
            .trim(),
        result,
        "{expression}"
    );
}

#[test]
fn operators_bind_as_in_mathematics() {
    gives("[-2^2, 2^3^2, 1 + 2 * 3, 8 / 4 / 2]", "-4, 512, 7, 1");
    gives(
        "[1 < 2 <= 2, 1 < 2 < 2, not 1 > 2 and false, true or true and false]",
        "true, false, false, true",
    );
    gives(
        "[min(1, 2), max(1, 2), abs(-3), sqrt(16), ln(exp(2)), log10(1000), sin(30°), cos(0°), tan(45°), erf(0)]",
        "1, 2, 3, 4, 2, 3, 0.5, 1, 1, 0",
    );
    gives("pi", "3.14159265359");
}

#[test]
fn a_unit_follows_its_number() {
    gives("4 h == 14400 s", "true");
    gives("2.5 µm / 1 µm", "2.5");
    gives("120 °C - 20 °C", "100 K");
    gives(
        "1 um == 1 µm == 1 μm == 1 мкм and 1 МПа == 1 N/mm² and 1000000 µin == 1 in",
        "true",
    );
    gives(
        "60 м/мин == 1 m/s and 0.2 mm/rev == 0.2 mm == 0.2 mm/tooth",
        "true",
    );
    gives("(4 MPa*m^0.5)^2 == 16 MPa^2*m", "true");
    assert_eq!(
        TestDir::new()
            .run(&["eval", "1 ksi", "--to", "MPa"])
            .exits(0)
            .out,
        "6.89475729317 MPa\n"
    );
    assert_eq!(
        TestDir::new()
            .run(&["eval", "293.15 K", "--to", "°C"])
            .exits(0)
            .out,
        "20 °C\n"
    );
    TestDir::new()
        .run(&["eval", "1 mm", "--to", "MPa"])
        .exits(2)
        .says("a length");
}

#[test]
fn rounding_never_decides() {
    gives(
        "[0.0016 mm <= 1.6 µm, 0.1 mm + 0.2 mm - 0.3 mm == 0 mm, 1.6001 µm <= 1.6 µm]",
        "true, true, false",
    );
    // 30 mm belongs to the band from 18 to 30 mm, however it is arrived at.
    gives(
        "[standard_tolerance(0.1 mm * 300, 7), standard_tolerance(30.001 mm, 7)]",
        "21 µm, 25 µm",
    );
}

#[test]
fn a_formula_with_no_value_says_why() {
    let dir = TestDir::new();
    dir.run(&["eval", "1 / 0"]).exits(3).says("divides by zero");
    dir.run(&["eval", "sqrt(-1)"])
        .exits(3)
        .says("square root of a negative");
    dir.run(&["eval", "standard_tolerance(4000 mm, 7)"])
        .exits(3)
        .says("no row for size 4000 mm");
    gives("if 1 < 2 then 1 else 1 / 0", "1");
}

#[test]
fn searches_find_what_calculus_does() {
    gives("root(x^2 - 2 for x in 0..2)", "1.41421356237");
    gives(
        "abs(max(x * exp(-x) for x in 0..5) - exp(-1)) < 1e-12",
        "true",
    );
    gives(
        "best(x for x in [3, 1, 4, 1, 5] where x > 1 by abs(x - 4.4))",
        "4",
    );
    TestDir::new()
        .run(&["eval", "root(x^2 + 1 for x in 0..2)"])
        .exits(3)
        .says("no root");
}

const PLATES: &str = r#"
[plate.thick]
thickness = "20 mm"
ra = "1.6 µm"
strength = "355 MPa"
coating = "5 µm"

[plate.foil]
thickness = "0.5 mm"
ra = "1.6 µm"
strength = "355 MPa"

[plate.unknown]
thickness = "20 mm"

[surface.rough]
roughness = "Ra 12.5"
"#;

#[test]
fn the_sample_ruleset_gives_every_kind_of_verdict() {
    let dir = TestDir::new().with("plates.toml", PLATES);
    let report = dir.json(&[
        "check",
        "plates.toml",
        "--all",
        "--rules",
        &repository("tests/format_1/house.rules"),
    ]);
    let verdict = |name, rule| check(&report, name, rule)["verdict"].as_str().unwrap();
    // 2.6 · 1.6 = 4.16 µm against 355 · 20 / (4 · 210000) = 8.452 µm, and 5.36 · 1.6^0.98 = 8.496 µm.
    assert_eq!(verdict("thick", "house/elastic"), "pass");
    assert!(
        (check(&report, "thick", "house/elastic")["limit"]["si"]
            .as_f64()
            .unwrap()
            - 8.452e-6)
            .abs()
            < 1e-9
    );
    assert!(
        (feature(&report, "thick")["values"]["rz"]["value"]
            .as_f64()
            .unwrap()
            - 8.496)
            .abs()
            < 1e-3
    );
    assert_eq!(verdict("thick", "house/coated"), "fail");
    assert_eq!(verdict("foil", "house/elastic"), "out_of_range");
    assert_eq!(verdict("foil", "house/coated"), "not_applicable");
    assert_eq!(
        check(&report, "unknown", "house/elastic")["missing"],
        serde_json::json!(["unknown.ra", "unknown.strength"])
    );
    assert_eq!(verdict("rough", "house/house-limit"), "fail");
}

#[test]
fn names_may_use_any_script() {
    let rules = "kind вал {\n input σT: stress\n let предел = σT / 2\n rule прочность { require 100 МПа <= предел }\n}";
    let dir = TestDir::new()
        .with("своё.rules", rules)
        .with("a.toml", "[\"вал\".a]\n\"σT\" = \"355 МПа\"");
    dir.run(&["check", "a.toml", "--rules", "своё.rules", "--all"])
        .exits(0)
        .says("177.5 МПа ≥ 100 МПа");
}

#[test]
fn join_puts_one_list_after_another() {
    let dir = TestDir::new();
    dir.run(&["eval", "join([1, 2], [x for x in [3, 4, 5] where x != 4])"])
        .exits(0)
        .says("1, 2, 3, 5");
    dir.run(&["eval", "sum(join([], [2 mm]))"])
        .exits(0)
        .says("2 mm");
    dir.run(&["eval", "join([1 mm], [1 MPa])"])
        .exits(2)
        .says("`join` cannot take both");
    dir.run(&["eval", "join(1, [2])"])
        .exits(2)
        .says("found a number");
}

const SEAL: &str = "kind seal {
  input ra: length?  chosen
  input lips: number = 2  chosen
  input chosen: force
  let twice = 2 * chosen
}
";

#[test]
fn every_tool_knows_which_inputs_are_chosen() {
    let dir = TestDir::new()
        .with("new/seals.rules", SEAL)
        .with("old/seals.rules", SEAL.replacen("  chosen", "", 1));
    let run = |arguments: &[&str]| dir.run(&[arguments, &["--rules", "new/seals.rules"]].concat());
    run(&["explain", "seal"])
        .exits(0)
        .says("ra length, optional, chosen lips number = 2, chosen chosen force Values");
    run(&["schema", "spec"])
        .exits(0)
        .says("(length; optional; chosen)");
    run(&["doc", "--format", "markdown"])
        .exits(0)
        .says("| `ra` | length (chosen) |");
    dir.run(&["fmt", "--check", "new/seals.rules"]).exits(0);
    dir.run(&["diff", "old/seals.rules", "new/seals.rules"])
        .says("chosen: yes");
}

#[test]
fn only_an_input_can_be_chosen() {
    TestDir::new()
        .with("a.rules", "let factor = 2  chosen")
        .run(&["rules", "--rules", "a.rules"])
        .exits(2)
        .says("`factor` is worked out, so it cannot be chosen");
}

#[test]
fn a_backslash_in_a_path_is_explained() {
    for path in [
        r"parts\shaft.dxf",
        r"parts\new.dxf",
        r"C:\Users\a.dxf",
        r"parts\x.dxf",
    ] {
        TestDir::new()
            .with("a.toml", format!("[drawing]\nimport = \"{path}\""))
            .run(&["check", "a.toml"])
            .exits(2)
            .says("a backslash starts an escape")
            .says("write a path with `/`");
    }
}

#[test]
fn only_a_callout_takes_a_tolerance() {
    let dir = TestDir::new()
        .with("size.toml", "[surface.a]\nsize = \"30 ±5 µm\"")
        .with("input.toml", "[material.a]\nmodulus = \"210 ±5 GPa\"");
    dir.run(&["read", "size.toml"])
        .says("30 mm +0.005 / -0.005");
    dir.run(&["check", "input.toml"])
        .exits(2)
        .says("or a range such as");
}

#[test]
fn a_text_is_matched_against_a_pattern() {
    let tests = [
        r#"matches("АБВГ.123456.001", "^\p{Cyrillic}{4}\.\d{6}\.\d{2,3}$")"#,
        r#"matches("Break all EDGES", "(?i)edges")"#,
        r#"matches("a1", "^\\d+$")"#,
        r#"matches("12", "\d{3,}")"#,
    ];
    gives(
        &format!("[{}]", tests.join(", ")),
        "true, true, false, false",
    );
    let dir = TestDir::new();
    dir.run(&["eval", r#"matches("a", "(a")"#])
        .exits(2)
        .says("cannot read this pattern: unclosed group");
    dir.run(&["eval", r#"matches("a", first("a", "b"))"#])
        .exits(2)
        .says("a pattern is written out");
}
