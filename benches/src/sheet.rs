//! The whole command on a large CSV file of rule A's rows.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::child::{Counts, compare};
use crate::rule::A;
use crate::table::{Line, Target, memory, time};
use crate::workshop::Workshop;

const AWK: &str =
    "NR > 1 { if (2.6*$1 <= $2*$3/(4*$4)) pass++; else fail++ } END { print pass, fail }";

const MOST_BYTES: f64 = 200e6;

/// Writes a sheet, and gives its name and the counts of its verdicts.
fn write(shop: &Workshop, rows: usize) -> Result<(String, Counts)> {
    let name = format!("rows_{rows}.csv");
    let table = A.table(rows);
    shop.write("rule_a.rules", &A.ruleset())?;
    shop.write(&name, &A.csv(&table))?;
    Ok((name, table.counts()))
}

fn check(shop: &Workshop, sheet: &str, format: &str) -> Result<Command> {
    shop.drawcheck(&format!(
        "check {sheet} --rules rule_a.rules --kind rule_a --format {format}"
    ))
}

pub fn summary(shop: &Workshop) -> Result<Vec<Line>> {
    let (large, counts) = write(shop, 1_000_000)?;
    let (small, small_counts) = write(shop, 100_000)?;
    let mut awk = Command::new("awk");
    awk.args(["-F,", AWK, &large]);
    let [ours, alone, awk, tenth] = compare(
        shop,
        7,
        [
            &check(shop, &large, "summary")?,
            check(shop, &large, "summary")?.args(["--jobs", "1"]),
            &awk,
            &check(shop, &small, "summary")?,
        ],
    )?;
    ours.must_count(counts)?;
    alone.must_count(counts)?;
    tenth.must_count(small_counts)?;
    ensure!(
        awk.last_line() == format!("{} {}", counts.pass, counts.fail),
        "awk counts `{}`, and not {counts:?}",
        awk.last_line()
    );
    Ok(vec![
        Line::new(
            "A million rows: `check --format summary` ÷ awk",
            format!(
                "drawcheck {} ({} on one thread), awk {}",
                time(ours.seconds),
                time(alone.seconds),
                time(awk.seconds)
            ),
            ours.seconds / awk.seconds,
            Target::AtMost(1.0),
        ),
        Line::new(
            &format!("A million rows: peak memory ÷ {}", memory(MOST_BYTES)),
            memory(ours.peak),
            ours.peak / MOST_BYTES,
            Target::AtMost(1.0),
        ),
        Line::new(
            "A million rows ÷ a tenth: time",
            format!("{}, {}", time(ours.seconds), time(tenth.seconds)),
            ours.seconds / tenth.seconds,
            Target::AtMost(11.0),
        ),
    ])
}

/// A summary holds the input and no report, so any further growth with JSON is the report's.
pub fn json(shop: &Workshop) -> Result<Vec<Line>> {
    let (large, counts) = write(shop, 200_000)?;
    let (small, small_counts) = write(shop, 20_000)?;
    let [json, summary, small_json, small_summary] = compare(
        shop,
        3,
        [
            &check(shop, &large, "json")?,
            &check(shop, &large, "summary")?,
            &check(shop, &small, "json")?,
            &check(shop, &small, "summary")?,
        ],
    )?;
    json.must_count(counts)?;
    summary.must_count(counts)?;
    small_json.must_count(small_counts)?;
    small_summary.must_count(small_counts)?;
    let span = |from, to| format!("{} to {}", memory(from), memory(to));
    Ok(vec![Line::new(
        "From 20,000 to 200,000 rows: growth of peak memory with JSON ÷ with a summary",
        format!(
            "JSON {}, summary {}; the report grows from {}, and takes {}",
            span(small_json.peak, json.peak),
            span(small_summary.peak, summary.peak),
            span(small_json.written as f64, json.written as f64),
            time(json.seconds)
        ),
        (json.peak - small_json.peak) / (summary.peak - small_summary.peak),
        Target::AtMost(1.2),
    )])
}
