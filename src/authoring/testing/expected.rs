//! What a test may write for an expected value, and whether a value meets it.

use crate::base::math::at_most;
use crate::base::source::Diagnostic;
use crate::base::source::toml::{Entry, Scalar};
use crate::base::units::{Measure, Misspelling, Quantity, Unit, Written};
use crate::language::compile::Type;
use crate::report::{Evaluated, Value};

/// `17.6 µm`, and what follows its `±`.
fn quantity(entry: &Entry<'_>) -> Result<(Written, Option<Written>), Misspelling> {
    let place = entry.location();
    let bare = place.text().replace('_', "");
    let text = entry.text().unwrap_or(&bare);
    let (value, tolerance) = match ["±", "+/-", "+-"]
        .iter()
        .find_map(|sign| text.split_once(sign))
    {
        Some((value, tolerance)) => (value, Some(tolerance)),
        None => (text, None),
    };
    let mut value = Written::parse(value)?;
    let tolerance = tolerance.map(Written::parse).transpose()?;
    if let Some(tolerance) = tolerance
        .as_ref()
        .filter(|it| value.unit == Unit::NONE && it.unit.symbol() != "%")
    {
        value.unit = tolerance.unit.clone();
    }
    Ok((value, tolerance))
}

/// What the expected value measures, if it is a quantity.
pub(super) fn measure(entry: &Entry<'_>) -> Option<Measure> {
    quantity(entry).ok().map(|(value, _)| value.unit.measure())
}

/// An outcome in the unit of the expected value.
pub(super) fn like(outcome: &Evaluated, entry: &Entry<'_>) -> String {
    match (outcome, quantity(entry)) {
        (Evaluated::Value(Value::Quantity(actual)), Ok((expected, _))) => {
            Quantity::new(actual.si, &expected.unit)
                .with_digits(8)
                .to_string()
        }
        _ => outcome.to_string(),
    }
}

pub(super) fn is_expected(
    outcome: &Evaluated,
    ty: &Type,
    entry: &Entry<'_>,
) -> Result<bool, Diagnostic> {
    match (outcome, entry.text()) {
        (_, Ok("missing")) => Ok(matches!(outcome, Evaluated::Missing(_))),
        (_, Ok("out_of_range")) => Ok(matches!(outcome, Evaluated::OutOfRange(_))),
        (Evaluated::Value(value), _) => is_value(value, ty, entry),
        _ => Ok(false),
    }
}

fn is_value(value: &Value, ty: &Type, entry: &Entry<'_>) -> Result<bool, Diagnostic> {
    Ok(match value {
        Value::List(items) => {
            let expected = entry.items();
            let each = items
                .iter()
                .zip(&expected)
                .map(|(item, entry)| is_value(item, ty.element(), entry));
            each.collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .all(|is| is)
                && items.len() == expected.len()
        }
        Value::Bool(holds) => match entry.scalar()? {
            Scalar::Bool(expected) => *holds == expected,
            _ => return Err(entry.wrong("`true` or `false`", &format!("{} = true", entry.key))),
        },
        Value::Text(text) => text == entry.text()?,
        Value::Quantity(actual) => {
            let measure = ty.measure().unwrap_or(Measure::NUMBER);
            is_near(actual.si, measure, entry).map_err(|mistake| mistake.at(entry.location()))?
        }
    })
}

fn is_near(actual: f64, measure: Measure, entry: &Entry<'_>) -> Result<bool, Misspelling> {
    let (expected, tolerance) = quantity(entry)?;
    let step = expected.unit.step();
    let reach = match tolerance {
        None => expected.last_digit / 2.0 * step,
        Some(share) if share.unit.symbol() == "%" => {
            (expected.value * step * share.value / 100.0).abs()
        }
        Some(bare) if bare.unit == Unit::NONE => bare.value * step,
        Some(amount) => Written {
            unit: amount.unit.difference(),
            ..amount
        }
        .si(measure.difference())?,
    };
    let expected = expected.si(measure)?;
    Ok(at_most(expected - reach, actual) && at_most(actual, expected + reach))
}
