use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

fn csv(text: &str) -> Sheet {
    open("a.csv", text.into()).unwrap().remove(0)
}

pub(super) fn table(sheet: &Sheet) -> Vec<Vec<String>> {
    let mut rows = sheet.rows();
    let mut table = Vec::new();
    while let Some(row) = rows.next_row() {
        table.push((0..row.len()).map(|c| row.text(c).to_owned()).collect());
    }
    table
}

pub(super) fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    open("a", bytes.into()).unwrap_err().to_string()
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

proptest! {
    #[test]
    fn what_the_csv_crate_writes_is_read_back(
        rows in vec(vec("[aØ\",;][a \",;\n]{0,80}[bµ\"]", 3), 1..5),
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
