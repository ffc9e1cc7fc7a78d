//! How many features a callout stands for.

use super::Unreadable;
use super::node::{CalloutNode, Rule};

/// The count of a size or a thread, where it has one.
pub(super) fn read(node: &CalloutNode) -> Result<Option<u32>, Unreadable> {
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
