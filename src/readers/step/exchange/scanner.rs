//! Finding the ends of statements, without parsing them.

use std::ops::Range;
use std::sync::Arc;

use memchr::{memchr, memmem};

use super::error::EXPORT_AGAIN;
use crate::base::limits::NESTING;
use crate::base::source::{Diagnostic, Source};

pub(super) const CLOSING: &str = "END-ISO-10303-21";

pub(super) struct StatementScanner<'a> {
    source: &'a Arc<Source>,
    bytes: &'a [u8],
    /// The offset of the next byte.
    pub(super) at: usize,
    word: String,
}

impl<'a> StatementScanner<'a> {
    pub(super) fn new(source: &'a Arc<Source>) -> Self {
        Self {
            source,
            bytes: source.text().as_bytes(),
            at: 0,
            word: String::new(),
        }
    }

    pub(super) fn rest(&self) -> &[u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    pub(super) fn since(&self, start: usize) -> &[u8] {
        self.bytes.get(start..self.at).unwrap_or_default()
    }

    /// Moves past spaces and comments, and gives the byte after them.
    pub(super) fn skip_blanks(&mut self) -> Result<u8, Diagnostic> {
        loop {
            match *self.rest() {
                [] => return Err(self.cut_short(self.at)),
                [b'/', b'*', ..] => self.skip_comment()?,
                [byte, ..] if byte.is_ascii_whitespace() => self.at += 1,
                [byte, ..] => return Ok(byte),
            }
        }
    }

    fn skip_comment(&mut self) -> Result<(), Diagnostic> {
        let inside = self.rest().get(2..).unwrap_or_default();
        self.at +=
            memmem::find(inside, b"*/").ok_or_else(|| self.cut_short(self.at))? + "/**/".len();
        Ok(())
    }

    /// Reads a keyword or a number, in capitals. A line may break anywhere, even here.
    pub(super) fn word(&mut self) -> &str {
        self.word.clear();
        while let Some(&byte) = self.bytes.get(self.at) {
            match byte {
                b'A'..=b'Z' | b'a'..=b'z' | b'0'..=b'9' | b'_' | b'-' | b'!' => {
                    self.word.push(char::from(byte.to_ascii_uppercase()));
                }
                b'\r' | b'\n' => {}
                _ => break,
            }
            self.at += 1;
        }
        &self.word
    }

    /// Moves past the next `;`. For a complex instance, `entity` is told each name in it.
    pub(super) fn skip_statement(
        &mut self,
        start: usize,
        mut entity: Option<&mut dyn FnMut(&str)>,
    ) -> Result<(), Diagnostic> {
        let mut depth = 0_usize;
        let mut closed = false;
        loop {
            let wants_names = depth == 1 && entity.is_some();
            let stops = |&byte: &u8| {
                matches!(byte, b'(' | b')' | b'\'' | b'/' | b';' | b'=' | b'<' | 0)
                    || wants_names && byte.is_ascii_alphabetic()
            };
            self.at += self
                .rest()
                .iter()
                .position(stops)
                .ok_or_else(|| self.cut_short(start))?;
            match *self.rest() {
                [b'/', b'*', ..] => {
                    self.skip_comment()?;
                    continue;
                }
                [b'A'..=b'Z' | b'a'..=b'z', ..] => {
                    let name = self.word();
                    if let Some(entity) = &mut entity {
                        entity(name);
                    }
                    continue;
                }
                // A doubled apostrophe reads here as two strings, which end where the one does.
                [b'\'', ref inside @ ..] => {
                    self.at += memchr(b'\'', inside).ok_or_else(|| self.cut_short(start))? + 1;
                }
                [b'<', ref inside @ ..] if depth == 0 && !closed => {
                    self.at += memchr(b'>', inside).ok_or_else(|| self.cut_short(start))? + 1;
                }
                [b'(', ..] if depth == NESTING => {
                    let why = format!("brackets nest more than {NESTING} deep");
                    return Err(self.damaged(start, &why));
                }
                [b'(', ..] if !closed => depth += 1,
                [b')', ..] if depth > 0 => {
                    depth -= 1;
                    closed = depth == 0;
                }
                [b';', ..] if depth == 0 => {
                    self.at += 1;
                    return Ok(());
                }
                [b'/' | b'=', ..] if depth == 0 && !closed => {}
                _ => {
                    let why = "a bracket, a quote or a `;` is missing from this entry";
                    return Err(self.damaged(start, why));
                }
            }
            self.at += 1;
        }
    }

    /// The character at `offset`, or the last one.
    fn character(&self, offset: usize) -> Range<usize> {
        let text = self.source.text();
        let start = text.floor_char_boundary(offset.min(text.len().saturating_sub(1)));
        start..text.ceil_char_boundary(start + 1)
    }

    pub(super) fn damaged(&self, start: usize, why: &str) -> Diagnostic {
        Diagnostic::error(why)
            .at(self.source.at(self.character(start)))
            .with_help(EXPORT_AGAIN)
    }

    fn cut_short(&self, start: usize) -> Diagnostic {
        if memmem::find(self.rest(), b"END-ISO-10303-21;").is_some() {
            return self.damaged(start, "a string or a comment is never closed");
        }
        Diagnostic::error(format!(
            "the file is cut short: it ends before `{CLOSING};`"
        ))
        .at(self.source.at(self.character(start)))
        .with_help("copy or export it again")
    }
}
