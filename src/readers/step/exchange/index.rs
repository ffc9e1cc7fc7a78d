//! The one pass over a whole file: where each instance stands, and of which entities it is.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;
use memchr::{memchr, memmem};
use rustc_hash::FxBuildHasher;

use super::{EXPORT_AGAIN, Id};
use crate::base::limits::NESTING;
use crate::base::source::{Diagnostic, Source, Span};

const OPENING: &str = "ISO-10303-21";
const CLOSING: &str = "END-ISO-10303-21";

#[derive(Default)]
pub(super) struct Index {
    /// Sorted by id.
    entries: Vec<Entry>,
    /// A complex instance is listed under each of its entities.
    entities: IndexMap<String, Vec<Id>, FxBuildHasher>,
    pub(super) schema: Span,
}

struct Entry {
    id: Id,
    span: Span,
    first_entity: usize,
}

impl Index {
    pub(super) fn of(source: &Arc<Source>) -> Result<Self, Diagnostic> {
        let mut scanner = Scanner {
            source,
            bytes: source.text().as_bytes(),
            at: 0,
            word: String::new(),
        };
        if scanner.skip_blanks().is_err() || scanner.word() != OPENING {
            return Err(Diagnostic::error(format!(
                "the file does not begin with `{OPENING}`, as a STEP file does"
            ))
            .in_file(source.name())
            .with_help("export the model as STEP AP242, in the plain text form `.stp`"));
        }
        scanner.skip_statement(0, None)?;

        let mut index = Self::default();
        let mut in_data = false;
        loop {
            let first = scanner.skip_blanks()?;
            let start = scanner.at;
            if in_data && first == b'#' {
                index.add(&mut scanner)?;
                continue;
            }
            let keyword = scanner.word().to_owned();
            scanner.skip_statement(start, None)?;
            match (keyword.as_str(), in_data) {
                (CLOSING, _) => break,
                ("DATA", _) => in_data = true,
                ("ENDSEC", _) => in_data = false,
                ("FILE_SCHEMA", false) => index.schema = (start..scanner.at).into(),
                (_, true) => {
                    return Err(
                        scanner.damaged(start, "an instance does not begin with its number")
                    );
                }
                // Edition 3 lists `#1=<other.stp>` before the data.
                _ if first == b'#' && !scanner.since(start).contains(&b'<') => {
                    return Err(
                        scanner.damaged(start, "an instance stands outside the `DATA` section")
                    );
                }
                _ => {}
            }
        }
        if let Some(offset) = memmem::find(scanner.rest(), b"ISO-10303-21;") {
            return Err(scanner.damaged(
                scanner.at + offset,
                "a second STEP file follows the end of the first",
            ));
        }

        index.entries.sort_by_key(|entry| entry.id);
        match index.entries.array_windows().find(|[a, b]| a.id == b.id) {
            Some([_, again]) => Err(scanner.damaged(
                again.span.start(),
                &format!("`{}` is defined twice", again.id),
            )),
            None => Ok(index),
        }
    }

    fn add(&mut self, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        let start = scanner.at;
        scanner.at += 1;
        let number = scanner.word().parse();
        let (Ok(number), b'=') = (number, scanner.skip_blanks()?) else {
            return Err(
                scanner.damaged(start, "an instance does not begin with its number and `=`")
            );
        };
        scanner.at += 1;
        let id = Id(number);

        let mut first_entity = None;
        let mut note = |name: &str| {
            let entity = self.entities.get_index_of(name);
            let entity =
                entity.unwrap_or_else(|| self.entities.insert_full(name.to_owned(), Vec::new()).0);
            if let Some((_, ids)) = self.entities.get_index_mut(entity) {
                ids.push(id);
            }
            first_entity.get_or_insert(entity);
        };
        if scanner.skip_blanks()? == b'(' {
            scanner.skip_statement(start, Some(&mut note))?;
        } else {
            note(scanner.word());
            if scanner.skip_blanks()? != b'(' {
                return Err(scanner.damaged(start, &format!("`{id}` is not well formed")));
            }
            scanner.skip_statement(start, None)?;
        }
        let first_entity =
            first_entity.ok_or_else(|| scanner.damaged(start, &format!("`{id}` is empty")))?;
        self.entries.push(Entry {
            id,
            span: (start..scanner.at).into(),
            first_entity,
        });
        Ok(())
    }

    fn entry(&self, id: Id) -> Option<&Entry> {
        self.entries.get(
            self.entries
                .binary_search_by_key(&id, |entry| entry.id)
                .ok()?,
        )
    }

    pub(super) fn span(&self, id: Id) -> Option<Span> {
        self.entry(id).map(|entry| entry.span)
    }

    pub(super) fn first_entity(&self, id: Id) -> Option<&str> {
        let (name, _) = self.entities.get_index(self.entry(id)?.first_entity)?;
        Some(name)
    }

    pub(super) fn select(&self, wanted: impl Fn(&str) -> bool) -> Vec<Id> {
        let lists = self.entities.iter().filter(|(name, _)| wanted(name));
        let mut ids: Vec<Id> = lists.flat_map(|(_, ids)| ids).copied().collect();
        ids.sort_by_cached_key(|&id| self.span(id));
        ids.dedup();
        ids
    }
}

struct Scanner<'a> {
    source: &'a Arc<Source>,
    bytes: &'a [u8],
    at: usize,
    word: String,
}

impl Scanner<'_> {
    fn rest(&self) -> &[u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    fn since(&self, start: usize) -> &[u8] {
        self.bytes.get(start..self.at).unwrap_or_default()
    }

    /// Moves past spaces and comments, and gives the byte after them.
    fn skip_blanks(&mut self) -> Result<u8, Diagnostic> {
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
    fn word(&mut self) -> &str {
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
    fn skip_statement(
        &mut self,
        start: usize,
        mut entity: Option<&mut dyn FnMut(&str)>,
    ) -> Result<(), Diagnostic> {
        let mut depth = 0_usize;
        let mut closed = false;
        loop {
            let names = depth == 1 && entity.is_some();
            let stops = |&byte: &u8| {
                matches!(byte, b'(' | b')' | b'\'' | b'/' | b';' | b'=' | b'<' | 0)
                    || names && byte.is_ascii_alphabetic()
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
                    entity.iter_mut().for_each(|entity| entity(self.word()));
                    continue;
                }
                // A doubled apostrophe reads here as two strings, which end where the one does.
                [b'\'', ref inside @ ..] => {
                    self.at += memchr(b'\'', inside).ok_or_else(|| self.cut_short(start))? + 1
                }
                [b'<', ref inside @ ..] if depth == 0 && !closed => {
                    self.at += memchr(b'>', inside).ok_or_else(|| self.cut_short(start))? + 1;
                }
                [b'(', ..] if depth == NESTING => {
                    return Err(
                        self.damaged(start, &format!("brackets nest more than {NESTING} deep"))
                    );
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
                    return Err(self.damaged(
                        start,
                        "a bracket, a quote or a `;` is missing from this entry",
                    ));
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

    fn damaged(&self, start: usize, why: &str) -> Diagnostic {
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
