mod exports;
mod faults;
mod layouts;

use rust_xlsxwriter::Workbook;

use super::*;
use crate::base::sheet;
use crate::readers::callout::LengthUnit;

fn try_read(text: &str, hints: &Hints) -> Result<Reading, Diagnostic> {
    read(&sheet::open("a.csv", text.into())?, hints)
}

fn list(text: &str) -> Reading {
    try_read(text, &Hints::default()).unwrap()
}

/// The callouts in their canonical spelling, in millimetres. Nothing may be unread.
#[track_caller]
fn spelled(reading: &Reading) -> Vec<String> {
    assert!(reading.unread.is_empty(), "{:?}", reading.unread);
    reading
        .items
        .iter()
        .map(|item| item.callout.to_string())
        .collect()
}

/// Checks what each row reads as under `header`. A `!` starts a part of the reason it is unread,
/// and a `~` the reason it is set aside.
#[track_caller]
fn rows(header: &str, cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (row, expected) in cases {
        let read = whole(&list(&format!("{header}\n{row}"))).join("; ");
        let is_right = match expected.strip_prefix('!') {
            Some(reason) => read.starts_with('!') && read.contains(reason),
            None => read == *expected,
        };
        if !is_right {
            wrong.push(format!("{row} reads as {read}, not as {expected}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// The callouts, then a `!` and the reason for each unread text, then a `~` and the reason for each
/// that is set aside.
fn whole(reading: &Reading) -> Vec<String> {
    let callouts = reading.items.iter().map(|item| item.callout.to_string());
    let unread = reading.unread.iter().map(|it| format!("!{}", it.reason));
    let set_aside = reading.set_aside.iter().map(|it| format!("~{}", it.reason));
    callouts.chain(unread).chain(set_aside).collect()
}

fn warnings(reading: &Reading) -> String {
    reading.warnings.iter().map(|w| format!("{w}\n")).collect()
}

fn choosing(header_row: Option<usize>, columns: &[&str]) -> Hints {
    Hints {
        header_row,
        columns: columns.iter().map(|text| text.parse().unwrap()).collect(),
        ..Hints::default()
    }
}

#[test]
fn the_example_is_read_whole() {
    let reading = list(include_str!("../../../../examples/characteristics.csv"));
    assert_eq!(spelled(&reading).len(), 17);
    assert_eq!(warnings(&reading), "");
    assert_eq!(reading.title.unwrap(), "Pump drive shaft");
    assert_eq!(reading.material.unwrap().text, "Steel 45");
    assert_eq!(reading.general_tolerance.unwrap().text, "ISO 2768-m");
    let seat = &reading.items[1];
    let finish = &reading.items[2];
    assert_eq!(seat.label.as_deref(), Some("2"));
    assert_eq!(seat.location.cell().unwrap(), "D7");
    assert!(seat.feature.is_some() && seat.feature == finish.feature);
}

#[test]
fn a_first_article_form_is_read() {
    let header =
        "5. Char No.;6. Reference Location;7. Characteristic Designator;8. Requirement;9. Results";
    rows(
        header,
        &[
            ("1;B2;Key;Ø30 H7;30.01", "Ø30 H7"),
            ("1;B2;;\"Ø10 ±0.1\nDEBURR EDGES 100%\";", "Ø10 ±0.1; ~note"),
            ("1;;;Ø30 H88;", "!H88"),
            ("1;;;#REF!;", "!cannot read"),
            ("1;;;1.250;", "!decimal mark"),
        ],
    );
}

#[test]
fn deviations_are_told_from_limits() {
    rows(
        "No;Nominal;Upper;Lower",
        &[
            ("1;30;+0,021;0", "30 +0.021/0"),
            ("1;Ø30;30.0210;30", "Ø30 +0.021/0"),
            ("1;30;−0.02;−0.04", "30 -0.02/-0.04"),
            ("1;30;-0.1;+0.1", "30 -0.1/+0.1"),
            ("1;30;0.1;0.1", "30 ±0.1"),
            ("1;30;;-0.2", "30 0/-0.2"),
            ("1;30;31;", "31 MAX"),
            ("1;;35.2;34.8", "35 ±0.2"),
            ("1;45°;30';-30'", "45° ±0.5°"),
            ("1;1.5 in;.01;-.01", "38.1 ±0.254"),
            ("1;30;0.2;0.1", "!write its sign"),
            ("1;0.5;0.3;0.1", "!deviations from limits"),
            ("1;;0.021;0", "!no nominal"),
            ("1;about 30;0.1;-0.1", "!cannot read"),
            ("1;30;0.1;x", "!not a number"),
        ],
    );
    rows(
        "No;Nominal;+Tol;-Tol",
        &[
            ("1;30;0.2;0.1", "30 +0.2/-0.1"),
            ("1;30;30.1;29.9", "!look like limits"),
        ],
    );
    rows(
        "No;Nominal;Upper deviation;Lower deviation",
        &[("1;30;0.015;0.002", "30 +0.015/+0.002")],
    );
    rows(
        "No;Size;Tolerance;\n;;+;-",
        &[("1;30;0.2;0.1", "30 +0.2/-0.1")],
    );
    rows("No;Min;Max", &[("1;35.2;34.8", "35 -0.2/+0.2")]);
}

#[test]
fn omitted_minus_signs_are_put_in_with_a_warning() {
    let reading = list("No;Nominal;Upper tol;Lower tol\n1;30;0.2;0.1\n2;40;0.1;0.1");
    assert_eq!(spelled(&reading), ["30 +0.2/-0.1", "40 ±0.1"]);
    assert!(warnings(&reading).contains("read as negative"));
}

#[test]
fn one_column_may_hold_the_tolerance() {
    rows(
        "#;Dimension;Tolerance;Fit;Unit",
        &[
            ("1;50;±0.1;;mm", "50 ±0.1"),
            ("1;50;+0.1/-0.2;;mm", "50 +0.1/-0.2"),
            ("1;Ø30;H7;;", "Ø30 H7"),
            ("1;Ø30;+0.021;H7;mm", "Ø30 H7 (+0.021/0)"),
            ("1;Ø30;;H7/g6;mm", "Ø30 H7; Ø30 g6"),
            ("1;2;±.01;-;in", "50.8 ±0.254"),
            ("1;45;±1;;deg", "45° ±1°"),
            ("1;50;ISO 2768-m;;", "50"),
            ("1;45;±2;;HRC", "~not a length or an angle"),
            ("Total;145;±2;;", "~total"),
            ("1;2.1;;2;", "!does not agree"),
            ("1;Ø30 H7;;Н8;", "!does not agree"),
            ("1;50;0.1;;", "!whole width"),
            ("1;50 ±0.1;+0.2/0;;", "!does not agree"),
            ("1;Ø30 H7;H8;;", "!does not agree"),
            ("1;Ø30 H7;+0.033/0;;", "Ø30 H7 (+0.033/0)"),
        ],
    );
    rows(
        "Item;Nominal (in);Tol (+/-)",
        &[("1;2;0.01", "50.8 ±0.254")],
    );
}

#[test]
fn a_requirement_must_agree_with_its_columns() {
    rows(
        "No;Requirement;Nominal;Max;Min",
        &[
            ("1;Ø30 H7;30.0;30.021;30", "Ø30 H7 (+0.021/0)"),
            ("1;30 ±0.1;30;30.1;29.9", "30 ±0.1"),
            ("1;⏥ 0.05;0;0.05;0", "⏥ | 0.05"),
            ("1;Ra 1.6;;1.6;", "Ra 1.6"),
            ("1;Bore diameter;30;30.1;30", "Ø30 +0.1/0"),
            ("1;30 ±0.1;30;30.2;29.9", "!does not agree"),
            ("1;Ø30 H7;32;;", "!does not agree"),
            ("1;⏥ 0.05;0;0.5;0", "!does not agree"),
        ],
    );
}

#[test]
fn a_description_says_what_the_numbers_are() {
    rows(
        "No;Characteristic;Nominal;+Tol;-Tol;Datums;Ra",
        &[
            ("1;Flatness of the flange;0;0.05;0;;", "⏥ | 0.05"),
            ("1;Position;Ø0.1 Ⓜ;;;A, B;", "⌖ | Ø0.1 Ⓜ | A | B"),
            ("1;Perpendicularity to A;0.02;;;;", "⟂ | 0.02 | A"),
            ("1;Hole position;25;0.1;0.1;;", "25 ±0.1"),
            ("1;Chamfer angle;30;1;1;;", "30° ±1°"),
            ("1;Roughness Rz;;20;;;", "Rz 20"),
            ("1;Diameter;30;0.1;0;;1,6", "Ø30 +0.1/0; Ra 1.6"),
        ],
    );
}

#[test]
fn a_russian_form_with_a_header_of_two_rows_is_read() {
    let reading = list(
        "Карта контроля\nМатериал: Сталь 40Х\n\
         № п/п;Номинальный размер, мм;Поле допуска;Предельные отклонения, мкм;;Результат;\n\
         ;;;верхнее;нижнее;макс.;мин.\n\
         1;2;3;4;5;6;7\n\
         1;Ø30;Н7;21;0;30,01;30,00\n\
         № п/п;Номинальный размер, мм;Поле допуска;Предельные отклонения, мкм;;Результат;\n\
         ;;;верхнее;нижнее;макс.;мин.\n\
         2;Ø50;k6;18;2;;\n\
         Общие допуски по ГОСТ 30893.1-m",
    );
    assert_eq!(
        spelled(&reading),
        ["Ø30 H7 (+0.021/0)", "Ø50 k6 (+0.018/+0.002)"]
    );
    assert_eq!(warnings(&reading), "");
    assert_eq!(reading.material.unwrap().text, "Сталь 40Х");
    assert_eq!(reading.general_tolerance.unwrap().text, "ISO 2768-m");
}

#[test]
fn units_come_from_a_row_a_note_or_a_flag() {
    rows("No;Nominal;±\n-;in;in", &[("1;2;0.01", "50.8 ±0.254")]);
    rows(
        "All dimensions are in inches\nNo;Requirement",
        &[("1;2", "50.8")],
    );
    let hints = Hints {
        units: Some(LengthUnit::INCH),
        ..Hints::default()
    };
    assert_eq!(
        spelled(&try_read("No;Requirement\n1;2", &hints).unwrap()),
        ["50.8"]
    );
    assert!(warnings(&list("No;Requirement\n1;2")).contains("read as millimetres"));
}

#[test]
fn nothing_is_dropped_in_silence() {
    let reading =
        list("Ra 3.2\nNo,Requirement,Extra\n1,Remove all burrs\n2,\n3,50,⏥ 0.1\n4,Ra 1,6,x");
    let warnings = warnings(&reading);
    for expected in [
        "`Ra 3.2` is above the header",
        "B3: `Remove all burrs` is not a callout",
        "A4: this balloon has no requirement",
        "the column `Extra` was not read",
    ] {
        assert!(warnings.contains(expected), "{warnings}");
    }
    assert!(reading.unread[0].reason.contains("decimal comma"));
}

#[test]
fn unclear_headers_are_refused_with_the_flags_that_help() {
    let error = |text| try_read(text, &Hints::default()).unwrap_err().to_string();
    assert!(error("name,ra [µm],strength [MPa]\na,1.6,300").contains("--kind"));
    assert!(error("No,Nominal,Nominal\n1,2,3").contains("--column nominal="));
    assert!(error("No,Nominal,Upper\n1,2,3").contains("--column lower="));
    assert!(error("").contains("no filled cell"));
}

#[test]
fn flags_name_the_header_and_the_columns() {
    let text = "Prüfplan\nLfd;Soll [mm];Oben;Unten\n1;30;+0,1;-0,2";
    for hints in [
        choosing(None, &["nominal=soll", "upper=Oben", "lower=D"]),
        choosing(Some(2), &["nominal=B", "upper=C", "lower=D"]),
    ] {
        assert_eq!(spelled(&try_read(text, &hints).unwrap()), ["30 +0.1/-0.2"]);
    }
    let headless = try_read("1;Ø30 H7;2", &choosing(Some(0), &["requirement=B"]));
    assert_eq!(spelled(&headless.unwrap()), ["Ø30 H7"]);
    let error = try_read(text, &choosing(None, &["nominal=Ist"])).unwrap_err();
    assert!(error.message().contains("`Ist`"));
    let error = "nominl=B"
        .parse::<crate::readers::reading::ColumnChoice>()
        .unwrap_err();
    assert!(error.contains("did you mean `nominal`"));
}

#[test]
fn every_sheet_of_a_workbook_is_read_unless_one_is_named() {
    let mut workbook = Workbook::new();
    let cover = workbook.add_worksheet().set_name("Cover").unwrap();
    cover.write_row(0, 0, ["Material", "C45"]).unwrap();
    for (name, nominal) in [("Front", 1.234), ("Back", 20.0)] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet
            .write_row(1, 1, ["Balloon", "Nominal", "Upper", "Lower"])
            .unwrap();
        sheet.write_row(2, 1, [1.0, nominal, 0.1, -0.2]).unwrap();
    }
    let sheets = sheet::open("a.xlsx", workbook.save_to_buffer().unwrap()).unwrap();
    let named = |name: &str| {
        let sheet = Some(name.into());
        read(
            &sheets,
            &Hints {
                sheet,
                ..Hints::default()
            },
        )
    };

    let reading = read(&sheets, &Hints::default()).unwrap();
    assert_eq!(spelled(&reading), ["1.234 +0.1/-0.2", "20 +0.1/-0.2"]);
    assert_eq!(reading.items[1].location.to_string(), "a.xlsx:Back!C3");
    assert!(warnings(&reading).contains("sheet `Cover` has no characteristic list"));
    assert_eq!(reading.material.unwrap().text, "C45");
    assert_eq!(spelled(&named("back").unwrap()), ["20 +0.1/-0.2"]);
    assert_eq!(
        named("Frnt").unwrap_err().help(),
        Some("did you mean `Front`?")
    );
}
