//! CSV and its relatives, read in place.

use std::ops::Range;
use std::sync::Arc;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::row::{Cell, Content, RowId};
use super::{is_padding, separator, trim};
use crate::base::limits::SHEET_COLUMNS;
use crate::base::source::{Diagnostic, Location, Source};

/// A delimited text in which every row can be read.
#[derive(Debug)]
pub(super) struct Delimited {
    pub(super) source: Arc<Source>,
    pub(super) separator: u8,
    pub(super) first: RowId,
}

impl Delimited {
    pub(super) fn new(source: Arc<Source>) -> Result<Self, Diagnostic> {
        let text = source.text();
        if separator::is_markup(text) {
            return Err(
                Diagnostic::error("the file is a web page or XML, not a sheet")
                    .in_file(source.name())
                    .with_help("open it in a spreadsheet, and save it as XLSX or CSV"),
            );
        }
        let (separator, first) = separator::declared(text)
            .unwrap_or_else(|| (separator::detect(text), RowId::default()));
        let delimited = Self {
            source,
            separator,
            first,
        };
        delimited.validate()?;
        Ok(delimited)
    }

    fn validate(&self) -> Result<(), Diagnostic> {
        // Only a quote or a very long line can be at fault, and most large files have neither.
        let bytes = self.source.text().as_bytes();
        let mut blocks = bytes.chunks_exact(SHEET_COLUMNS / 2);
        if memchr::memchr(b'"', bytes).is_none()
            && blocks.all(|block| memchr::memchr2(b'\n', b'\r', block).is_some())
        {
            return Ok(());
        }
        let mut scanner = self.scan(self.first);
        let explain = |fault| match fault {
            Fault::UnclosedQuote(at) => Diagnostic::error("this quote is never closed")
                .at(self.source.at(at..at + 1))
                .with_help("end the cell with a quote, and double each quote inside it"),
            Fault::TooWide(at) => {
                Diagnostic::error(format!("the row has more than {SHEET_COLUMNS} columns"))
                    .at(self.source.at(at..at))
                    .with_help("put each row on a line of its own")
            }
        };
        while scanner.advance().map_err(explain)?.is_some() {}
        Ok(())
    }

    pub(super) fn scan(&self, first: RowId) -> Scanner<'_> {
        Scanner::new(self.source.text(), self.separator, first)
    }

    /// The cell as it is written, or the start of the row if the cell is empty.
    pub(super) fn locate(
        &self,
        at_row: Option<&Scanner<'_>>,
        row: RowId,
        column: usize,
    ) -> Location {
        let anew = || {
            let mut scanner = self.scan(row);
            scanner.advance().ok().and_then(|_| scanner.written(column))
        };
        let written = at_row.map_or_else(anew, |scanner| scanner.written(column));
        let start = row.start as usize;
        self.source.at(written.unwrap_or(start..start))
    }
}

/// Why a row cannot be read, with the offset of the place.
#[derive(Debug)]
pub(super) enum Fault {
    UnclosedQuote(usize),
    TooWide(usize),
}

