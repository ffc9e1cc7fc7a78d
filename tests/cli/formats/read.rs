//! Reads each format back, as another program would.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Reader};
use quick_junit::TestCaseStatus;
use serde_json::Value;

use crate::test_dir::TestDir;

/// The formats that list what they find, each with the ending that stands for it.
pub(super) const FORMATS: [(&str, &str); 5] = [
    ("json", "json"),
    ("sarif", "sarif"),
    ("junit", "xml"),
    ("csv", "csv"),
    ("xlsx", "xlsx"),
];

/// One thing that a report says.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Finding {
    pub(super) drawing: String,
    pub(super) feature: String,
    pub(super) rule: String,
    pub(super) verdict: String,
}

fn finding([drawing, feature, rule, verdict]: [&str; 4]) -> Finding {
    let rule = if rule == verdict { "" } else { rule };
    Finding {
        drawing: drawing.into(),
        feature: feature.into(),
        rule: rule.into(),
        verdict: verdict.into(),
    }
}

pub(super) fn bytes(dir: &TestDir, arguments: &[&str], format: &str) -> Vec<u8> {
    dir.command(arguments)
        .args(["--format", format])
        .output()
        .unwrap()
        .stdout
}

/// All that a report says, in order of drawing, feature and rule.
pub(super) fn all(format: &str, bytes: &[u8]) -> Vec<Finding> {
    let of_row =
        |row: &Row| finding(["drawing", "feature", "rule", "verdict"].map(|key| row[key].as_str()));
    let mut all = match format {
        "json" => of_json(&json(bytes)),
        "sarif" => items(&json(bytes)["runs"][0]["results"])
            .iter()
            .map(of_result)
            .collect(),
        "junit" => of_junit(&junit(bytes)),
        "csv" | "xlsx" => rows(format, bytes).iter().map(of_row).collect(),
        _ => panic!("no reader for {format}"),
    };
    all.sort();
    all
}

pub(super) fn json(bytes: &[u8]) -> Value {
    serde_json::from_slice(bytes).unwrap()
}

pub(super) fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn of_json(report: &Value) -> Vec<Finding> {
    let unusable = |error: &Value| finding([text(&error["location"]["file"]), "", "", "unusable"]);
    let mut all: Vec<Finding> = items(&report["errors"]).iter().map(unusable).collect();
    for drawing in items(&report["drawings"]) {
        let file = text(&drawing["file"]);
        for (trouble, count) in [
            ("unread", items(&drawing["unread"]).len()),
            ("unasked", drawing["unasked"].as_array().map_or(0, Vec::len)),
            ("notice", items(&drawing["warnings"]).len()),
            (
                "unmatched",
                drawing["summary"]["unmatched"].as_u64().unwrap() as usize,
            ),
        ] {
            all.extend(vec![finding([file, "", "", trouble]); count]);
        }
        for feature in items(&drawing["features"]) {
            let of_check = |it: &Value| {
                finding([
                    file,
                    text(&feature["name"]),
                    text(&it["rule"]),
                    text(&it["verdict"]),
                ])
            };
            all.extend(items(&feature["checks"]).iter().map(of_check));
        }
    }
    all
}

fn of_result(result: &Value) -> Finding {
    let feature = &result["locations"][0]["logicalLocations"][0]["name"];
    let properties = &result["properties"];
    finding(
        [
            &properties["drawing"],
            feature,
            &result["ruleId"],
            &properties["verdict"],
        ]
        .map(text),
    )
}

pub(super) fn junit(bytes: &[u8]) -> quick_junit::Report {
    quick_junit::Report::deserialize(bytes).unwrap()
}

fn of_junit(report: &quick_junit::Report) -> Vec<Finding> {
    let of_case = |case: &quick_junit::TestCase| {
        let verdict = match &case.status {
            TestCaseStatus::Success { .. } => "pass",
            TestCaseStatus::NonSuccess { ty, .. } | TestCaseStatus::Skipped { ty, .. } => {
                ty.as_ref().unwrap().as_str()
            }
        };
        let (feature, rule) = case.name.as_str().rsplit_once(": ").unwrap_or_default();
        finding([
            case.classname.as_ref().unwrap().as_str(),
            feature,
            rule,
            verdict,
        ])
    };
    report
        .test_suites
        .iter()
        .flat_map(|suite| &suite.test_cases)
        .map(of_case)
        .collect()
}

pub(super) type Row = BTreeMap<String, String>;

pub(super) fn workbook(bytes: &[u8]) -> calamine::Xlsx<Cursor<&[u8]>> {
    calamine::Xlsx::new(Cursor::new(bytes)).unwrap()
}

/// The rows of a CSV file or a workbook, by heading.
pub(super) fn rows(format: &str, bytes: &[u8]) -> Vec<Row> {
    if format == "csv" {
        return csv::Reader::from_reader(bytes)
            .deserialize()
            .map(Result::unwrap)
            .collect();
    }
    let cells = workbook(bytes).worksheet_range("Checks").unwrap();
    let headings = cells.headers().unwrap();
    let row = |row: &[Data]| {
        headings
            .iter()
            .cloned()
            .zip(row.iter().map(Data::to_string))
            .collect()
    };
    cells.rows().skip(1).map(row).collect()
}

/// One file of a workbook's archive.
pub(super) fn part(bytes: &[u8], name: &str) -> String {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    std::io::read_to_string(archive.by_name(name).unwrap()).unwrap()
}
