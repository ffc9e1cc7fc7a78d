//! What an editor asks about a place in a `.rules` file.
//!
//! A file is usually broken while it is typed. So the surroundings of a place are read from its
//! text alone, and only names are looked up, in whatever of the library could be declared.

mod complete;
mod hover;
mod place;
mod resolve;
mod symbol;

pub(crate) use self::complete::{Suggestion, SuggestionKind};
pub(crate) use self::place::Place;
use crate::language::syntax::lexeme::lexemes;

/// A text with the braces that it leaves open closed at its end, so that its kinds are declared.
pub(crate) fn closed(text: &str) -> String {
    let open = lexemes(text).fold(0usize, |open, lexeme| match lexeme.text {
        "{" => open + 1,
        "}" => open.saturating_sub(1),
        _ => open,
    });
    text.to_owned() + &"\n}".repeat(open)
}
