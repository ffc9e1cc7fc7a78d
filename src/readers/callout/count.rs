//! How many features a callout stands for.

use super::Unreadable;
use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::unit::NumberUnit;

/// A count and a size in at least this ratio look like two limits: `6-6.1`.
pub(super) const NEAR_LIMITS: f64 = 0.95;

/// The count of a size or a thread, where it has one.
pub(super) fn read(node: &CalloutNode) -> Result<Option<u32>, Unreadable> {
    if let Some(count) = node.child(Rule::count).filter(|_| node.has(Rule::nominal)) {
        check_is_count(node, &count)?;
    }
    let mut counts = node
        .parts()
        .filter(|part| matches!(part.rule(), Rule::count | Rule::count_after))
        .filter_map(|part| part.find_all(Rule::integer).next())
        .map(|integer| integer.text().parse::<u32>());
    match counts.next() {
        None => Ok(None),
        Some(Ok(count @ 1..)) if counts.all(|other| other == Ok(count)) => Ok(Some(count)),
        Some(_) => Err(Unreadable::new(format!(
            "cannot tell how many features `{}` stands for; write one count, as in `4X Ø6`",
            node.text()
        ))),
    }
}

/// Refuses a count that is so near the size that it may be its other limit, or its other unit.
fn check_is_count(size: &CalloutNode, count: &CalloutNode) -> Result<(), Unreadable> {
    let number = WrittenNumber::read(count)?.amount;
    let nominal = WrittenNumber::first_in(size)?;
    let counted = format!("a count, `{number}X {}`,", nominal.text);
    let is_near = number < nominal.amount && number / nominal.amount >= NEAR_LIMITS;
    if count.has(Rule::before_bare_size) && is_near {
        return Err(size.ambiguous(&counted, &format!("limits, `{number} to {}`", nominal.text)));
    }
    let inch = NumberUnit::INCH.to_si(1.0) / NumberUnit::MILLIMETRE.to_si(1.0);
    let is_nominal =
        |converted: f64| (converted - nominal.amount).abs() <= nominal.resolution() / 2.0;
    let is_dual = !nominal.is_whole() && (is_nominal(number * inch) || is_nominal(number / inch));
    if count.has(Rule::in_brackets) && is_dual {
        let dual = format!("dual units, `{} [{number}]`", nominal.text);
        return Err(size.ambiguous(&counted, &dual));
    }
    Ok(())
}
