//! Turns a workbook's values into the text that its cells show, within the limits.

use std::ops::Range;

use calamine::{ExcelDateTime, ExcelDateTimeType};

use super::error::WorkbookError;
use super::number_format::NumberFormat;
use super::rich_text::{FontEffects, RichText};
use crate::base::limits::{SHEET_COLUMNS, WORKBOOK_BYTES, WORKBOOK_CELLS};
use crate::base::sheet::cell::{CellContent, trim};
use crate::base::sheet::merge::MergedArea;
use crate::base::sheet::number::parse_plain;
use crate::base::sheet::worksheet::Worksheet;

/// A row and a column, counted from 0.
pub(super) type CellPosition = (u32, u32);

#[derive(Debug, Clone, Default)]
pub(super) struct CellStyle {
    pub(super) format: std::rc::Rc<NumberFormat>,
    pub(super) font: FontEffects,
}

pub(super) enum SavedValue<'a> {
    /// A number that the cell's format has yet to show.
    Number(f64),
    Text(&'a RichText),
    /// Any value that comes with its text.
    Shown(&'a str, CellContent),
    /// A formula whose result was not saved.
    Uncalculated,
}

/// Takes the sheets one after another, and the cells of each in reading order.
pub(super) struct WorkbookBuilder<'a> {
    file: &'a str,
    finished: Vec<Worksheet>,
    current: Worksheet,
    merges: Vec<MergedArea>,
    /// Whether dates count from 1904, and not from 1900.
    pub(super) is_1904: bool,
    cells: usize,
    bytes: u64,
}

impl<'a> WorkbookBuilder<'a> {
    pub(super) fn new(file: &'a str) -> Self {
        Self {
            file,
            finished: Vec::new(),
            current: Worksheet::default(),
            merges: Vec::new(),
            is_1904: false,
            cells: 0,
            bytes: 0,
        }
    }

    pub(super) fn start_sheet(&mut self, name: &str, is_hidden: bool) {
        self.current = Worksheet::new(self.file, name, is_hidden);
    }

    pub(super) fn end_sheet(&mut self) -> Result<(), WorkbookError> {
        let mut worksheet = std::mem::take(&mut self.current);
        let merges = std::mem::take(&mut self.merges);
        let room = WORKBOOK_CELLS.saturating_sub(self.cells);
        let added = worksheet.finish(merges, room);
        self.cells += added.ok_or(WorkbookError::TooManyCells)?;
        self.finished.push(worksheet);
        // An empty sheet takes memory too.
        self.count(size_of::<Worksheet>())
    }

    pub(super) fn hide_row(&mut self, row: u32) {
        self.current.hidden_rows.insert(row);
    }

    pub(super) fn hide_columns(&mut self, columns: Range<u32>) {
        if self.current.hidden_columns.len() < SHEET_COLUMNS {
            self.current.hidden_columns.push(columns);
        }
    }

    pub(super) fn merge(&mut self, area: MergedArea) {
        self.merges.push(area);
    }

    pub(super) fn add(
        &mut self,
        position: CellPosition,
        value: SavedValue,
        style: &CellStyle,
    ) -> Result<(), WorkbookError> {
        let (text, content) = match value {
            SavedValue::Text(text) => return self.add_text(position, text, style),
            SavedValue::Number(serial) if style.format.is_date() => {
                (date_text(serial, self.is_1904), CellContent::Date)
            }
            SavedValue::Number(number) => {
                let shown = style.format.show(number);
                let content = content_of_number(trim(&shown.text), shown.has_hidden_digits);
                (shown.text, content)
            }
            SavedValue::Shown(text, content) => (text.into(), content),
            SavedValue::Uncalculated => ("=…".into(), CellContent::Formula),
        };
        if style.font.is_struck {
            return self.push(position, &text, CellContent::Struck);
        }
        self.push(position, &text, content)
    }

    fn add_text(
        &mut self,
        position: CellPosition,
        text: &RichText,
        style: &CellStyle,
    ) -> Result<(), WorkbookError> {
        let flat = text.flatten(style.font);
        if trim(&flat.kept).is_empty() {
            self.count(flat.kept.len())?;
            return self.push(position, &flat.struck, CellContent::Struck);
        }
        if !trim(&flat.struck).is_empty() {
            self.count(flat.struck.len())?;
            let (row, column) = position;
            let struck = trim(&flat.struck).into();
            self.current.struck_parts.push((row, column, struck));
        }
        let (before, after) = style.format.around_text();
        self.push(position, &(before + &flat.kept + &after), CellContent::Text)
    }

    fn push(
        &mut self,
        (row, column): CellPosition,
        text: &str,
        content: CellContent,
    ) -> Result<(), WorkbookError> {
        let before = self.current.text().len();
        let trimmed = trim(text);
        if !trimmed.is_empty() {
            let is_on_sheet = (column as usize) < SHEET_COLUMNS && (row as usize) < WORKBOOK_CELLS;
            if !is_on_sheet || !self.current.is_next(row, column) {
                return Err(WorkbookError::Damaged);
            }
            self.current.push(row, column, trimmed, content);
            self.cells += 1;
        }
        if self.cells > WORKBOOK_CELLS {
            return Err(WorkbookError::TooManyCells);
        }
        self.count(text.len().max(self.current.text().len() - before))
    }

    fn count(&mut self, bytes: usize) -> Result<(), WorkbookError> {
        self.bytes += bytes as u64;
        if self.bytes > WORKBOOK_BYTES {
            return Err(WorkbookError::TooLarge);
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Vec<Worksheet>, WorkbookError> {
        if self.finished.is_empty() {
            return Err(WorkbookError::Damaged);
        }
        Ok(self.finished)
    }
}

/// What a format has made of a number, going by the text that it shows.
fn content_of_number(text: &str, has_hidden_digits: bool) -> CellContent {
    if parse_plain(text).is_ok() {
        CellContent::Number { has_hidden_digits }
    } else {
        CellContent::Labelled { has_hidden_digits }
    }
}

fn date_text(serial: f64, is_1904: bool) -> String {
    /// The serial number of the last day that a spreadsheet can show.
    const LAST_DAY: f64 = 2_958_465.0;
    if !(0.0..=LAST_DAY).contains(&serial) {
        return "########".into();
    }
    match ExcelDateTime::new(serial, ExcelDateTimeType::DateTime, is_1904).to_ymd_hms_milli() {
        (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
        (.., hour, minute, _, _) if serial < 1.0 => format!("{hour:02}:{minute:02}"),
        (year, month, day, hour, minute, ..) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
        }
    }
}
