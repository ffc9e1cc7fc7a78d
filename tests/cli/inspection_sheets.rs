//! Inspection sheets and workbooks, from the file to the verdict.

use rust_xlsxwriter::{Format, Workbook};
use serde_json::json;

use crate::test_dir::{TestDir, check, repository};

fn case(name: &str) -> String {
    repository(&format!("tests/cases/sheets/{name}"))
}

#[test]
fn frames_that_are_spread_over_columns_reach_the_rules() {
    let report = TestDir::new().json(&["check", &case("gdt_with_deviations.csv")]);
    let verdict = |name, rule| check(&report, name, rule)["verdict"].clone();
    assert_eq!(verdict("balloon_1", "drawing/form-datum"), "fail");
    assert_eq!(verdict("balloon_2", "drawing/datum-needed"), "fail");
}

#[test]
fn negative_coordinates_are_checked_like_other_lengths() {
    let run = TestDir::new().run(&["check", &case("cmm_types.csv")]);
    run.exits(0);
}

#[test]
fn read_lists_what_is_set_aside() {
    let file = case("hidden.xlsx");
    let reading = TestDir::new().json(&["read", &file]);
    let set_aside = reading["set_aside"].as_array().unwrap().iter();
    let reasons: Vec<_> = set_aside.map(|it| it["reason"].clone()).collect();
    let expected = json!(["struck out", "hidden sheet", "hidden row"]);
    assert_eq!(json!(reasons), expected);
    let run = TestDir::new().run(&["read", &file]);
    run.exits(0).says("hidden sheet  `Rev A`");
}

#[test]
fn a_table_of_one_kind_is_read_as_it_is_displayed() {
    let rules = "kind plate {\n  input ra: length\n  rule smooth { require ra <= 1 µm }\n}";
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["name", "ra [µm]"]).unwrap();
    sheet.write_column(1, 0, ["a", "b", "c", "hidden"]).unwrap();
    let format = |code| Format::new().set_num_format(code);
    sheet.merge_range(1, 1, 2, 1, "", &Format::new()).unwrap();
    sheet
        .write_with_format(1, 1, 0.8, &format(r#""Ra "0.0"#))
        .unwrap();
    sheet
        .write_with_format(3, 1, 32, &format(r#"0" µin""#))
        .unwrap();
    sheet.write(4, 1, 25).unwrap();
    sheet.set_row_hidden(4).unwrap();
    let project = TestDir::new()
        .with("house.rules", rules)
        .with("a.xlsx", workbook.save_to_buffer().unwrap());
    let run = project.run(&[
        "check",
        "a.xlsx",
        "--kind",
        "plate",
        "--rules",
        "house.rules",
    ]);
    run.exits(0)
        .says("3 pass")
        .says("this hidden row was set aside");
}

#[test]
fn a_rulesets_table_keeps_its_hidden_rows_and_passes_over_a_formats_unit() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["grade", "most [µm]"]).unwrap();
    sheet.write(1, 0, "fine").unwrap();
    let format = Format::new().set_num_format(r#"0.0" µm""#);
    sheet.write_with_format(1, 1, 0.8, &format).unwrap();
    sheet.set_row_hidden(1).unwrap();
    let manifest = "format = 1\nname = 'house'\nversion = '1.0.0'\ntitle = 'House'\n\
                    [tables.most]\nfile = 'most.xlsx'\nkeys = ['grade']";
    let rules = r#"kind plate {
      input ra: length
      rule smooth { require ra <= most("fine") }
    }"#;
    let project = TestDir::new()
        .with("house/ruleset.toml", manifest)
        .with("house/house.rules", rules)
        .with("house/most.xlsx", workbook.save_to_buffer().unwrap())
        .with("a.csv", "name,ra [µm]\na,0.8\nb,0.9");
    let run = project.run(&["check", "a.csv", "--kind", "plate", "--rules", "house"]);
    run.exits(1).says("1 fail, 1 pass");
}

#[test]
fn a_general_tolerance_in_a_note_is_applied() {
    // IT12 is 250 µm at 50 mm, and ±.02 in is ±508 µm.
    for (name, upper) in [
        ("general_gost.csv", 125.0),
        ("general_title_block.csv", 508.0),
    ] {
        let rules = format!(
            "use drawing\nextend surface {{\n  rule wide {{ require upper == {upper} µm }}\n}}"
        );
        let project = TestDir::new().with("house.rules", rules);
        let report = project.json(&["check", &case(name), "--rules", "house.rules"]);
        assert_eq!(check(&report, "balloon_1", "house/wide")["verdict"], "pass");
    }
}
