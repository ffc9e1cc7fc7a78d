//! Puts together the lines of a text that make one callout.

use crate::readers::callout::{self, Callout, Context};
use crate::readers::recognise::text::spelling::{
    self, DIAMETERS, is_class, is_deviation, may_stand_alone, unprefixed, value,
};

/// `4X`, `2 holes` or `4 отв.`.
pub(super) fn is_count(text: &str) -> bool {
    let is_counted = |callouts: Vec<Callout>| match &callouts[..] {
        [Callout::Size(size)] => {
            let has_deviation = size.upper.is_some() || size.lower.is_some();
            size.count.is_some() && !has_deviation && size.note.is_none()
        }
        _ => false,
    };
    text.contains(|c: char| c.is_alphabetic() || c == '×')
        && (text.starts_with('(') || callout::starts_with_count(text))
        && callout::try_parse(&format!("Ø100 {text}"), &Context::default()).is_some_and(is_counted)
}

/// The last word of a text, without a sign such as `Ø` before it.
fn last_size(text: &str) -> &str {
    unprefixed(text.rsplit(' ').next().unwrap_or_default())
}

/// Whether a line plainly breaks off in the middle, as in `TAP` over `X .50 DEEP`.
fn is_wrapped(callout: &str, line: &str) -> bool {
    let is_joiner = |word: Option<&str>| word.is_some_and(|it| ["X", "x", "×", "&"].contains(&it));
    let is_open = callout.matches('(').count() > callout.matches(')').count();
    is_open || is_joiner(callout.rsplit(' ').next()) || is_joiner(line.split(' ').next())
}

/// What to put between a callout and the line that continues it, if it does.
fn joint(callout: &str, line: &str) -> Option<&'static str> {
    let (before, last) = callout.rsplit_once(' ').unwrap_or(("", callout));
    let is_second =
        |is_kind: fn(&str) -> bool| !before.is_empty() && is_kind(last) && is_kind(line);
    let after_size = spelling::is_number(last_size(callout))
        && (before.is_empty() || last.starts_with(DIAMETERS));
    let word = line.trim_end_matches('.').to_ascii_uppercase();
    let qualifies = is_class(line) || ["MAX", "MIN", "REF", "BSC"].contains(&word.as_str());
    if is_count(callout)
        || is_wrapped(callout, line)
        || (is_count(line) && callout::looks_like_callout(callout))
    {
        Some(" ")
    } else if may_stand_alone(line) {
        None
    } else if is_second(is_deviation) || is_second(is_class) {
        Some("/")
    } else {
        let deviates = is_deviation(line) && last.ends_with(|c: char| c.is_numeric() || c == '°');
        (deviates || (qualifies && after_size)).then_some(" ")
    }
}

/// Whether two numbers, one above the other, are close enough to be the limits of one size.
fn are_limits(upper: &str, lower: &str, in_dimension: bool) -> bool {
    let number = |text: &str| value(text.trim_end_matches(['°', '"']));
    let Some((a, b)) = number(last_size(upper)).zip(number(unprefixed(lower))) else {
        return false;
    };
    // Outside a dimension, a column of whole numbers is more likely a list.
    let is_fine =
        upper.contains(['.', ',']) || lower.contains(['.', ',']) || upper.contains(DIAMETERS);
    (is_fine || in_dimension) && a.max(b) < 2.0 * a.min(b)
}

/// Each statement, with the position of the line that it starts on.
///
/// In a dimension, words that are no callout stay with the size, since they may change its meaning.
pub(super) fn statements<'a>(
    lines: impl IntoIterator<Item = &'a str>,
    in_dimension: bool,
) -> Vec<(usize, String)> {
    let mut statements: Vec<(usize, String)> = Vec::new();
    for (position, line) in lines.into_iter().enumerate() {
        let Some((_, last)) = statements.last_mut() else {
            statements.push((position, line.into()));
            continue;
        };
        let (word, rest) = line.split_at(line.find(' ').unwrap_or(line.len()));
        let has_size = last.contains(char::is_numeric) && !is_deviation(last);
        let may_be_limit = rest.is_empty() || (in_dimension && !is_count(line));
        if may_be_limit && are_limits(last, word, in_dimension) {
            last.extend(["/", last_size(word), rest]);
        } else if let Some(joint) = joint(last, line) {
            last.extend([joint, line]);
        } else if in_dimension && !(has_size && callout::looks_like_callout(line)) {
            last.extend([" ", line]);
        } else {
            statements.push((position, line.into()));
        }
    }
    statements
}

/// A size whose stacked deviations have no signs, with the only signs that keep them in order.
pub(super) fn with_signs(text: &str) -> Option<String> {
    let (size, stack) = text.rsplit_once(' ')?;
    let (upper, lower) = stack.split_once('/')?;
    let nominal = value(last_size(size))?;
    let (high, low) = value(upper).zip(value(lower))?;
    if !stack.contains(['.', ',']) || high.max(low) > nominal / 10.0 {
        return None;
    }
    match (high > low, high == 0.0, low == 0.0) {
        (true, _, true) => Some(format!("{size} +{upper}/{lower}")),
        (true, _, false) => Some(format!("{size} +{upper}/+{lower}")),
        (false, true, false) => Some(format!("{size} {upper}/-{lower}")),
        (false, ..) => None,
    }
}
