//! The rows of a `TOLERANCE` entity.

use kurbo::{Affine, Point};

use crate::readers::dxf::database::Database;
use crate::readers::dxf::dimstyle::{DimStyle, TEXT_HEIGHT};
use crate::readers::dxf::lettering;
use crate::readers::dxf::markup::{self, WALL};
use crate::readers::dxf::record::Record;

/// In letter heights, as are the widths of compartments.
pub(super) const ROW_HEIGHT: f64 = 2.0;

/// One row of a frame.
pub(super) struct FrameRow {
    /// The compartments that are filled in.
    pub(super) cells: Vec<String>,
    /// Whether it shares its symbol with the row above, as in a composite frame.
    pub(super) lower: bool,
}

impl FrameRow {
    pub(super) fn text(&self) -> String {
        self.cells.join(" | ")
    }

    /// The middle of the last compartment in the frame of [`place`], for the row with this index.
    pub(super) fn anchor(&self, index: usize) -> Point {
        let widths = self.cells.iter().map(|cell| cell_width(cell));
        let last = widths.clone().next_back().unwrap_or_default();
        Point::new(widths.sum::<f64>() - last / 2.0, -ROW_HEIGHT * index as f64)
    }

    /// Whether the row only names a datum: `A`, `-A-` or the target `A1`.
    pub(super) fn is_datum_label(&self) -> bool {
        let [label] = self.cells.as_slice() else {
            return false;
        };
        let letters = label
            .trim_matches(['-', ' '])
            .trim_end_matches(|c: char| c.is_ascii_digit());
        let is_letter = |c: char| c.is_alphabetic() && c < '\u{2000}' && c != 'Ø';
        (1..=2).contains(&letters.chars().count()) && letters.chars().all(is_letter)
    }

    /// Whether the row is the height of a projected zone, which belongs to the row above.
    pub(super) fn is_projection(&self) -> bool {
        let allowed = |c| matches!(c, '0'..='9' | '.' | ',' | ' ' | '|' | 'Ⓟ');
        self.text().ends_with('Ⓟ') && self.text().chars().all(allowed)
    }
}

pub(super) fn rows(entity: Record) -> Vec<FrameRow> {
    let raw = entity.get(1).map_or("", |text| text.value);
    let mut rows: Vec<FrameRow> = Vec::new();
    for line in markup::formatted(raw, "", 1.0) {
        let line = line.plain();
        let filled = line
            .split(WALL)
            .map(str::trim)
            .filter(|cell| !cell.is_empty());
        let mut cells: Vec<String> = filled.map(Into::into).collect();
        let above = rows.last().and_then(|row| row.cells.first());
        let has_tolerance = line
            .split(WALL)
            .nth(1)
            .is_some_and(|cell| cell.contains(char::is_numeric));
        if let Some(symbol) = above.filter(|_| line.starts_with(WALL) && has_tolerance) {
            cells.insert(0, symbol.clone());
        }
        if !cells.is_empty() {
            rows.push(FrameRow {
                lower: cells.first() == above,
                cells,
            });
        }
    }
    rows
}

/// From letter heights, counted from the middle of the first row's left wall, to the frame's block.
pub(super) fn place(database: &Database, entity: Record) -> Affine {
    let angle = entity.point(11).unwrap_or_default().to_vec2().angle();
    let height = DimStyle::of(database, entity).size(TEXT_HEIGHT);
    lettering::frame(entity.point(10).unwrap_or_default(), angle, height)
}

pub(super) fn cell_width(cell: &str) -> f64 {
    ROW_HEIGHT.max(lettering::width(cell) + 0.85)
}
