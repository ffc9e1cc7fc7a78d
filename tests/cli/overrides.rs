//! House rules: overrides, required versions, and the way from a copy to a reviewed change.

use serde_json::json;

use crate::test_dir::{TestDir, check};

const PINS: &str = r#"
let factor = 2
fn doubled(size: length) -> length = factor * size
kind pin {
  input size: length
  let reach = doubled(size)
  rule thin { require reach <= caps(size) }
}"#;

fn caps(name: &str, cap: u32) -> String {
    format!(
        r#"version = "1.2.0"
        [tables.{name}]
        keys = ["size"]
        columns = ["size over [mm]", "size up to [mm]", "cap [mm]"]
        rows = [[0, 10, {cap}]]"#
    )
}

/// A pin that reaches 10 mm where 8 mm are allowed, and house rules that say `text`.
fn project(text: &str) -> TestDir {
    TestDir::new()
        .with("pins/main.rules", PINS)
        .with("pins/ruleset.toml", caps("caps", 8))
        .with("house/main.rules", format!("use pins\n{text}"))
        .with("house/ruleset.toml", caps("wider", 12))
        .with("a.toml", "[pin.a]\nsize = \"5 mm\"\n")
}

const CHECK: [&str; 6] = ["check", "a.toml", "--rules", "pins", "--rules", "house"];

#[test]
fn each_sort_of_override_decides_the_verdict_and_is_shown() {
    project("").run(&CHECK).exits(1);
    let function = "fn same(size: length) -> length = size  override doubled = same";
    for (text, target, verdict) in [
        ("override factor = 1.5", "pins::factor", "pass"),
        ("override pin.reach = size", "pin.reach", "pass"),
        ("override caps = wider", "pins::caps", "pass"),
        (function, "pins::doubled", "pass"),
        (
            "override rule pins/thin { require size <= 6 mm }",
            "pins/thin",
            "pass",
        ),
        (
            "override rule pins/thin { severity warning }",
            "pins/thin",
            "fail",
        ),
    ] {
        let dir = project(&format!("{text} because \"our trial\""));
        dir.run(&CHECK).exits(0).says(target).says("our trial");
        let report = dir.json(&CHECK);
        let thin = check(&report, "a", "pins/thin");
        assert_eq!(thin["verdict"], verdict, "{text}");
        let shown = json!([{"target": target, "by": "house", "reason": "our trial"}]);
        assert_eq!(thin["overrides"], shown);
    }
}

#[test]
fn two_overrides_of_one_thing_are_an_error() {
    let dir = project("override factor = 1 because \"ours\"");
    dir.write(
        "other.rules",
        "use pins  override factor = 3 because \"theirs\"",
    );
    dir.run(&[&CHECK[..], &["--rules", "other.rules"]].concat())
        .exits(2)
        .says("`pins::factor` is overridden twice")
        .says("house/main.rules")
        .says("other.rules");
}

#[test]
fn a_cycle_that_an_override_closes_is_an_error() {
    project("override factor = doubled(1 mm) / 1 mm because \"ours\"")
        .run(&CHECK)
        .exits(2)
        .says("depends on itself")
        .says("this override closes the circle");
}

#[test]
fn an_override_needs_a_reason_and_the_same_type() {
    project("override factor = 1 because \"\"")
        .run(&CHECK)
        .exits(2)
        .says("needs a reason");
    project("override factor = 1 mm because \"ours\"")
        .run(&CHECK)
        .exits(2)
        .says("a length");
}

#[test]
fn a_spec_can_require_a_version() {
    let dir = project("");
    for (requires, code, words) in [
        ("pins = \"1.1\"", 1, "pins/thin"),
        ("pins = \"1.3\"", 2, "version 1.2.0 is loaded"),
        ("pins = \"=1.1.0\"", 2, "version 1.2.0 is loaded"),
        ("bolts = \"1\"", 2, "`bolts`, which is not loaded"),
    ] {
        let spec = format!("[drawing]\nrequires = {{ {requires} }}\n[pin.a]\nsize = \"5 mm\"\n");
        dir.write("a.toml", spec);
        dir.run(&CHECK).exits(code).says(words);
    }
}

/// Rp = 2.6·Ra is 6.5 µm on each face, and together they may have 400 MPa·3 mm/(2·206 GPa) = 2.9 µm.
const BUSHING: &str = r#"
[material.iron]
proof_strength = "400 MPa"
modulus = "206 GPa"

[surface.face]
roughness = "Ra 2.5"
material = "iron"

[surface.bore]
roughness = "Ra 2.5"
material = "iron"

[contact.bushing]
a = "face"
b = "bore"
height = "3 mm"

[contact.block]
a = "face"
b = "bore"
height = "30 mm"
"#;

#[test]
fn a_slip_in_a_copy_fails_its_tests_and_shows_in_the_drawings() {
    let dir = TestDir::new().with("drawings/bushing.toml", BUSHING);
    dir.run(&["new", "ruleset", "--copy", "contact"]).exits(0);
    dir.run(&["test", "contact"]).exits(0);
    dir.run(&["diff", "contact", "./contact"]).exits(0);

    let slip = dir.read("contact/contact.rules").replace("= 2.6", "= 0.26");
    dir.write("contact/contact.rules", slip);
    dir.run(&["test", "contact"])
        .exits(1)
        .says("peak_factor = 0.26");
    dir.run(&["diff", "contact", "./contact", "--on", "drawings"])
        .exits(1)
        .says("before formula: 2.6 after formula: 0.26")
        .says("flipped contact/elastic on `bushing`")
        .says("before fail: 13 µm")
        .says("after pass: 1.3 µm")
        .says("1 change, and 1 flipped verdict in 1 drawing");
}
