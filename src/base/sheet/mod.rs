//! Sheets: rows of cells, from delimited text or from a workbook.

mod cell;
mod delimited;
mod heading;
mod number;
mod row;
mod scanner;
mod separator;
#[cfg(test)]
mod tests;
mod workbook;
mod worksheet;

use std::sync::{Arc, OnceLock};

pub(crate) use self::cell::RowId;
use self::delimited::Delimited;
pub(crate) use self::heading::Heading;
use self::number::DecimalConvention;
pub(crate) use self::number::NumberError;
pub(crate) use self::row::{Row, Rows};
use self::scanner::RowScanner;
use self::worksheet::Worksheet;
use crate::base::limits;
use crate::base::source::{CellAddress, Diagnostic, Location, decode};

/// Opens a CSV, TSV, XLSX, XLS or ODS file, whatever its name says. There is at least one sheet.
pub(crate) fn open(name: &str, bytes: Vec<u8>) -> Result<Vec<Sheet>, Diagnostic> {
    if workbook::is_workbook(&bytes) {
        let worksheets = workbook::read(name, &bytes)?;
        let sheet = |worksheet| Sheet::new(Storage::Worksheet(worksheet), None);
        return Ok(worksheets.into_iter().map(sheet).collect());
    }
    let decoded = decode(name, bytes)?;
    let storage = Storage::Delimited(Delimited::new(decoded.source)?);
    Ok(vec![Sheet::new(storage, decoded.warning)])
}

/// A delimited text, or one sheet of a workbook. Columns count from 0.
#[derive(Debug)]
pub(crate) struct Sheet {
    storage: Storage,
    warning: Option<Diagnostic>,
    /// Worked out when the first number turns up that can be read in two ways.
    convention: OnceLock<DecimalConvention>,
}

#[derive(Debug)]
enum Storage {
    Delimited(Delimited),
    Worksheet(Worksheet),
}

impl Sheet {
    fn new(storage: Storage, warning: Option<Diagnostic>) -> Self {
        Self {
            storage,
            warning,
            convention: OnceLock::new(),
        }
    }

    /// The name on the sheet's tab. A delimited text has none.
    pub(crate) fn name(&self) -> Option<&str> {
        match &self.storage {
            Storage::Delimited(_) => None,
            Storage::Worksheet(worksheet) => Some(&worksheet.name),
        }
    }

    /// The name of the file that holds the sheet.
    pub(crate) fn file(&self) -> &str {
        match &self.storage {
            Storage::Delimited(delimited) => delimited.source.name(),
            Storage::Worksheet(worksheet) => &worksheet.file,
        }
    }

    /// What was guessed in opening the sheet, which the user should be told.
    pub(crate) fn warning(&self) -> Option<&Diagnostic> {
        self.warning.as_ref()
    }

    /// The rows that are not blank.
    pub(crate) fn rows(&self) -> Rows<'_> {
        self.rows_from(match &self.storage {
            Storage::Delimited(delimited) => delimited.first,
            Storage::Worksheet(_) => RowId::default(),
        })
    }

    /// The rows that are not blank, starting with `first`.
    pub(crate) fn rows_from(&self, first: RowId) -> Rows<'_> {
        Rows::new(self, first)
    }

    /// The first row near the top with the highest total score, unless all rows score 0.
    pub(crate) fn find_header(&self, score: impl Fn(&str) -> usize) -> Option<RowId> {
        let mut rows = self.rows();
        let mut best = None;
        let mut best_total = 0;
        for _ in 0..limits::HEADER_ROWS {
            let Some(row) = rows.next_row() else { break };
            let total = row.cells().map(|(_, text)| score(text)).sum();
            if total > best_total {
                best = Some(row.id());
                best_total = total;
            }
        }
        best
    }

    /// Reads a number as this sheet writes them, such as the `1,6` of `1,6 µm`.
    #[inline]
    pub(crate) fn number(&self, text: &str) -> Result<f64, NumberError> {
        number::parse(text, || *self.convention.get_or_init(|| self.survey()))
    }

    fn survey(&self) -> DecimalConvention {
        let commas_separate = matches!(&self.storage, Storage::Delimited(d) if d.separator == b',');
        let mut convention = DecimalConvention::new(commas_separate);
        let mut rows = self.rows();
        while let Some(row) = rows.next_row().filter(|_| !convention.has_seen_enough()) {
            for text in row.typed_texts() {
                convention.observe(text);
            }
        }
        convention
    }

    /// The place of a cell, filled or not.
    pub(crate) fn locate(&self, row: RowId, column: usize) -> Location {
        self.locate_with(None, row, column)
    }

    /// Pass a scanner that is already at the row, so that the row is not split again.
    fn locate_with(&self, scanner: Option<&RowScanner<'_>>, row: RowId, column: usize) -> Location {
        let (location, sheet) = match &self.storage {
            Storage::Delimited(delimited) => (delimited.locate(scanner, row, column), None),
            Storage::Worksheet(worksheet) => (
                worksheet.locate(row, column),
                Some(Arc::clone(&worksheet.name)),
            ),
        };
        location.in_cell(CellAddress {
            sheet,
            row: row.index,
            column: column as u32,
        })
    }
}
