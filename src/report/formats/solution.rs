//! What `drawcheck solve` prints.

use std::io::{self, Write};

use super::style::{Palette, safe, table};
use crate::report::solution::{Best, Chosen, RuleAtPoint, SolutionReport};
use crate::report::{Bounds, Value, counted, listed};

pub(crate) fn write(out: &mut dyn Write, solved: &SolutionReport) -> io::Result<()> {
    write_answer(out, solved)?;
    writeln!(out)?;
    let palette = Palette::default();
    palette.field(out, "binding", solved.binding.iter().map(rule_line))?;
    palette.field(out, "closest", solved.closest.iter().map(rule_line))?;
    palette.field(out, "rules", [solved.rules.join(", ")])?;
    palette.field(out, "besides", solved.unaffected.iter().map(rule_line))?;
    palette.field(out, "method", method_caveat(solved))
}

fn write_answer(out: &mut dyn Write, solved: &SolutionReport) -> io::Result<()> {
    if let Some(ranges @ [_, ..]) = solved.ranges.as_deref() {
        let input = solved.continuous.as_deref().unwrap_or_default();
        writeln!(out, "{} passes", safe(input))?;
        for range in ranges {
            writeln!(out, "  from {range}")?;
        }
        Ok(())
    } else if let Some(choices @ [first, ..]) = solved.choices.as_deref() {
        let verb = if choices.len() == 1 { "passes" } else { "pass" };
        writeln!(out, "{} {verb}", counted(choices.len(), "choice"))?;
        let mut header: Vec<String> = first.values.keys().cloned().collect();
        header.extend(solved.continuous.clone());
        let mut rows = vec![header];
        rows.extend(choices.iter().map(choice_row));
        table(out, 2, &rows)
    } else if let Best::Point(best) = &solved.best {
        writeln!(out, "the best point that passes")?;
        let mut rows = Vec::new();
        for (name, value) in best.iter().chain(&solved.objective) {
            let mut row = vec![name.clone(), value.to_string()];
            if solved.at_ends.contains(name) {
                row.push("at the end of its range".into());
            }
            rows.push(row);
        }
        table(out, 2, &rows)
    } else if solved.closest.is_some() {
        writeln!(out, "nothing passes")
    } else {
        let why = "no rule applies, or the objective has no value, wherever none objects";
        writeln!(out, "nothing passes: {why}")
    }
}

fn choice_row(choice: &Chosen) -> Vec<String> {
    let ranges: Vec<String> = choice.ranges.iter().map(Bounds::to_string).collect();
    let mut row: Vec<String> = choice.values.values().map(Value::to_string).collect();
    row.push(listed(&ranges, "and"));
    row
}

/// What the search may have missed.
fn method_caveat(solved: &SolutionReport) -> Option<&'static str> {
    if solved.proved {
        None
    } else if !solved.best.is_not_sought() {
        Some("a search from many starts; a better point in a very narrow region can be missed")
    } else {
        Some("points were tried, and nothing is proved between them; a narrow range can be missed")
    }
}

fn rule_line(rule: &RuleAtPoint) -> String {
    let at: Vec<String> = rule
        .at
        .iter()
        .map(|(name, value)| format!("{name} = {value}"))
        .collect();
    let at = if at.is_empty() {
        String::new()
    } else {
        format!(", at {}", listed(&at, "and"))
    };
    format!("{} on {}{at}: {}", rule.rule, rule.feature, rule.message)
}
