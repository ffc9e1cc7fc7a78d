//! Merged cells, each of which holds for all its rows.

use std::collections::BTreeMap;
use std::ops::Range;

use super::cell::FilledCell;

#[derive(Debug, Clone)]
pub(super) struct MergedArea {
    pub(super) rows: Range<u32>,
    pub(super) columns: Range<u32>,
}

impl MergedArea {
    /// From the rows and columns of its first and last cells.
    pub(super) fn new(first: (u32, u32), last: (u32, u32)) -> Self {
        Self {
            rows: first.0..last.0.saturating_add(1),
            columns: first.1..last.1.saturating_add(1),
        }
    }
}

/// Goes down a sheet, and repeats each merged cell in the rows that it spans.
pub(super) struct MergeFiller {
    /// The areas further down, the topmost last.
    below: Vec<MergedArea>,
    /// The areas that reach the current row, by their first columns, each with its cell.
    open: BTreeMap<u32, (MergedArea, FilledCell)>,
}

impl MergeFiller {
    pub(super) fn new(mut areas: Vec<MergedArea>) -> Self {
        areas.sort_by_key(|area| std::cmp::Reverse(area.rows.start));
        Self {
            below: areas,
            open: BTreeMap::new(),
        }
    }

    /// The cells that a row shows, given those that are saved for it.
    pub(super) fn fill(&mut self, row: u32, saved: &[FilledCell]) -> Vec<FilledCell> {
        self.open.retain(|_, (area, _)| area.rows.contains(&row));
        while let Some(area) = self.below.pop_if(|area| area.rows.start <= row) {
            let first = saved.binary_search_by_key(&area.columns.start, |cell| cell.column);
            let first = first.ok().and_then(|position| saved.get(position));
            if let Some(&cell) = first.filter(|_| area.rows.start == row) {
                self.open.insert(area.columns.start, (area, cell));
            }
        }
        let is_covered = |cell: &FilledCell| {
            let nearest = self.open.range(..=cell.column).next_back();
            nearest.is_some_and(|(_, (area, _))| area.columns.contains(&cell.column))
        };
        let merged = self.open.values().map(|(area, cell)| FilledCell {
            continues_above: area.rows.start < row,
            ..*cell
        });
        let own = saved.iter().copied().filter(|cell| !is_covered(cell));
        let mut cells: Vec<FilledCell> = own.chain(merged).collect();
        cells.sort_by_key(|cell| cell.column);
        cells
    }
}
