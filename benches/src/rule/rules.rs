//! Rules A and B in each engine's spelling, and tables of random rows for them.
//!
//! Both are `2.6 * ra <= limit`. The units make the limit come out in µm, so that an engine without
//! units gets the same verdicts from the bare numbers.

use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::child::Counts;

/// Rows this near their limit, as a share of it, are left out. Engines round differently.
const TIE: f64 = 1e-4;

/// A rule's inputs in order, and then zeros.
pub type Row = [f64; 4];
pub type Columns = [Vec<f64>; 4];

pub struct Input {
    pub name: &'static str,
    dimension: &'static str,
    unit: &'static str,
    range: Range<f64>,
}

const fn input(
    name: &'static str,
    dimension: &'static str,
    unit: &'static str,
    range: Range<f64>,
) -> Input {
    Input {
        name,
        dimension,
        unit,
        range,
    }
}

pub struct Rule {
    pub kind: &'static str,
    pub inputs: &'static [Input],
    pub limit: &'static str,
    /// The limit for languages that have no operator for a power, with `$` before each input.
    #[cfg(feature = "slow-peers")]
    pub limit_with_pow: &'static str,
    limit_of: fn(Row) -> f64,
    pub by_hand: fn(&Columns, &mut [bool]),
    pub most_over_hand: f64,
    pub least_lead: f64,
}

pub const A: Rule = Rule {
    kind: "rule_a",
    inputs: &[
        input("ra", "length", "µm", 0.1..12.5),
        input("sy", "stress", "MPa", 200.0..1200.0),
        input("h", "length", "mm", 2.0..40.0),
        input("e", "stress", "GPa", 70.0..215.0),
    ],
    limit: "sy*h/(4.0*e)",
    #[cfg(feature = "slow-peers")]
    limit_with_pow: "$sy*$h/(4.0*$e)",
    limit_of: limit_a,
    by_hand: |columns, verdicts| decide(columns, verdicts, limit_a),
    most_over_hand: 1.8,
    least_lead: 5.0,
};

pub const B: Rule = Rule {
    kind: "rule_b",
    inputs: &[
        input("ra", "length", "µm", 0.1..12.5),
        input("hc", "length", "µm", 1.0..30.0),
        input("x", "number", "", 0.05..0.95),
    ],
    limit: "hc/(2.0*(1.0 - x^(1.0 - x)/2.0 - 0.18*x^(2.0*(1.0 - x))))",
    #[cfg(feature = "slow-peers")]
    limit_with_pow: "$hc/(2.0*(1.0 - pow($x, 1.0 - $x)/2.0 - 0.18*pow($x, 2.0*(1.0 - $x))))",
    limit_of: limit_b,
    by_hand: |columns, verdicts| decide(columns, verdicts, limit_b),
    most_over_hand: 1.3,
    least_lead: 2.5,
};

fn limit_a([_, sy, h, e]: Row) -> f64 {
    sy * h / (4.0 * e)
}

fn limit_b([_, hc, x, _]: Row) -> f64 {
    hc / (2.0 * (1.0 - x.powf(1.0 - x) / 2.0 - 0.18 * x.powf(2.0 * (1.0 - x))))
}

/// A loop over columns with no checks of bounds, which the compiler can vectorise.
fn decide([a, b, c, d]: &Columns, verdicts: &mut [bool], limit: impl Fn(Row) -> f64) {
    for ((((verdict, &ra), &b), &c), &d) in verdicts.iter_mut().zip(a).zip(b).zip(c).zip(d) {
        *verdict = 2.6 * ra <= limit([ra, b, c, d]);
    }
}

/// Where an input stands in a [`Row`]. A `match` is the fastest look-up that a peer can be given.
pub fn slot(name: &str) -> Option<usize> {
    match name {
        "ra" => Some(0),
        "sy" | "hc" => Some(1),
        "h" | "x" => Some(2),
        "e" => Some(3),
        _ => None,
    }
}

pub struct Table {
    pub rows: Vec<Row>,
    pub columns: Columns,
    pub passes: Vec<bool>,
}

impl Table {
    pub fn counts(&self) -> Counts {
        let pass = self.passes.iter().filter(|&&passes| passes).count();
        Counts {
            pass,
            fail: self.passes.len() - pass,
        }
    }
}

impl Rule {
    pub fn condition(&self) -> String {
        format!("2.6*ra <= {}", self.limit)
    }

    pub fn ruleset(&self) -> String {
        let declare = |input: &Input| format!("  input {}: {}\n", input.name, input.dimension);
        format!(
            "kind {} {{\n{}  rule peaks {{ title \"The peaks are low enough\" require {} }}\n}}\n",
            self.kind,
            self.inputs.iter().map(declare).collect::<String>(),
            self.condition()
        )
    }

    /// The same rows on every run, with three decimals.
    pub fn table(&self, rows: usize) -> Table {
        let mut random = Pcg64Mcg::seed_from_u64(1);
        let mut draw =
            |input: &Input| (random.random_range(input.range.clone()) * 1e3).round() / 1e3;
        let share = |row: &Row| 2.6 * row[0] / (self.limit_of)(*row);
        let rows: Vec<Row> = std::iter::repeat_with(|| {
            std::array::from_fn(|at| self.inputs.get(at).map_or(0.0, &mut draw))
        })
        .filter(|row| (share(row) - 1.0).abs() > TIE)
        .take(rows)
        .collect();
        Table {
            columns: std::array::from_fn(|at| rows.iter().map(|row| row[at]).collect()),
            passes: rows.iter().map(|row| share(row) <= 1.0).collect(),
            rows,
        }
    }

    pub fn csv(&self, table: &Table) -> String {
        let heading = |input: &Input| match input.unit {
            "" => input.name.to_owned(),
            unit => format!("{} [{unit}]", input.name),
        };
        let header: Vec<String> = self.inputs.iter().map(heading).collect();
        let cells = |row: &Row| {
            row[..self.inputs.len()]
                .iter()
                .map(f64::to_string)
                .collect()
        };
        let lines = std::iter::once(header).chain(table.rows.iter().map(cells));
        lines.map(|cells| cells.join(",") + "\n").collect()
    }

    /// The table as a TOML spec, with a feature for each row.
    pub fn spec(&self, table: &Table) -> String {
        let entry = |(input, value): (&Input, &f64)| {
            format!("{} = \"{value} {}\"\n", input.name, input.unit)
        };
        let feature = |(at, row): (usize, &Row)| {
            let entries: String = self.inputs.iter().zip(row).map(entry).collect();
            format!("[{}.part_{at}]\n{entries}\n", self.kind)
        };
        table.rows.iter().enumerate().map(feature).collect()
    }
}
