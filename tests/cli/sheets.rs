//! Tables with one feature in each row, read with `--kind`.

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};
use serde_json::{Value, json};

use crate::test_dir::{Run, TestDir, check, feature};

const RULES: &str = r#"
use drawing

enum duty { light, heavy }

kind plate {
  input ra: length
  input limit: length = 1.6 µm
  input warm: temperature?
  input share: number?
  input work: duty = "light"
  input is_coated: bool = false
  input gaps: list of length?
  input size: size_callout?
  input material: material?
  input twin: plate?
  input d: length?
  input D: length?

  let gap = sum(gaps)
  let strength = material.strength
  let nominal = size.nominal
  let twin_ra = twin.ra
  let twin_wall = twin.D - twin.d

  rule smooth { require ra <= limit }
}
"#;

fn project(name: &str, table: impl AsRef<[u8]>) -> TestDir {
    TestDir::new().with("house.rules", RULES).with(name, table)
}

fn arguments(name: &str) -> [&str; 6] {
    ["check", name, "--kind", "plate", "--rules", "house.rules"]
}

fn run(table: &str) -> Run {
    project("a.csv", table).run(&arguments("a.csv"))
}

fn report(table: &str) -> Value {
    project("a.csv", table).json(&arguments("a.csv"))
}

#[track_caller]
fn assert_si(report: &Value, name: &str, value: &str, expected: f64) {
    let found = feature(report, name)["values"][value]["si"].as_f64();
    let is_near = |found: f64| (found / expected - 1.0).abs() < 1e-12;
    assert!(found.is_some_and(is_near), "{name}.{value} is {found:?}");
}

#[test]
fn each_row_is_a_feature_and_a_finding_points_at_its_cell() {
    let table = "name,ra [µm],limit [mm]\nlid,0.8,\nbase,3.2,0.0025\nrib,,\n";
    run(table).exits(1).says("a.csv, cell B3");
    let report = report(table);
    for (name, verdict) in [("lid", "pass"), ("base", "fail"), ("rib", "missing")] {
        assert_eq!(check(&report, name, "house/smooth")["verdict"], verdict);
    }
    let place = &check(&report, "base", "house/smooth")["location"];
    assert_eq!((&place["line"], &place["cell"]), (&json!(3), &json!("B3")));
    assert_si(&report, "base", "limit", 2.5e-6);
}

#[test]
fn every_type_of_input_can_be_a_column() {
    let report = report(
        "Name,Ra (µm),warm [°C],share [%],Work,Is coated,gaps [mm],size,material,Notes,# Checked by\n\
         lid,32 µin,-40,5,heavy,yes,1|2|0.5 cm,Ø30 H7,Steel 45,polish it,QA\n",
    );
    for (value, si) in [
        ("ra", 0.8128e-6),
        ("warm", 233.15),
        ("share", 0.05),
        ("gap", 0.008),
        ("nominal", 0.03),
    ] {
        assert_si(&report, "lid", value, si);
    }
    let values = &feature(&report, "lid")["values"];
    assert_eq!(
        (&values["work"], &values["is_coated"]),
        (&json!("heavy"), &json!(true))
    );
    assert!(values["strength"]["si"].is_number());
}

#[test]
fn a_range_in_a_cell_is_checked_at_its_worst() {
    run("name,ra [µm]\nlid,0.4..1.6\n").exits(0);
    run("name,ra [µm]\nlid,0.4..1.7\n").exits(1);
}

#[test]
fn rows_refer_to_rows_and_headings_reach_into_other_features() {
    let report = report(
        "name,ra [µm],twin,twin.ra [µm],twin.D [mm],twin.d [mm]\nlid,0.8,base,,,\nbase,0.4,,0.2,30,20\n",
    );
    assert_si(&report, "lid", "twin_ra", 0.4e-6);
    assert_si(&report, "base", "twin_ra", 0.2e-6);
    assert_si(&report, "base", "twin_wall", 0.01);
}

#[test]
fn titles_totals_and_repeated_headers_are_not_features() {
    let table =
        "Plates;\nName;Pump\n\nname;ra [мкм]\nlid;0,8\n\nname;ra [мкм]\n;1,25\nTotal:;2,05\n";
    run(table).exits(0).says("taken for a total").says("2 pass");
    assert_si(&report(table), "row 8", "ra", 1.25e-6);
}

#[test]
fn a_table_with_no_rows_does_not_pass() {
    run("name,ra [µm]\n").exits(3);
}

