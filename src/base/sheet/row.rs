//! The rows of a sheet, read one at a time.

use super::cell::{CellContent, FilledCell, RowId};
use super::columns::RowWriter;
use super::scanner::RowScanner;
use super::worksheet::Worksheet;
use super::{NumberError, Sheet, Storage, number};
use crate::base::source::Location;
use crate::base::units::Unit;

/// A cursor over the rows that are not blank. It reuses its buffers from row to row.
pub(crate) struct Rows<'a> {
    sheet: &'a Sheet,
    cursor: RowCursor<'a>,
}

enum RowCursor<'a> {
    Delimited(RowScanner<'a>),
    Worksheet(&'a Worksheet, std::slice::Iter<'a, RowId>),
    Columns(RowWriter<'a>),
}

impl<'a> Rows<'a> {
    pub(super) fn new(sheet: &'a Sheet, first: RowId) -> Self {
        let cursor = match &sheet.storage {
            Storage::Delimited(delimited) => RowCursor::Delimited(delimited.scan(first)),
            Storage::Worksheet(worksheet) => {
                RowCursor::Worksheet(worksheet, worksheet.rows_from(first).iter())
            }
            Storage::Columns(table) => RowCursor::Columns(RowWriter::new(table, first)),
        };
        Self { sheet, cursor }
    }

    #[inline]
    pub(crate) fn next_row(&mut self) -> Option<Row<'_>> {
        let (id, text, cells, scanner) = match &mut self.cursor {
            RowCursor::Delimited(scanner) => {
                // A text with a fault in any row was refused when it was opened.
                let id = scanner.advance().ok()??;
                (id, scanner.text(), scanner.cells(), Some(&*scanner))
            }
            RowCursor::Worksheet(worksheet, rows) => {
                let id = *rows.find(|&&id| worksheet.omits(id).is_none())?;
                (
                    id,
                    worksheet.text(),
                    worksheet.cells(id, rows.as_slice().first()),
                    None,
                )
            }
            RowCursor::Columns(writer) => {
                let id = writer.advance()?;
                (id, writer.text.as_str(), writer.cells.as_slice(), None)
            }
        };
        Some(Row {
            sheet: self.sheet,
            id,
            text,
            cells,
            scanner,
        })
    }
}

/// A row. In a file, it has at least one filled cell.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    sheet: &'a Sheet,
    id: RowId,
    text: &'a str,
    cells: &'a [FilledCell],
    /// What split it, if it is a row of delimited text.
    scanner: Option<&'a RowScanner<'a>>,
}

impl<'a> Row<'a> {
    pub(crate) fn id(&self) -> RowId {
        self.id
    }

    /// The number of columns up to the last filled cell.
    pub(crate) fn len(&self) -> usize {
        self.cells.last().map_or(0, |cell| cell.column as usize + 1)
    }

    /// The filled cells, with their columns.
    pub(crate) fn cells(self) -> impl Iterator<Item = (usize, &'a str)> {
        let cells = self.cells.iter();
        cells.map(move |cell| (cell.column as usize, self.slice(cell)))
    }

    /// A cell's text, without padding. It is empty past the end of the row.
    #[inline]
    pub(crate) fn text(&self, column: usize) -> &'a str {
        self.cell(column).map_or("", |cell| self.slice(cell))
    }

    /// A cell's number, or `None` if the cell is empty.
    #[inline]
    pub(crate) fn number(&self, column: usize) -> Result<Option<f64>, NumberError> {
        let Some(cell) = self.cell(column) else {
            return Ok(None);
        };
        let text = self.slice(cell);
        match cell.content {
            CellContent::Text => self.sheet.number(text).map(Some),
            CellContent::Number { .. } => number::parse_plain(text).map(Some),
            CellContent::Labelled { .. } => Err(NumberError::NotANumber),
            CellContent::Struck => Err(NumberError::Struck),
            CellContent::Date => Err(NumberError::Date),
            CellContent::Error => Err(NumberError::ErrorValue),
            CellContent::Formula => Err(NumberError::Uncalculated),
        }
    }

    /// A cell's number in a column of numbers in `unit`.
    ///
    /// The words that a number format adds are passed over, unless they name another unit.
    #[inline]
    pub(crate) fn number_in(&self, column: usize, unit: &Unit) -> Result<Option<f64>, NumberError> {
        let number = self.number(column);
        number.or_else(|error| self.labelled_number(column, unit).map(Some).ok_or(error))
    }

    #[cold]
    fn labelled_number(&self, column: usize, unit: &Unit) -> Option<f64> {
        let CellContent::Labelled { .. } = self.content(column)? else {
            return None;
        };
        let (number, label) = number::parse_labelled(self.text(column)).ok()?;
        let is_other_unit = !label.is_empty() && Unit::parse(label).is_ok_and(|own| own != *unit);
        (!is_other_unit).then_some(number)
    }

    /// Whether the cell's text has decimals that its number format does not show.
    pub(crate) fn has_hidden_digits(&self, column: usize) -> bool {
        match self.content(column) {
            Some(
                CellContent::Number { has_hidden_digits }
                | CellContent::Labelled { has_hidden_digits },
            ) => has_hidden_digits,
            _ => false,
        }
    }

    /// Whether the cell is merged with the one above it.
    pub(crate) fn continues_above(&self, column: usize) -> bool {
        self.cell(column).is_some_and(|cell| cell.continues_above)
    }

    /// How many columns the cell spans.
    pub(crate) fn width(&self, column: usize) -> usize {
        let worksheet = self.sheet.worksheet();
        worksheet.map_or(1, |worksheet| worksheet.width(self.id, column))
    }

    pub(crate) fn locate(&self, column: usize) -> Location {
        match &self.sheet.storage {
            Storage::Columns(table) => table.locate_in(self.id, self.text, self.cells, column),
            _ => self.sheet.locate_with(self.scanner, self.id, column),
        }
    }

    /// The texts that show how the sheet's author writes numbers.
    pub(super) fn typed_texts(self) -> impl Iterator<Item = &'a str> {
        let typed = self.cells.iter().filter(|c| c.content == CellContent::Text);
        typed.map(move |cell| self.slice(cell))
    }

    fn content(&self, column: usize) -> Option<CellContent> {
        Some(self.cell(column)?.content)
    }

    #[inline]
    fn cell(&self, column: usize) -> Option<&'a FilledCell> {
        let column_of = |cell: &FilledCell| cell.column as usize;
        // In a row without gaps, a cell's position is its column.
        let direct = self.cells.get(column).filter(|c| column_of(c) == column);
        direct.or_else(|| {
            let found = self.cells.binary_search_by_key(&column, column_of);
            self.cells.get(found.ok()?)
        })
    }

    #[inline]
    fn slice(&self, cell: &FilledCell) -> &'a str {
        self.text.get(cell.span.range()).unwrap_or_default()
    }
}
