//! From a scene's runs to phrases: whole lines of text, with their symbols and their deviations.

mod drawn_symbols;
mod glyphs;
mod join;
mod phrase;
pub(super) mod spelling;
mod stacks;
pub(super) mod vocabulary;

pub(super) use self::glyphs::distinct;
pub(super) use self::phrase::{Phrase, SheetPhrases};
use super::ink::Linework;

/// Stands for a symbol that cannot be told, so that no callout is read without it.
pub(super) const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

pub(super) fn phrases(runs: Vec<Phrase>, linework: &Linework) -> SheetPhrases {
    let indexed = |phrases| SheetPhrases::new(phrases, &linework.effort);
    let letters = glyphs::encircled(indexed(runs), linework);
    let words = join::words(indexed(letters), linework);
    let words = drawn_symbols::add(indexed(words), linework);
    let words = join::decimals(indexed(words));
    let words = join::signs(indexed(words));
    let words = stacks::join(indexed(words), linework);
    let mut lines = join::lines(indexed(words), linework);
    // The order of a PDF's letters means nothing, and that of a DXF's texts is kept.
    lines.sort_by(|a, b| {
        a.order()
            .partial_cmp(&b.order())
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    indexed(lines)
}
