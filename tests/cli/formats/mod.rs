//! The formats of `check`.

mod output;
mod read;
mod text;

use calamine::{Data, Reader};
use serde_json::json;

use self::read::{FORMATS, items};
use crate::fixtures::{DRAWINGS, check_all, lid, project};
use crate::test_dir::{TestDir, repository};

#[test]
fn every_format_says_the_same() {
    let dir = project()
        .with_example("shaft.dxf")
        .with_example("characteristics.csv")
        .with_example("coupling.toml");
    let arguments = [
        &check_all()[..],
        &["shaft.dxf", "characteristics.csv", "coupling.toml", "--all"],
    ]
    .concat();
    let expected = read::all("json", &read::bytes(&dir, &arguments, "json"));
    for (file, _) in DRAWINGS.iter().filter(|(file, _)| *file != "warning.toml") {
        let is_shown = |it: &read::Finding| {
            it.drawing == *file && file.strip_suffix(".toml") == Some(&it.verdict)
        };
        assert!(expected.iter().any(is_shown), "{file}");
    }
    for (format, _) in &FORMATS[1..] {
        assert_eq!(
            read::all(format, &read::bytes(&dir, &arguments, format)),
            expected,
            "{format}"
        );
    }
    let count = |verdict: &str| expected.iter().filter(|it| it.verdict == verdict).count();
    let text = dir.run(&arguments);
    let lines = |word: &str| {
        text.out
            .lines()
            .filter(|line| line.starts_with(word))
            .count()
    };
    // The two journals of `shaft.dxf` are too rough alike, and are one finding.
    let failed_findings = count("fail") - 1;
    assert_eq!(lines("FAIL ") + lines("WARNING "), failed_findings);
    for (word, verdict) in [
        ("pass ", "pass"),
        ("n/a ", "not_applicable"),
        ("MISSING ", "missing"),
        ("OUT OF RANGE ", "out_of_range"),
        ("WAIVED ", "waived"),
        ("UNREAD ", "unread"),
        ("UNCHECKED ", "unmatched"),
    ] {
        assert_eq!(lines(word), count(verdict), "{verdict}");
    }
    let page = dir
        .run(&[&arguments[..], &["--format", "html"]].concat())
        .out;
    let marked = |mark: &str| {
        let classes = ["finding", "line"].map(|shape| format!("class=\"check {shape} {mark}\""));
        classes
            .iter()
            .map(|class| page.matches(class).count())
            .sum::<usize>()
    };
    assert_eq!(marked("fail") + marked("warning"), failed_findings);
    for verdict in [
        "pass",
        "not_applicable",
        "missing",
        "out_of_range",
        "waived",
    ] {
        assert_eq!(marked(verdict), count(verdict), "{verdict}");
    }
    for (words, trouble) in [
        ("Callouts that could not be read", "unread"),
        ("No rule applies to this drawing", "unmatched"),
        ("Files that could not be checked", "unusable"),
    ] {
        assert_eq!(page.matches(words).count(), count(trouble), "{trouble}");
    }
    let summary = dir.run(&[&arguments[..], &["--format", "summary"]].concat());
    assert_eq!(summary.out.lines().last(), text.out.lines().last());
}

#[test]
fn a_format_looks_like_a_pass_only_when_the_run_is_one() {
    let dir = project();
    let others = [
        (vec!["check", "warning.toml", "--deny-warnings"], 1),
        (vec!["check", "absent.toml"], 2),
        (vec!["check", "pass.toml", "--rules", "absent.rules"], 2),
    ];
    for (arguments, code) in DRAWINGS
        .map(|(file, code)| (vec!["check", file], code))
        .into_iter()
        .chain(others)
    {
        let written = |format| {
            let output = dir
                .command(&arguments)
                .args(["--format", format])
                .output()
                .unwrap();
            assert_eq!(
                output.status.code(),
                Some(code),
                "{arguments:?} as {format}"
            );
            output.stdout
        };
        let junit = read::junit(&written("junit"));
        let sarif = &read::json(&written("sarif"))["runs"][0];
        let rows = read::rows("csv", &written("csv"));
        let alarms = [
            junit.failures + junit.errors > 0,
            items(&sarif["results"])
                .iter()
                .any(|it| it["level"] == "error"),
            rows.iter().any(|row| row["blocking"] == "true"),
        ];
        assert_eq!(alarms, [code != 0; 3], "{arguments:?}");
        assert_eq!(sarif["invocations"][0]["exitCode"], code);
        assert_eq!(sarif["invocations"][0]["executionSuccessful"], code != 2);
    }
}

