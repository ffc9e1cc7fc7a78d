//! The rows of a sheet, lent one at a time.

use super::delimited::Scanner;
use super::grid::Grid;
use super::{Body, NumberError, Sheet, number};
use crate::base::source::{Location, Span};

/// Finds a row again in the sheet that it came from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RowId {
    /// Counted from 0, with the blank rows.
    pub(super) index: u32,
    /// The row's first byte in a delimited text, or its first cell in a grid.
    pub(super) start: u32,
}

impl RowId {
    /// The number that a spreadsheet shows beside the row.
    pub(crate) fn number(self) -> usize {
        self.index as usize + 1
    }
}

/// A cell that is not empty.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cell {
    pub(super) column: u32,
    pub(super) span: Span,
    pub(super) content: Content,
}

/// What a cell's text stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// What somebody typed.
    Text,
    /// A workbook's number, written with a decimal point.
    Number,
    Date,
    Error,
    /// A formula whose result was not saved.
    Formula,
}

/// A cursor over the rows that are not blank. It reuses its buffers from row to row.
pub(crate) struct Rows<'a> {
    sheet: &'a Sheet,
    cursor: Cursor<'a>,
}

enum Cursor<'a> {
    Delimited(Scanner<'a>),
    Grid(&'a Grid, std::slice::Iter<'a, RowId>),
}

impl<'a> Rows<'a> {
    pub(super) fn new(sheet: &'a Sheet, first: RowId) -> Self {
        let cursor = match &sheet.body {
            Body::Delimited(delimited) => Cursor::Delimited(delimited.scan(first)),
            Body::Grid(grid) => Cursor::Grid(grid, grid.rows_from(first).iter()),
        };
        Self { sheet, cursor }
    }

    #[inline]
    pub(crate) fn next_row(&mut self) -> Option<Row<'_>> {
        let (id, text, cells, scanner) = match &mut self.cursor {
            Cursor::Delimited(scanner) => {
                // A text with a fault in any row was refused when it was opened.
                let id = scanner.advance().ok()??;
                (id, scanner.text(), scanner.cells(), Some(&*scanner))
            }
            Cursor::Grid(grid, rows) => {
                let id = *rows.next()?;
                (
                    id,
                    grid.text(),
                    grid.cells(id, rows.as_slice().first()),
                    None,
                )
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

/// A row with at least one filled cell.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    sheet: &'a Sheet,
    id: RowId,
    text: &'a str,
    cells: &'a [Cell],
    /// What split it, if it is a row of delimited text.
    scanner: Option<&'a Scanner<'a>>,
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
            Content::Text => self.sheet.number(text).map(Some),
            Content::Number => number::parse_plain(text).map(Some),
            Content::Date => Err(NumberError::Date),
            Content::Error => Err(NumberError::ErrorValue),
            Content::Formula => Err(NumberError::Uncalculated),
        }
    }

    pub(crate) fn locate(&self, column: usize) -> Location {
        self.sheet.locate_with(self.scanner, self.id, column)
    }

    /// The texts that show how the sheet's author writes numbers.
    pub(super) fn typed_texts(self) -> impl Iterator<Item = &'a str> {
        let typed = self.cells.iter().filter(|c| c.content == Content::Text);
        typed.map(move |cell| self.slice(cell))
    }

    #[inline]
    fn cell(&self, column: usize) -> Option<&'a Cell> {
        let column_of = |cell: &Cell| cell.column as usize;
        // In a row without gaps, a cell's position is its column.
        let direct = self.cells.get(column).filter(|c| column_of(c) == column);
        direct.or_else(|| {
            let found = self.cells.binary_search_by_key(&column, column_of);
            self.cells.get(found.ok()?)
        })
    }

    #[inline]
    fn slice(&self, cell: &Cell) -> &'a str {
        self.text.get(cell.span.range()).unwrap_or_default()
    }
}
