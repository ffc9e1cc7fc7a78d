//! Sheets: rows of cells, from delimited text, a workbook or columns in memory.

mod cell;
mod columns;
mod delimited;
mod heading;
mod merge;
mod number;
mod omission;
mod row;
mod scanner;
mod separator;
#[cfg(test)]
mod tests;
mod workbook;
mod worksheet;

use std::sync::{Arc, OnceLock};

pub(crate) use self::cell::RowId;
pub(crate) use self::columns::ColumnTable;
pub use self::columns::GivenColumn;
use self::delimited::Delimited;
pub(crate) use self::heading::Heading;
use self::number::DecimalConvention;
pub(crate) use self::number::NumberError;
pub(crate) use self::omission::{Omission, OmissionReason};
pub(crate) use self::row::{Row, Rows};
use self::scanner::RowScanner;
use self::worksheet::Worksheet;
use crate::base::limits;
use crate::base::source::{CellAddress, Diagnostic, Location, decode};

/// Opens a CSV, TSV, XLSX, XLS or ODS file, whatever its name says. There is at least one sheet.
pub(crate) fn open(name: &str, bytes: Vec<u8>) -> Result<Vec<Sheet>, Diagnostic> {
    if workbook::is_workbook(&bytes) {
        let worksheets = workbook::read(name, &bytes)?;
        let sheet = |worksheet| Sheet::new(Storage::Worksheet(Box::new(worksheet)), None);
        return Ok(worksheets.into_iter().map(sheet).collect());
    }
    let decoded = decode(name, bytes)?;
    let storage = Storage::Delimited(Delimited::new(decoded.source)?);
    Ok(vec![Sheet::new(storage, decoded.warning)])
}

/// A delimited text, one sheet of a workbook, or a table of columns. Columns count from 0.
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
    Worksheet(Box<Worksheet>),
    Columns(Arc<ColumnTable>),
}

impl Sheet {
    fn new(storage: Storage, warning: Option<Diagnostic>) -> Self {
        Self {
            storage,
            warning,
            convention: OnceLock::new(),
        }
    }

    pub(crate) fn of_columns(table: Arc<ColumnTable>) -> Self {
        Self::new(Storage::Columns(table), None)
    }

    fn worksheet(&self) -> Option<&Worksheet> {
        match &self.storage {
            Storage::Delimited(_) | Storage::Columns(_) => None,
            Storage::Worksheet(worksheet) => Some(worksheet),
        }
    }

    /// The name on the sheet's tab. A delimited text has none.
    pub(crate) fn name(&self) -> Option<&str> {
        Some(&self.worksheet()?.name)
    }

    pub(crate) fn is_hidden(&self) -> bool {
        self.worksheet().is_some_and(|sheet| sheet.is_hidden)
    }

    pub(crate) fn hides_column(&self, column: usize) -> bool {
        let mut hidden = self
            .worksheet()
            .into_iter()
            .flat_map(|it| &it.hidden_columns);
        hidden.any(|columns| columns.contains(&(column as u32)))
    }

    /// Makes `rows` give the hidden rows too.
    pub(crate) fn unhide_rows(&mut self) {
        if let Storage::Worksheet(worksheet) = &mut self.storage {
            worksheet.hidden_rows.clear();
        }
    }

    /// The hidden rows and the struck-out texts, which `rows` leaves out.
    pub(crate) fn omissions(&self) -> Vec<Omission> {
        let Some(worksheet) = self.worksheet() else {
            return Vec::new();
        };
        let rows = worksheet.all_rows().filter_map(|(row, cells)| {
            Some(Omission {
                reason: worksheet.omits(row)?,
                text: worksheet.line(cells),
                location: self.locate(row, cells.first()?.column as usize),
            })
        });
        let parts = worksheet
            .struck_parts
            .iter()
            .map(|(row, column, text)| Omission {
                reason: OmissionReason::Struck,
                text: text.clone(),
                location: self.locate(worksheet.row(*row), *column as usize),
            });
        rows.chain(parts).collect()
    }

    /// The whole sheet as an omission, if it is hidden and not empty.
    pub(crate) fn as_omission(&self) -> Option<Omission> {
        let worksheet = self.worksheet().filter(|sheet| sheet.is_hidden)?;
        let (row, cells) = worksheet.all_rows().next()?;
        Some(Omission {
            reason: OmissionReason::HiddenSheet,
            text: worksheet.name.to_string(),
            location: self.locate(row, cells.first()?.column as usize),
        })
    }

    /// The name of the file that holds the sheet.
    pub(crate) fn file(&self) -> &str {
        match &self.storage {
            Storage::Delimited(delimited) => delimited.source.name(),
            Storage::Worksheet(worksheet) => &worksheet.file,
            Storage::Columns(table) => &table.name,
        }
    }

    /// What was guessed or left out in opening the sheet, which the user should be told.
    pub(crate) fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Omission::warnings(&self.omissions());
        warnings.extend(self.warning.clone());
        warnings
    }

    /// The rows that are not blank, hidden or struck out.
    pub(crate) fn rows(&self) -> Rows<'_> {
        self.rows_from(match &self.storage {
            Storage::Delimited(delimited) => delimited.first,
            Storage::Worksheet(_) => RowId::default(),
            Storage::Columns(_) => ColumnTable::HEADER,
        })
    }

    /// The same rows, starting with `first`.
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
        let commas_separate = match &self.storage {
            Storage::Delimited(delimited) => delimited.separator == b',',
            Storage::Worksheet(_) => false,
            // A program writes a decimal point, as a comma-separated file does.
            Storage::Columns(_) => true,
        };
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
            Storage::Columns(table) => return table.locate(row, column),
        };
        location.in_cell(CellAddress {
            sheet,
            row: row.index,
            column: column as u32,
        })
    }
}
