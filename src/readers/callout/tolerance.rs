//! A nominal size with its deviations or its other limit.

use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::unit::{MICROMETRE, NumberUnit};
use super::written_tolerance::{ToleranceMeaning, WrittenTolerance};
use super::{Class, Size, Unreadable};

/// The rules that a written tolerance matches.
const FORMS: [Rule; 9] = [
    Rule::symmetric,
    Rule::pair,
    Rule::dual_pair,
    Rule::unsigned_pair,
    Rule::unsigned_single,
    Rule::single,
    Rule::minus,
    Rule::stated_limits,
    Rule::other_limit,
];

/// The numbers of a size, in SI.
#[derive(Debug, Clone, Copy)]
pub(super) struct TolerancedValue {
    pub(super) unit: NumberUnit,
    pub(super) nominal: f64,
    /// The upper and the lower, in the order written.
    pub(super) deviations: Option<(f64, f64)>,
}

impl From<TolerancedValue> for Size {
    fn from(value: TolerancedValue) -> Self {
        let (upper, lower) = value.deviations.unzip();
        Self {
            nominal: value.nominal,
            upper,
            lower,
            ..Self::default()
        }
    }
}

/// Reads the first value under `node`, and its tolerance. Bare numbers are in `default`.
pub(super) fn read(
    node: &CalloutNode,
    default: NumberUnit,
    classes: &[Class],
) -> Result<TolerancedValue, Unreadable> {
    let first = WrittenNumber::first_in(node)?;
    let tolerance = node.parts().find(|part| FORMS.contains(&part.rule()));
    let values = match &tolerance {
        Some(tolerance) => WrittenNumber::read_all(tolerance, Rule::value)?,
        None => Vec::new(),
    };
    let (unit, tolerance_unit) = units(&first, &values, default);
    check_spelling(&first, unit)?;
    let nominal = first.si(unit)?;
    let Some(tolerance) = tolerance else {
        return Ok(TolerancedValue {
            unit,
            nominal: unit.tidy(nominal),
            deviations: None,
        });
    };

    let si = values.iter().map(|value| value.si(tolerance_unit));
    let written = WrittenTolerance {
        size: node,
        node: &tolerance,
        nominal,
        si: si.collect::<Result<_, _>>()?,
        first,
        values: &values,
        classes,
    };
    let (nominal, upper, lower) = match written.meaning()? {
        ToleranceMeaning::Deviations(upper, lower) => (nominal, upper, lower),
        ToleranceMeaning::OtherLimit(other) => {
            let half = (nominal - other).abs() / 2.0;
            (nominal.midpoint(other), half, -half)
        }
    };
    Ok(TolerancedValue {
        unit,
        nominal: unit.tidy(nominal),
        deviations: Some((unit.tidy(upper), unit.tidy(lower))),
    })
}

/// The unit of the size, and that of the bare numbers in its tolerance.
///
/// A unit at the end holds for all, but in `30 ±5 µm` for the deviations alone.
fn units(
    first: &WrittenNumber,
    values: &[WrittenNumber],
    default: NumberUnit,
) -> (NumberUnit, NumberUnit) {
    use NumberUnit::Length;
    let last = values.iter().rev().find_map(|value| value.unit);
    let shared = last.filter(|unit| !matches!(unit, Length(metres) if *metres <= MICROMETRE));
    let unit = first.unit.or(shared).unwrap_or(default);
    match (unit, last) {
        (Length(_), Some(last @ Length(_))) => (unit, last),
        _ => (unit, unit),
    }
}

fn check_spelling(nominal: &WrittenNumber, unit: NumberUnit) -> Result<(), Unreadable> {
    let written = nominal.text;
    if nominal.is_fraction() && unit != NumberUnit::INCH {
        return Err(Unreadable::new(format!(
            "`{written}` could be a fraction of an inch or two limits; \
             write `{written} in`, or the limits with decimals"
        )));
    }
    if unit == NumberUnit::Degree && written.contains('\'') && !written.contains(['°', 'd', 'D']) {
        return Err(Unreadable::new(format!(
            "`{written}` could be feet or minutes; write inches, or an angle such as `0°30'`"
        )));
    }
    Ok(())
}
