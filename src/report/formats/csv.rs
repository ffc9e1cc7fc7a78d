//! The report as CSV: a row for each entry, written as the checks are worked out.

use std::io::{self, Write};

use super::columns::{COLUMNS, CellValue};
use super::entry::ReportEntry;
use super::style::{inert, safe};
use super::{Options, Renderer, Run};
use crate::report::{Detail, Feature, Report, Selection};

/// Each feature gets a writer of its own, so the buffer is small.
const BUFFER_BYTES: usize = 1024;

pub(super) struct Csv {
    options: Options,
    started: bool,
}

impl Csv {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            started: false,
        }
    }

    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if std::mem::replace(&mut self.started, true) {
            return Ok(());
        }
        writeln!(out, "{}", COLUMNS.map(|column| column.heading).join(","))
    }
}

fn rows<'a>(
    entries: impl Iterator<Item = ReportEntry<'a>>,
    options: Options,
) -> io::Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new()
        .buffer_capacity(BUFFER_BYTES)
        .from_writer(Vec::new());
    for entry in entries {
        for column in &COLUMNS {
            match (column.cell)(&entry, options) {
                CellValue::Empty => writer.write_field(""),
                CellValue::Text(text) => writer.write_field(&*inert(&safe(&text))),
                CellValue::Number(number) => writer.write_field(number.to_string()),
                CellValue::Bool(holds) => writer.write_field(holds.to_string()),
            }?;
        }
        writer.write_record(None::<&str>)?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

impl Renderer for Csv {
    fn drawing(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let options = self.options;
        self.start(out)?;
        out.write_all(&rows(ReportEntry::of_drawing(report), options)?)?;
        let written =
            |feature: Feature| rows(ReportEntry::of_feature(report.file(), &feature), options);
        let selection = Selection::listed(options.all, Detail::Checks);
        for rows in report.select_with(selection, written) {
            out.write_all(&rows?)?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        self.start(out)?;
        out.write_all(&rows(ReportEntry::of_run(run), self.options)?)
    }
}
