//! One sheet of a workbook, held as the text of its filled cells.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{CellContent, FilledCell, RowId};
use super::merge::{MergeFiller, MergedArea};
use super::omission::OmissionReason;
use crate::base::source::{Location, Source};

/// What stands between the cells of a row, where a report shows it.
pub(super) const DIVIDER: &str = " │ ";

#[derive(Debug, Default)]
pub(super) struct Worksheet {
    pub(super) file: String,
    pub(super) name: Arc<str>,
    pub(super) is_hidden: bool,
    pub(super) hidden_rows: FxHashSet<u32>,
    pub(super) hidden_columns: Vec<Range<u32>>,
    /// The rows in which every cell is struck out.
    struck_rows: FxHashSet<u32>,
    /// The row, the column and the text of what is struck out in a cell that also has other text.
    pub(super) struck_parts: Vec<(u32, u32, String)>,
    /// The columns that each merged cell spans, by its first row and column.
    merged_columns: FxHashMap<(u32, u32), Range<u32>>,
    /// Every cell's text, with a carriage return after each row.
    text: String,
    cells: Vec<FilledCell>,
    rows: Vec<RowId>,
    /// The text with one line for each row, made when a cell is first located.
    shown: OnceLock<Arc<Source>>,
}

impl Worksheet {
    pub(super) fn new(file: &str, name: &str, is_hidden: bool) -> Self {
        Self {
            file: file.into(),
            name: name.into(),
            is_hidden,
            ..Self::default()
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
            continues_above: false,
        });
    }

    /// Applies the merges after the last cell. Gives the number of cells that they add, unless
    /// that is more than `room`.
    pub(super) fn finish(&mut self, merges: Vec<MergedArea>, room: usize) -> Option<usize> {
        let is_struck = |cell: &FilledCell| cell.content == CellContent::Struck;
        let struck = self
            .all_rows()
            .filter(|(_, cells)| cells.iter().all(is_struck));
        self.struck_rows = struck.map(|(row, _)| row.index).collect();
        if merges.is_empty() {
            return Some(0);
        }
        for MergedArea { rows, columns } in &merges {
            let first = (rows.start, columns.start);
            self.merged_columns.insert(first, columns.clone());
        }
        let mut filler = MergeFiller::new(merges);
        let mut rows = Vec::new();
        let mut cells = Vec::new();
        for (RowId { index, .. }, saved) in self.all_rows() {
            let start = cells.len() as u32;
            rows.push(RowId { index, start });
            cells.extend(filler.fill(index, saved));
            if cells.len() > self.cells.len() + room {
                return None;
            }
        }
        let added = cells.len().saturating_sub(self.cells.len());
        self.rows = rows;
        self.cells = cells;
        Some(added)
    }

    /// Why a row is left out, if it is.
    #[inline]
    pub(super) fn omits(&self, row: RowId) -> Option<OmissionReason> {
        if self.hidden_rows.contains(&row.index) {
            return Some(OmissionReason::HiddenRow);
        }
        let is_struck = self.struck_rows.contains(&row.index);
        is_struck.then_some(OmissionReason::Struck)
    }

    /// Every row with its cells, left out or not.
    pub(super) fn all_rows(&self) -> impl Iterator<Item = (RowId, &[FilledCell])> {
        let rows = self.rows.iter().enumerate();
        rows.map(|(position, &row)| (row, self.cells(row, self.rows.get(position + 1))))
    }

    /// The row with this index, or the next that is filled.
    pub(super) fn row(&self, index: u32) -> RowId {
        let rows = self.rows_from(RowId { index, start: 0 });
        rows.first().copied().unwrap_or_default()
    }

    /// How many columns the cell spans.
    pub(super) fn width(&self, row: RowId, column: usize) -> usize {
        let merged = self.merged_columns.get(&(row.index, column as u32));
        merged.map_or(1, ExactSizeIterator::len)
    }

    /// The texts of these cells, on one line.
    pub(super) fn line(&self, cells: &[FilledCell]) -> String {
        let texts = cells.iter().filter_map(|it| self.text.get(it.span.range()));
        texts.collect::<Vec<_>>().join(DIVIDER)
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
        let first = cells.iter().find(|cell| !cell.continues_above);
        let start = first.map_or(0, |cell| cell.span.start());
        let cell = cells.iter().find(|cell| cell.column as usize == column);
        shown.at(cell.map_or(start..start, |cell| cell.span.range()))
    }
}