#[test]
fn sarif_points_at_the_value_and_suppresses_what_is_waived() {
    let dir = project().with("lid №1.toml", lid("1.5 mm", ""));
    let sarif = read::json(&read::bytes(
        &dir,
        &["check", "./lid №1.toml", "waived.toml", "pass.toml"],
        "sarif",
    ));
    let [failed, waived] = items(&sarif["runs"][0]["results"]) else {
        panic!("{sarif}")
    };
    let place = json!({
        "artifactLocation": {"uri": "lid%20%E2%84%961.toml"},
        "region": {"startLine": 5, "startColumn": 13, "endColumn": 21},
    });
    assert_eq!(failed["locations"][0]["physicalLocation"], place);
    assert_eq!(failed["suppressions"], json!([]));
    assert_eq!(
        waived["suppressions"][0]["justification"],
        "carries no load; by design office; until 2999-01-01"
    );
    assert_eq!(
        sarif["runs"][0]["tool"]["driver"]["rules"][0]["id"],
        "shop/thick"
    );

    let sarif = read::json(&read::bytes(
        &dir,
        &["check", &repository("examples/coupling.toml")],
        "sarif",
    ));
    let uri = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]
        ["uri"];
    assert!(uri.as_str().unwrap().starts_with("file:///"), "{uri}");
}

#[test]
fn sarif_has_help_and_knows_a_result_after_the_drawing_is_saved_again() {
    let dir = TestDir::new().with_example("shaft.dxf");
    let run = || read::json(&read::bytes(&dir, &["check", "shaft.dxf"], "sarif"))["runs"][0].take();
    let each = |run: &serde_json::Value, pointer: &str| -> Vec<String> {
        let results = items(&run["results"]).iter();
        results
            .map(|it| it.pointer(pointer).unwrap().to_string())
            .collect()
    };
    let before = run();
    // A comment moves every line.
    dir.write(
        "shaft.dxf",
        format!("999\nsaved again\n{}", dir.read("shaft.dxf")),
    );
    let after = run();
    let line = "/locations/0/physicalLocation/region/startLine";
    assert_ne!(each(&before, line), each(&after, line));
    let hash = "/partialFingerprints/primaryLocationLineHash";
    let hashes = each(&before, hash);
    assert_eq!(hashes, each(&after, hash));
    let distinct: std::collections::BTreeSet<_> = hashes.iter().collect();
    assert_eq!(distinct.len(), hashes.len());

    let rules = items(&before["tool"]["driver"]["rules"]);
    let rule = rules.iter().find(|it| it["id"] == "drawing/form-datum");
    let help = rule.unwrap()["help"]["text"].as_str().unwrap();
    assert!(help.contains("A form tolerance has no datum") && help.contains("ISO 1101"));
}

#[test]
fn junit_counts_only_a_pass_as_a_success() {
    let dir = project();
    let counts = |file| {
        let report = read::junit(&read::bytes(&dir, &["check", file], "junit"));
        [report.tests, report.failures, report.errors, report.skipped]
    };
    assert_eq!(counts("fail.toml"), [1, 1, 0, 0]);
    assert_eq!(counts("missing.toml"), [2, 0, 1, 0]);
    assert_eq!(counts("waived.toml"), [1, 0, 0, 1]);
    assert_eq!(counts("warning.toml"), [2, 0, 0, 1]);
}

#[test]
fn the_sheets_hold_numbers_and_agree_in_every_cell() {
    let dir = project();
    let [csv, xlsx] = ["csv", "xlsx"].map(|format| read::bytes(&dir, &check_all(), format));
    let rows = read::rows("csv", &csv);
    assert_eq!(rows, read::rows("xlsx", &xlsx));
    let failed = [
        "verdict",
        "actual",
        "limit",
        "margin",
        "margin_unit",
        "line",
    ]
    .map(|key| rows[1][key].as_str());
    assert_eq!(failed, ["fail", "1.5", "2", "-0.5", "mm", "5"]);

    let mut workbook = read::workbook(&xlsx);
    let cells = workbook.worksheet_range("Checks").unwrap();
    let margin = cells
        .headers()
        .unwrap()
        .iter()
        .position(|it| it == "margin")
        .unwrap();
    assert_eq!(cells[(2, margin)], Data::Float(-0.5));
    assert_eq!(
        workbook.worksheet_range("Summary").unwrap()[(0, 1)],
        "NOT CHECKED IN FULL"
    );
    let sheet = read::part(&xlsx, "xl/worksheets/sheet1.xml");
    assert!(
        sheet.contains(
            r#"<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>"#
        )
    );
    assert!(sheet.contains(&format!(r#"<autoFilter ref="A1:Y{}""#, rows.len() + 1)));
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let dir = project();
    for (format, _) in FORMATS {
        let on = |jobs| {
            read::bytes(
                &dir,
                &[&check_all()[..], &["--jobs", jobs]].concat(),
                format,
            )
        };
        let bytes = on("1");
        assert!(bytes == on("3"), "{format}");
        if format == "xlsx" {
            assert!(read::part(&bytes, "docProps/core.xml").contains(">1980-01-01T00:00:00Z<"));
        }
    }
}
