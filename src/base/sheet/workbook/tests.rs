use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, FormatScript, Formula, Workbook};

use crate::base::sheet::tests::{refusal, table};
use crate::base::sheet::{NumberError, Sheet, open};
use crate::base::units::Unit;

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        let options = zip::write::SimpleFileOptions::default();
        zip.start_file(*name, options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>\
         <table:table table:name='One'>{rows}</table:table>\
         </office:spreadsheet></office:body></office:document-content>"
    );
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

#[test]
fn special_cells_of_a_workbook_are_not_taken_for_numbers() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Sizes").unwrap();
    let format = |code| Format::new().set_num_format(code);
    let date = ExcelDateTime::from_ymd(2024, 6, 1).unwrap();
    sheet.write(2, 0, " two\nlines ").unwrap();
    sheet.write(2, 1, 1.234).unwrap();
    let percent = Format::new().set_num_format_index(9);
    sheet.write_with_format(2, 2, 0.07, &percent).unwrap();
    sheet
        .write_with_format(2, 3, &date, &format("d.m"))
        .unwrap();
    let error = Formula::new("1/0").set_result("#DIV/0!");
    sheet.write(2, 4, error).unwrap();
    sheet.write(1_048_575, 16_383, "far").unwrap();
    let sheets = open("a.xlsx", workbook.save_to_buffer().unwrap()).unwrap();

    let mut rows = sheets[0].rows();
    let row = rows.next_row().unwrap();
    let texts = [0, 2, 3].map(|column| row.text(column));
    assert_eq!(texts, ["two\nlines", "7%", "2024-06-01"]);
    assert_eq!(row.number(1), Ok(Some(1.234)));
    assert_eq!(row.number(2), Err(NumberError::NotANumber));
    assert_eq!(row.number(3), Err(NumberError::Date));
    assert_eq!(row.number(4), Err(NumberError::ErrorValue));
    assert_eq!(row.number(6), Ok(None));
    let place = row.locate(1);
    assert_eq!(place.to_string(), "a.xlsx:Sizes!B3");
    assert_eq!(place.text(), "1.234");
    assert_eq!(place.source().line_at(place.span().start()).0, 3);
    assert_eq!(rows.next_row().unwrap().text(16_383), "far");
}

#[test]
fn a_formula_without_a_result_is_not_an_empty_cell() {
    let saved = Workbook::new().save_to_buffer().unwrap();
    let mut saved = zip::ZipArchive::new(Cursor::new(saved)).unwrap();
    let names = [
        "_rels/.rels",
        "xl/workbook.xml",
        "xl/_rels/workbook.xml.rels",
    ];
    let texts = names.map(|name| std::io::read_to_string(saved.by_name(name).unwrap()).unwrap());
    let texts = texts.map(|text| text.replace("fullCalcOnLoad", "other"));
    let mut parts: Vec<_> = names
        .into_iter()
        .zip(texts.iter().map(String::as_str))
        .collect();
    parts.push((
        "xl/worksheets/sheet1.xml",
        concat!(
            r#"<worksheet><sheetData><row><c><f>1+1</f><v/></c>"#,
            r#"<c t="str"><f>""</f><v/></c></row></sheetData></worksheet>"#
        ),
    ));
    let sheet = open("a.xlsx", zipped(&parts)).unwrap().remove(0);
    let mut rows = sheet.rows();
    let row = rows.next_row().unwrap();
    assert_eq!(row.number(0), Err(NumberError::Uncalculated));
    assert_eq!(row.number(1), Ok(None));
}

#[test]
fn an_open_document_sheet_is_read() {
    let bytes = ods(concat!(
        r#"<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>"#,
        r#"<table:table-row><table:table-cell/>"#,
        r#"<table:table-cell office:value-type="float" office:value="1.5" "#,
        r#"table:number-columns-repeated="2"/>"#,
        r#"<table:table-cell office:value-type="percentage" office:value="0.05"/>"#,
        r#"<table:table-cell table:formula="of:=1+1"/></table:table-row>"#,
    ));
    let sheet = open("a.ods", bytes).unwrap().remove(0);
    assert_eq!(table(&sheet), [["", "1.5", "1.5", "5%", "=…"]]);
    assert_eq!(sheet.rows().next_row().unwrap().id().number(), 3);
}

