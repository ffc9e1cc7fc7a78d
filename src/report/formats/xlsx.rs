//! The report as a workbook: the entries, and then a sheet with the outcome and the rulesets.

use std::borrow::Cow;
use std::io::{self, Write};

use rust_xlsxwriter::{
    Color, DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError,
};

use super::columns::{COLUMNS, CellValue};
use super::entry::ReportEntry;
use super::style::safe;
use super::text::outcome_word;
use super::{Options, Renderer, Run};
use crate::base::limits;
use crate::report::{Detail, Report, Selection};

const HEADER_FILL: Color = Color::RGB(0xE7_E9EC);
const BLOCKING_FILL: Color = Color::RGB(0xFC_E4E1);

pub(super) struct Xlsx {
    options: Options,
    /// Each sheet of entries, with the number of rows under its header.
    sheets: Vec<(Worksheet, u32)>,
    rows_per_sheet: u32,
    blocking: Format,
}

impl Xlsx {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            sheets: Vec::new(),
            rows_per_sheet: limits::XLSX_ROWS - 1,
            blocking: Format::new().set_background_color(BLOCKING_FILL),
        }
    }

    fn add(&mut self, entry: &ReportEntry<'_>) -> Result<(), XlsxError> {
        let (sheet, row) = match self.sheets.last_mut() {
            Some(last) if last.1 < self.rows_per_sheet => last,
            _ => self
                .sheets
                .push_mut((entry_sheet(self.sheets.len() + 1)?, 0)),
        };
        *row += 1;
        for (at, column) in (0..).zip(&COLUMNS) {
            match (column.cell)(entry, self.options) {
                CellValue::Empty => continue,
                CellValue::Text(text) => sheet.write_string(*row, at, truncated(&text)),
                CellValue::Number(number) => sheet.write_number(*row, at, number),
                CellValue::Bool(holds) => sheet.write_boolean(*row, at, holds),
            }?;
            if column.heading == "verdict" && entry.blocks(self.options.deny_warnings) {
                sheet.set_cell_format(*row, at, &self.blocking)?;
            }
        }
        Ok(())
    }

    fn add_all<'a>(
        &mut self,
        entries: impl Iterator<Item = ReportEntry<'a>>,
    ) -> Result<(), XlsxError> {
        for entry in entries {
            self.add(&entry)?;
        }
        Ok(())
    }

    fn add_drawing(&mut self, report: &Report) -> Result<(), XlsxError> {
        self.add_all(ReportEntry::of_drawing(report))?;
        for feature in report.select(Selection::listed(self.options.all, Detail::Checks)) {
            self.add_all(ReportEntry::of_feature(report.file(), &feature))?;
        }
        Ok(())
    }

    fn save(&mut self, run: &Run) -> Result<Vec<u8>, XlsxError> {
        self.add_all(ReportEntry::of_run(run))?;
        let mut workbook = Workbook::new();
        // A workbook must have a date. With a fixed one, the same run gives the same bytes.
        let date = ExcelDateTime::from_ymd(1980, 1, 1)?;
        workbook.set_properties(&DocProperties::new().set_creation_datetime(&date));
        for (mut sheet, rows) in self.sheets.drain(..) {
            sheet.autofilter(0, 0, rows, COLUMNS.len() as u16 - 1)?;
            workbook.push_worksheet(sheet);
        }
        workbook.push_worksheet(summary_sheet(run, self.options)?);
        workbook.save_to_buffer()
    }
}

impl Renderer for Xlsx {
    fn drawing(&mut self, _: &mut dyn Write, report: &Report) -> io::Result<()> {
        self.add_drawing(report).map_err(io::Error::other)
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        out.write_all(&self.save(run).map_err(io::Error::other)?)
    }
}

fn header() -> Format {
    Format::new().set_bold().set_background_color(HEADER_FILL)
}

fn entry_sheet(number: usize) -> Result<Worksheet, XlsxError> {
    let mut sheet = Worksheet::new();
    sheet.set_name(match number {
        1 => "Checks".into(),
        _ => format!("Checks {number}"),
    })?;
    sheet.write_row_with_format(0, 0, COLUMNS.map(|column| column.heading), &header())?;
    for (at, column) in (0..).zip(&COLUMNS) {
        sheet.set_column_width(at, column.width)?;
    }
    sheet
        .set_freeze_panes(1, 0)?
        .set_repeat_rows(0, 0)?
        .set_landscape();
    Ok(sheet)
}

fn summary_sheet(run: &Run, options: Options) -> Result<Worksheet, XlsxError> {
    let mut sheet = Worksheet::new();
    sheet.set_name("Summary")?;
    let outcome = ["outcome", outcome_word(run.status(options))];
    sheet.write_row_with_format(0, 0, outcome, &header())?;
    let mut row = 1;
    for (name, count) in std::iter::once(("drawings", run.drawings)).chain(run.summary.named()) {
        sheet
            .write_string(row, 0, name)?
            .write_number(row, 1, count as f64)?;
        row += 1;
    }
    sheet.write_row_with_format(row + 1, 0, ["ruleset", "version", "sha256"], &header())?;
    for (row, it) in (row + 2..).zip(run.rulesets()) {
        let cells = [&it.name, &it.version, &it.sha256].map(|text| truncated(text));
        sheet.write_row(row, 0, cells)?;
    }
    sheet.autofit();
    Ok(sheet)
}

/// Text as a cell can hold it. What is too long ends in `…`.
fn truncated(text: &str) -> Cow<'_, str> {
    let text = safe(text);
    if text.encode_utf16().count() <= limits::XLSX_CELL_UNITS {
        return text;
    }
    let mut used = 0;
    let fits = |c: &char| {
        used += c.len_utf16();
        used < limits::XLSX_CELL_UNITS
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

#[cfg(test)]
mod tests {
    use calamine::Reader;

    use super::*;
    use crate::base::source::Diagnostic;

    #[test]
    fn rows_that_do_not_fit_go_on_under_a_new_header() {
        let mut run = Run::default();
        run.refuse(["a", "b", "c", "d", "e"].map(Diagnostic::error).into());
        let mut xlsx = Xlsx {
            rows_per_sheet: 2,
            ..Xlsx::new(Options::default())
        };
        let bytes = io::Cursor::new(xlsx.save(&run).unwrap());
        let mut workbook = calamine::Xlsx::new(bytes).unwrap();
        assert_eq!(
            workbook.sheet_names(),
            ["Checks", "Checks 2", "Checks 3", "Summary"]
        );
        let at = COLUMNS
            .iter()
            .position(|it| it.heading == "message")
            .unwrap();
        let sheets = workbook.worksheets();
        let rows = sheets[..3].iter().flat_map(|(_, cells)| cells.rows());
        let messages: Vec<String> = rows.map(|row| row[at].to_string()).collect();
        assert_eq!(
            messages,
            ["message", "a", "b", "message", "c", "d", "message", "e"]
        );
    }
}
