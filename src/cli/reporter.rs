//! Prints the results of `drawcheck check` as they come.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::console::Console;
use super::error::{CommandError, CommandResult};
use crate::api::Error;
use crate::api::files::OutputFile;
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::report::Report;
use crate::report::formats::{Format, Options, Renderer, Run};

/// How far back a new error is compared with those that have been shown.
const RECENT_ERRORS: usize = 10 * limits::ERRORS;

pub(super) struct Reporter<'a> {
    pub(super) console: &'a mut Console,
    format: Format,
    options: Options,
    /// None where no one reads the report. The verdicts still decide the exit code.
    renderer: Option<Box<dyn Renderer>>,
    /// Without a file, the report goes to standard output.
    file: Option<OutputFile<'a>>,
    run: Run,
    /// The files that were found in folders, and not named by themselves.
    found: Vec<PathBuf>,
    /// Whether one of them turned out to be no drawing.
    has_passed_over: bool,
}

impl<'a> Reporter<'a> {
    pub(super) fn new(
        console: &'a mut Console,
        format: Format,
        options: Options,
        file: Option<OutputFile<'a>>,
    ) -> Self {
        Self {
            console,
            format,
            options,
            renderer: Some(format.renderer(options)),
            file,
            run: Run::default(),
            found: Vec::new(),
            has_passed_over: false,
        }
    }

    /// Leaves out the report from here on. Diagnostics are still shown.
    pub(super) fn mute(&mut self) {
        self.renderer = None;
    }

    pub(super) fn add_found(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.found.extend(paths);
    }

    fn is_in_folder(&self, file: &str) -> bool {
        self.found.iter().any(|path| path == Path::new(file))
    }

    /// Each error among these counts as a file that cannot be used.
    pub(super) fn add_folder_problems(&mut self, problems: Vec<Diagnostic>) {
        self.console.show(&problems);
        for error in problems.into_iter().filter(Diagnostic::is_error) {
            self.run.refuse(vec![error]);
        }
    }

    pub(super) fn add(&mut self, result: Result<Report, Error>) -> Result<(), CommandError> {
        let report = match result {
            Ok(report) => report,
            Err(ref error)
                if let Some(file) = error.other_document().filter(|it| self.is_in_folder(it)) =>
            {
                let warning =
                    Diagnostic::warning("this PDF file is no drawing, so it is not checked");
                self.console.show(&[warning.in_file(file)]);
                self.has_passed_over = true;
                return Ok(());
            }
            Err(error) => {
                self.add_unusable(error.into_diagnostics());
                return Ok(());
            }
        };
        if self.run.uses(&report.engine) {
            self.console.show(&report.library().warnings);
        }
        // The text report has the warnings in it.
        if self.format != Format::Text {
            self.console.show(report.warnings());
        }
        self.run.add(&report);
        self.render(|renderer, out, _| renderer.drawing(out, &report))
    }

    /// A broken ruleset gives the same errors for every drawing, and they are shown once.
    pub(super) fn add_unusable(&mut self, mut errors: Vec<Diagnostic>) {
        let shown = &self.run.errors;
        let recent = &shown[shown.len().saturating_sub(RECENT_ERRORS)..];
        errors.retain(|error| !recent.iter().any(|earlier| is_same(earlier, error)));
        self.console.show(&errors);
        self.run.refuse(errors);
    }

    /// Ends the report. Where it goes to a file, the terminal gets its last line.
    pub(super) fn finish(mut self) -> CommandResult {
        if self.has_passed_over && self.run.drawings == 0 && self.run.errors.is_empty() {
            self.add_unusable(vec![Diagnostic::error("none of the files is a drawing")]);
        }
        self.render(|renderer, out, run| renderer.finish(out, run))?;
        if let Some(file) = self.file {
            file.commit()?;
            let mut text = Format::Text.renderer(Options {
                palette: self.console.palette,
                ..self.options
            });
            text.finish(self.console, &self.run)?;
        }
        Ok(self.run.status(self.options))
    }

    fn render(
        &mut self,
        part: impl FnOnce(&mut dyn Renderer, &mut dyn Write, &Run) -> io::Result<()>,
    ) -> Result<(), CommandError> {
        let Some(renderer) = self.renderer.as_deref_mut() else {
            return Ok(());
        };
        if let Some(file) = &mut self.file {
            return Ok(file.write(|out| part(renderer, out, &self.run))?);
        }
        match part(renderer, self.console, &self.run) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.mute(),
            result => result?,
        }
        Ok(())
    }
}

/// The messages are compared first because a place costs time to put into words.
fn is_same(a: &Diagnostic, b: &Diagnostic) -> bool {
    a.message() == b.message() && a.to_string() == b.to_string()
}
