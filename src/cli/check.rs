//! `drawcheck check`

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::arguments::{DecidingArgs, ReadingArgs, RulesetArgs};
use super::console::Console;
use super::error::{CommandError, CommandResult};
use super::fix::FixPass;
use super::reporter::Reporter;
use crate::api::files::{self, Disk, OutputFile};
use crate::api::{self, Rulesets};
use crate::base::source::Diagnostic;
use crate::report::formats::style::Palette;
use crate::report::formats::{Format, Options};

/// Check drawings against the rulesets
#[derive(Debug, Clone, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck check shaft.pdf
  drawcheck check shaft.pdf --output review.pdf
  drawcheck check coupling.toml
  drawcheck check drawings/ --rules house.rules --output review.html
  drawcheck check plates.csv --kind plate --format summary")]
pub(super) struct CheckArgs {
    /// PDF, DWG, DXF or STEP files, sheets, TOML specs, or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) rulesets: RulesetArgs,
    /// [default: text, or what the output's name ends in]
    #[arg(long, short)]
    format: Option<Format>,
    /// Write the report to a file
    #[arg(long, short, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// List every check, also those that pass or do not apply
    #[arg(long)]
    all: bool,
    /// Let warnings decide the exit code, and let `--fix` mend them
    #[arg(long)]
    deny_warnings: bool,
    /// Write the proposed values into TOML specs, and then check them
    #[arg(long)]
    fix: bool,
    /// Only show what `--fix` would change
    #[arg(long, conflicts_with_all = ["format", "output"])]
    diff: bool,
    /// Check again whenever a drawing or a ruleset is saved
    #[arg(long, conflicts_with = "fix")]
    pub(super) watch: bool,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    deciding: DecidingArgs,
}

impl CheckArgs {
    /// Checks once, in a process that ends afterwards.
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        // To free the compiled rulesets would take a tenth of a short run.
        let rulesets = ManuallyDrop::new(self.rulesets.open());
        self.run_with(&rulesets, console)
    }

    pub(super) fn run_with(
        &self,
        rulesets: &Result<Rulesets, Diagnostic>,
        console: &mut Console,
    ) -> CommandResult {
        let format = self.format(console)?;
        let options = Options {
            all: self.all,
            deny_warnings: self.deny_warnings,
            palette: match self.output {
                Some(_) => Palette::default(),
                None => console.palette,
            },
        };
        let (paths, problems) = files::find_drawings(&Disk, &self.paths);
        let file = match (&self.output, rulesets) {
            (None, _) => None,
            (Some(output), Ok(rulesets)) => {
                rulesets.inputs().add(&paths);
                rulesets.inputs().add(&self.rulesets.rules);
                Some(OutputFile::open(output, rulesets.inputs())?)
            }
            // A ruleset that cannot be read may be the very file that is to be written.
            (Some(_), Err(error)) => return Err([problems, vec![error.clone()]].concat().into()),
        };

        let mut reporter = Reporter::new(console, format, options, file);
        if self.diff {
            reporter.mute();
        }
        reporter.add_folder_problems(problems);
        reporter.add_found(paths.iter().filter(|it| !self.paths.contains(it)).cloned());
        match rulesets {
            Ok(rulesets) => self.check(rulesets, &paths, &mut reporter)?,
            Err(error) => reporter.add_unusable(vec![error.clone()]),
        }
        reporter.finish()
    }

    fn format(&self, console: &Console) -> Result<Format, Diagnostic> {
        let ending = self.output.as_ref().and_then(|it| it.extension()?.to_str());
        let implied = ending.and_then(Format::of_ending);
        let format = self.format.or(implied).unwrap_or(Format::Text);
        let (what, example) = match format {
            Format::Pdf => ("a PDF file", "review.pdf"),
            Format::Xlsx => ("a workbook", "report.xlsx"),
            _ => return Ok(format),
        };
        if self.output.is_none() && console.is_terminal() {
            let error = Diagnostic::error(format!("{what} cannot be shown on a terminal"));
            let help = format!("write it to a file, as with `--output {example}`");
            return Err(error.with_help(help));
        }
        Ok(format)
    }

    fn check(
        &self,
        rulesets: &Rulesets,
        paths: &[PathBuf],
        reporter: &mut Reporter<'_>,
    ) -> Result<(), CommandError> {
        let options = self.reading.options();
        let settings = match paths {
            [_] => self.deciding.settings_with_progress(reporter.console),
            _ => self.deciding.settings(),
        };
        let progress = reporter.console.progress("checking");
        if !self.fix && !self.diff {
            for (done, result) in (1..).zip(rulesets.check_all(paths, &options, &settings)) {
                reporter.add(result)?;
                progress(done, paths.len());
            }
            return Ok(());
        }
        let pass = FixPass {
            rulesets,
            options: &options,
            settings: &settings,
            warnings_too: self.deny_warnings,
            is_dry_run: self.diff,
        };
        let mut done = 0;
        for batch in api::batches(paths) {
            pass.fix_and_check(batch, reporter)?;
            done += batch.len();
            progress(done, paths.len());
        }
        Ok(())
    }
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        <Self as strum::VariantArray>::VARIANTS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let value = PossibleValue::new;
        Some(match self {
            Self::Text => value("text").help("For a terminal"),
            Self::Json => value("json"),
            Self::Html => value("html").help("One page to read, print and sign"),
            Self::Pdf => value("pdf").help("The drawing, with a numbered comment on each finding"),
            Self::Sarif => value("sarif").help("SARIF 2.1.0, for code scanning"),
            Self::Junit => value("junit").help("JUnit XML, for a CI system's test report"),
            Self::Csv => value("csv").help("A row for each check"),
            Self::Xlsx => value("xlsx").help("The same rows, as an Excel workbook"),
            Self::Summary => value("summary").help("Only the counts of each rule"),
        })
    }
}
