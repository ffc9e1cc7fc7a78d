//! Turning a workbook's values into the text of cells, within the limits.

use std::io::{Read, Seek};

use calamine::{Data, ExcelDateTime, Range, Reader, SheetType};

use super::error::WorkbookError;
use crate::base::limits::{SHEET_COLUMNS, WORKBOOK_BYTES, WORKBOOK_CELLS};
use crate::base::sheet::cell::{CellContent, trim};
use crate::base::sheet::worksheet::Worksheet;

/// A row and a column, counted from 0.
pub(super) type Position = (u32, u32);

/// What a cell's value does not tell about it.
#[derive(Clone, Copy)]
pub(super) enum CellHint {
    Percentage,
    Formula,
}

/// The sheets read so far.
pub(super) struct WorkbookBuilder<'a> {
    file: &'a str,
    worksheets: Vec<Worksheet>,
    cells: usize,
    bytes: u64,
}

impl<'a> WorkbookBuilder<'a> {
    pub(super) fn new(file: &'a str) -> Self {
        Self {
            file,
            worksheets: Vec::new(),
            cells: 0,
            bytes: 0,
        }
    }

    /// Starts the sheet that further cells go to.
    pub(super) fn start(&mut self, name: &str) {
        self.worksheets.push(Worksheet::new(self.file, name));
    }

    pub(super) fn add_range(
        &mut self,
        name: &str,
        values: &Range<Data>,
        hint_at: impl Fn(Position) -> Option<CellHint>,
    ) -> Result<(), WorkbookError> {
        self.start(name);
        let (top, left) = values.start().unwrap_or_default();
        values.cells().try_for_each(|(row, column, value)| {
            let position = (top + row as u32, left + column as u32);
            self.add(position, value, hint_at(position))
        })
    }

    pub(super) fn add(
        &mut self,
        (row, column): Position,
        value: &Data,
        hint: Option<CellHint>,
    ) -> Result<(), WorkbookError> {
        let (text, content) = cell_text(value, hint);
        let text = trim(&text);
        let Some(worksheet) = self.worksheets.last_mut().filter(|_| !text.is_empty()) else {
            return Ok(());
        };
        if !worksheet.is_next(row, column)
            || column as usize >= SHEET_COLUMNS
            || row as usize >= WORKBOOK_CELLS
        {
            return Err(WorkbookError::Damaged);
        }
        let before = worksheet.text().len();
        worksheet.push(row, column, text, content);
        self.bytes += (worksheet.text().len() - before) as u64;
        self.cells += 1;
        if self.bytes > WORKBOOK_BYTES {
            Err(WorkbookError::TooLarge)
        } else if self.cells > WORKBOOK_CELLS {
            Err(WorkbookError::TooManyCells)
        } else {
            Ok(())
        }
    }

    pub(super) fn finish(self) -> Result<Vec<Worksheet>, WorkbookError> {
        let worksheets = Some(self.worksheets).filter(|worksheets| !worksheets.is_empty());
        worksheets.ok_or(WorkbookError::Damaged)
    }
}

/// The names of the sheets that hold cells, and not a chart or a macro.
pub(super) fn worksheet_names<R: Read + Seek>(workbook: &impl Reader<R>) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter();
    let worksheets = sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet);
    worksheets.map(|sheet| sheet.name.clone()).collect()
}

fn cell_text(value: &Data, hint: Option<CellHint>) -> (String, CellContent) {
    match (value, hint) {
        (Data::Empty, Some(CellHint::Formula)) => ("=…".into(), CellContent::Formula),
        // As it is shown, and as a CSV export has it: neither 5 nor 0.05, but `5%`.
        (Data::Float(number), Some(CellHint::Percentage)) => {
            (format!("{}%", as_shown(number * 100.0)), CellContent::Text)
        }
        (Data::Float(number), _) => (as_shown(*number).to_string(), CellContent::Number),
        (Data::Int(number), _) => (number.to_string(), CellContent::Number),
        (Data::DateTime(moment), _) => (date_text(moment), CellContent::Date),
        (Data::DateTimeIso(text) | Data::DurationIso(text), _) => (text.clone(), CellContent::Date),
        (Data::Error(error), _) => (error.to_string(), CellContent::Error),
        (Data::String(_) | Data::Bool(_) | Data::Empty, _) => {
            (value.to_string(), CellContent::Text)
        }
    }
}

/// Rounds to the fifteen digits that spreadsheets show, so that `=0.1+0.2` reads as `0.3`.
fn as_shown(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

fn date_text(moment: &ExcelDateTime) -> String {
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