#[test]
fn oversized_and_damaged_workbooks_are_refused() {
    let repeated = ods(concat!(
        r#"<table:table-row table:number-rows-repeated="9000">"#,
        r#"<table:table-cell office:value-type="float" office:value="1" "#,
        r#"table:number-columns-repeated="9000"/>"#,
        r#"</table:table-row>"#,
    ));
    assert!(refusal(repeated).contains("spans more than"));

    let mut large = zipped(&[("xl/workbook.xml", "<workbook/>")]);
    let entry = memchr::memmem::find(&large, b"PK\x01\x02").unwrap();
    large[entry + 24..entry + 28].copy_from_slice(&3_000_000_000_u32.to_le_bytes());
    assert!(refusal(large).contains("unpacks to more than"));

    let whole = Workbook::new().save_to_buffer().unwrap();
    assert!(refusal(&whole[..whole.len() / 2]).contains("cut short"));
    assert!(refusal(zipped(&[("a.txt", "a")])).contains("not a workbook"));
}

/// LibreOffice 7.4 saved one workbook in the three formats.
#[test]
fn each_format_shows_the_same_cells() {
    let files: [&[u8]; 3] = [
        include_bytes!("../../../../tests/cases/sheets/displayed.xlsx"),
        include_bytes!("../../../../tests/cases/sheets/displayed.xls"),
        include_bytes!("../../../../tests/cases/sheets/displayed.ods"),
    ];
    for bytes in files {
        let sheets = open("a", bytes.into()).unwrap();
        let expected = [
            vec!["No.", "Nominal", "Upper", "Lower", "Unit", "Old"],
            vec!["1", "Ø20", "+0.100", "-0.05", "mm", "7%"],
            vec!["2", "Ø40 0/-0.1", "", "", "mm"],
            vec!["5", "Ø32 H7", "", "", "mm"],
            vec!["6", "45°", "0.5°", "-0.5°"],
            vec!["7", "2.50", "0.004", "-0.004", "in", "20 H7"],
        ];
        assert_eq!(table(&sheets[0]), expected);
        let omissions = sheets[0].omissions().into_iter();
        let omissions = omissions.map(|it| format!("{} {}: {}", it.location, it.reason, it.text));
        let expected = [
            "a:Form!A4 hidden row: 3 │ 10 │ mm",
            "a:Form!A5 struck out: 4 │ 11 │ mm",
            "a:Form!B6 struck out: Ø30",
        ];
        assert_eq!(omissions.collect::<Vec<_>>(), expected);
        assert!(sheets[0].hides_column(5) && !sheets[0].hides_column(4));
        let hidden: Vec<bool> = sheets.iter().map(Sheet::is_hidden).collect();
        assert_eq!(hidden, [false, true]);
    }
}

#[test]
fn raised_and_lowered_text_never_runs_into_a_number() {
    let plain = Format::new();
    let raised = Format::new().set_font_script(FormatScript::Superscript);
    let lowered = Format::new().set_font_script(FormatScript::Subscript);
    let cases: [(&[(&Format, &str)], &str); _] = [
        (&[(&plain, "Ø40"), (&raised, "+0.02")], "Ø40 +0.02"),
        (
            &[(&plain, "8"), (&lowered, "-0.1"), (&raised, "0")],
            "8 0/-0.1",
        ),
        (
            &[
                (&plain, "Ø9"),
                (&raised, "H7"),
                (&plain, "/"),
                (&lowered, "g6"),
            ],
            "Ø9 H7/g6",
        ),
        (&[(&plain, "45"), (&raised, "o"), (&plain, "±1°")], "45°±1°"),
        (&[(&plain, "45"), (&raised, "0")], "45⁰"),
        (
            &[(&plain, "R"), (&lowered, "a"), (&plain, " 1.6")],
            "Ra 1.6",
        ),
        (&[(&plain, "N/mm"), (&raised, "2")], "N/mm2"),
    ];
    for (runs, expected) in cases {
        let mut workbook = Workbook::new();
        workbook
            .add_worksheet()
            .write_rich_string(0, 0, runs)
            .unwrap();
        let sheets = open("a.xlsx", workbook.save_to_buffer().unwrap()).unwrap();
        assert_eq!(table(&sheets[0]), [[expected]]);
    }
}

#[test]
fn a_column_of_numbers_passes_over_labels_but_not_over_another_unit() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (column, code) in (0..).zip([r#""Ø"0"#, r#"0" mm""#, r#"0" in""#, "±0"]) {
        let format = Format::new().set_num_format(code);
        sheet.write_with_format(0, column, 20, &format).unwrap();
    }
    let sheets = open("a.xlsx", workbook.save_to_buffer().unwrap()).unwrap();
    let mut rows = sheets[0].rows();
    let row = rows.next_row().unwrap();
    let unit = Unit::parse("mm").unwrap();
    let numbers = [0, 1, 2, 3].map(|column| row.number_in(column, &unit).ok().flatten());
    assert_eq!(numbers, [Some(20.0), Some(20.0), None, None]);
}
