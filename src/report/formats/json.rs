//! The report as JSON, written a feature at a time. The totals therefore come last.

use std::io::{self, Write};

use serde::Serialize;

use super::style::steers;
use super::{Options, Renderer, Run, SCHEMA};
use crate::report::{Detail, Feature, Report, Selection};

pub(super) struct Json {
    options: Options,
    started: bool,
}

impl Json {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            started: false,
        }
    }

    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.started = true;
        write!(out, "{{\"schema\":{SCHEMA},\n\"drawings\":[")
    }
}

/// The same JSON, with an escape for each character that JSON allows and a terminal obeys.
pub(super) fn harmless(json: String) -> String {
    // Below this, all that needs an escape has one, and the rest is layout.
    let is_raw = |c: char| c > '~' && steers(c);
    if !json.contains(is_raw) {
        return json;
    }
    let escaped = |c: char| match is_raw(c) {
        true => format!("\\u{:04x}", u32::from(c)),
        false => c.into(),
    };
    json.chars().map(escaped).collect()
}

pub(super) fn encoded(value: &impl Serialize) -> io::Result<String> {
    Ok(harmless(serde_json::to_string(value)?))
}

/// Writes one more member of an object.
pub(super) fn member(out: &mut dyn Write, key: &str, value: &impl Serialize) -> io::Result<()> {
    write!(out, ",\n\"{key}\":{}", encoded(value)?)
}

impl Renderer for Json {
    fn drawing(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        if self.started {
            out.write_all(b",")
        } else {
            self.start(out)
        }?;
        write!(out, "\n{{\"file\":{}", encoded(&report.file())?)?;
        report
            .drawing
            .title
            .iter()
            .try_for_each(|title| member(out, "title", title))?;
        member(
            out,
            "status",
            &report.summary().status_with(self.options.deny_warnings),
        )?;
        member(out, "summary", report.summary())?;
        member(out, "unread", &report.unread())?;
        member(out, "warnings", &report.warnings())?;
        out.write_all(b",\n\"features\":[")?;
        let selection = Selection::listed(self.options.all, Detail::Values);
        for (at, feature) in report
            .select_with(selection, |feature: Feature| encoded(&feature))
            .enumerate()
        {
            out.write_all(if at == 0 { b"\n" } else { b",\n" })?;
            out.write_all(feature?.as_bytes())?;
        }
        out.write_all(b"]}")
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        if !self.started {
            self.start(out)?;
        }
        out.write_all(b"]")?;
        member(out, "rulesets", &run.rulesets())?;
        member(out, "errors", &run.errors)?;
        member(out, "status", &run.status(self.options))?;
        member(out, "summary", &run.summary)?;
        out.write_all(b"}\n")
    }
}
