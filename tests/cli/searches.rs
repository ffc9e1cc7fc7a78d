//! `max`, `min` and `root` over a range are proved, and miss nothing narrow.

use serde_json::Value;

use crate::test_dir::TestDir;

/// A bell of height 10 and of width 0.05 at `c`. The scan's points are 3.125 apart.
const BELL: &str = "10 * exp(-((x - c) / 0.05)^2)";

/// A ruleset whose one rule holds `found` to a limit, and a spec with one feature.
fn project(found: &str, limit: &str, c: &str) -> TestDir {
    let rules = format!(
        "kind peak {{\n input c: number\n let found = {found}\n \
         rule held {{ require found {limit} }}\n}}"
    );
    TestDir::new()
        .with("t.rules", rules)
        .with("a.toml", format!("[peak.p]\nc = \"{c}\"\n"))
}

fn checked(found: &str, limit: &str, c: &str) -> Value {
    let report = project(found, limit, c).json(&["check", "a.toml", "--rules", "t.rules"]);
    report["drawings"][0]["features"][0].clone()
}

fn verdict(found: &str, limit: &str, c: &str) -> Value {
    checked(found, limit, c)["checks"][0]["verdict"].clone()
}

#[test]
fn what_lies_between_the_scanned_points_is_found() {
    let dip = format!("min(x / 1000 - {BELL} for x in 0..100)");
    for (formula, expected, tolerance) in [
        (&*format!("max({BELL} for x in 0..100)"), 10.0, 1e-8),
        (&dip, 0.0515 - 10.0, 1e-6),
        (
            "max(if abs(x - c) < 0.001 then 7 else 0 for x in 0..100)",
            7.0,
            0.0,
        ),
        (
            "root((x - c) * (x - c - 1) * (x - 90) for x in 0..100)",
            51.5,
            1e-8,
        ),
        // The scan sees no change of sign at all.
        (
            "root((x - c) * (x - c - 0.001) for x in 0..100)",
            51.5,
            1e-7,
        ),
        ("root((x - c)^2 * (x - 90) for x in 0..100)", 51.5, 1e-6),
        ("root(max(0, c - x) for x in 0..100)", 51.5, 1e-6),
    ] {
        let feature = checked(formula, "> 1000", "51.5");
        let found = feature["values"]["found"]["si"].as_f64().unwrap();
        assert!(
            (found - expected).abs() <= tolerance,
            "{formula} gives {found}"
        );
        assert_eq!(feature["checks"][0]["verdict"], "fail", "{formula}");
    }
}

#[test]
fn no_rule_passes_on_a_narrow_peak_or_a_late_root() {
    let peak = format!("max({BELL} for x in 0..100)");
    assert_eq!(verdict(&peak, "<= 5", "51.5"), "fail");
    assert_eq!(verdict(&peak, "<= 5", "51..52"), "fail");
    assert_eq!(verdict(&peak, "<= 5", "200"), "pass");
    let root = "root((x - c) * (x - c - 1) * (x - 90) for x in 0..100)";
    assert_eq!(verdict(root, ">= 60", "51.5"), "fail");
    assert_eq!(verdict(root, ">= 60", "70..71"), "pass");
}

#[test]
fn a_result_right_at_its_limit_passes() {
    for (formula, limit) in [
        ("max(x * (c - x) for x in 0..1)", "<= 0.25"),
        (
            "max(sin(x * 1 rad) + cos(x * 1 rad) for x in 0..50)",
            "== sqrt(2)",
        ),
        ("min((x - c / 3)^2 for x in 0..1)", ">= 0"),
        ("max(sqrt(x - x^2) for x in 0..c)", "== 0.5"),
        ("root(x^2 - 2 * c for x in 0..9)", "== sqrt(2)"),
    ] {
        assert_eq!(verdict(formula, limit, "1"), "pass", "{formula}");
    }
}

#[test]
fn a_narrow_gap_or_jump_is_out_of_range() {
    let gap = "max(x + sqrt(abs(x - c) - 0.001) for x in 0..100)";
    assert_eq!(verdict(gap, "<= 1000", "51.5"), "out_of_range");
    let jump = "root(if abs(x - c) < 0.001 then -1 else 90 - x for x in 0..100)";
    assert_eq!(verdict(jump, ">= 60", "51.5"), "out_of_range");
}

#[test]
fn a_bound_that_stays_open_decides_only_a_rule_that_it_clears() {
    // Its greatest value is 0, at x = y = 0.5. The inner search leaves the bound a little open.
    let nested = "max(max(x * (1 - x) - (y - 0.5)^2 - c / 4 for x in 0..1) for y in 0..1)";
    assert_eq!(verdict(nested, "<= 0.1", "1"), "pass");
    assert_eq!(verdict(nested, "<= -0.1", "1"), "fail");
    project(nested, "<= 0.000001", "1")
        .run(&["check", "a.toml", "--rules", "t.rules"])
        .exits(3)
        .says("INCONCLUSIVE t/held: a search in `found` could not be proved within the budget")
        .says("its result lies between");
}

#[test]
fn every_row_of_a_table_is_proved() {
    // The bell is inside the range for the first 300 rows, and far beyond it for the rest.
    let centre = |row: u32| f64::from(row) / 3.1 + if row < 300 { 0.0 } else { 100.0 };
    let rows: String = (0..600).map(|row| format!("{}\n", centre(row))).collect();
    project(&format!("max({BELL} for x in 0..100)"), "<= 5", "0")
        .with("a.csv", format!("c\n{rows}"))
        .run(&[
            "check", "a.csv", "--kind", "peak", "--rules", "t.rules", "--format", "summary",
        ])
        .exits(1)
        .says("300 fail, 300 pass");
}

#[test]
fn a_fix_moves_the_peak_out_of_the_range() {
    // At x = 100 the bell is down to 5 once c is 0.05·√ln 2 = 0.042 beyond that.
    let peak = format!("max({BELL} for x in 0..100)");
    let fix = &checked(&peak, "<= 5 fix c", "51.5")["checks"][0]["fix"];
    assert_eq!(fix["value"]["si"], 101.0);
}

#[test]
fn solve_and_distributions_do_not_pass_on_a_narrow_peak() {
    let peak = format!("max({BELL} for x in 0..100)");
    let solve = [
        "solve",
        "a.toml",
        "--rules",
        "t.rules",
        "--for",
        "p.c=51.5; 200",
    ];
    let choices = &project(&peak, "<= 5", "51.5").json(&solve)["choices"];
    assert_eq!(choices.as_array().unwrap().len(), 1);
    assert_eq!(choices[0]["values"]["p.c"]["si"], 200.0);
    project(&peak, "<= 5", "normal(51.5, 0.01)")
        .run(&["check", "a.toml", "--rules", "t.rules", "--samples", "512"])
        .exits(3);
}
