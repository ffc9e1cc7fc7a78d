//! Small questions about a cell's text.

use super::words::{NOTES, is_chinese, tokens};
use crate::readers::callout;

pub(super) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn has_digit(text: &str) -> bool {
    text.contains(char::is_numeric)
}

/// Whether the text is what forms have in a cell that does not apply.
pub(super) fn is_blank(text: &str) -> bool {
    let is_stroke = text == "/" || text.chars().all(|c| "-–—−_".contains(c));
    is_stroke || !has_digit(text) && NOTES.blanks.matches(&tokens(text))
}

pub(super) fn is_callout(text: &str) -> bool {
    has_digit(text) && callout::looks_like_callout(text)
}

/// Whether a text that is not a callout is prose, and not a callout or a number gone wrong.
pub(super) fn is_prose(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    let has_word = words.any(|word| word.chars().count() > 2 || word.contains(is_chinese));
    let is_error = text.starts_with('#') || ["nan", "inf"].contains(&text.to_lowercase().as_str());
    callout::general_tolerance(text).is_some()
        || has_word && !is_error && !callout::looks_like_callout(text)
}

/// The parts of a text that may say the same in different languages: `材料 Material`.
pub(super) fn languages(text: &str) -> Vec<&str> {
    let script = |letter: char| {
        (
            is_chinese(letter),
            ('\u{400}'..='\u{4ff}').contains(&letter),
        )
    };
    let mut parts = Vec::new();
    for piece in text.split(['/', '／', '\n']) {
        let mut rest = piece;
        while let Some(first) = rest.chars().find(|c| c.is_alphabetic()) {
            let end = rest.find(|c: char| c.is_alphabetic() && script(c) != script(first));
            let (part, after) = rest.split_at(end.unwrap_or(rest.len()));
            parts.push(part);
            rest = after;
        }
    }
    parts
}
