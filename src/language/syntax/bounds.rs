//! Refuses text that is too deep or too long for a parser that recurses.

use std::sync::Arc;

use crate::base::limits;
use crate::base::source::{Diagnostic, Source};

/// The words that no expression can hold, so that each starts the counts afresh.
const STARTS: [&str; 6] = ["let", "input", "fn", "rule", "require", "valid"];

/// The words that come before a string in which `{` is only a brace.
const BEFORE_PLAIN: [&str; 6] = [
    "title",
    "cite",
    "because",
    "published",
    "assumed",
    "corrected",
];

#[derive(Default)]
struct FormulaSize {
    brackets: usize,
    conditionals: usize,
    operators: usize,
}

impl FormulaSize {
    /// The limit that a formula of this size is over, inside so many strings and holes.
    fn excess(&self, quoting: usize) -> Option<String> {
        Some(if self.brackets + quoting > limits::NESTING {
            format!("brackets nest more than {} deep here", limits::NESTING)
        } else if self.conditionals > limits::CONDITIONALS {
            format!("this formula has more than {} `if`s", limits::CONDITIONALS)
        } else if self.operators > limits::OPERATORS {
            format!("this formula has more than {} operators", limits::OPERATORS)
        } else {
            return None;
        })
    }

    fn levels(&self) -> usize {
        self.brackets + self.conditionals + self.operators
    }
}

/// Gives a bound on the levels in the text's deepest formula.
pub(super) fn check(source: &Arc<Source>) -> Result<usize, Diagnostic> {
    let text = source.text();
    if text.len() as u64 > limits::RULES_BYTES {
        return Err(too_long().in_file(source.name()));
    }
    let mut size = FormulaSize::default();
    let mut deepest = 0;
    // Open strings, and the `{…}` holes in them, alternate on this stack.
    let mut quoting = Vec::new();
    let mut at = 0;
    let mut is_plain = false;
    while let Some(first) = text[at..].chars().next() {
        let in_string = quoting.last() == Some(&'"');
        let length = token_length(&text[at..], first, in_string);
        let (token, after) = text[at..].split_at(length);
        if !in_string && !first.is_whitespace() && !matches!(first, '"' | '#') {
            is_plain = BEFORE_PLAIN.contains(&token);
        }
        match (token, in_string) {
            ("\n" | "\r", true) => quoting.clear(),
            ("\"", true) | ("}", false) => {
                quoting.pop();
            }
            ("\"", false) => quoting.push(first),
            ("{", true) if !is_plain => quoting.push(first),
            (_, true) => {}
            ("(" | "[", _) => size.brackets += 1,
            (")" | "]", _) => size.brackets = size.brackets.saturating_sub(1),
            ("if", _) => size.conditionals += 1,
            ("and" | "or" | "not" | "in", _) => size.operators += 1,
            _ if STARTS.contains(&token) && stands_alone(&text[..at], after) => {
                size = FormulaSize::default();
            }
            _ if "+-−*·×/^<>=≤≥≠.".contains(first) => size.operators += 1,
            _ => {}
        }
        if let Some(excess) = size.excess(quoting.len()) {
            return Err(Diagnostic::error(excess)
                .at(source.at(at..at + length))
                .with_help("split it into several `let`s, or move its numbers into a table"));
        }
        deepest = deepest.max(size.levels() + quoting.len());
        at += length;
    }
    Ok(deepest)
}

/// The bytes of the token that `rest` starts with. Its first character is `first`.
fn token_length(rest: &str, first: char, in_string: bool) -> usize {
    const ENDS_CHARACTERS: [char; 5] = ['"', '{', '\n', '\r', '\\'];
    let end = match first {
        '#' if !in_string => rest.find(['\n', '\r']),
        '\\' if rest[1..].starts_with(['"', '\\', '{']) => Some(2),
        _ if in_string && !ENDS_CHARACTERS.contains(&first) => rest.find(ENDS_CHARACTERS),
        ' ' => rest.find(|c| c != ' '),
        _ if is_letter(first) => rest.find(|c| !is_letter(c)),
        _ => Some(first.len_utf8()),
    };
    end.unwrap_or(rest.len())
}

/// The refusal of more text than a ruleset's `.rules` files may hold.
pub(crate) fn too_long() -> Diagnostic {
    let size = limits::RULES_BYTES >> 20;
    Diagnostic::error(format!("the rules take more than {size} MiB"))
        .with_help("split them into several rulesets, or move their numbers into tables")
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a word is no part of a longer one, as `let` is of `let::x` and of `1 m*let`.
fn stands_alone(before: &str, after: &str) -> bool {
    let is_gap = |c: char| c.is_whitespace() || "{}".contains(c);
    before.ends_with(is_gap) && after.starts_with(|c| is_gap(c) || c == '(')
}
