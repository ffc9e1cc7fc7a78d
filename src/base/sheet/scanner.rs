//! Splits the rows of a delimited text into cells.

use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::cell::{CellContent, FilledCell, RowId, is_padding, trim};
use crate::base::limits::SHEET_COLUMNS;

/// Why a row cannot be read, with the offset of the place.
#[derive(Debug)]
pub(super) enum RowError {
    UnclosedQuote(usize),
    TooWide(usize),
}

/// Splits rows into cells. A row without quotes is not copied.
pub(super) struct RowScanner<'a> {
    text: &'a str,
    separator: u8,
    next: RowId,
    cells: Vec<FilledCell>,
    /// Made when the first quote turns up.
    reader: Option<Box<Reader>>,
    /// The cells of a row with quotes, without those quotes. Empty for any other row.
    unquoted: String,
    /// Where each cell of a row with quotes stands in the text.
    places: Vec<Range<usize>>,
    field: Vec<u8>,
}

impl<'a> RowScanner<'a> {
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
    pub(super) fn cells(&self) -> &[FilledCell] {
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
    pub(super) fn advance(&mut self) -> Result<Option<RowId>, RowError> {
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
    fn split_plain(&mut self, start: usize) -> Result<Option<usize>, RowError> {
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
                return Err(RowError::TooWide(start));
            }
            self.cells
                .extend(cell(self.text, column, at..at + field.len()));
            at += field.len() + 1;
        }
        Ok(Some(end))
    }

    /// Splits the row at `start`, which may run over several lines, and returns its end.
    fn split_quoted(&mut self, start: usize) -> Result<usize, RowError> {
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
        Err(RowError::TooWide(start))
    }

    /// Adds the field at `at` to the unquoted text, and returns its place.
    fn read_field(&mut self, at: usize) -> Result<Range<usize>, RowError> {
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
        let mut length = 0;
        let mut buffer = [0; 64];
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
            return Err(RowError::UnclosedQuote(start));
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
fn cell(text: &str, column: usize, mut span: Range<usize>) -> Option<FilledCell> {
    let bytes = text.as_bytes().get(span.clone())?;
    if !(bytes.first()?.is_ascii_graphic() && bytes.last()?.is_ascii_graphic()) {
        let rest = text.get(span.clone())?.trim_start_matches(is_padding);
        span.start = span.end - rest.len();
        span.end = span.start + trim(rest).len();
    }
    (!span.is_empty()).then(|| FilledCell {
        column: column as u32,
        span: span.into(),
        content: CellContent::Text,
        continues_above: false,
    })
}
