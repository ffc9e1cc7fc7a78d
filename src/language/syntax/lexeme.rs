//! A rough reading of text that need not parse, such as a file in the middle of an edit.

use crate::base::source::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LexemeKind {
    Word,
    Number,
    /// `::`, `->`, `..`, or any one other character.
    Sign,
    /// Part of a string, with its quotes and braces but without the values in it.
    Prose,
    Comment,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Lexeme<'a> {
    pub(crate) kind: LexemeKind,
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

/// Everything in `text` but its blanks.
pub(crate) fn lexemes(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    let mut rest = text;
    let mut open_holes = 0usize;
    std::iter::from_fn(move || {
        let trimmed = rest.trim_start();
        if rest[..rest.len() - trimmed.len()].contains(['\n', '\r']) {
            open_holes = 0;
        }
        let first = trimmed.chars().next()?;
        let until = |end: fn(char) -> bool| trimmed.find(end).unwrap_or(trimmed.len());
        let (kind, length) = match first {
            '#' => (LexemeKind::Comment, until(|c| matches!(c, '\n' | '\r'))),
            '"' | '}' if first == '"' || open_holes > 0 => {
                let (length, opens_hole) = prose(trimmed);
                open_holes = open_holes + usize::from(opens_hole) - usize::from(first == '}');
                (LexemeKind::Prose, length)
            }
            '0'..='9' => (LexemeKind::Number, number(trimmed)),
            _ if is_letter(first) => (LexemeKind::Word, until(|c| !is_letter(c))),
            _ if ["::", "->", ".."]
                .iter()
                .any(|sign| trimmed.starts_with(sign)) =>
            {
                (LexemeKind::Sign, 2)
            }
            _ => (LexemeKind::Sign, first.len_utf8()),
        };
        let start = text.len() - trimmed.len();
        let (text, after) = trimmed.split_at(length);
        rest = after;
        Some(Lexeme {
            kind,
            text,
            span: (start..start + length).into(),
        })
    })
}

/// `text` on one line, without its comments.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::new();
    let mut end = 0;
    for lexeme in lexemes(text).filter(|lexeme| lexeme.kind != LexemeKind::Comment) {
        let closes = matches!(lexeme.text, ")" | "]");
        if closes && line.ends_with(',') {
            line.pop();
        }
        if lexeme.span.start() > end && !closes && !line.is_empty() && !line.ends_with(['(', '[']) {
            line.push(' ');
        }
        line.push_str(lexeme.text);
        end = lexeme.span.end();
    }
    line
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '′')
}

fn number(text: &str) -> usize {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let after = |at: usize, marks: &[&str]| {
        let mark = marks.iter().find(|&mark| text[at..].starts_with(mark));
        let start = mark.map(|mark| at + mark.len());
        start
            .filter(|&start| digits(start) > start)
            .map_or(at, digits)
    };
    after(
        after(digits(0), &["."]),
        &["e-", "e+", "E-", "E+", "e", "E"],
    )
}

/// The length of a piece of string, and whether a value follows it.
fn prose(text: &str) -> (usize, bool) {
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => {
                characters.next_if(|(_, next)| matches!(next, '"' | '\\' | '{'));
            }
            '"' | '{' => return (at + 1, character == '{'),
            '\n' | '\r' => return (at, false),
            _ => {}
        }
    }
    (text.len(), false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_in_a_string_are_code() {
        let texts: Vec<&str> = lexemes(r#"1.5e-3..a::b "x # {y.z} \" w" # c"#)
            .map(|l| l.text)
            .collect();
        let expected = [
            "1.5e-3",
            "..",
            "a",
            "::",
            "b",
            "\"x # {",
            "y",
            ".",
            "z",
            r#"} \" w""#,
            "# c",
        ];
        assert_eq!(texts, expected);
    }

    #[test]
    fn a_formula_is_put_on_one_line() {
        assert_eq!(
            one_line("f(\n  a,  # one\n  \"b  #\",\n)\n  + 2 mm"),
            "f(a, \"b  #\") + 2 mm"
        );
    }
}
