//! `drawcheck check`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::options::{Deciding, Reading, Rulesets, spare};
use super::{Console, Failure, Outcome, fix};
use crate::api::files::{self, Loader, Opened, Replacement};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::engine::analysis::Settings;
use crate::report::Report;
use crate::report::formats::style::Palette;
use crate::report::formats::{Format, Options, Renderer, Run};

/// The files that each thread checks before their reports are written.
const BATCH: usize = 16;

/// Check drawings against the rulesets
#[derive(Debug, Clone, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck check coupling.toml
  drawcheck check drawings/ --rules house.rules --output review.html
  drawcheck check plates.csv --kind plate --format summary")]
pub(super) struct Check {
    /// TOML specs, STEP or DXF files, sheets, or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) rulesets: Rulesets,
    /// [default: text, or what the output's name ends in]
    #[arg(long, short)]
    format: Option<Format>,
    /// Write the report to a file
    #[arg(long, short, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// List the checks that do not apply too
    #[arg(long)]
    all: bool,
    /// Let warnings decide the exit code, and let `--fix` mend them
    #[arg(long)]
    pub(super) deny_warnings: bool,
    /// Write the proposed values into TOML specs, and then check them
    #[arg(long)]
    fix: bool,
    /// Only show what `--fix` would change
    #[arg(long, conflicts_with_all = ["format", "output"])]
    pub(super) diff: bool,
    /// Check again whenever a drawing or a ruleset is saved
    #[arg(long, conflicts_with = "fix")]
    pub(super) watch: bool,
    #[command(flatten)]
    pub(super) reading: Reading,
    #[command(flatten)]
    deciding: Deciding,
}

/// Where the report goes.
struct Sink<'a> {
    /// None once no one is reading. The verdicts still decide the exit code.
    renderer: Option<Box<dyn Renderer>>,
    file: Option<(&'a Path, Replacement)>,
}

impl Sink<'_> {
    fn write(
        &mut self,
        console: &mut Console,
        part: impl FnOnce(&mut dyn Renderer, &mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let Some(renderer) = self.renderer.as_deref_mut() else {
            return Ok(());
        };
        match &mut self.file {
            Some((path, file)) => {
                Ok(part(renderer, file).map_err(|error| files::unwritable(path, &error))?)
            }
            None => match part(renderer, console) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                    self.renderer = None;
                    Ok(())
                }
                result => Ok(result?),
            },
        }
    }
}

impl Check {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let named = self
            .output
            .as_deref()
            .and_then(|path| Format::of_ending(path.extension()?.to_str()?));
        let format = self.format.or(named).unwrap_or(Format::Text);
        if format == Format::Xlsx && self.output.is_none() && console.is_terminal() {
            let error = Diagnostic::error("a workbook cannot be shown on a terminal");
            return Err(error
                .with_help("write it to a file, as with `--output report.xlsx`")
                .into());
        }
        let palette = if self.output.is_some() {
            Palette::default()
        } else {
            console.palette
        };
        let options = Options {
            all: self.all,
            deny_warnings: self.deny_warnings,
            palette,
        };
        let (paths, problems) = files::drawings_under(&self.paths);
        let file = self.output.as_deref().map(|path| {
            spare(path, paths.iter().chain(&self.rulesets.rules))?;
            Ok::<_, Diagnostic>((
                path,
                Replacement::of(path).map_err(|error| files::unwritable(path, &error))?,
            ))
        });
        let mut sink = Sink {
            renderer: (!self.diff).then(|| format.renderer(options)),
            file: file.transpose()?,
        };

        let mut run = Run::default();
        console.tell(&problems);
        problems
            .into_iter()
            .filter(Diagnostic::is_error)
            .for_each(|error| run.refuse(vec![error]));
        match self.rulesets.loader() {
            Ok(loader) => {
                self.check_all(&loader, &paths, format, &mut sink, &mut run, console)?;
                self.output
                    .iter()
                    .try_for_each(|output| spare(output, &*loader.companions()))?;
            }
            // A ruleset that cannot be read may be the very file that is to be written.
            Err(error) if self.output.is_some() => return Err(error.into()),
            Err(error) => refuse(vec![error], &mut run, console),
        }
        sink.write(console, |renderer, out| renderer.finish(out, &run))?;
        if let Some((path, file)) = sink.file {
            file.commit()
                .map_err(|error| files::unwritable(path, &error))?;
            Format::Text
                .renderer(Options {
                    palette: console.palette,
                    ..options
                })
                .finish(console, &run)?;
        }
        Ok(run.status(options))
    }

    fn check_all(
        &self,
        loader: &Loader,
        paths: &[PathBuf],
        format: Format,
        sink: &mut Sink<'_>,
        run: &mut Run,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let mut settings = self.deciding.settings(console);
        let progress = console.progress("checking");
        if paths.len() > 1 {
            settings.progress = None;
            // Compiled here, the rulesets are not compiled again by each thread that starts at once.
            drop(loader.engine());
        }
        for (batch, done) in paths.chunks(BATCH * rayon::current_num_threads()).zip(0..) {
            if self.fix || self.diff {
                batch.iter().try_for_each(|path| {
                    fix::mend(self, loader, path, &settings, console).map(|errors| {
                        errors
                            .into_iter()
                            .for_each(|error| refuse(vec![error], run, console))
                    })
                })?;
            }
            for checked in batch
                .par_iter()
                .map(|path| self.check(loader, path, &settings))
                .collect::<Vec<_>>()
            {
                match checked {
                    Ok((opened, report)) => {
                        if run.uses(&opened.engine) {
                            console.tell(&opened.engine.library.warnings);
                        }
                        if format != Format::Text {
                            console.tell(report.warnings());
                        }
                        run.add(&report);
                        sink.write(console, |renderer, out| renderer.drawing(out, &report))?;
                    }
                    Err(errors) => {
                        let places = errors
                            .iter()
                            .filter_map(Diagnostic::location)
                            .map(|place| place.file());
                        self.output
                            .iter()
                            .try_for_each(|output| spare(output, places.clone()))?;
                        refuse(errors, run, console);
                    }
                }
            }
            progress(
                done * BATCH * rayon::current_num_threads() + batch.len(),
                paths.len(),
            );
        }
        Ok(())
    }

    fn check(
        &self,
        loader: &Loader,
        path: &Path,
        settings: &Settings,
    ) -> Result<(Opened, Report), Vec<Diagnostic>> {
        let opened = self.reading.open(loader, path)?;
        let report =
            Report::new(&opened.engine, &opened.drawing, settings).map_err(|error| vec![error])?;
        Ok((opened, report))
    }
}

/// A broken ruleset is the same error for every drawing, and is told once.
fn refuse(mut errors: Vec<Diagnostic>, run: &mut Run, console: &mut Console) {
    let recent = &run.errors[run.errors.len().saturating_sub(10 * limits::ERRORS)..];
    errors.retain(|error| {
        recent
            .iter()
            .all(|told| told.message() != error.message() || told.to_string() != error.to_string())
    });
    console.tell(&errors);
    run.refuse(errors);
}
