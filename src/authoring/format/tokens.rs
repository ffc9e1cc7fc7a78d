//! A file as its tokens and the comments between them.

use std::borrow::Cow;
use std::sync::Arc;

use crate::base::source::{Diagnostic, Source};
use crate::language::syntax::{self, Token, TokenClass};

pub(super) struct TokenStream<'a> {
    pub(super) words: Vec<SpacedToken<'a>>,
    /// What follows the last token.
    pub(super) end: Gap<'a>,
}

/// A token in its standard spelling, with what stands before it.
pub(super) struct SpacedToken<'a> {
    pub(super) gap: Gap<'a>,
    pub(super) text: Cow<'a, str>,
    pub(super) token: Token,
}

/// What is kept of the text between two tokens.
#[derive(Default)]
pub(super) struct Gap<'a> {
    /// A comment on the line of the token before.
    pub(super) trailing: Option<&'a str>,
    /// The whole lines between: comments, and an empty one for each run of blank lines.
    pub(super) lines: Vec<&'a str>,
}

impl<'a> TokenStream<'a> {
    pub(super) fn read(source: &'a Arc<Source>) -> Result<Self, Diagnostic> {
        let mut tokens = syntax::tokens(source)?.into_iter().peekable();
        let mut words = Vec::new();
        let mut from = 0;
        while let Some(token) = tokens.next() {
            let written = source.slice(token.span);
            let closes = |next: &Token| matches!(source.slice(next.span), ")" | "]" | "}");
            // A comma at the end of a list belongs to the layout.
            if written == "," && tokens.peek().is_some_and(closes) {
                continue;
            }
            let between = source.slice((from..token.span.start()).into());
            words.push(SpacedToken {
                gap: Gap::read(between, from > 0, true),
                text: spelling(written, token.class),
                token,
            });
            from = token.span.end();
        }
        let rest = source.slice((from..source.text().len()).into());
        let end = Gap::read(rest, from > 0, false);
        Ok(Self { words, end })
    }

    /// Whether both have the same tokens, with the same comments between them.
    pub(super) fn has_same_content(&self, other: &Self) -> bool {
        let same = |(a, b): (&SpacedToken<'_>, &SpacedToken<'_>)| {
            a.token.class == b.token.class
                && a.text == b.text
                && a.gap.comments().eq(b.gap.comments())
        };
        self.words.len() == other.words.len()
            && self.words.iter().zip(&other.words).all(same)
            && self.end.comments().eq(other.end.comments())
    }
}

impl SpacedToken<'_> {
    pub(super) fn is_bare_number(&self) -> bool {
        self.token.class
            == TokenClass::Quantity {
                digits: self.text.len(),
            }
    }

    pub(super) fn has_unit(&self) -> bool {
        matches!(self.token.class, TokenClass::Quantity { digits } if digits < self.text.len())
    }
}

impl<'a> Gap<'a> {
    fn read(text: &'a str, follows_token: bool, leads_to_token: bool) -> Self {
        let comment = |line: &'a str| line.find('#').map(|at| line[at..].trim_end());
        let mut all = lines(text);
        let first = follows_token.then(|| all.next()).flatten();
        let mut lines: Vec<&str> = all.map(|line| comment(line).unwrap_or_default()).collect();
        // The next token's own indentation is not a blank line.
        if leads_to_token && !text.ends_with(['\n', '\r']) {
            lines.pop();
        }
        lines.dedup_by(|a, b| a.is_empty() && b.is_empty());
        Self {
            trailing: first.and_then(comment),
            lines,
        }
    }

    pub(super) fn comments(&self) -> impl Iterator<Item = &'a str> {
        let lines = self.lines.iter().copied().filter(|line| !line.is_empty());
        self.trailing.into_iter().chain(lines)
    }
}

fn spelling(written: &str, class: TokenClass) -> Cow<'_, str> {
    match class {
        TokenClass::Quantity { digits } => {
            let (number, unit) = written.split_at(digits);
            match unit.trim_start() {
                unit @ ("" | "°") => format!("{number}{unit}").into(),
                unit => format!("{number} {unit}").into(),
            }
        }
        // A value in a string may run over several lines.
        TokenClass::String if written.contains(['\n', '\r']) => {
            let lines: Vec<&str> = lines(written).map(str::trim_end).collect();
            lines.join("\n").into()
        }
        // `not in` and `list of` are one token each.
        TokenClass::Other if written.contains([' ', '\t']) => {
            let parts: Vec<&str> = written.split_whitespace().collect();
            parts.join(" ").into()
        }
        TokenClass::String | TokenClass::Other => written.into(),
    }
}

/// The lines of a text with any kind of line end.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive('\n').flat_map(|line| {
        let line = line
            .strip_suffix("\r\n")
            .or(line.strip_suffix(['\n', '\r']))
            .unwrap_or(line);
        line.split('\r')
    })
}
