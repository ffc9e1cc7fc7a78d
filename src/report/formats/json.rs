//! The report as JSON, written a feature at a time. The totals therefore come last.

use std::io::{self, Write};

use serde::Serialize;

use super::style::{has_high_control, is_control};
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

/// Escapes the control characters that JSON allows unescaped, so that it is safe to print.
pub(super) fn harmless(json: String) -> String {
    // serde has escaped the ASCII controls in strings. Those that remain are layout.
    let is_raw = |c: char| c > '~' && is_control(c);
    if !has_high_control(&json) {
        return json;
    }
    let escaped = |c: char| {
        if is_raw(c) {
            format!("\\u{:04x}", u32::from(c))
        } else {
            c.into()
        }
    };
    json.chars().map(escaped).collect()
}

pub(super) fn encoded(value: &impl Serialize) -> io::Result<String> {
    Ok(harmless(serde_json::to_string(value)?))
}

/// Writes one more member of an object.
pub(super) fn write_member(
    out: &mut dyn Write,
    key: &str,
    value: &impl Serialize,
) -> io::Result<()> {
    write!(out, ",\n\"{key}\":{}", encoded(value)?)
}

impl Renderer for Json {
    fn drawing(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        if self.started {
            out.write_all(b",")?;
        } else {
            self.start(out)?;
        }
        write!(out, "\n{{\"file\":{}", encoded(&report.file())?)?;
        if let Some(title) = &report.drawing.title {
            write_member(out, "title", title)?;
        }
        let status = report.summary().status_with(self.options.deny_warnings);
        write_member(out, "status", &status)?;
        write_member(out, "summary", report.summary())?;
        write_member(out, "unread", &report.unread())?;
        if !report.unasked().is_empty() {
            write_member(out, "unasked", &report.unasked())?;
        }
        if let Some(project) = report.project() {
            write_member(out, "project", &project)?;
        }
        write_member(out, "not_checked", &report.not_checked())?;
        write_member(out, "warnings", &report.warnings())?;
        out.write_all(b",\n\"features\":[")?;
        let selection = Selection::listed(self.options.all, Detail::Values);
        let features = report.select_with(selection, |feature: Feature| encoded(&feature));
        for (at, feature) in features.enumerate() {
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
        write_member(out, "rulesets", &run.rulesets())?;
        write_member(out, "errors", &run.errors)?;
        write_member(out, "status", &run.status(self.options))?;
        write_member(out, "summary", &run.summary)?;
        out.write_all(b"}\n")
    }
}
