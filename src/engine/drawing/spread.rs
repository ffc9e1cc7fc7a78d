//! A quantity as a spec writes it: one value, a range, or a distribution.

use crate::base::math::at_most;
use crate::base::units::{Measure, Misspelling, Unit, Written, split_number};

/// A quantity that is more than one number.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Spread {
    Range(f64, f64),
    Normal { mean: f64, sd: f64 },
    Uniform(f64, f64),
    Triangular { low: f64, mode: f64, high: f64 },
}

impl Spread {
    /// The value that stands for it where a report shows just one.
    pub(crate) fn middle(self) -> f64 {
        match self {
            Self::Range(low, high) | Self::Uniform(low, high) => low.midpoint(high),
            Self::Normal { mean, .. } => mean,
            Self::Triangular { mode, .. } => mode,
        }
    }

    pub(crate) fn is_range(&self) -> bool {
        matches!(self, Self::Range(..))
    }

    /// Its least and greatest values. A normal distribution has none.
    pub(crate) fn ends(self) -> Option<(f64, f64)> {
        match self {
            Self::Range(low, high)
            | Self::Uniform(low, high)
            | Self::Triangular { low, high, .. } => Some((low, high)),
            Self::Normal { .. } => None,
        }
    }

    /// The unit that a quantity is written with, if any.
    pub(crate) fn unit_of(text: &str) -> Unit {
        last_unit(&[text], &Unit::NONE)
    }

    /// Reads a value, with its spread if it has one. A number with no unit is in `unit`.
    pub(crate) fn parse(
        text: &str,
        measure: Measure,
        unit: &Unit,
    ) -> Result<(f64, Option<Self>), Misspelling> {
        let call = text
            .trim()
            .strip_suffix(')')
            .and_then(|call| call.split_once('('));
        let spread = match call.filter(|(name, _)| name.starts_with(char::is_alphabetic)) {
            Some((name, arguments)) => distribution(name.trim(), arguments, measure, unit)?,
            None => match ["...", "..", "…"]
                .iter()
                .find_map(|dots| text.split_once(dots))
            {
                Some((low, high)) => match rising(&[low, high], measure, unit)?[..] {
                    [low, high] if low < high => Self::Range(low, high),
                    ref ends => return Ok((ends[0], None)),
                },
                None => return Ok((quantity(text, measure, unit)?, None)),
            },
        };
        Ok((spread.middle(), Some(spread)))
    }
}

fn quantity(text: &str, measure: Measure, unit: &Unit) -> Result<f64, Misspelling> {
    let mut written = Written::parse(text)?;
    if written.unit == Unit::NONE {
        written.unit = unit.clone();
    }
    written.si(measure)
}

/// Reads quantities in rising order. The last one's unit serves for those that have none.
fn rising(texts: &[&str], measure: Measure, unit: &Unit) -> Result<Vec<f64>, Misspelling> {
    let shared = last_unit(texts, unit);
    let values = texts
        .iter()
        .map(|text| quantity(text, measure, &shared))
        .collect::<Result<Vec<_>, _>>()?;
    if values.windows(2).all(|pair| at_most(pair[0], pair[1])) {
        return Ok(values);
    }
    let listed = texts
        .iter()
        .map(|text| format!("`{}`", text.trim()))
        .collect::<Vec<_>>()
        .join(" and ");
    Err(Misspelling::new(
        format!("{listed} are out of order"),
        "write the lower value first",
    ))
}

fn last_unit(texts: &[&str], otherwise: &Unit) -> Unit {
    let written = texts
        .last()
        .and_then(|text| Unit::parse(split_number(text).ok()?.1).ok());
    written
        .filter(|unit| *unit != Unit::NONE)
        .unwrap_or_else(|| otherwise.clone())
}

fn distribution(
    name: &str,
    arguments: &str,
    measure: Measure,
    unit: &Unit,
) -> Result<Spread, Misspelling> {
    // A bare comma may be a decimal comma, so it separates arguments only if nothing else does.
    let separator = [";", ", "]
        .into_iter()
        .find(|mark| arguments.contains(mark))
        .unwrap_or(",");
    let texts: Vec<&str> = arguments.split(separator).collect();
    match (name.to_lowercase().as_str(), texts.as_slice()) {
        ("normal", &[mean, sd]) => {
            let shared = last_unit(&texts, unit);
            let mean = quantity(mean, measure, &shared)?;
            let sd = quantity(sd, measure.difference(), &shared.difference())?;
            if sd >= 0.0 {
                return Ok(Spread::Normal { mean, sd });
            }
            Err(Misspelling::new(
                "a standard deviation cannot be negative",
                "write `normal(mean, sd)`",
            ))
        }
        ("uniform", [_, _]) => {
            rising(&texts, measure, unit).map(|ends| Spread::Uniform(ends[0], ends[1]))
        }
        ("triangular", [_, _, _]) => rising(&texts, measure, unit).map(|at| Spread::Triangular {
            low: at[0],
            mode: at[1],
            high: at[2],
        }),
        _ => Err(Misspelling::new(
            format!("cannot read `{name}({arguments})` as a distribution"),
            "write `normal(mean, sd)`, `uniform(low, high)` or `triangular(low, mode, high)`",
        )),
    }
}
