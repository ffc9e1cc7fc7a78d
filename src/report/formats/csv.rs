//! The report as CSV: a row for each entry, written as the checks are worked out.

use std::io::{self, Write};

use super::columns::{COLUMNS, Cell};
use super::entry::Entry;
use super::style::{inert, safe};
use super::{Options, Renderer, Run};
use crate::report::{Detail, Feature, Report, Selection};

/// One is made for each feature, and a few rows fit in it.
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

fn rows<'a>(entries: impl Iterator<Item = Entry<'a>>, options: Options) -> io::Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new()
        .buffer_capacity(BUFFER_BYTES)
        .from_writer(Vec::new());
    for entry in entries {
        for column in &COLUMNS {
            match (column.cell)(&entry, options) {
                Cell::Empty => writer.write_field(""),
                Cell::Text(text) => writer.write_field(&*inert(&safe(&text))),
                Cell::Number(number) => writer.write_field(number.to_string()),
                Cell::Bool(holds) => writer.write_field(holds.to_string()),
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
        out.write_all(&rows(Entry::of_drawing(report), options)?)?;
        let written = |feature: Feature| rows(Entry::of_feature(report.file(), &feature), options);
        report
            .select_with(Selection::listed(options.all, Detail::Checks), written)
            .try_for_each(|rows| out.write_all(&rows?))
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        self.start(out)?;
        out.write_all(&rows(Entry::of_run(run), self.options)?)
    }
}
