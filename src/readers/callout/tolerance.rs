//! A nominal size with its deviations or its other limit.

use super::Unreadable;
use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::unit::{MICROMETRE, NumberUnit};

/// The rules that a written tolerance matches.
const FORMS: [Rule; 5] = [
    Rule::symmetric,
    Rule::pair,
    Rule::single,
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

/// What the numbers after a size's first one stand for, in SI.
enum ToleranceMeaning {
    /// The upper and the lower.
    Deviations(f64, f64),
    /// The first number is one limit, and this is the other.
    OtherLimit(f64),
}

/// Reads the first value under `node`, and its tolerance. Bare numbers are in `default`.
pub(super) fn read(node: &CalloutNode, default: NumberUnit) -> Result<TolerancedValue, Unreadable> {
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
        node: &tolerance,
        nominal,
        values: si.collect::<Result<_, _>>()?,
        all_whole: first.is_whole() && values.iter().all(WrittenNumber::is_whole),
        names_unit: values.iter().any(|value| value.unit.is_some()),
        follows_class: node.has(Rule::fit),
    };
    let (nominal, upper, lower) = match written.meaning() {
        Some(ToleranceMeaning::Deviations(upper, lower)) => (nominal, upper, lower),
        Some(ToleranceMeaning::OtherLimit(other)) => {
            let half = (nominal - other).abs() / 2.0;
            (nominal.midpoint(other), half, -half)
        }
        None => return Err(ambiguous(&first, &tolerance)),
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

/// A tolerance, with all that bears on what it means.
struct WrittenTolerance<'a> {
    node: &'a CalloutNode<'a>,
    nominal: f64,
    /// In SI, without their signs.
    values: Vec<f64>,
    /// Whether the size and its tolerance are written without decimals.
    all_whole: bool,
    names_unit: bool,
    follows_class: bool,
}

impl WrittenTolerance<'_> {
    fn meaning(&self) -> Option<ToleranceMeaning> {
        use ToleranceMeaning::Deviations;
        let sign = |deviation: CalloutNode| {
            if deviation.text().starts_with('-') {
                -1.0
            } else {
                1.0
            }
        };
        let signs: Vec<f64> = self.node.children(Rule::deviation).map(sign).collect();
        match (self.node.rule(), self.values.as_slice(), signs.as_slice()) {
            (Rule::symmetric, &[both], _) => Some(Deviations(both, -both)),
            (Rule::pair, _, [-1.0, -1.0]) if self.could_be_date() => None,
            (Rule::pair, &[upper, lower], &[up, down]) => {
                Some(Deviations(up * upper, down * lower))
            }
            (Rule::single, &[upper], [1.0]) => Some(Deviations(upper, 0.0)),
            (Rule::single, &[other], _) => self.after_dash(other),
            (Rule::stated_limits, &[a, b], _) if self.ratio(a).min(self.ratio(b)) >= 0.5 => {
                Some(Deviations(a.max(b) - self.nominal, a.min(b) - self.nominal))
            }
            (Rule::other_limit, &[other], _) => self.other_limit(other),
            _ => None,
        }
    }

    /// Dates and part numbers look like two lower deviations: `2024-11-12`.
    fn could_be_date(&self) -> bool {
        self.all_whole && !self.names_unit && !self.node.text().contains('/')
    }

    /// The smaller of `other` and the nominal size, over the larger.
    fn ratio(&self, other: f64) -> f64 {
        self.nominal.min(other) / self.nominal.max(other)
    }

    /// A dash is a minus before a small number, and joins two limits that are near each other.
    fn after_dash(&self, other: f64) -> Option<ToleranceMeaning> {
        if other <= self.nominal / 2.0 {
            return Some(ToleranceMeaning::Deviations(0.0, -other));
        }
        let ratio = self.ratio(other);
        let rises = other > self.nominal && (!self.all_whole || ratio > 0.5);
        let is_limit = !self.follows_class && (ratio >= 0.8 || rises);
        is_limit.then_some(ToleranceMeaning::OtherLimit(other))
    }

    /// A space or a slash also parts numbers that are no limits, so the two must be near.
    fn other_limit(&self, other: f64) -> Option<ToleranceMeaning> {
        let ratio = self.ratio(other);
        let too_far = if self.node.has(Rule::stacked) {
            self.all_whole || ratio < 0.9
        } else {
            self.node.has(Rule::slash) && ratio < if self.all_whole { 0.75 } else { 0.1 }
        };
        (!too_far).then_some(ToleranceMeaning::OtherLimit(other))
    }
}

fn ambiguous(first: &WrittenNumber, tolerance: &CalloutNode) -> Unreadable {
    Unreadable::new(format!(
        "cannot tell what `{}` means after `{}`; \
         write limits as `35.2/34.8`, deviations as `35 0/-0.2` or a count as `4X 35`",
        tolerance.text(),
        first.text
    ))
}

fn check_spelling(nominal: &WrittenNumber, unit: NumberUnit) -> Result<(), Unreadable> {
    let written = nominal.text;
    if written.contains('/') && unit != NumberUnit::INCH {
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
