//! Counts the results of `check` into a run, and decides what the user is told beside the report.

use std::path::{Path, PathBuf};

use crate::api::Error;
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::report::Report;
use crate::report::formats::Run;

/// How far back a new error is compared with those that have been shown.
const RECENT_ERRORS: usize = 10 * limits::ERRORS;

#[derive(Debug, Default)]
pub(super) struct RunRecorder {
    pub(super) run: Run,
    /// The errors and warnings that the user has yet to see.
    pub(super) unshown: Vec<Diagnostic>,
    /// The files that were found in folders, and not named by themselves.
    found: Vec<PathBuf>,
    /// Whether one of them turned out to be no drawing.
    has_passed_over: bool,
    /// Whether the run has ended with nothing but such files.
    pub(super) is_only_documents: bool,
}

impl RunRecorder {
    pub(super) fn add_found(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.found.extend(paths);
    }

    fn is_in_folder(&self, file: &str) -> bool {
        self.found.iter().any(|path| path == Path::new(file))
    }

    /// Each error among these counts as a file that cannot be used.
    pub(super) fn add_folder_problems(&mut self, problems: Vec<Diagnostic>) {
        for error in problems.iter().filter(|it| it.is_error()) {
            self.run.refuse(vec![error.clone()]);
        }
        self.unshown.extend(problems);
    }

    /// Counts one file's result, and hands its report back if it has one.
    pub(super) fn add(&mut self, result: Result<Report, Error>) -> Option<Report> {
        let report = result.map_err(|error| self.add_error(error)).ok()?;
        if self.run.uses(&report.engine) {
            self.unshown.extend_from_slice(&report.library().warnings);
        }
        self.run.add(&report);
        Some(report)
    }

    fn add_error(&mut self, error: Error) {
        let Some(file) = error.other_document().filter(|it| self.is_in_folder(it)) else {
            return self.add_unusable(error.into_diagnostics());
        };
        let warning = Diagnostic::warning("this PDF file is no drawing, so it is not checked");
        self.unshown.push(warning.in_file(file));
        self.has_passed_over = true;
    }

    /// A broken ruleset gives the same errors for every drawing, and they are shown once.
    pub(super) fn add_unusable(&mut self, mut errors: Vec<Diagnostic>) {
        let shown = &self.run.errors;
        let recent = &shown[shown.len().saturating_sub(RECENT_ERRORS)..];
        errors.retain(|error| !recent.iter().any(|earlier| is_same(earlier, error)));
        self.unshown.extend_from_slice(&errors);
        self.run.refuse(errors);
    }

    /// Ends the run, which has not passed if every file was passed over.
    pub(super) fn finish(&mut self) {
        self.is_only_documents =
            self.has_passed_over && self.run.drawings == 0 && self.run.errors.is_empty();
        if self.is_only_documents {
            self.add_unusable(vec![Diagnostic::error("none of the files is a drawing")]);
        }
    }
}

/// The messages are compared first because a place costs time to put into words.
fn is_same(a: &Diagnostic, b: &Diagnostic) -> bool {
    a.message() == b.message() && a.to_string() == b.to_string()
}
