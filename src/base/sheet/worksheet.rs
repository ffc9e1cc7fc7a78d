//! One sheet of a workbook, held as the text of its filled cells.

use std::sync::{Arc, OnceLock};

use super::cell::{CellContent, FilledCell, RowId};
use crate::base::source::{Location, Source};

/// What stands between the cells of a row, where a report shows it.
const DIVIDER: &str = " │ ";

#[derive(Debug)]
pub(super) struct Worksheet {
    pub(super) file: String,
    pub(super) name: Arc<str>,
    /// Every cell's text, with a carriage return after each row.
    text: String,
    cells: Vec<FilledCell>,
    rows: Vec<RowId>,
    /// The text with one line for each row, made when a cell is first located.
    shown: OnceLock<Arc<Source>>,
}

impl Worksheet {
    pub(super) fn new(file: &str, name: &str) -> Self {
        Self {
            file: file.into(),
            name: name.into(),
            text: String::new(),
            cells: Vec::new(),
            rows: Vec::new(),
            shown: OnceLock::new(),
        }
    }

    /// Whether a cell at this place comes after all that were added.
    pub(super) fn is_next(&self, row: u32, column: u32) -> bool {
        let last = self.rows.last().zip(self.cells.last());
        last.is_none_or(|(id, cell)| (id.index, cell.column) < (row, column))
    }

    /// Adds a filled cell after all the others.
    pub(super) fn push(&mut self, row: u32, column: u32, text: &str, content: CellContent) {
        let last = self.rows.last().map(|id| id.index);
        if last == Some(row) {
            self.text.push_str(DIVIDER);
        } else {
            let breaks = row.saturating_sub(last.unwrap_or(0)) as usize;
            self.text.extend(std::iter::repeat_n('\r', breaks));
            self.rows.push(RowId {
                index: row,
                start: self.cells.len() as u32,
            });
        }
        let start = self.text.len();
        if text.contains('\r') {
            self.text += &text.replace("\r\n", "\n").replace('\r', "\n");
        } else {
            self.text += text;
        }
        self.cells.push(FilledCell {
            column,
            span: (start..self.text.len()).into(),
            content,
        });
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn rows_from(&self, first: RowId) -> &[RowId] {
        let skipped = self.rows.partition_point(|&row| row < first);
        self.rows.get(skipped..).unwrap_or_default()
    }

    /// The cells of `row`, given the row after it.
    pub(super) fn cells(&self, row: RowId, next: Option<&RowId>) -> &[FilledCell] {
        let end = next.map_or(self.cells.len(), |next| next.start as usize);
        self.cells.get(row.start as usize..end).unwrap_or_default()
    }

    /// The cell's text, or the start of the row if the cell is empty.
    pub(super) fn locate(&self, row: RowId, column: usize) -> Location {
        let shown = self.shown.get_or_init(|| {
            Source::new(&self.file, self.text.replace('\n', " ").replace('\r', "\n"))
        });
        let cells = self.cells(row, self.rows_from(row).get(1));
        let start = cells.first().map_or(0, |cell| cell.span.start());
        let cell = cells.iter().find(|cell| cell.column as usize == column);
        shown.at(cell.map_or(start..start, |cell| cell.span.range()))
    }
}
