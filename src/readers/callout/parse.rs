//! From a callout's text to what it says.

use super::node::{CalloutNode, Rule, match_start, starts_with};
use super::normalise::normalise;
use super::{
    Callout, Context, Expected, GeneralTolerance, Shape, Unreadable, frame, roughness, size, thread,
};
use crate::base::limits::CALLOUT_BYTES;

/// Reads every callout in `text`, in the order written. There is at least one.
pub(crate) fn parse(text: &str, context: &Context) -> Result<Vec<Callout>, Unreadable> {
    parse_or_else(text, context, |text, rest| {
        syntax_error(text, rest, context)
    })
}

/// The same without the reason for a refusal, which takes longer to find than the refusal.
pub(crate) fn try_parse(text: &str, context: &Context) -> Option<Vec<Callout>> {
    // Every callout has a number.
    if !text.contains(char::is_numeric) {
        return None;
    }
    parse_or_else(text, context, |_, _| Unreadable::new("")).ok()
}

/// `refuse` gets a text that the grammar does not match, and the rest of it that is left unread.
fn parse_or_else(
    text: &str,
    context: &Context,
    refuse: impl Fn(&str, &str) -> Unreadable,
) -> Result<Vec<Callout>, Unreadable> {
    if text.len() > CALLOUT_BYTES {
        return Err(Unreadable::new(format!(
            "the text is longer than the {CALLOUT_BYTES} bytes that a callout may have; \
             write each callout by itself"
        )));
    }
    let text = normalise(text);
    let entry = match context.expected {
        Expected::Roughness => Rule::finish_callout,
        _ => Rule::callouts,
    };
    let root = match_start(entry, &text).ok_or_else(|| refuse(&text, &text))?;
    let rest = root.text_of(Rule::rest);
    if !rest.is_empty() || text.is_empty() {
        return Err(refuse(&text, rest));
    }
    let mut callouts = Vec::new();
    for node in root.parts() {
        if node.rule() == Rule::depth_dash && !callouts.last().is_some_and(is_hole) {
            return Err(root
                .error("could hold a count, a deviation or a depth; write a hole as `4X Ø6 ↧20`"));
        }
        callouts.extend(read(&node, context)?);
        if node.has(Rule::count_after) {
            give_count_to_hole(&mut callouts);
        }
    }
    Ok(callouts)
}

/// The count that ends `Ø6 ↧10 4 HOLES` is the hole's, not its depth's.
fn give_count_to_hole(callouts: &mut [Callout]) {
    let [.., hole, Callout::Size(depth)] = callouts else {
        return;
    };
    let count = match hole {
        Callout::Size(size) => &mut size.count,
        Callout::Thread(thread) => &mut thread.count,
        Callout::Frame(_) | Callout::Roughness(_) => return,
    };
    if depth.shape == Shape::Depth && count.is_none() {
        *count = depth.count.take();
    }
}

fn is_hole(callout: &Callout) -> bool {
    match callout {
        Callout::Size(size) => size.shape.is_of_hole() && size.shape != Shape::Depth,
        Callout::Thread(_) => true,
        Callout::Frame(_) | Callout::Roughness(_) => false,
    }
}

fn read(node: &CalloutNode, context: &Context) -> Result<Vec<Callout>, Unreadable> {
    Ok(match node.rule() {
        Rule::size => {
            let sizes = size::read(node, context)?;
            sizes.into_iter().map(Callout::Size).collect()
        }
        Rule::frame => {
            let rows = frame::read(node, context)?;
            rows.into_iter().map(Callout::Frame).collect()
        }
        Rule::thread => thread::read(node, context)?,
        Rule::roughness | Rule::bare_finish => {
            vec![Callout::Roughness(roughness::read(node, context)?)]
        }
        _ => Vec::new(),
    })
}

/// Says where reading stopped, with an example of the kind of callout that seems to be meant.
fn syntax_error(text: &str, rest: &str, context: &Context) -> Unreadable {
    if GeneralTolerance::find(text).is_some()
        || roughness::general_roughness(text, context).is_some()
    {
        return Unreadable::new(format!(
            "`{text}` holds for a whole drawing, not for one feature; write it as a note of its own"
        ));
    }
    let opens_with = |rule| starts_with(rule, text.trim_start_matches(['|', '[', '√', ' ']));
    let cure = if context.expected == Expected::Frame || opens_with(Rule::symbol) {
        "write a frame such as `⌖ | Ø0.1 Ⓜ | A | B`"
    } else if context.expected == Expected::Roughness || opens_with(Rule::any_parameter) {
        "write Ra, Rz, Rp, Rq, Rt, Rmax or Ry with its limit, such as `Ra 1.6`"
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
