//! Threads.

use super::node::{CalloutNode, Rule};
use super::{Thread, Unreadable, count};

/// Reads a `thread`. The Cyrillic `М` and `Н` of its designation become Latin.
pub(super) fn read(node: &CalloutNode) -> Result<Thread, Unreadable> {
    let designation = node.text_of(Rule::designation);
    Ok(Thread {
        designation: designation.replace('М', "M").replace('Н', "H"),
        count: count::read(node)?,
    })
}
