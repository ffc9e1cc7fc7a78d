//! `diff`: changes of meaning, and the verdicts that they flip.

use serde_json::{Value, json};

use crate::test_dir::TestDir;

const OLD: &str = "
let cap = 3 mm
fn twice(x: length) -> length = 2 * x
kind pin {
  input size: length
  rule thin { require twice(size) <= cap }
  rule long { require size >= 1 mm }
}";

fn project(new: &str) -> TestDir {
    TestDir::new()
        .with("old/pins.rules", OLD)
        .with("new/pins.rules", new)
        .with(
            "a.toml",
            "[pin.a]\nsize = \"2 mm\"\n[pin.b]\nsize = \"1 mm\"\n",
        )
}

const DIFF: [&str; 5] = ["diff", "old/pins.rules", "new/pins.rules", "--on", "a.toml"];

/// Some members of each object in a list.
fn each(list: &Value, pointers: &[&str]) -> Value {
    let picked =
        |item: &Value| Value::from_iter(pointers.iter().map(|it| item.pointer(it).cloned()));
    list.as_array().unwrap().iter().map(picked).collect()
}

#[test]
fn layout_order_units_and_variables_are_no_difference() {
    let same = "kind pin { rule long { require size ≥ 1000 µm } # why
          rule thin { require (twice(size)) <= cap } input size: length }
        fn twice(y: length) -> length = (2 * y)  let cap = 0.003 m";
    project(same)
        .run(&DIFF)
        .exits(0)
        .says("0 changes, and 0 flipped verdicts in 1 drawing");
}

#[test]
fn json_has_each_change_and_each_flip() {
    let dir = project(&OLD.replace("3 mm", "5 mm").replace(
        "rule long { require size >= 1",
        "rule wide { require size >= 2",
    ));
    dir.run(&DIFF).exits(1);
    let found = dir.json(&DIFF);
    let changes = json!([
        ["changed", "constant `pins::cap`"],
        ["added", "rule `pins/wide`"],
        ["removed", "rule `pins/long`"],
    ]);
    assert_eq!(each(&found["changes"], &["/change", "/subject"]), changes);
    let formula = json!([{"name": "formula", "old": "3 mm", "new": "5 mm"}]);
    assert_eq!(found["changes"][0]["aspects"], formula);
    let flips = json!([
        ["a", "pins/thin", "fail", "pass"],
        ["a", "pins/long", "pass", "not_applicable"],
        ["b", "pins/long", "pass", "not_applicable"],
        ["a", "pins/wide", "not_applicable", "pass"],
        ["b", "pins/wide", "not_applicable", "fail"],
    ]);
    let members = ["/feature", "/rule", "/before/verdict", "/after/verdict"];
    assert_eq!(each(&found["flips"], &members), flips);
    assert_eq!(found["flips"][0]["after"]["limit"]["si"], 0.005);
}

#[test]
fn a_renamed_ruleset_is_compared_by_its_rules() {
    let dir = project("").with("pins2.rules", OLD.replace("3 mm", "4 mm"));
    let run = dir.run(&["diff", "old/pins.rules", "pins2.rules", "--on", "a.toml"]);
    run.exits(1).says("1 change, and 1 flipped verdict");
}

#[test]
fn a_cell_is_named_by_its_row_and_column() {
    let dir = TestDir::new();
    dir.run(&["new", "ruleset", "--copy", "materials"]).exits(0);
    let table = dir
        .read("materials/grades.csv")
        .replace("normalised,355", "normalised,335");
    dir.write("materials/grades.csv", table);
    dir.run(&["diff", "materials", "materials"])
        .exits(1)
        .says("row (name steel 45)")
        .says("before yield_strength: 355 MPa after yield_strength: 335 MPa");
}

#[test]
fn house_rules_are_compared_with_what_they_override() {
    let house =
        "use fits  override rule fits/shaft-roughness { severity warning } because \"ours\"";
    let dir = TestDir::new()
        .with("house.rules", house)
        .with_example("coupling.toml");
    dir.run(&["diff", "fits", "house.rules", "--on", "coupling.toml"])
        .exits(1)
        .says("before severity: error after severity: warning")
        .says("after fail, as a warning")
        .says("1 flipped verdict");
}

#[test]
fn what_cannot_be_compared_is_an_error_and_the_rest_is_compared() {
    let dir = project(&OLD.replace("3 mm", "5 mm")).with("b.toml", "[pin.a]\nsize = 2");
    let run = dir.run(&[&DIFF[..], &["b.toml"]].concat());
    run.exits(2)
        .says("b.toml:2")
        .says("1 flipped verdict in 1 drawing");
    dir.run(&["diff", "fitts", "new/pins.rules"])
        .exits(2)
        .says("did you mean `fits`");
    dir.write("new/pins.rules", "let cap = ");
    dir.run(&DIFF).exits(2).says("new/pins.rules:1");
}
