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
struct Counts {
    brackets: usize,
    conditionals: usize,
    operators: usize,
}

/// Gives a bound on the levels in the text's deepest formula.
pub(super) fn check(source: &Arc<Source>) -> Result<usize, Diagnostic> {
    let text = source.text();
    if text.len() as u64 > limits::RULES_BYTES {
        return Err(too_long().in_file(source.name()));
    }
    let (mut counts, mut deepest) = (Counts::default(), 0);
    // Open strings, and the `{…}` holes in them, alternate on this stack.
    let mut quoting = Vec::new();
    let (mut at, mut is_plain) = (0, false);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let in_string = quoting.last() == Some(&'"');
        let length = match first {
            '#' if !in_string => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '\\' if rest[1..].starts_with(['"', '\\', '{']) => 2,
            _ if in_string && !matches!(first, '"' | '{' | '\n' | '\r' | '\\') => rest
                .find(['"', '{', '\n', '\r', '\\'])
                .unwrap_or(rest.len()),
            ' ' => rest.len() - rest.trim_start_matches(' ').len(),
            _ if is_letter(first) => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        if !in_string && !first.is_whitespace() && !matches!(first, '"' | '#') {
            is_plain = BEFORE_PLAIN.contains(&token);
        }
        match (token, in_string) {
            ("\n" | "\r", true) => quoting.clear(),
            ("\"", true) => drop(quoting.pop()),
            ("\"", false) => quoting.push(first),
            ("{", true) if !is_plain => quoting.push(first),
            (_, true) => {}
            ("}", false) => drop(quoting.pop()),
            ("(" | "[", _) => counts.brackets += 1,
            (")" | "]", _) => counts.brackets = counts.brackets.saturating_sub(1),
            ("if", _) => counts.conditionals += 1,
            ("and" | "or" | "not" | "in", _) => counts.operators += 1,
            _ if STARTS.contains(&token) && stands_alone(&text[..at], after) => {
                counts = Counts::default();
            }
            _ if "+-−*·×/^<>=≤≥≠.".contains(first) => counts.operators += 1,
            _ => {}
        }
        let nesting = counts.brackets + quoting.len();
        let excess = if nesting > limits::NESTING {
            format!("brackets nest more than {} deep here", limits::NESTING)
        } else if counts.conditionals > limits::CONDITIONALS {
            format!("this formula has more than {} `if`s", limits::CONDITIONALS)
        } else if counts.operators > limits::OPERATORS {
            format!("this formula has more than {} operators", limits::OPERATORS)
        } else {
            deepest = deepest.max(nesting + counts.conditionals + counts.operators);
            at += length;
            continue;
        };
        return Err(Diagnostic::error(excess)
            .at(source.at(at..at + length))
            .with_help("split it into several `let`s, or move its numbers into a table"));
    }
    Ok(deepest)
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
