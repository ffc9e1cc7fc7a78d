//! The file as groups, each a code and a value, and as records that start at each code 0.
//!
//! Values stay in the text until they are asked for.

use std::ops::Range;
use std::sync::Arc;

use kurbo::Point;

use super::cut_short;
use crate::base::limits;
use crate::base::source::{Diagnostic, Source, Span};

/// Every group of a file, up to its `EOF`.
pub(super) struct Groups<'a> {
    text: &'a str,
    entries: Vec<RawGroup>,
}

#[derive(Clone, Copy)]
struct RawGroup {
    code: i16,
    value: Span,
}

impl<'a> Groups<'a> {
    pub(super) fn split(source: &'a Arc<Source>) -> Result<Self, Diagnostic> {
        let text = source.text();
        let mut lines = Lines {
            text: text.as_bytes(),
            at: text.len() - text.trim_start().len(),
        };
        let mut entries = Vec::new();
        while let Some(line) = lines.next() {
            let written = source.slice(line.clone().into()).trim_ascii();
            let value = lines.next().map(Span::from);
            let (code, value) = match (written.parse(), value) {
                (Ok(code), Some(value)) => (code, value),
                (Err(_), _) if entries.is_empty() => return Err(not_dxf().at(source.at(line))),
                (Err(_), Some(_)) => return Err(not_a_code(written).at(source.at(line))),
                (_, None) => break,
            };
            if code == 0 && source.slice(value).trim_end_matches(['\x1a', '\0']).trim() == "EOF" {
                return Ok(Self { text, entries });
            }
            if entries.len() == limits::DXF_GROUPS {
                let limit = limits::DXF_GROUPS;
                return Err(
                    Diagnostic::error(format!("the file has more than {limit} groups"))
                        .with_help("export each sheet as a file of its own")
                        .at(source.at(line)),
                );
            }
            entries.push(RawGroup { code, value });
        }
        let end = text.trim_end().len();
        let error = if end == 0 { not_dxf() } else { cut_short() };
        Err(error.at(source.at(end..end)))
    }

    pub(super) fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let text = self.text;
        let records = self.entries.chunk_by(|_, next| next.code != 0);
        records.map(move |entries| Record { text, entries })
    }
}

fn not_dxf() -> Diagnostic {
    Diagnostic::error("this is not a DXF file: it does not start with a group code")
        .with_help("export the drawing from the CAD system as DXF")
}

fn not_a_code(written: &str) -> Diagnostic {
    let found = match written.chars().take(40).collect::<String>() {
        start if start.is_empty() => "an empty line".into(),
        start => format!("`{start}`"),
    };
    Diagnostic::error(format!("expected a group code, found {found}"))
        .with_help("a line is missing or extra before this one; export the drawing again")
}

/// The ranges of a text's lines, whichever way they end.
struct Lines<'a> {
    text: &'a [u8],
    at: usize,
}

impl Iterator for Lines<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let rest = self.text.get(self.at..).filter(|rest| !rest.is_empty())?;
        // Lines are so short that a plain loop beats a vectorised search.
        let length = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
        let line = self.at..self.at + length.unwrap_or(rest.len());
        self.at = line.end
            + match self.text.get(line.end..) {
                // What converting Windows line ends a second time leaves.
                Some([b'\r', b'\r', b'\n', ..]) => 3,
                Some([b'\r', b'\n', ..]) => 2,
                _ => 1,
            };
        Some(line)
    }
}

/// A code and its value.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub(super) code: i16,
    pub(super) value: &'a str,
    pub(super) span: Span,
}

impl Group<'_> {
    pub(super) fn number(self) -> Option<f64> {
        let value = self.value.trim_ascii();
        // Some exporters follow the decimal comma of the system that they run on.
        let number = value.parse().or_else(|_| value.replace(',', ".").parse());
        number.ok().filter(|number: &f64| number.is_finite())
    }
}

/// An entity, a table entry or an object, or a part of one.
#[derive(Clone, Copy, Default)]
pub(super) struct Record<'a> {
    text: &'a str,
    entries: &'a [RawGroup],
}

impl<'a> Record<'a> {
    pub(super) fn groups(self) -> impl DoubleEndedIterator<Item = Group<'a>> {
        self.entries.iter().map(move |entry| self.group(entry))
    }

    fn group(self, entry: &RawGroup) -> Group<'a> {
        Group {
            code: entry.code,
            value: self.text.get(entry.value.range()).unwrap_or_default(),
            span: entry.value,
        }
    }

    /// The value of the first group, such as `LINE`.
    pub(super) fn kind(self) -> &'a str {
        self.groups()
            .next()
            .map_or("", |first| first.value.trim_ascii())
    }

    /// The place of the first group.
    pub(super) fn span(self) -> Span {
        self.entries
            .first()
            .map(|first| first.value)
            .unwrap_or_default()
    }

    /// How many bytes of the file the record takes.
    pub(super) fn size(self) -> usize {
        self.entries
            .last()
            .map_or(0, |last| last.value.end() - self.span().start())
    }

    pub(super) fn get(self, code: i16) -> Option<Group<'a>> {
        let entry = self.entries.iter().find(|entry| entry.code == code)?;
        Some(self.group(entry))
    }

    pub(super) fn all(self, code: i16) -> impl Iterator<Item = Group<'a>> {
        self.groups().filter(move |group| group.code == code)
    }

    /// A name or a handle; empty if there is none.
    pub(super) fn name(self, code: i16) -> &'a str {
        self.get(code).map_or("", |group| group.value.trim_ascii())
    }

    pub(super) fn number(self, code: i16) -> Option<f64> {
        self.get(code)?.number()
    }

    /// A whole number or a set of flags; 0 if there is none.
    pub(super) fn integer(self, code: i16) -> i32 {
        self.number(code).unwrap_or_default() as i32
    }

    /// An angle stored in degrees, in radians; 0 if there is none.
    pub(super) fn angle(self, code: i16) -> f64 {
        self.number(code).unwrap_or_default().to_radians()
    }

    /// The point whose x has this code.
    pub(super) fn point(self, code: i16) -> Option<Point> {
        Some(Point::new(
            self.number(code)?,
            self.number(code + 10).unwrap_or_default(),
        ))
    }

    /// Every point whose x has this code.
    pub(super) fn points(self, code: i16) -> impl Iterator<Item = Point> {
        self.parts(code).filter_map(move |part| part.point(code))
    }

    /// The parts that each start at a group with this code.
    pub(super) fn parts(self, code: i16) -> impl Iterator<Item = Self> {
        let entries = self.from(code).entries;
        let parts = entries.chunk_by(move |_, next| next.code != code);
        parts.map(move |entries| Self { entries, ..self })
    }

    /// The groups before the first with this code.
    pub(super) fn before(self, code: i16) -> Self {
        self.split(code).0
    }

    /// The first group with this code, and all that follow it.
    pub(super) fn from(self, code: i16) -> Self {
        self.split(code).1
    }

    fn split(self, code: i16) -> (Self, Self) {
        let at = self.entries.iter().position(|entry| entry.code == code);
        let (before, from) = self.entries.split_at(at.unwrap_or(self.entries.len()));
        (
            Self {
                entries: before,
                ..self
            },
            Self {
                entries: from,
                ..self
            },
        )
    }

    /// The first group that should hold a number and does not.
    pub(super) fn damaged(self) -> Option<Group<'a>> {
        self.groups().find(|group| {
            matches!(group.code, 10..=79 | 140..=149 | 179 | 210..=239 | 270..=279 | 1040 | 1070)
                && group.number().is_none()
        })
    }
}
