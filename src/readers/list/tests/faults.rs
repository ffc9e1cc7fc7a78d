//! Files that were once misread, each with its whole reading.

use super::*;

fn case(name: &str) -> Reading {
    let path = format!("{}/tests/cases/sheets/{name}", env!("CARGO_MANIFEST_DIR"));
    let sheets = sheet::open(name, std::fs::read(path).unwrap()).unwrap();
    read(&sheets, &Hints::default()).unwrap()
}

/// Checks the reading, and the messages of all its warnings.
#[track_caller]
fn reads(name: &str, expected: &[&str], expected_warnings: &[&str]) {
    let reading = case(name);
    assert_eq!(whole(&reading), expected, "{name}");
    let warnings: Vec<&str> = reading.warnings.iter().map(Diagnostic::message).collect();
    assert_eq!(warnings, expected_warnings, "{name}");
}

const NO_UNIT: &str = "the list states no unit, so its lengths were read as millimetres";
const DRAWING_NOTE: &str = "~note on the whole drawing";

#[test]
fn columns_of_deviations_do_not_make_a_length() {
    let expected = ["⏥ | 0.02 | A", "⟂ | 0.05", "Ra 0.8"];
    reads("gdt_with_deviations.csv", &expected, &[]);
}

#[test]
fn exports_of_measuring_machines_are_read() {
    reads("cmm_numbered_names.csv", &["⏥ | 0.04", "⌖ | 0.2"], &[]);
    let expected = ["15 ±0.1", "8 ±0.1", "Ø6 +0.02/0", "⏥ | 0.05", "45° ±0.5°"];
    reads("cmm_axis.csv", &expected, &[NO_UNIT]);
    assert_eq!(case("cmm_axis.csv").items[1].text, "-8 ±0.1");
    let expected = [
        "Ø12 +0.018/0",
        "20 ±0.05",
        "0 ±0.05",
        "⏥ | 0.02",
        "⌖ | 0.1",
        "30° ±0.5°",
    ];
    reads("cmm_types.csv", &expected, &[]);
}

#[test]
fn of_two_headers_the_one_over_the_values_is_taken() {
    let expected = [
        "20° ±0.5°",
        "Ø1.25 ±0.001",
        "2.5 ±0.01",
        "⏥ | 0.002 | A",
        "0.75 ±0.01",
        "~header",
    ];
    let taken = "row 1 was taken as the header, and not row 3";
    reads("second_header_wins.csv", &expected, &[taken, NO_UNIT]);
}

#[test]
fn a_cell_is_read_as_it_is_displayed() {
    reads("superscript.xlsx", &["Ø40 0/-0.1"], &[]);
    let expected = ["30 +0.1/-0.05", "45° ±0.5°", "Ø20 ±0.1"];
    reads("numfmt.xlsx", &expected, &[NO_UNIT]);
    reads("merged_datum.xlsx", &["∥ | 0.05 | A", "⟂ | 0.05 | A"], &[]);
    let expected = ["31.75 ±0.0508", "50.8 ±0.127", "76.2 ±0.127"];
    reads("merged_unit.xlsx", &expected, &[]);
}

#[test]
fn a_placeholder_for_a_formula_is_unread() {
    let unread = "!`=…` is a formula whose result was not saved; \
                  open the workbook in a spreadsheet, and save it again";
    reads("xlsxwriter_formula.xlsx", &[unread], &[]);
}

#[test]
fn what_is_hidden_or_struck_out_is_set_aside() {
    let expected = [
        "Ø30 h6",
        "Ra 0.8",
        "~struck out",
        "~hidden sheet",
        "~hidden row",
    ];
    let warnings = [
        "this hidden sheet was set aside",
        "this hidden row was set aside",
        "`Ø50 h6 Ra 25` is struck out, and was set aside",
        NO_UNIT,
    ];
    reads("hidden.xlsx", &expected, &warnings);
}

#[test]
fn inches_are_taken_from_a_note_or_a_heading() {
    reads(
        "inch_note.csv",
        &["Ø31.75 ±0.0254", "Ra 0.8128", DRAWING_NOTE],
        &[],
    );
    reads("dual_unit_tolerance.csv", &["Ø25.4 ±0.127"], &[]);
}

#[test]
fn headings_may_be_german_chinese_or_in_two_languages() {
    reads("heading_de.csv", &["Ø25 +0.021/0"], &[]);
    reads("heading_zh.csv", &["Ø25 +0.021/0"], &[NO_UNIT]);
    reads("heading_bilingual.csv", &["Ø25 ±0.1"], &[NO_UNIT]);
}

#[test]
fn a_count_may_lead_the_nominal_size() {
    reads("counted_angle.csv", &["3X 120° ±1°"], &[]);
    reads("counted_length.csv", &["3X 2.5 ±0.1"], &[]);
}

#[test]
fn a_general_tolerance_is_taken_from_a_note() {
    for (name, size, stated) in [
        ("general_gost.csv", "50", "H12, h12, ±IT12/2"),
        ("general_title_block.csv", "63.5", ".XX ±.02; .XXX ±.004"),
    ] {
        reads(name, &[size, DRAWING_NOTE], &[]);
        assert_eq!(case(name).general_tolerance.unwrap().text, stated);
    }
}
