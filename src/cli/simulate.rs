//! `drawcheck simulate`

use std::path::PathBuf;

use clap::value_parser;

use super::arguments::{DecidingArgs, ReadingArgs, RulesetArgs, TextOrJson};
use super::console::Console;
use super::error::CommandResult;
use crate::api::files::OutputFile;
use crate::api::{ExperimentOptions, Rulesets};
use crate::base::source::Diagnostic;
use crate::report::Status;
use crate::report::formats::{study, write_json};
use crate::report::study::StudyError;

/// Show how a feature's random values are distributed, or fit a linear model to them
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck simulate vblock.toml over_block --output samples.csv
  drawcheck simulate vblock.toml over_block --vary 'coaxiality=0..0.1 mm' --vary 'roundness=0..0.08 mm'")]
pub(super) struct SimulateArgs {
    spec: PathBuf,
    feature: String,
    /// Run a full-factorial experiment over these inputs
    #[arg(long, num_args = 1.., value_name = "INPUT=LOW..HIGH")]
    vary: Vec<String>,
    /// The evenly spaced values of each input in the experiment
    #[arg(long, value_name = "N", default_value_t = 2, requires = "vary")]
    #[arg(value_parser = value_parser!(u16).range(2..))]
    levels: u16,
    /// Fit a model that passes through the origin
    #[arg(long, requires = "vary")]
    no_intercept: bool,
    /// Write the samples, or the experiment's runs, as CSV
    #[arg(long, short, visible_alias = "csv", value_name = "FILE")]
    output: Option<PathBuf>,
    #[arg(long, short, value_enum, default_value_t)]
    format: TextOrJson,
    #[command(flatten)]
    rulesets: RulesetArgs,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    deciding: DecidingArgs,
}

impl SimulateArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let rulesets = self.rulesets.open()?;
        let drawing = rulesets.read_with(&self.spec, &self.reading.options())?;
        if let Some(output) = &self.output {
            // Nobody should wait for a long simulation only to have its output refused.
            rulesets.inputs().guard(output)?;
        }
        console.show(drawing.ruleset_warnings());
        console.show(drawing.warnings());
        let settings = self.deciding.settings_with_progress(console);
        let palette = console.palette;
        if self.vary.is_empty() {
            let simulated = match drawing.simulate(&self.feature, &settings) {
                Ok(simulated) => simulated,
                Err(error) => return stop(error, console),
            };
            self.save(&rulesets, &simulated.columns)?;
            match self.format {
                TextOrJson::Json => write_json(console, &simulated)?,
                TextOrJson::Text => study::simulated(console, &simulated, palette)?,
            }
        } else {
            let options = ExperimentOptions {
                varied: &self.vary,
                levels: self.levels.into(),
                intercept: !self.no_intercept,
            };
            let experiment = match drawing.experiment(&self.feature, &options, &settings) {
                Ok(experiment) => experiment,
                Err(error) => return stop(error, console),
            };
            self.save(&rulesets, &experiment.columns())?;
            match self.format {
                TextOrJson::Json => write_json(console, &experiment)?,
                TextOrJson::Text => study::experiment(console, &experiment, palette)?,
            }
        }
        Ok(Status::Passed)
    }

    fn save(&self, rulesets: &Rulesets, columns: &[(String, Vec<f64>)]) -> Result<(), Diagnostic> {
        match &self.output {
            Some(path) => OutputFile::save(path, rulesets.inputs(), |out| study::csv(out, columns)),
            None => Ok(()),
        }
    }
}

fn stop(error: StudyError, console: &mut Console) -> CommandResult {
    match error {
        StudyError::Refused(error) => Err(error.into()),
        StudyError::Undecided(reason) => {
            console.show(&[reason]);
            Ok(Status::Undecided)
        }
    }
}