/// Splits rows into cells. A row without quotes is not copied.
pub(super) struct Scanner<'a> {
    text: &'a str,
    separator: u8,
    next: RowId,
    cells: Vec<Cell>,
    /// Made when the first quote turns up.
    reader: Option<Box<Reader>>,
    /// The cells of a row with quotes, without those quotes. Empty for any other row.
    unquoted: String,
    /// Where each cell of a row with quotes stands in the text.
    places: Vec<Range<usize>>,
    field: Vec<u8>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, separator: u8, first: RowId) -> Self {
        Self {
            text,
            separator,
            next: first,
            cells: Vec::new(),
            reader: None,
            unquoted: String::new(),
            places: Vec::new(),
            field: Vec::new(),
        }
    }

    /// The filled cells of the current row.
    pub(super) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The text that the spans of the cells refer to.
    pub(super) fn text(&self) -> &str {
        if self.unquoted.is_empty() {
            self.text
        } else {
            &self.unquoted
        }
    }

    /// Where a filled cell of the current row is written, with its quotes.
    pub(super) fn written(&self, column: usize) -> Option<Range<usize>> {
        let cell = self.cells.iter().find(|c| c.column as usize == column)?;
        let place = self.places.get(column).cloned();
        Some(place.unwrap_or(cell.span.range()))
    }

    /// Moves to the next row that is not blank.
    pub(super) fn advance(&mut self) -> Result<Option<RowId>, Fault> {
        while (self.next.start as usize) < self.text.len() {
            let row = self.next;
            let start = row.start as usize;
            self.unquoted.clear();
            self.places.clear();
            let end = match self.split_plain(start)? {
                Some(end) => end,
                None => self.split_quoted(start)?,
            };
            let is_crlf = self.text.as_bytes().get(end..end + 2) == Some(b"\r\n");
            self.next = RowId {
                index: row.index + 1,
                start: (end + 1 + usize::from(is_crlf)) as u32,
            };
            if !self.cells.is_empty() {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    /// Splits the row at `start` and returns its end, or gives up if it has a quote.
    fn split_plain(&mut self, start: usize) -> Result<Option<usize>, Fault> {
        self.cells.clear();
        let bytes = self.text.as_bytes();
        let rest = bytes.get(start..).unwrap_or_default();
        let end = start + memchr::memchr3(b'\n', b'\r', b'"', rest).unwrap_or(rest.len());
        if bytes.get(end) == Some(&b'"') {
            return Ok(None);
        }
        let line = bytes.get(start..end).unwrap_or_default();
        let mut at = start;
        for (column, field) in line.split(|&byte| byte == self.separator).enumerate() {
            if column == SHEET_COLUMNS {
                return Err(Fault::TooWide(start));
            }
            self.cells
                .extend(cell(self.text, column, at..at + field.len()));
            at += field.len() + 1;
        }
        Ok(Some(end))
    }

    /// Splits the row at `start`, which may run over several lines, and returns its end.
    fn split_quoted(&mut self, start: usize) -> Result<usize, Fault> {
        let mut at = start;
        for column in 0..SHEET_COLUMNS {
            let from = self.unquoted.len();
            let place = self.read_field(at)?;
            let span = from..self.unquoted.len();
            self.cells.extend(cell(&self.unquoted, column, span));
            let end = place.end;
            self.places.push(place);
            if self.text.as_bytes().get(end) != Some(&self.separator) {
                return Ok(end);
            }
            at = end + 1;
        }
        Err(Fault::TooWide(start))
    }

    /// Adds the field at `at` to the unquoted text, and returns its place.
    fn read_field(&mut self, at: usize) -> Result<Range<usize>, Fault> {
        let separator = self.separator;
        let ends_field = |c: char| c == char::from(separator) || c == '\n' || c == '\r';
        // A quote after padding still opens a quoted cell, as in `1, "a, b"`.
        let rest = self.text.get(at..).unwrap_or_default();
        let rest = rest.trim_start_matches(|c| is_padding(c) && !ends_field(c));
        let start = self.text.len() - rest.len();
        if !rest.starts_with('"') {
            let field = rest.split(ends_field).next().unwrap_or_default();
            self.unquoted.push_str(field);
            return Ok(start..start + field.len());
        }

        let build = || Box::new(ReaderBuilder::new().delimiter(separator).build());
        let reader = self.reader.get_or_insert_with(build);
        reader.reset();
        self.field.clear();
        let (mut length, mut buffer) = (0, [0; 64]);
        while let Some(input @ [_, ..]) = rest.as_bytes().get(length..) {
            let (result, read, written) = reader.read_field(input, &mut buffer);
            self.field.extend(buffer.iter().take(written));
            length += read;
            if let ReadFieldResult::Field { .. } = result {
                length -= 1;
                break;
            }
        }
        if !is_closed(rest.get(..length).unwrap_or_default()) {
            return Err(Fault::UnclosedQuote(start));
        }
        self.unquoted
            .push_str(&String::from_utf8_lossy(&self.field));
        Ok(start..start + length)
    }
}

/// Whether a field that starts with a quote closes it, and has not run on to a later cell's quote.
fn is_closed(field: &str) -> bool {
    let quotes = field.bytes().filter(|&byte| byte == b'"').count();
    quotes % 2 == 0 && (trim(field).ends_with('"') || !field.contains(['\n', '\r']))
}

/// The cell at `span` of `text`, without its padding, unless it is empty.
#[inline]
fn cell(text: &str, column: usize, mut span: Range<usize>) -> Option<Cell> {
    let bytes = text.as_bytes().get(span.clone())?;
    if !(bytes.first()?.is_ascii_graphic() && bytes.last()?.is_ascii_graphic()) {
        let rest = text.get(span.clone())?.trim_start_matches(is_padding);
        span.start = span.end - rest.len();
        span.end = span.start + trim(rest).len();
    }
    (!span.is_empty()).then(|| Cell {
        column: column as u32,
        span: span.into(),
        content: Content::Text,
    })
}
