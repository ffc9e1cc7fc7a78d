//! The same files as editors and spreadsheets save them.

use encoding_rs::{WINDOWS_1251, WINDOWS_1252};

use crate::test_dir::{TestDir, check};

type Encoder = fn(&str) -> Vec<u8>;

fn crlf(text: &str) -> String {
    text.replace('\n', "\r\n")
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// Each way of saving a text, with how a micrometre is spelled in it.
const ENCODINGS: [(&str, Encoder); 8] = [
    ("µm", |text| text.into()),
    ("µm", |text| crlf(text).into()),
    ("µm", |text| format!("\u{feff}{}", crlf(text)).into()),
    ("µm", |text| {
        utf16(&format!("\u{feff}{}", crlf(text)), u16::to_le_bytes)
    }),
    ("мкм", |text| {
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)
    }),
    ("µm", |text| utf16(text, u16::to_le_bytes)),
    ("µm", |text| WINDOWS_1252.encode(&crlf(text)).0.into()),
    ("мкм", |text| WINDOWS_1251.encode(&crlf(text)).0.into()),
];

const RULES: &str = "\
## A cover.
kind plate {
  input ra: length

  rule smooth {
    require ra <= min(1.6 µm, max(caps))
    fix ra from [0.8 µm, 1.25 µm, 2.5 µm]
  }
}
";
const MANIFEST: &str = "name = \"house\" # µm\n[tables.caps]\nfile = \"caps.csv\"\n";
const SPEC: &str = "# The lid.\n[plate.lid]\nra = \"3.2 µm\" # as drawn\n";

/// A folder with every kind of text file, all saved in one way.
fn saved((unit, save): (&str, Encoder)) -> TestDir {
    [
        ("house/house.rules", RULES),
        ("house/ruleset.toml", MANIFEST),
        ("house/caps.csv", "cap [µm]\n0.8\n1.25\n"),
        ("a.toml", SPEC),
        ("a.csv", "name;ra [µm]\nlid;3,2\n"),
    ]
    .iter()
    .fold(TestDir::new(), |dir, (name, text)| {
        dir.with(name, save(&text.replace("µm", unit)))
    })
}

#[test]
fn specs_rulesets_and_tables_read_the_same() {
    for encoding in ENCODINGS {
        let dir = saved(encoding);
        for (file, line) in [("a.toml", 3), ("a.csv", 2)] {
            let report = dir.json(&["check", file, "--rules", "house", "--kind", "plate"]);
            let found = check(&report, "lid", "house/smooth");
            assert_eq!(found["verdict"], "fail");
            assert_eq!(found["actual"]["si"], 3.2e-6);
            assert_eq!(found["limit"]["si"], 1.25e-6);
            assert_eq!(found["location"]["line"], line);
        }
    }
}

#[test]
fn a_fix_keeps_the_encoding_and_the_line_ends() {
    for encoding @ (unit, save) in ENCODINGS {
        let dir = saved(encoding);
        dir.run(&["check", "a.toml", "--rules", "house", "--fix"])
            .exits(0);
        let mended = SPEC.replace("3.2 µm", &format!("1.25 {unit}"));
        assert_eq!(std::fs::read(dir.path("a.toml")).unwrap(), save(&mended));
    }
}

#[test]
fn formatting_keeps_the_encoding_and_the_line_ends() {
    for (unit, save) in ENCODINGS {
        let dir = TestDir::new().with("a.rules", save(&format!("# Cap.\nlet   cap=1 {unit}\n")));
        dir.run(&["fmt", "a.rules"]).exits(0);
        let tidy = save(&format!("# Cap.\nlet cap = 1 {unit}\n"));
        assert_eq!(std::fs::read(dir.path("a.rules")).unwrap(), tidy);
    }
}

#[test]
fn a_step_file_in_a_code_page_keeps_its_material() {
    let step =
        std::fs::read_to_string(crate::test_dir::repository("tests/seeds/step/notes")).unwrap();
    let step = step.replace(r"40\X2\0425\X0\", "Сталь 45");
    let dir = TestDir::new().with("a.stp", WINDOWS_1251.encode(&step).0);
    dir.run(&["read", "a.stp"])
        .says("windows-1251")
        .says("steel 45");
}

#[test]
fn a_size_in_an_unknown_unit_is_unread_and_other_quantities_are_not() {
    for (unit, code) in [
        ("mm", 0),
        ("inchs", 3),
        ("ft", 3),
        ("HRC", 0),
        ("N-m", 0),
        ("PSI", 0),
    ] {
        let list = format!("No.,Nominal,Upper,Lower,Unit\n1,30,+0.1,-0.1,mm\n2,45,+2,-2,{unit}\n");
        TestDir::new()
            .with("a.csv", list)
            .run(&["check", "a.csv"])
            .exits(code);
    }
}

#[test]
fn an_accent_apart_from_its_letter_is_the_same_text() {
    let rules = r#"kind plate { input finish: text rule banned { require finish != "чёрный" } }"#;
    let spec = "[plate.lid]\nfinish = \"че\u{308}рныи\u{306}\"";
    let dir = TestDir::new().with("a.rules", rules).with("a.toml", spec);
    dir.run(&["check", "a.toml", "--rules", "a.rules"]).exits(1);
}

#[test]
fn a_table_of_a_ruleset_may_have_a_sheet_of_notes_beside_it() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook
        .add_worksheet()
        .write(0, 0, "Measured in 2024")
        .unwrap();
    let sheet = workbook.add_worksheet();
    sheet
        .write(0, 0, "cap [µm]")
        .unwrap()
        .write(1, 0, 1.25)
        .unwrap();
    let dir = saved(ENCODINGS[0])
        .with("house/ruleset.toml", MANIFEST.replace("csv", "xlsx"))
        .with("house/caps.xlsx", workbook.save_to_buffer().unwrap());
    let report = dir.json(&["check", "a.toml", "--rules", "house"]);
    assert_eq!(
        check(&report, "lid", "house/smooth")["limit"]["si"],
        1.25e-6
    );
}

#[test]
fn what_cannot_be_seen_in_a_spec_is_named() {
    for (spec, words) in [
        ("[surface.seat]\nra\u{a0}= \"1 µm\"", "no-break space"),
        ("[surface.seat]\rra = \"1 µm\"", "Windows or Unix line ends"),
        ("[surface.seat]\nra = \"1 ΜM\"", "did you mean `µm`?"),
    ] {
        TestDir::new()
            .with("a.toml", spec)
            .run(&["check", "a.toml"])
            .exits(2)
            .says(words);
    }
}
