//! OpenDocument spreadsheets.
//!
//! A few bytes of ODS can repeat a cell a billion times, and calamine lays out every one of them.
//! So the content is surveyed first, which also finds the percentages and the unsaved results.

use std::io::{BufReader, Cursor};

use calamine::{Ods, OdsError, Reader};
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use zip::ZipArchive;

use super::builder::{CellHint, Position, WorkbookBuilder};
use super::error::WorkbookError;
use crate::base::limits::WORKBOOK_CELLS;

pub(super) fn read(bytes: &[u8], builder: &mut WorkbookBuilder) -> Result<(), WorkbookError> {
    let tables = survey(bytes)?;
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(|error| match error {
        OdsError::Password => WorkbookError::Encrypted,
        _ => WorkbookError::Damaged,
    })?;
    for (name, table) in workbook.sheet_names().iter().zip(tables) {
        let values = workbook.worksheet_range(name)?;
        // A range leaves out the formulas without a result that lie at its edges.
        let values = match table.extent {
            (0, _) | (_, 0) => values,
            (rows, columns) => {
                let mut whole = calamine::Range::new((0, 0), (rows - 1, columns - 1));
                let (top, left) = values.start().unwrap_or_default();
                for (row, column, value) in values.used_cells() {
                    whole.set_value((top + row as u32, left + column as u32), value.clone());
                }
                whole
            }
        };
        builder.add_range(name, &values, |at| table.hints.get(&at).copied())?;
    }
    Ok(())
}

#[derive(Default)]
struct TableSurvey {
    /// The number of rows and of columns up to the last filled cell.
    extent: (u32, u32),
    hints: FxHashMap<Position, CellHint>,
}

impl TableSurvey {
    fn area(&self) -> u64 {
        u64::from(self.extent.0) * u64::from(self.extent.1)
    }
}

fn survey(bytes: &[u8]) -> Result<Vec<TableSurvey>, WorkbookError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml")?));
    let mut tables = Vec::<TableSurvey>::new();
    let mut buffer = Vec::new();
    let mut rows = 0..0;
    let mut columns = 0..0;
    let mut earlier_area = 0;
    loop {
        buffer.clear();
        let element = match xml.read_event_into(&mut buffer)? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => return Ok(tables),
            _ => continue,
        };
        match element.name().as_ref() {
            "table:table" => {
                earlier_area += tables.last().map_or(0, TableSurvey::area);
                tables.push(TableSurvey::default());
                rows = 0..0;
            }
            "table:table-row" => {
                rows = repeated(&element, "table:number-rows-repeated", rows.end)?;
                columns = 0..0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns = repeated(&element, "table:number-columns-repeated", columns.end)?;
                let hint = match attribute(&element, "office:value-type")?.as_deref() {
                    Some("percentage") => Some(CellHint::Percentage),
                    Some(_) => None,
                    None if attribute(&element, "table:formula")?.is_some() => {
                        Some(CellHint::Formula)
                    }
                    None if attribute(&element, "office:value")?.is_some() => None,
                    None => continue,
                };
                let table = tables.last_mut().ok_or(WorkbookError::Damaged)?;
                table.extent = (rows.end, table.extent.1.max(columns.end));
                if table.area().saturating_add(earlier_area) > WORKBOOK_CELLS as u64 {
                    return Err(WorkbookError::TooManyCells);
                }
                if let Some(hint) = hint {
                    for row in rows.clone() {
                        let cells = columns.clone().map(|column| ((row, column), hint));
                        table.hints.extend(cells);
                    }
                }
            }
            _ => {}
        }
    }
}

/// The rows or columns that an element stands for, from `start` on.
fn repeated(
    element: &BytesStart,
    key: &str,
    start: u32,
) -> Result<std::ops::Range<u32>, WorkbookError> {
    let count = attribute(element, key)?.map_or(Ok(1), |count| count.parse())?;
    Ok(start..start.saturating_add(count))
}

fn attribute(element: &BytesStart, key: &str) -> Result<Option<String>, WorkbookError> {
    let attribute = element.try_get_attribute(key)?;
    Ok(attribute.map(|attribute| attribute.value.into_owned()))
}
