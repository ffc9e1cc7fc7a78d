//! Prints the results of `drawcheck check` as they come.

use std::io::{self, Write};
use std::path::PathBuf;

use super::console::Console;
use super::error::{CommandError, CommandResult};
use super::recorder::RunRecorder;
use crate::api::Error;
use crate::api::files::OutputFile;
use crate::base::source::Diagnostic;
use crate::report::Report;
use crate::report::formats::{Format, Options, Renderer, Run};

pub(super) struct Reporter<'a> {
    pub(super) console: &'a mut Console,
    format: Format,
    options: Options,
    /// None where no one reads the report. The verdicts still decide the exit code.
    renderer: Option<Box<dyn Renderer>>,
    /// Without a file, the report goes to standard output.
    file: Option<OutputFile<'a>>,
    recorder: RunRecorder,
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
            recorder: RunRecorder::default(),
        }
    }

    /// Leaves out the report from here on. Diagnostics are still shown.
    pub(super) fn mute(&mut self) {
        self.renderer = None;
    }

    pub(super) fn add_found(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.recorder.add_found(paths);
    }

    pub(super) fn add_folder_problems(&mut self, problems: Vec<Diagnostic>) {
        self.recorder.add_folder_problems(problems);
        self.show_diagnostics();
    }

    pub(super) fn add(&mut self, result: Result<Report, Error>) -> Result<(), CommandError> {
        let report = self.recorder.add(result);
        self.show_diagnostics();
        let Some(report) = report else {
            return Ok(());
        };
        // The text report has the warnings in it.
        if self.format != Format::Text {
            self.console.show(report.warnings());
        }
        self.render(|renderer, out, _| renderer.drawing(out, &report))
    }

    pub(super) fn add_unusable(&mut self, errors: Vec<Diagnostic>) {
        self.recorder.add_unusable(errors);
        self.show_diagnostics();
    }

    fn show_diagnostics(&mut self) {
        self.console
            .show(&std::mem::take(&mut self.recorder.unshown));
    }

    /// Ends the report. Where it goes to a file, the terminal gets its last line.
    pub(super) fn finish(mut self) -> CommandResult {
        self.recorder.finish();
        self.show_diagnostics();
        self.render(|renderer, out, run| renderer.finish(out, run))?;
        if let Some(file) = self.file {
            file.commit()?;
            let mut text = Format::Text.renderer(Options {
                palette: self.console.palette,
                ..self.options
            });
            text.finish(self.console, &self.recorder.run)?;
        }
        Ok(self.recorder.run.status(self.options))
    }

    fn render(
        &mut self,
        part: impl FnOnce(&mut dyn Renderer, &mut dyn Write, &Run) -> io::Result<()>,
    ) -> Result<(), CommandError> {
        let Some(renderer) = self.renderer.as_deref_mut() else {
            return Ok(());
        };
        if let Some(file) = &mut self.file {
            return Ok(file.write(|out| part(renderer, out, &self.recorder.run))?);
        }
        match part(renderer, self.console, &self.recorder.run) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.mute(),
            result => result?,
        }
        Ok(())
    }
}
