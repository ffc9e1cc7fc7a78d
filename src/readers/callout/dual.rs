//! Sizes given in two units: `1.000 [25.4]`.

use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::unit::NumberUnit;
use super::{Context, LengthUnit, Unreadable};

/// The unit of the numbers in a `size` that name none. Dual units show it by their ratio.
pub(super) fn unit_of_bare_numbers(
    node: &CalloutNode,
    context: &Context,
) -> Result<NumberUnit, Unreadable> {
    let Some(second_unit) = node.child(Rule::second_unit) else {
        return Ok(NumberUnit::Length(context.unit.metres));
    };
    let first = WrittenNumber::first_in(node)?;
    let second = WrittenNumber::first_in(&second_unit)?;
    // A drill's size as a decimal and as a fraction: `.266 (17/64)`.
    let are_equal =
        (first.amount - second.amount).abs() < first.resolution().min(second.resolution());
    if first.is_fraction() != second.is_fraction() && are_equal {
        return Ok(NumberUnit::INCH);
    }
    // A drill's name, and then its size: `10.5 DRILL (10.500)`.
    if first.amount == second.amount && first.unit == second.unit {
        return Ok(NumberUnit::Length(context.unit.metres));
    }
    let mut orders = [
        (NumberUnit::MILLIMETRE, NumberUnit::INCH),
        (NumberUnit::INCH, NumberUnit::MILLIMETRE),
    ];
    if context.unit == LengthUnit::INCH {
        orders.reverse();
    }
    let order = orders
        .into_iter()
        .find(|&(unit, other)| are_same_length(&first, unit, &second, other));
    order.map(|(unit, _)| unit).ok_or_else(|| {
        second_unit.error(&format!(
            "is not `{}` in another unit; write dual units as `25.4 [1.000]`, or a count as `4X`",
            first.text
        ))
    })
}

/// Whether two numbers in different units agree to the last digit of the coarser.
fn are_same_length(
    a: &WrittenNumber,
    default_a: NumberUnit,
    b: &WrittenNumber,
    default_b: NumberUnit,
) -> bool {
    let unit_a = a.unit.unwrap_or(default_a);
    let unit_b = b.unit.unwrap_or(default_b);
    let rounding = unit_a
        .to_si(a.resolution())
        .max(unit_b.to_si(b.resolution()));
    let length = unit_a.to_si(a.amount);
    unit_a != unit_b && (length - unit_b.to_si(b.amount)).abs() <= rounding.min(length / 10.0)
}