#[test]
fn a_mistake_is_named_at_its_cell() {
    for (table, cell, words) in [
        (
            "name,ra [µm]\nlid,1\nbase,1\nlid,2\n",
            "A4",
            "two features called `lid`",
        ),
        (
            "name,ra [µm],limt [µm]\nlid,1,1\n",
            "C1",
            "did you mean `limit`?",
        ),
        (
            "name,ra [µm],RA [mm]\nlid,1,1\n",
            "C1",
            "two columns for `RA`",
        ),
        ("name,ra [MPa]\nlid,1\n", "B1", "not a unit of"),
        ("name,ra [µm],gap [mm]\nlid,1,1\n", "C1", "cannot be given"),
        ("name,ra\nlid,1\nbase,2\n", "B2", "`ra [mm]`"),
        ("name,ra [µm]\nlid,1,6\n", "C2", "a column with no heading"),
        ("name,ra [µm]\nlid,n/a\n", "B2", "n/a"),
        ("name,ra [µm]\nlid,NaN\n", "B2", "NaN"),
        ("name,ra [µm]\nlid,1e999\n", "B2", "too large"),
        ("name;ra [µm]\nlid;1,250\n", "B2", "thousands separator"),
        ("name,ra [µm]\nlid,1 MPa\n", "B2", "length"),
        ("name,warm [°C]\nlid,-300\n", "B2", "absolute zero"),
        ("name,work\nlid,hevy\n", "B2", "did you mean"),
        ("name,twin\nlid,bse\nbase,\n", "B2", "did you mean `base`?"),
        (
            "name,twin,twin.ra [µm]\nlid,lid,1\n",
            "C2",
            "both `twin` and `twin.ra`",
        ),
        (
            "name,ra [µm]\nlid,9\nname,ra [µm],limit [µm]\nrib,1,2\n",
            "C3",
            "a column with no heading",
        ),
    ] {
        run(table)
            .exits(2)
            .says(&format!("cell {cell}"))
            .says(words);
    }
    assert_eq!(run("ra\n1\n2\n3\n").err.matches("has no unit").count(), 1);
    run("part,weight\nlid,1\n")
        .exits(2)
        .says("no row names the inputs of a `plate`");
}

fn workbook(sheets: &[(&str, f64)]) -> Workbook {
    let mut workbook = Workbook::new();
    let cover = workbook.add_worksheet().set_name("Cover").unwrap();
    cover.write_row(0, 0, ["Name", "Pump"]).unwrap();
    for &(name, ra) in sheets {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet
            .write_row(2, 1, ["name", "ra [µm]", "share", "size"])
            .unwrap();
        sheet.write(3, 1, "lid").unwrap().write(3, 2, ra).unwrap();
        sheet
            .write_with_format(3, 3, 0.05, &Format::new().set_num_format("0%"))
            .unwrap();
    }
    workbook
}

#[test]
fn a_finding_in_a_workbook_names_its_sheet_and_cell() {
    let dir = project(
        "a.xlsx",
        workbook(&[("Plates", 3.2)]).save_to_buffer().unwrap(),
    );
    dir.run(&arguments("a.xlsx"))
        .exits(1)
        .says("a.xlsx, Plates!C4");
    let report = dir.json(&arguments("a.xlsx"));
    let place = &check(&report, "lid", "house/smooth")["location"];
    assert_eq!(
        (&place["sheet"], &place["cell"]),
        (&json!("Plates"), &json!("C4"))
    );
    assert_si(&report, "lid", "share", 0.05);
}

#[test]
fn of_two_tables_one_must_be_chosen() {
    let bytes = workbook(&[("Old", 3.2), ("New", 0.8)]).save_to_buffer();
    let dir = project("a.xlsx", bytes.unwrap());
    dir.run(&arguments("a.xlsx"))
        .exits(2)
        .says("`Old`, `New`")
        .says("--sheet");
    for (sheet, code) in [("old", 1), ("New", 0), ("Newer", 2)] {
        dir.run(&[&arguments("a.xlsx")[..], &["--sheet", sheet]].concat())
            .exits(code);
    }
}

#[test]
fn what_a_spreadsheet_made_of_a_cell_is_refused() {
    let mut workbook = workbook(&[("Plates", 0.8)]);
    let sheet = workbook.worksheet_from_index(1).unwrap();
    let date = ExcelDateTime::from_ymd(2024, 1, 6).unwrap();
    let format = Format::new().set_num_format("d.m");
    sheet.write_with_format(3, 4, &date, &format).unwrap();
    sheet
        .write(4, 2, Formula::new("1/0").set_result("#DIV/0!"))
        .unwrap();
    let run = project("a.xlsx", workbook.save_to_buffer().unwrap()).run(&arguments("a.xlsx"));
    run.exits(2)
        .says("Plates!E4")
        .says("is a date")
        .says("Plates!C5");
}
