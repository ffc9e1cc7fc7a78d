//! The lines of the table, each of which holds a figure against its target.

use std::fmt;

pub const HEADER: &str = "\
| Row | Work | Measured | Ratio | Target | Result |
|---|---|---|--:|---|---|
";

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    /// The ratio only helps to explain another line.
    None,
}

#[derive(Default)]
pub struct Line {
    work: String,
    measured: String,
    ratio: String,
    target: String,
    result: &'static str,
}

impl Line {
    pub fn new(work: &str, measured: String, ratio: f64, target: Target) -> Self {
        let judged = |is_met| if is_met { "met" } else { "**missed**" };
        let (target, result) = match target {
            Target::AtMost(most) => (format!("≤ {most}×"), judged(ratio <= most)),
            Target::AtLeast(least) => (format!("≥ {least}×"), judged(ratio >= least)),
            Target::None => ("none".to_owned(), ""),
        };
        Self {
            work: work.to_owned(),
            measured,
            ratio: format!("{ratio:.2}×"),
            target,
            result,
        }
    }

    /// The figures of a line that another run has printed. They have no target.
    pub fn variant_of(printed: &str, difference: &str) -> Option<Self> {
        let cells: Vec<&str> = printed.split(" | ").collect();
        let [_row, work, measured, ratio, ..] = cells[..] else {
            return None;
        };
        Some(Self {
            work: format!("{work}, {difference}"),
            measured: measured.to_owned(),
            ratio: ratio.to_owned(),
            target: "none".to_owned(),
            result: "",
        })
    }

    pub fn skipped(work: &str, why: String) -> Self {
        Self {
            work: work.to_owned(),
            measured: why,
            result: "**skipped**",
            ..Self::default()
        }
    }

    pub fn failed() -> Self {
        Self {
            measured: "see the error above".to_owned(),
            result: "**FAILED**",
            ..Self::default()
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            work,
            measured,
            ratio,
            target,
            result,
        } = self;
        write!(f, "| {work} | {measured} | {ratio} | {target} | {result} |")
    }
}

/// A time to three digits, in the unit that suits it.
pub fn time(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
        .into_iter()
        .find(|&(scale, _)| seconds >= scale)
        .unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}

pub fn memory(bytes: f64) -> String {
    format!("{:.1} MB", bytes / 1e6)
}
