//! A sheet that a program hands over a column at a time. Its numbers are never read from text.

use std::fmt::Write;
use std::sync::Arc;

use super::cell::{CellContent, FilledCell, RowId, trim};
use super::worksheet::DIVIDER;
use crate::base::limits;
use crate::base::source::{CellAddress, Diagnostic, Location, Source};

/// One column of a table. A cell is its text if it has one, and otherwise its number.
#[derive(Debug, Clone)]
pub struct GivenColumn {
    /// As in a sheet, such as `ra [µm]`.
    pub heading: String,
    /// One for each row. NaN stands for no number.
    pub numbers: Vec<f64>,
    /// One for each row, or none at all.
    pub texts: Vec<String>,
}

impl GivenColumn {
    /// A cell's text, without padding. It is empty for a number.
    pub(crate) fn text(&self, row: usize) -> &str {
        self.texts.get(row).map_or("", |text| trim(text))
    }

    pub(crate) fn is_filled(&self, row: usize) -> bool {
        !self.numbers[row].is_nan() || !self.text(row).is_empty()
    }
}

/// Columns of one length. Unlike in a file, the header is not counted as a row, and a row may be empty.
#[derive(Debug)]
pub(crate) struct ColumnTable {
    pub(super) name: String,
    pub(crate) columns: Vec<GivenColumn>,
    pub(crate) rows: usize,
}

impl ColumnTable {
    /// The one row whose `start` is 0.
    pub(crate) const HEADER: RowId = RowId { index: 0, start: 0 };

    pub(crate) fn new(name: &str, columns: Vec<GivenColumn>) -> Result<Self, Diagnostic> {
        let error = |message: String| Diagnostic::error(message).in_file(name);
        let Some(first) = columns.first() else {
            let help = "give a column for each input, with a heading such as `ra [µm]`";
            return Err(error("the table has no columns".into()).with_help(help));
        };
        let rows = first.numbers.len();
        if let Some(other) = columns.iter().find(|it| it.numbers.len() != rows) {
            let message = format!(
                "the columns differ in length: `{}` has {rows}, and `{}` has {}",
                first.heading,
                other.heading,
                other.numbers.len()
            );
            return Err(error(message).with_help("fill the gaps with missing values"));
        }
        if let Some(at) = columns.iter().position(|it| trim(&it.heading).is_empty()) {
            let message = format!("column {} has no heading", at + 1);
            return Err(error(message).with_help("give it one, or leave it out"));
        }
        if rows > limits::KIND_ROWS {
            let message = format!("the table has more than {} rows", limits::KIND_ROWS);
            return Err(error(message).with_help("check it in parts"));
        }
        if columns.len() > limits::SHEET_COLUMNS {
            let message = format!("the table has more than {} columns", limits::SHEET_COLUMNS);
            return Err(error(message).with_help("give each feature a row, and not a column"));
        }
        Ok(Self {
            name: name.into(),
            columns,
            rows,
        })
    }

    /// The row at a position under the header.
    pub(crate) fn row(position: usize) -> RowId {
        RowId {
            index: position as u32,
            start: 1,
        }
    }

    pub(super) fn locate(&self, row: RowId, column: usize) -> Location {
        let mut writer = RowWriter::new(self, row);
        writer.advance();
        self.locate_in(row, &writer.text, &writer.cells, column)
    }

    /// A cell of a row that is in words already. Its heading stands in the place of a sheet's name.
    pub(super) fn locate_in(
        &self,
        row: RowId,
        text: &str,
        cells: &[FilledCell],
        column: usize,
    ) -> Location {
        let cell = cells.iter().find(|it| it.column as usize == column);
        let span = cell.map_or(0..0, |cell| cell.span.range());
        let heading = self.columns.get(column).map(|it| trim(&it.heading));
        Source::new(&self.name, text).at(span).in_cell(CellAddress {
            sheet: Some(Arc::from(heading.unwrap_or_default())),
            row: row.index,
            column: column as u32,
        })
    }
}

/// Puts one row after another into words, for the cells that are read or shown as text.
pub(super) struct RowWriter<'a> {
    table: &'a ColumnTable,
    next: RowId,
    pub(super) text: String,
    pub(super) cells: Vec<FilledCell>,
}

impl<'a> RowWriter<'a> {
    pub(super) fn new(table: &'a ColumnTable, first: RowId) -> Self {
        Self {
            table,
            next: first,
            text: String::new(),
            cells: Vec::new(),
        }
    }

    /// Moves to the next row, unless there is none.
    pub(super) fn advance(&mut self) -> Option<RowId> {
        const NUMBER: CellContent = CellContent::Number {
            has_hidden_digits: false,
        };
        let id = self.next;
        let row = id.index as usize;
        let is_header = id == ColumnTable::HEADER;
        if !is_header && row >= self.table.rows {
            return None;
        }
        self.text.clear();
        self.cells.clear();
        for (at, column) in self.table.columns.iter().enumerate() {
            if is_header {
                self.push(at, trim(&column.heading), CellContent::Text);
            } else if !column.text(row).is_empty() {
                self.push(at, column.text(row), CellContent::Text);
            } else if column.is_filled(row) {
                self.push(at, column.numbers[row], NUMBER);
            }
        }
        self.next = ColumnTable::row(if is_header { 0 } else { row + 1 });
        Some(id)
    }

    fn push(&mut self, column: usize, cell: impl std::fmt::Display, content: CellContent) {
        if !self.cells.is_empty() {
            self.text.push_str(DIVIDER);
        }
        let start = self.text.len();
        // Writing to a string cannot fail.
        write!(self.text, "{cell}").ok();
        self.cells.push(FilledCell {
            column: column as u32,
            span: (start..self.text.len()).into(),
            content,
            continues_above: false,
        });
    }
}
