//! The rows of a `TOLERANCE` entity.

use kurbo::Affine;

use super::database::Database;
use super::dimstyle::{DimStyle, TEXT_HEIGHT};
use super::lettering;
use super::markup::{self, WALL};
use super::record::Record;

/// In letter heights, as are the widths of compartments.
pub(super) const ROW_HEIGHT: f64 = 2.0;
/// The room beside the text in a compartment.
const PADDING: f64 = 0.85;

/// The filled compartments of each row. A tolerance with no symbol before it follows a `""`.
pub(super) fn rows(database: &Database, entity: Record) -> Vec<Vec<String>> {
    let raw = entity.get(1).map_or("", |text| text.value);
    let lines = markup::formatted(raw, DimStyle::of(database, entity).font(), 1.0);
    let rows = lines.iter().map(|line| cells(&line.plain()));
    rows.filter(|cells| !cells.is_empty()).collect()
}

fn cells(line: &str) -> Vec<String> {
    let cells: Vec<&str> = line.split(WALL).map(str::trim).collect();
    let lacks_symbol = matches!(cells[..], ["", zone, ..] if zone.contains(char::is_numeric));
    let filled = cells.into_iter().filter(|cell| !cell.is_empty());
    let blank = lacks_symbol.then_some("");
    blank.into_iter().chain(filled).map(Into::into).collect()
}

/// From letter heights, counted from the middle of the first row's left wall, to the frame's block.
pub(super) fn place(database: &Database, entity: Record) -> Affine {
    let angle = entity.point(11).unwrap_or_default().to_vec2().angle();
    let height = DimStyle::of(database, entity).size(TEXT_HEIGHT);
    lettering::frame(entity.point(10).unwrap_or_default(), angle, height)
}

pub(super) fn cell_width(cell: &str) -> f64 {
    ROW_HEIGHT.max(lettering::width(cell) + PADDING)
}
