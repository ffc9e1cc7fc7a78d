//! Turning a workbook's values into the text of cells, within the limits.

use std::io::{Read, Seek};

use calamine::{Data, ExcelDateTime, Range, Reader, SheetType};

use super::Refusal;
use crate::base::limits::{SHEET_COLUMNS, WORKBOOK_BYTES, WORKBOOK_CELLS};
use crate::base::sheet::grid::Grid;
use crate::base::sheet::row::Content;
use crate::base::sheet::trim;

/// A row and a column, counted from 0.
pub(super) type Position = (u32, u32);

/// What a cell's value does not tell about it.
#[derive(Clone, Copy)]
pub(super) enum Trait {
    Percentage,
    Formula,
}

/// The sheets read so far.
pub(super) struct Sheets<'a> {
    file: &'a str,
    grids: Vec<Grid>,
    cells: usize,
    bytes: u64,
}

impl<'a> Sheets<'a> {
    pub(super) fn new(file: &'a str) -> Self {
        Self {
            file,
            grids: Vec::new(),
            cells: 0,
            bytes: 0,
        }
    }

    /// Starts the sheet that further cells go to.
    pub(super) fn start(&mut self, name: &str) {
        self.grids.push(Grid::new(self.file, name));
    }

    pub(super) fn add_range(
        &mut self,
        name: &str,
        values: &Range<Data>,
        trait_at: impl Fn(Position) -> Option<Trait>,
    ) -> Result<(), Refusal> {
        self.start(name);
        let (top, left) = values.start().unwrap_or_default();
        values.cells().try_for_each(|(row, column, value)| {
            let position = (top + row as u32, left + column as u32);
            self.add(position, value, trait_at(position))
        })
    }

    pub(super) fn add(
        &mut self,
        (row, column): Position,
        value: &Data,
        special: Option<Trait>,
    ) -> Result<(), Refusal> {
        let (text, content) = spell(value, special);
        let text = trim(&text);
        let Some(grid) = self.grids.last_mut().filter(|_| !text.is_empty()) else {
            return Ok(());
        };
        if !grid.is_next(row, column)
            || column as usize >= SHEET_COLUMNS
            || row as usize >= WORKBOOK_CELLS
        {
            return Err(Refusal::Damaged);
        }
        let before = grid.text().len();
        grid.push(row, column, text, content);
        self.bytes += (grid.text().len() - before) as u64;
        self.cells += 1;
        if self.bytes > WORKBOOK_BYTES {
            Err(Refusal::TooLarge)
        } else if self.cells > WORKBOOK_CELLS {
            Err(Refusal::TooManyCells)
        } else {
            Ok(())
        }
    }

    pub(super) fn finish(self) -> Result<Vec<Grid>, Refusal> {
        let grids = Some(self.grids).filter(|grids| !grids.is_empty());
        grids.ok_or(Refusal::Damaged)
    }
}

/// The names of the sheets that hold cells, and not a chart or a macro.
pub(super) fn worksheet_names<R: Read + Seek>(workbook: &impl Reader<R>) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter();
    let worksheets = sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet);
    worksheets.map(|sheet| sheet.name.clone()).collect()
}

fn spell(value: &Data, special: Option<Trait>) -> (String, Content) {
    match (value, special) {
        (Data::Empty, Some(Trait::Formula)) => ("=…".into(), Content::Formula),
        // As it is shown, and as a CSV export has it: neither 5 nor 0.05, but `5%`.
        (Data::Float(number), Some(Trait::Percentage)) => {
            (format!("{}%", as_shown(number * 100.0)), Content::Text)
        }
        (Data::Float(number), _) => (as_shown(*number).to_string(), Content::Number),
        (Data::Int(number), _) => (number.to_string(), Content::Number),
        (Data::DateTime(moment), _) => (spell_date(moment), Content::Date),
        (Data::DateTimeIso(text) | Data::DurationIso(text), _) => (text.clone(), Content::Date),
        (Data::Error(error), _) => (error.to_string(), Content::Error),
        (Data::String(_) | Data::Bool(_) | Data::Empty, _) => (value.to_string(), Content::Text),
    }
}

/// Rounds to the fifteen digits that spreadsheets show, so that `=0.1+0.2` reads as `0.3`.
fn as_shown(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

fn spell_date(moment: &ExcelDateTime) -> String {
    /// The serial number of the last day that a spreadsheet can show.
    const LAST_DAY: f64 = 2_958_465.0;
    if !(0.0..=LAST_DAY).contains(&moment.as_f64()) {
        return "########".into();
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
        (.., hour, minute, _, _) if moment.as_f64() < 1.0 => format!("{hour:02}:{minute:02}"),
        (year, month, day, hour, minute, ..) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
        }
    }
}
