//! The report as JUnit XML: a suite for each drawing, and a case for each entry.
//!
//! The totals come first in this format, so it is held in memory until the run ends. Only a pass is
//! a success. Whatever blocks is a failure or an error, and the rest is skipped with its reason.

use std::io::{self, Write};

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::entry::{EntryKind, ReportEntry};
use super::style::safe;
use super::{Options, Renderer, Run};
use crate::engine::analysis::Verdict;
use crate::report::{Detail, Feature, Report, Selection};

pub(super) struct Junit {
    options: Options,
    report: quick_junit::Report,
}

impl Junit {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            report: quick_junit::Report::new(env!("CARGO_PKG_NAME")),
        }
    }
}

impl Renderer for Junit {
    fn drawing(&mut self, _: &mut dyn Write, report: &Report) -> io::Result<()> {
        let options = self.options;
        let mut suite = TestSuite::new(safe(report.file()));
        suite.add_test_cases(numbered(ReportEntry::of_drawing(report), options));
        let cases = |feature: Feature| {
            let entries = ReportEntry::of_feature(report.file(), &feature);
            let name = |entry: &ReportEntry<'_>| format!("{}: {}", feature.name, entry.rule());
            entries
                .map(|entry| case(&name(&entry), &entry, options))
                .collect::<Vec<_>>()
        };
        let selection = Selection::listed(options.all, Detail::Checks);
        suite.add_test_cases(report.select_with(selection, cases).flatten());
        self.report.add_test_suite(suite);
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        if !run.errors.is_empty() {
            let mut suite = TestSuite::new("unusable files");
            suite.add_test_cases(numbered(ReportEntry::of_run(run), self.options));
            self.report.add_test_suite(suite);
        }
        // Written straight to `out`, a closed pipe or a full disk would lose its cause.
        let xml = self.report.to_string().map_err(io::Error::other)?;
        writeln!(out, "{}", xml.trim_end())
    }
}

/// Cases for entries that have no feature. Readers drop a case whose name they have seen.
fn numbered<'a>(
    entries: impl Iterator<Item = ReportEntry<'a>>,
    options: Options,
) -> impl Iterator<Item = TestCase> {
    let named = move |(entry, number): (ReportEntry<'_>, usize)| {
        case(&format!("{} {number}", entry.rule()), &entry, options)
    };
    entries.zip(1..).map(named)
}

fn case(name: &str, entry: &ReportEntry<'_>, options: Options) -> TestCase {
    let blocks = entry.blocks(options.deny_warnings);
    let verdict = entry.check().map(|check| check.verdict);
    let mut status = match verdict {
        Some(Verdict::Pass) => TestCaseStatus::success(),
        Some(Verdict::Fail) if blocks => TestCaseStatus::non_success(NonSuccessKind::Failure),
        _ if blocks => TestCaseStatus::non_success(NonSuccessKind::Error),
        _ => TestCaseStatus::skipped(),
    };
    if verdict != Some(Verdict::Pass) {
        let place = entry.location.map(|place| format!("at: {place}"));
        let lines = place.into_iter().chain(entry.details());
        let lines: Vec<String> = lines.map(|line| safe(&line).into_owned()).collect();
        status
            .set_type(entry.verdict())
            .set_message(safe(&message(entry, blocks)))
            .set_description(lines.join("\n"));
    }
    let mut case = TestCase::new(safe(name), status);
    case.set_classname(safe(entry.file));
    case
}

/// Many readers show only the message of a skipped case, so it says why the case does not block.
fn message(entry: &ReportEntry<'_>, blocks: bool) -> String {
    let message = &entry.message;
    match entry.kind {
        EntryKind::Check(_, check) if let Some(waiver) = &check.waiver => {
            format!("waived ({waiver}): {message}")
        }
        EntryKind::Check(_, check) if check.verdict.is_clear() => message.to_string(),
        _ if blocks => message.to_string(),
        _ => format!("warning: {message}"),
    }
}
