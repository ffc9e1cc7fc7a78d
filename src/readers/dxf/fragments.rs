//! Puts together callouts that were written in pieces.

use super::numbers::numerals;
use crate::readers::callout;

pub(super) const SIGNS: [char; 5] = ['+', '-', '−', '–', '±'];
pub(super) use super::dimension_text::DIAMETERS;

pub(super) fn is_number(text: &str) -> bool {
    let digits = text.trim_end_matches(['°', '"']);
    digits.chars().all(|c| matches!(c, '0'..='9' | '.' | ',')) && numerals(digits).count() == 1
}

/// `+0.1`, `±0.2`, `0` or `+0.1/-0.2`.
pub(super) fn is_deviation(text: &str) -> bool {
    let one = |part: &str| match part.trim().strip_prefix(SIGNS) {
        Some(digits) => is_number(digits.trim()),
        None => is_number(part.trim()) && numerals(part).all(|numeral| numeral.value == 0.0),
    };
    text.split('/').all(one)
}

/// `H7`, `js6` or `H7/g6`.
pub(super) fn is_class(text: &str) -> bool {
    text.split('/').all(|class| {
        let grade =
            class.trim_start_matches(|c: char| c.is_alphabetic() && !DIAMETERS.contains(&c));
        let letters = class.chars().count() - grade.chars().count();
        (1..=2).contains(&letters) && grade.len() <= 2 && grade.parse::<u8>().is_ok()
    })
}

/// Whether what is spelled like a class may be a radius, a thread or a chamfer instead.
pub(super) fn may_stand_alone(class: &str) -> bool {
    class.strip_prefix(['R', 'M', 'C']).is_some_and(is_number)
}

/// `4X` or `2×`.
fn is_count(text: &str) -> bool {
    text.strip_suffix(['x', 'X', '×', 'х'])
        .is_some_and(|count| count.trim().parse::<u32>().is_ok())
}

/// The last word of a text, without a sign such as `Ø` before it.
fn last_size(text: &str) -> &str {
    let word = text.rsplit(' ').next().unwrap_or_default();
    word.trim_start_matches(DIAMETERS).trim_start_matches('R')
}

/// What to put between a callout and the piece that continues it, if it does.
fn joint(callout: &str, piece: &str) -> Option<&'static str> {
    let (before, last) = callout.rsplit_once(' ').unwrap_or(("", callout));
    let is_second =
        |is_kind: fn(&str) -> bool| !before.is_empty() && is_kind(last) && is_kind(piece);
    let after_size =
        is_number(last_size(callout)) && (before.is_empty() || last.starts_with(DIAMETERS));
    let word = piece.trim_end_matches('.').to_ascii_uppercase();
    let qualifies = is_class(piece) || ["MAX", "MIN", "REF", "BSC"].contains(&word.as_str());
    if may_stand_alone(piece) {
        is_count(callout).then_some(" ")
    } else if is_second(is_deviation) || is_second(is_class) {
        Some("/")
    } else {
        let deviates = is_deviation(piece) && last.ends_with(|c: char| c.is_numeric() || c == '°');
        (deviates || (qualifies && after_size) || is_count(callout)).then_some(" ")
    }
}

/// Whether two numbers, one above the other, are close enough to be the limits of one size.
fn are_limits(upper: &str, lower: &str, dimension: bool) -> bool {
    let value = |text| {
        numerals(text)
            .next()
            .filter(|_| is_number(text))
            .map(|n| n.value)
    };
    let (Some(a), Some(b)) = (
        value(last_size(upper)),
        value(lower.trim_start_matches(DIAMETERS).trim_start_matches('R')),
    ) else {
        return false;
    };
    // Outside a dimension, a column of whole numbers is more likely a list.
    let fine =
        upper.contains(['.', ',']) || lower.contains(['.', ',']) || upper.contains(DIAMETERS);
    (fine || dimension) && a.max(b) < 2.0 * a.min(b)
}

fn has_size(statement: &str) -> bool {
    statement.contains(char::is_numeric) && !is_deviation(statement)
}

/// A line of a numbered list, without its number.
pub(super) fn unnumbered(line: &str) -> &str {
    let after = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let text = after
        .strip_prefix(". ")
        .or_else(|| after.strip_prefix(") "));
    text.filter(|_| after != line).unwrap_or(line)
}

/// Joins the lines of one text that belong together. In a dimension, words that are no callout
/// stay with the size, since they may change its meaning.
pub(super) fn statements(lines: Vec<String>, dimension: bool) -> Vec<String> {
    let mut statements: Vec<String> = Vec::new();
    for line in lines {
        let Some(last) = statements.last_mut() else {
            statements.push(line);
            continue;
        };
        let (word, rest) = line.split_at(line.find(' ').unwrap_or(line.len()));
        if are_limits(last, word, dimension) && (dimension || rest.is_empty()) {
            last.extend(["/", last_size(word), rest]);
        } else if let Some(joint) = joint(last, &line) {
            last.extend([joint, &line]);
        } else if dimension && !(has_size(last) && callout::looks_like_callout(&line)) {
            last.extend([" ", &line]);
        } else {
            statements.push(line);
        }
    }
    statements
}

/// Adds to a size the text that stands just after it.
pub(super) fn append(size: &mut String, piece: &str) {
    size.extend([joint(size, piece).unwrap_or(" "), piece]);
}
