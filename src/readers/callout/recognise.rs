//! Telling callouts from the other text of a drawing.

use super::node::{Rule, starts_with};
use super::normalise::normalise;
use super::{Callout, Context, LengthUnit, Role, Shape, Size, try_parse};
use crate::base::limits::CALLOUT_BYTES;

/// With more words than this, a text that mentions a size is a sentence.
const WORDS_IN_A_CALLOUT: usize = 3;

/// Whether `text` is meant as a callout, so that failing to read it must be reported.
///
/// A bare number is not: on a drawing it is as likely a balloon, a zone or a sheet number.
pub(crate) fn looks_like_callout(text: &str) -> bool {
    let plain = normalise(text);
    if plain.starts_with('Ø') || plain.contains('Ø') && starts_with(Rule::in_sentence, &plain) {
        return true;
    }
    if text.len() > CALLOUT_BYTES {
        return false;
    }
    // A fraction is read only on an inch drawing.
    let unit = if plain.contains('/') {
        LengthUnit::INCH
    } else {
        LengthUnit::MILLIMETRE
    };
    let context = Context {
        unit,
        ..Context::default()
    };
    if let Some(callouts) = try_parse(text, &context) {
        return callouts.iter().any(|callout| match callout {
            Callout::Size(size) => is_unmistakable(size, &plain),
            // `Position 3` is a line of a parts list.
            Callout::Frame(_) => !plain.chars().all(|c| c.is_ascii_alphanumeric() || c == ' '),
            _ => true,
        });
    }
    let words = plain
        .split(' ')
        .filter(|word| word.chars().filter(|c| c.is_alphabetic()).count() > 2);
    let is_other_quantity = |word: &str| {
        let unit = word.trim_start_matches(|c: char| !c.is_alphabetic());
        starts_with(Rule::other_unit, unit) || word.ends_with("°C") || word.ends_with('%')
    };
    let has_sign = starts_with(Rule::opening, &plain)
        || words.count() <= WORDS_IN_A_CALLOUT && starts_with(Rule::has_mark, &plain);
    has_sign && !plain.split([' ', '(']).any(is_other_quantity)
}

/// Whether `text` opens as `4X` or `2 holes` does.
pub(crate) fn starts_with_count(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit()) && starts_with(Rule::places, &normalise(text))
}

/// Whether a size could be nothing else, such as a part number, a sheet count or a steel grade.
fn is_unmistakable(size: &Size, text: &str) -> bool {
    let whole_numbers = text
        .chars()
        .all(|c| c.is_ascii_digit() || " -/".contains(c));
    match size.shape {
        // `100 -1` has a deviation, and `100-1` and `100 - 1` are part numbers.
        Shape::Linear if whole_numbers => text.contains(" -") && !text.contains("- "),
        Shape::Linear => {
            size.upper.is_some()
                || size.class.is_some()
                || size.count.is_some()
                || size.note.is_some()
                || matches!(size.role, Role::Max | Role::Min)
                || size.role != Role::Toleranced && text.contains(char::is_alphabetic)
        }
        // `C45` is a steel.
        Shape::Chamfer => !text
            .strip_prefix(['C', 'С'])
            .is_some_and(|rest| rest.len() > 1 && rest.parse::<u32>().is_ok()),
        _ => true,
    }
}
