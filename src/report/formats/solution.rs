//! What `drawcheck solve` prints.

use std::io::{self, Write};

use super::style::{Palette, safe, table};
use crate::report::solution::{Chosen, RuleAtPoint, SolutionReport};
use crate::report::{Bounds, Value, counted, listed};

pub(crate) fn write(out: &mut dyn Write, solved: &SolutionReport) -> io::Result<()> {
    let continuous = solved.continuous.as_deref().unwrap_or_default();
    if let Some(ranges) = solved.ranges.as_ref().filter(|ranges| !ranges.is_empty()) {
        writeln!(out, "{} passes", safe(continuous))?;
        ranges
            .iter()
            .try_for_each(|range| writeln!(out, "  from {range}"))?;
    } else if let Some(choices @ [first, ..]) = solved.choices.as_deref() {
        writeln!(
            out,
            "{} {}",
            counted(choices.len(), "choice"),
            if choices.len() == 1 { "passes" } else { "pass" }
        )?;
        let header = first
            .values
            .keys()
            .cloned()
            .chain(solved.continuous.clone());
        let row = |Chosen { values, ranges }: &Chosen| {
            let ranges: Vec<String> = ranges.iter().map(Bounds::to_string).collect();
            values
                .values()
                .map(ToString::to_string)
                .chain([listed(&ranges, "and")])
                .collect()
        };
        table(
            out,
            2,
            &std::iter::once(header.collect())
                .chain(choices.iter().map(row))
                .collect::<Vec<_>>(),
        )?;
    } else if let Some(Some(best)) = &solved.best {
        writeln!(out, "the best point that passes")?;
        let row = |(name, value): (&String, &Value)| {
            let note = if solved.at_ends.contains(name) {
                "at the end of its range"
            } else {
                ""
            };
            vec![name.clone(), value.to_string(), note.into()]
        };
        table(
            out,
            2,
            &best
                .iter()
                .chain(&solved.objective)
                .map(row)
                .collect::<Vec<_>>(),
        )?;
    } else if solved.closest.is_some() {
        writeln!(out, "nothing passes")?;
    } else {
        writeln!(
            out,
            "nothing passes: no rule applies, or the objective has no value, wherever none objects"
        )?;
    }
    writeln!(out)?;
    let palette = Palette::default();
    palette.field(out, "binding", solved.binding.iter().map(stand))?;
    palette.field(out, "closest", solved.closest.iter().map(stand))?;
    palette.field(out, "rules", [solved.rules.join(", ")])?;
    palette.field(out, "besides", solved.unaffected.iter().map(stand))?;
    let method = match (solved.proved, solved.best.is_some()) {
        (true, _) => None,
        (false, true) => {
            Some("a search from many starts; a better point in a very narrow region can be missed")
        }
        (false, false) => Some(
            "points were tried, and nothing is proved between them; a narrow range can be missed",
        ),
    };
    palette.field(out, "method", method)
}

fn stand(stand: &RuleAtPoint) -> String {
    let at: Vec<String> = stand
        .at
        .iter()
        .map(|(name, value)| format!("{name} = {value}"))
        .collect();
    let at = if at.is_empty() {
        String::new()
    } else {
        format!(", at {}", listed(&at, "and"))
    };
    format!("{} on {}{at}: {}", stand.rule, stand.feature, stand.message)
}
