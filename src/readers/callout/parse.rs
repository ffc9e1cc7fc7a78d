//! From a callout's text to what it says.

use super::grammar::{self, Node, Rule, child};
use super::normalise::normalise;
use super::{Callout, LengthUnit, Thread, frame, roughness, size, value};
use crate::base::limits::CALLOUT_BYTES;

/// What the place of a callout says about it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Context {
    /// The unit of lengths that name none.
    pub(crate) unit: LengthUnit,
    pub(crate) expected: Expected,
}

impl Default for Context {
    fn default() -> Self {
        Self {
            unit: LengthUnit::MILLIMETRE,
            expected: Expected::Anything,
        }
    }
}

/// The kind of callout that a place calls for.
///
/// It settles what the text leaves open. A text that is plainly of another kind reads as that kind.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Expected {
    #[default]
    Anything,
    /// A bare number may be followed by any words.
    Size,
    /// A bare number is an Ra, and `N7` is a grade.
    Roughness,
    Frame,
}

/// Why a text is not a callout, and what to write.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Unreadable {
    pub(crate) reason: String,
}

impl Unreadable {
    pub(super) fn new(reason: impl Into<String>) -> Self {
        Self {
            reason: reason.into(),
        }
    }
}

/// Reads every callout in `text`, in the order written. There is at least one.
pub(crate) fn parse(text: &str, context: &Context) -> Result<Vec<Callout>, Unreadable> {
    if text.len() > CALLOUT_BYTES {
        return Err(Unreadable::new(format!(
            "the text is longer than the {CALLOUT_BYTES} bytes that a callout may have; write each callout by itself"
        )));
    }
    let text = normalise(text);
    let entry = match context.expected {
        Expected::Roughness => Rule::finish_callout,
        _ => Rule::callouts,
    };
    let root = grammar::matched(entry, &text).ok_or_else(|| refusal(&text, &text, context))?;
    let rest = child(&root, Rule::rest).map_or("", |rest| rest.as_str());
    if !rest.is_empty() || text.is_empty() {
        return Err(refusal(&text, rest, context));
    }
    let mut callouts = Vec::new();
    for node in root.into_inner() {
        match node.as_rule() {
            Rule::size => callouts.extend(size::read(&node, context)?.map(Callout::Size)),
            Rule::frame => callouts.extend(frame::read(&node, context)?.map(Callout::Frame)),
            Rule::thread => callouts.push(Callout::Thread(thread(&node)?)),
            Rule::roughness | Rule::bare_finish => {
                callouts.push(Callout::Roughness(roughness::read(&node, context)?));
            }
            _ => {}
        }
    }
    Ok(callouts)
}

fn thread(node: &Node) -> Result<Thread, Unreadable> {
    let designation = child(node, Rule::designation).map_or("", |found| grammar::text(&found));
    Ok(Thread {
        designation: designation.replace('М', "M").replace('Н', "H"),
        count: value::count(node)?,
    })
}

/// Says where reading stopped, with an example of the kind of callout that seems to be meant.
fn refusal(text: &str, rest: &str, context: &Context) -> Unreadable {
    let opens_with =
        |rule| grammar::matched(rule, text.trim_start_matches(['|', '[', '√', ' '])).is_some();
    let cure = if context.expected == Expected::Frame || opens_with(Rule::symbol) {
        "write a frame such as `⌖ | Ø0.1 Ⓜ | A | B`"
    } else if context.expected == Expected::Roughness || opens_with(Rule::any_parameter) {
        "write Ra, Rz or Rp with its limit, such as `Ra 1.6`"
    } else if opens_with(Rule::designation) {
        "write a thread such as `M10x1.5-6H`"
    } else {
        "write a size such as `Ø30 H8`, `50 ±0.1` or `20 +0.1/-0.2`"
    };
    let read = text.strip_suffix(rest).unwrap_or_default().trim();
    Unreadable::new(match (read, rest) {
        ("", "") => format!("the callout is empty; {cure}"),
        ("", _) => format!("cannot read `{rest}`; {cure}"),
        _ => format!("cannot read `{rest}` after `{read}`; {cure}"),
    })
}
