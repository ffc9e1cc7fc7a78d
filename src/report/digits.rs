//! Shows numbers that differ with enough digits to tell them apart.

use super::{Comparison, Value};
use crate::base::math::agree;
use crate::base::units::{Quantity, Unit};

/// Numbers that differ by more than this share print differently anyway.
const NEAR: f64 = 1e-3;

/// Each number is compared with no more than so many others.
pub(super) const MOST_COMPARED: usize = 64;

/// The two sides of a comparison, in SI units.
pub(super) fn sides(comparison: Option<&Comparison>) -> Vec<f64> {
    comparison.map_or_else(Vec::new, |it| vec![it.actual.si, it.limit.si])
}

/// Gives more digits to each quantity that would print like a different one. It is compared with the
/// rest of `values`, and with `others`, which are in SI units.
pub(super) fn tell_apart(values: Vec<&mut Value>, others: &[f64]) {
    let mut quantities = Vec::new();
    for value in values {
        collect(value, &mut quantities);
    }
    let all = others
        .iter()
        .copied()
        .chain(quantities.iter().map(|it| it.si));
    let all: Vec<f64> = all.take(MOST_COMPARED).collect();
    for quantity in quantities {
        for &other in &all {
            let is_near = (other - quantity.si).abs() <= NEAR * other.abs();
            if is_near
                && !agree(other, quantity.si)
                && let Ok(unit) = Unit::parse(&quantity.unit)
            {
                let digits = quantity.digits_apart(&Quantity::new(other, &unit));
                *quantity = quantity.clone().with_digits(digits.max(quantity.digits()));
            }
        }
    }
}

fn collect<'v>(value: &'v mut Value, quantities: &mut Vec<&'v mut Quantity>) {
    match value {
        Value::Quantity(quantity) => quantities.push(quantity),
        Value::List(items) => {
            for item in items {
                collect(item, quantities);
            }
        }
        Value::Text(_) | Value::Bool(_) => {}
    }
}
