//! Small STEP models with one difficulty each, and the notes that hold for a whole drawing.

use serde_json::{Value, json};

use crate::test_dir::{TestDir, repository};

fn model(name: &str) -> String {
    repository(&format!("tests/cases/step/{name}"))
}

/// The text of each callout that is read, and the reason for each that is not.
fn whole(reading: &Value) -> Value {
    let column = |list: &str, key: &str| -> Vec<Value> {
        let rows = reading[list].as_array().unwrap().iter();
        rows.map(|row| row[key].clone()).collect()
    };
    json!([
        column("characteristics", "text"),
        column("unread", "reason")
    ])
}

fn read(name: &str) -> Value {
    TestDir::new().json(&["read", &model(name)])
}

#[test]
fn a_compressed_model_in_a_folder_is_checked() {
    assert_eq!(
        whole(&read("stpz_folder/bad.stpZ")),
        json!([["⏥ | 0.1 | A"], []])
    );
    let run = TestDir::new().run(&["check", &model("stpz_folder")]);
    run.exits(1).says("bad.stpZ").says("drawing/form-datum");
}

#[test]
fn manufacturing_requirements_are_read() {
    assert_eq!(
        whole(&read("texture_as_requirement.stp")),
        json!([["Ø30 -0.007/-0.02", "Ra 6.3", "M30 x 2-6g"], []])
    );
}

#[test]
fn a_value_is_rounded_to_its_format_before_its_class_is_looked_up() {
    let reading = read("nr2.stp");
    assert_eq!(whole(&reading), json!([["Ø18 H7"], []]));
    assert_eq!(reading["characteristics"][0]["upper"]["value"], 0.018);
}

#[test]
fn a_maximum_is_the_upper_limit() {
    assert_eq!(whole(&read("max_lim.stp")), json!([["Ø30.1 MAX"], []]));
}

#[test]
fn a_modifier_on_a_datum_reaches_the_rules() {
    assert_eq!(
        whole(&read("datmod_runout.stp")),
        json!([["↗ | 0.1 | A Ⓜ"], []])
    );
    let rules = "use drawing
        extend geometric_tolerance {
          rule plain-datums { require \"maximum_material\" not in frame.datum_modifiers }
        }";
    let dir = TestDir::new().with("house.rules", rules);
    let run = dir.run(&[
        "check",
        "--rules",
        "house.rules",
        &model("datmod_runout.stp"),
    ]);
    run.exits(1).says("FAIL house/plain-datums");
}

#[test]
fn an_angle_of_ninety_radians_is_unread() {
    let reason = "the angle `#151` is 5157°, more than a full turn; \
                  if degrees were exported as radians, correct the model's unit";
    let others = [
        "Ø30 +0.2/-0.1",
        "40.05 ±0.15",
        "⏥ | 0.05",
        "⌖ | Ø0.1 Ⓜ | A | B",
        "∥ | 0.02 | A",
        "⌭ | 0.01",
    ];
    assert_eq!(
        whole(&read("angle_in_radians.stp")),
        json!([others, [reason]])
    );
}

#[test]
fn a_class_of_iso_2768_2_is_named_as_such() {
    let spec = "[drawing]\ngeneral_tolerance = \"ISO 2768-K\"\n[surface.a]\nsize = \"30\"\n";
    let run = TestDir::new()
        .with("a.toml", spec)
        .run(&["check", "a.toml"]);
    run.says("`K` is a class of ISO 2768-2")
        .says("iso2768/size-toleranced");
}
