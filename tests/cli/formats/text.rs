//! Users' text stays text.

use calamine::Reader;

use super::read::{self, FORMATS};
use crate::fixtures::{lid, project, waiver};
use crate::test_dir::TestDir;

/// A drawing whose plates are all too thin. Their names are in TOML's spelling.
fn named(names: &[&str]) -> TestDir {
    let plates = names
        .iter()
        .map(|name| format!("[plate.\"{name}\"]\nthickness = \"1 mm\"\n"));
    project().with("named.toml", lid("3 mm", &plates.collect::<String>()))
}

fn failing(dir: &TestDir, format: &str) -> Vec<String> {
    let all = read::all(format, &read::bytes(dir, &["check", "named.toml"], format));
    all.into_iter()
        .filter(|it| it.verdict == "fail")
        .map(|it| it.feature)
        .collect()
}

#[test]
fn markup_and_quotes_come_back_as_they_were() {
    let dir = named(&[r#"<b a=\"1\">&amp;]]>, '_x0041_' вал"#]);
    for (format, _) in FORMATS {
        assert_eq!(
            failing(&dir, format),
            [r#"<b a="1">&amp;]]>, '_x0041_' вал"#],
            "{format}"
        );
    }
}

#[test]
fn a_name_is_never_a_formula() {
    let dir = named(&["+1", "-1", "=1+1", "@A1"]);
    assert_eq!(failing(&dir, "csv"), ["'+1", "'-1", "'=1+1", "'@A1"]);
    assert_eq!(failing(&dir, "xlsx"), ["+1", "-1", "=1+1", "@A1"]);
    let bytes = read::bytes(&dir, &["check", "named.toml"], "xlsx");
    assert!(
        read::workbook(&bytes)
            .worksheet_formula("Checks")
            .unwrap()
            .is_empty()
    );
}

#[test]
fn a_name_is_neither_a_link_nor_a_placeholder_in_sarif() {
    let sarif = read::json(&read::bytes(
        &named(&["[see](1) {0}"]),
        &["check", "named.toml"],
        "sarif",
    ));
    let message = sarif["runs"][0]["results"][0]["message"]["text"]
        .as_str()
        .unwrap();
    assert!(
        message.starts_with("[see] (1) {{0}}: the plate is too thin"),
        "{message}"
    );
}

#[test]
fn a_name_too_long_for_a_cell_is_cut_short() {
    // Each of these takes two of a cell's 32 767 units.
    let names = failing(&named(&[&"𝛔".repeat(20_000)]), "xlsx");
    assert!(names == [format!("{}…", "𝛔".repeat(16_383))]);
}

#[test]
fn control_characters_reach_neither_a_terminal_nor_xml() {
    const ODD: &str = r"a\u001b[2J\u0000\u0007\r\u007f\u009b\u202e\uffffz";
    let dir = named(&[ODD]);
    let tables = format!(
        "{}[surface.face]\nroughness = \"{ODD}\" # \u{9b}\u{202e}\n[[waiver]]\nfeature = \"{ODD}\"\nrule = \"x\"\nreason = \"x\"",
        waiver(&format!("reason = \"{ODD}\""))
    );
    dir.write(
        "others.toml",
        lid("1 mm", &tables).replace("[drawing]", &format!("[drawing]\ntitle = \"{ODD}\"")),
    );
    dir.write("key.toml", lid("1 mm", &format!("\"{ODD}\" = 1")));
    let is_odd = |c: char| c.is_control() && c != '\n' || "\u{202e}\u{ffff}".contains(c);
    for format in ["text", "summary", "json", "sarif", "junit", "csv"] {
        let run = dir.run(&[
            "check",
            "named.toml",
            "others.toml",
            "key.toml",
            "--format",
            format,
        ]);
        run.exits(2).says("has no input `a␛[2J");
        assert!(
            !run.out.contains(is_odd) && !run.err.contains(is_odd),
            "{format}: {run:?}"
        );
    }
    for format in ["junit", "csv", "xlsx"] {
        assert_eq!(failing(&dir, format), ["a␛[2J␀␇ ����z"], "{format}");
    }
    assert_eq!(
        failing(&dir, "json"),
        ["a\u{1b}[2J\0\u{7}\r\u{7f}\u{9b}\u{202e}\u{ffff}z"]
    );
}
