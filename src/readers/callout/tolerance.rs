//! A nominal size with its deviations or its other limit.

use super::Unreadable;
use super::grammar::{Node, Rule, child, children, text};
use super::value::{MICROMETRE, Unit, Value};

/// The numbers of a size, in SI.
#[derive(Debug, Clone, Copy)]
pub(super) struct Numbers {
    pub(super) unit: Unit,
    pub(super) nominal: f64,
    /// The upper and the lower, in the order written.
    pub(super) deviations: Option<(f64, f64)>,
}

/// Reads the first value under `node` and the tolerance beside it. `default` is the unit where none is named.
pub(super) fn read(node: &Node, default: Unit) -> Result<Numbers, Unreadable> {
    let first = first_value(node)?;
    let tolerance = node.clone().into_inner().find(|part| {
        matches!(
            part.as_rule(),
            Rule::symmetric | Rule::pair | Rule::single | Rule::stated_limits | Rule::other_limit
        )
    });
    let values = tolerance
        .iter()
        .flat_map(|found| found.clone().into_inner().flatten());
    let values: Vec<Value> = values
        .filter(|part| part.as_rule() == Rule::value)
        .map(|part| Value::read(&part))
        .collect::<Result<_, _>>()?;

    // A unit at the end holds for all, but in `30 ±5 µm` for the deviations alone.
    let last_unit = values.iter().rev().find_map(|value| value.unit);
    let shared =
        last_unit.filter(|unit| !matches!(unit, Unit::Length(metres) if *metres <= MICROMETRE));
    let unit = first.unit.or(shared).unwrap_or(default);
    check_spelling(&first, unit)?;
    let nominal = first.si(unit)?;
    let bare = match (unit, last_unit) {
        (Unit::Length(_), Some(last @ Unit::Length(_))) => last,
        _ => unit,
    };
    let si: Vec<f64> = values
        .iter()
        .map(|value| value.si(bare))
        .collect::<Result<_, _>>()?;

    let numbers = |nominal, deviations: Option<(f64, f64)>| Numbers {
        unit,
        nominal: unit.tidy(nominal),
        deviations: deviations.map(|(upper, lower)| (unit.tidy(upper), unit.tidy(lower))),
    };
    let Some(tolerance) = tolerance else {
        return Ok(numbers(nominal, None));
    };
    let deviating = |upper, lower| Ok(numbers(nominal, Some((upper, lower))));
    let between = |other: f64| {
        let half = (nominal - other).abs() / 2.0;
        Ok(numbers(nominal.midpoint(other), Some((half, -half))))
    };
    let unclear = || {
        Err(Unreadable::new(format!(
            "cannot tell what `{}` means after `{}`; write limits as `35.2/34.8`, deviations as `35 0/-0.2` or a count as `4X 35`",
            text(&tolerance),
            first.text
        )))
    };
    let signs: Vec<f64> = children(&tolerance, Rule::deviation)
        .map(|deviation| {
            if text(&deviation).starts_with('-') {
                -1.0
            } else {
                1.0
            }
        })
        .collect();
    let whole = first.is_whole() && values.iter().all(Value::is_whole);
    let closeness = |other: f64| nominal.min(other) / nominal.max(other);
    let stacked = child(&tolerance, Rule::stacked).is_some();
    let slash = child(&tolerance, Rule::slash).is_some();

    match (tolerance.as_rule(), si.as_slice(), signs.as_slice()) {
        (Rule::symmetric, &[both], _) => deviating(both, -both),
        // Dates and part numbers have this form.
        (Rule::pair, ..)
            if whole
                && signs == [-1.0; 2]
                && last_unit.is_none()
                && !text(&tolerance).contains('/') =>
        {
            unclear()
        }
        (Rule::pair, &[upper, lower], &[up, down]) => deviating(up * upper, down * lower),
        (Rule::single, &[upper], &[sign]) if sign > 0.0 => deviating(upper, 0.0),
        // A dash is a minus before a small number, and joins two limits that are near each other.
        (Rule::single, &[other], _) if other <= nominal / 2.0 => deviating(0.0, -other),
        (Rule::single, ..) if child(node, Rule::fit).is_some() => unclear(),
        (Rule::single, &[other], _) if closeness(other) >= 0.8 => between(other),
        (Rule::single, &[other], _) if other > nominal && (!whole || closeness(other) > 0.5) => {
            between(other)
        }
        (Rule::stated_limits, &[a, b], _) if closeness(a).min(closeness(b)) >= 0.5 => {
            deviating(a.max(b) - nominal, a.min(b) - nominal)
        }
        (Rule::other_limit, &[other], _) if stacked && (whole || closeness(other) < 0.9) => {
            unclear()
        }
        (Rule::other_limit, &[other], _)
            if slash && closeness(other) < if whole { 0.75 } else { 0.1 } =>
        {
            unclear()
        }
        (Rule::other_limit, &[other], _) => between(other),
        _ => unclear(),
    }
}

pub(super) fn first_value<'a>(node: &Node<'a>) -> Result<Value<'a>, Unreadable> {
    Value::within(child(node, Rule::nominal).as_ref().unwrap_or(node))
}

fn check_spelling(nominal: &Value, unit: Unit) -> Result<(), Unreadable> {
    let written = nominal.text;
    if written.contains('/') && unit != Unit::INCH {
        return Err(Unreadable::new(format!(
            "`{written}` could be a fraction of an inch or two limits; write `{written} in`, or the limits with decimals"
        )));
    }
    if unit == Unit::Degree && written.contains('\'') && !written.contains(['°', 'd', 'D']) {
        return Err(Unreadable::new(format!(
            "`{written}` could be feet or minutes; write inches, or an angle such as `0°30'`"
        )));
    }
    Ok(())
}
