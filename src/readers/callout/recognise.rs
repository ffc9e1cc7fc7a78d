//! Telling callouts and general tolerances from the other text of a drawing.

use super::grammar::{Rule, child, matched};
use super::normalise::normalise;
use super::{Callout, Context, Role, Shape, Size, parse};
use crate::base::limits::CALLOUT_BYTES;

/// With more words than this, a text that mentions a size is a sentence.
const WORDS_IN_A_CALLOUT: usize = 3;

/// Whether `text` is meant as a callout, so that failing to read it must be reported.
///
/// A bare number is not: on a drawing it is as likely a balloon, a zone or a sheet number.
pub(crate) fn looks_like_callout(text: &str) -> bool {
    let plain = normalise(text);
    if plain.starts_with('Ø') || plain.contains('Ø') && matched(Rule::buried, &plain).is_some() {
        return true;
    }
    if text.len() > CALLOUT_BYTES {
        return false;
    }
    if let Ok(callouts) = parse(text, &Context::default()) {
        return callouts.iter().any(|callout| match callout {
            Callout::Size(size) => is_distinct(size, &plain),
            // `Position 3` is a line of a parts list.
            Callout::Frame(_) => !plain.chars().all(|c| c.is_ascii_alphanumeric() || c == ' '),
            _ => true,
        });
    }
    let words = plain
        .split(' ')
        .filter(|word| word.chars().filter(|c| c.is_alphabetic()).count() > 2);
    let other_quantity = plain.split([' ', '(']).any(|word| {
        let unit = word.trim_start_matches(|c: char| !c.is_alphabetic());
        matched(Rule::other_unit, unit).is_some() || word.ends_with("°C") || word.ends_with('%')
    });
    !other_quantity
        && (matched(Rule::opening, &plain).is_some()
            || words.count() <= WORDS_IN_A_CALLOUT && matched(Rule::meant, &plain).is_some())
}

/// Whether a size could be nothing else, such as a part number, a sheet count or a steel grade.
fn is_distinct(size: &Size, text: &str) -> bool {
    match size.shape {
        Shape::Linear
            if text
                .chars()
                .all(|c| c.is_ascii_digit() || " -/".contains(c)) =>
        {
            text.contains(" -") && !text.contains("- ")
        }
        Shape::Linear => {
            size.upper.is_some()
                || size.class.is_some()
                || size.count.is_some()
                || size.note.is_some()
                || matches!(size.role, Role::Max | Role::Min)
                || size.role != Role::Toleranced && text.contains(char::is_alphabetic)
        }
        Shape::Chamfer => !text
            .strip_prefix(['C', 'С'])
            .is_some_and(|rest| rest.len() > 1 && rest.parse::<u32>().is_ok()),
        _ => true,
    }
}

/// Finds a general tolerance in a note, and gives it in the spelling `ISO 2768-m`.
///
/// GOST 30893, GB/T 1804, JIS B 0405 and EN 22768 adopt that standard with its class letters.
pub(crate) fn general_tolerance(text: &str) -> Option<String> {
    if !["2768", "30893", "1804", "0405"]
        .iter()
        .any(|number| text.contains(number))
    {
        return None;
    }
    let plain = normalise(text);
    let class = child(&matched(Rule::general, &plain)?, Rule::general_class)?;
    let letter = match class.as_str().to_lowercase().chars().next()? {
        'с' | 'g' => 'c',
        's' => 'v',
        'м' => 'm',
        letter => letter,
    };
    Some(format!("ISO 2768-{letter}"))
}
