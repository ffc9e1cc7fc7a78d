//! Refuses text that is too deep or too long for a parser that recurses.

use std::sync::Arc;

use crate::limits;
use crate::source::{Diagnostic, Source};

/// The words that no expression can hold, so that each starts the counts afresh.
const STARTS: [&str; 6] = ["let", "input", "fn", "rule", "require", "valid"];

#[derive(Default)]
struct Counts {
    brackets: usize,
    conditionals: usize,
    operators: usize,
}

pub(super) fn check(source: &Arc<Source>) -> Result<(), Diagnostic> {
    let text = source.text();
    let mut counts = Counts::default();
    // Open strings, and the `{…}` holes in them, alternate on this stack.
    let mut quoting = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let in_string = quoting.last() == Some(&'"');
        let length = match first {
            '#' if !in_string => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '\\' if rest[1..].starts_with(['"', '\\', '{']) => 2,
            _ if is_letter(first) => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        match (&rest[..length], in_string) {
            ("\n", true) => quoting.clear(),
            ("\"", true) => drop(quoting.pop()),
            ("\"", false) | ("{", true) => quoting.push(first),
            (_, true) => {}
            ("}", false) => drop(quoting.pop()),
            ("(" | "[", _) => counts.brackets += 1,
            (")" | "]", _) => counts.brackets = counts.brackets.saturating_sub(1),
            ("if", _) => counts.conditionals += 1,
            ("and" | "or" | "not" | "in", _) => counts.operators += 1,
            (word, _) if STARTS.contains(&word) => counts = Counts::default(),
            _ if "+-−*·×/^<>=≤≥≠.".contains(first) => counts.operators += 1,
            _ => {}
        }
        let excess = if counts.brackets + quoting.len() > limits::NESTING {
            format!("brackets nest more than {} deep here", limits::NESTING)
        } else if counts.conditionals > limits::CONDITIONALS {
            format!("this formula has more than {} `if`s", limits::CONDITIONALS)
        } else if counts.operators > limits::OPERATORS {
            format!("this formula has more than {} operators", limits::OPERATORS)
        } else {
            at += length;
            continue;
        };
        return Err(Diagnostic::error(excess)
            .at(source.at(at..at + length))
            .with_help("split it into several `let`s, or move its numbers into a table"));
    }
    Ok(())
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
