//! CSV and its relatives, read in place.

use std::sync::Arc;

use super::cell::RowId;
use super::scanner::{RowError, RowScanner};
use super::separator;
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
        let explain = |error| match error {
            RowError::UnclosedQuote(at) => Diagnostic::error("this quote is never closed")
                .at(self.source.at(at..at + 1))
                .with_help("end the cell with a quote, and double each quote inside it"),
            RowError::TooWide(at) => {
                Diagnostic::error(format!("the row has more than {SHEET_COLUMNS} columns"))
                    .at(self.source.at(at..at))
                    .with_help("put each row on a line of its own")
            }
        };
        while scanner.advance().map_err(explain)?.is_some() {}
        Ok(())
    }

    pub(super) fn scan(&self, first: RowId) -> RowScanner<'_> {
        RowScanner::new(self.source.text(), self.separator, first)
    }

    /// The cell as it is written, or the start of the row if the cell is empty.
    pub(super) fn locate(
        &self,
        at_row: Option<&RowScanner<'_>>,
        row: RowId,
        column: usize,
    ) -> Location {
        let scan_again = || {
            let mut scanner = self.scan(row);
            scanner.advance().ok().and_then(|_| scanner.written(column))
        };
        let written = at_row.map_or_else(scan_again, |scanner| scanner.written(column));
        let start = row.start as usize;
        self.source.at(written.unwrap_or(start..start))
    }
}
