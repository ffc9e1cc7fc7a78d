use std::io::{Cursor, Write};

use proptest::prelude::*;
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};

use super::*;

fn csv(text: &str) -> Sheet {
    open("a.csv", text.into()).unwrap().remove(0)
}

fn table(sheet: &Sheet) -> Vec<Vec<String>> {
    let mut rows = sheet.rows();
    let mut table = Vec::new();
    while let Some(row) = rows.next_row() {
        table.push((0..row.len()).map(|c| row.text(c).to_owned()).collect());
    }
    table
}

fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    open("a", bytes.into()).unwrap_err().to_string()
}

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
        r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="One">{rows}</table:table></office:spreadsheet></office:body></office:document-content>"#
    );
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

#[test]
fn sheets_can_be_shared_between_threads() {
    let sheet = csv("a,b");
    let read = std::thread::scope(|scope| scope.spawn(|| table(&sheet)).join().unwrap());
    assert_eq!(read, [["a", "b"]]);
}

#[test]
fn every_way_of_saving_gives_the_same_cells() {
    for text in [
        "name;ra, мкм\nseat;1,6\n",
        "name\tra, мкм\r\n\r\nseat\t1,6",
        "name|ra, мкм\rseat|1,6\r",
        "name,\"ra, мкм\"\nseat,\"1,6\"",
        "\"name\", \"ra, мкм\" ,\n  \n\"seat\", \"1,6\",\n,,\n",
        "\u{feff}sep=;\r\nname\u{a0}; ra, мкм\r\nseat\0;1,6;;\r\n\x1a",
    ] {
        let expected = [["name", "ra, мкм"], ["seat", "1,6"]];
        assert_eq!(table(&csv(text)), expected, "{text:?}");
    }
}

#[test]
fn other_separators_in_cells_and_titles_do_not_mislead() {
    let last = |text| table(&csv(text)).pop().unwrap();
    assert_eq!(last("no,req\n1,⌖|0.1|A|B|C"), ["1", "⌖|0.1|A|B|C"]);
    assert_eq!(last("no,req\n1,a; b\n2,c; d"), ["2", "c; d"]);
    assert_eq!(last("Shaft, rev A\nn;ra\na;1,6\nb;3,2"), ["b", "3,2"]);
    assert_eq!(last("ra\n1,6\n3,2"), ["3,2"]);
    assert_eq!(last("a,b\n1,6"), ["1", "6"]);
    assert_eq!(last("a,b\n1.5\",x"), ["1.5\"", "x"]);
}

#[test]
fn the_header_is_found_and_cells_are_located() {
    let sheet = csv("Title\n\nname,ra\n\"a\nb\", 1.6\n");
    let header = sheet.find_header(|text| usize::from(text == "ra")).unwrap();
    assert_eq!(header.number(), 3);
    let mut rows = sheet.rows_from(header);
    rows.next_row();
    let place = rows.next_row().unwrap().locate(1);
    assert_eq!(place.to_string(), "a.csv:5, cell B4");
    assert_eq!(place.text(), "1.6");
    assert_eq!(sheet.find_header(|_| 0), None);
}

#[test]
fn faulty_text_is_refused() {
    assert!(refusal("a,b\n1,\"x\n2,y\n").starts_with("a:2:3: this quote is never closed"));
    assert!(refusal("a,b\n1,\"x\n2,\"y\"\n").starts_with("a:2:3: this quote is never closed"));
    assert!(refusal(format!("a,b\n{}", "1,".repeat(20_000))).contains("16384 columns"));
    assert!(refusal("<html><table>").contains("web page"));
}

#[test]
fn numbers_are_read_as_people_write_them() {
    let sheet = csv("a;b");
    for (text, value) in [
        ("1,6", 1.6),
        ("-.5", -0.5),
        ("+0,021", 0.021),
        ("−0.125", -0.125),
        ("1234.567", 1234.567),
        ("1\u{a0}234,5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1_234_567.0),
        ("1'234.567", 1234.567),
        ("1,250E-03", 0.00125),
        ("１２", 12.0),
        ("12.", 12.0),
    ] {
        assert_eq!(sheet.number(text), Ok(value), "{text}");
    }
    for text in
        "|-|.|NaN|inf|1.2.3|1,23,4|1 2|5-|1-234|--1|(5)|5%|1e|e5|1.5 000|31.01.2024".split('|')
    {
        assert_eq!(sheet.number(text), Err(NumberError::NotANumber), "{text}");
    }
    assert_eq!(sheet.number("1e999"), Err(NumberError::TooLarge));
}

#[test]
fn the_sheet_settles_a_doubtful_mark_or_says_that_it_cannot() {
    let doubt = Err(NumberError::Ambiguous);
    for (others, comma, point) in [
        ("a;b", doubt, doubt),
        ("a,b", doubt, Ok(1.234)),
        ("a;1,6 µm", Ok(1.234), doubt),
        ("a;0.125", doubt, Ok(1.234)),
        ("a;2.500,5", Ok(1.234), Ok(1234.0)),
        ("a;2,500.5", Ok(1234.0), Ok(1.234)),
        ("1.6;1,6", doubt, doubt),
        ("2.1;1,6;0,8", Ok(1.234), doubt),
    ] {
        let sheet = csv(others);
        let read = (sheet.number("1,234"), sheet.number("1.234"));
        assert_eq!(read, (comma, point), "{others}");
    }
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
    let mut parts: Vec<_> = names
        .into_iter()
        .zip(texts.iter().map(String::as_str))
        .collect();
    parts.push((
        "xl/worksheets/sheet1.xml",
        r#"<worksheet><sheetData><row><c><f>1+1</f><v/></c><c t="str"><f>""</f><v/></c></row></sheetData></worksheet>"#,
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
        r#"<table:table-cell office:value-type="float" office:value="1.5" table:number-columns-repeated="2"/>"#,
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
        r#"<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="9000"/>"#,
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

proptest! {
    #[test]
    fn what_the_csv_crate_writes_is_read_back(
        rows in prop::collection::vec(prop::collection::vec("[aØ\",;][a \",;\n]{0,80}[bµ\"]", 3), 1..5),
    ) {
        let mut writer = ::csv::Writer::from_writer(b"sep=,\n".to_vec());
        for row in &rows {
            writer.write_record(row).unwrap();
        }
        let sheet = open("a.csv", writer.into_inner().unwrap()).unwrap().remove(0);
        prop_assert_eq!(table(&sheet), rows);
    }

    #[test]
    fn decimals_are_rounded_as_the_standard_library_does(text in "-?[0-9]{1,9}\\.[0-9]{1,9}") {
        prop_assert_eq!(csv("a,b").number(&text), Ok(text.parse().unwrap()));
    }
}
