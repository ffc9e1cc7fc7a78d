//! `drawcheck simulate`

use std::path::PathBuf;

use super::options::{Deciding, Plain, Reading, Rulesets, ruleset_files, spare};
use super::variables::{Variables, distinct, range};
use super::{Console, Outcome};
use crate::api::files::{self, Opened, Replacement};
use crate::base::source::Diagnostic;
use crate::engine::analysis::simulation::Factor;
use crate::engine::analysis::{Case, Settings};
use crate::report::experiment::Experiment;
use crate::report::formats::{study, write_json};
use crate::report::study::{StudyError, StudyReport};
use crate::report::{Status, query};

/// Show how a feature's random values are distributed, or fit a linear model to them
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck simulate vblock.toml over_block --output samples.csv
  drawcheck simulate vblock.toml over_block --vary 'coaxiality=0..0.1 mm' --vary 'roundness=0..0.08 mm'")]
pub(super) struct Simulate {
    spec: PathBuf,
    feature: String,
    /// Run a full-factorial experiment over these inputs
    #[arg(long, num_args = 1.., value_name = "INPUT=LOW..HIGH")]
    vary: Vec<String>,
    /// The evenly spaced values of each input in the experiment
    #[arg(long, value_name = "N", default_value_t = 2, requires = "vary", value_parser = clap::value_parser!(u16).range(2..))]
    levels: u16,
    /// Fit a model that passes through the origin
    #[arg(long, requires = "vary")]
    no_intercept: bool,
    /// Write the samples, or the experiment's runs, as CSV
    #[arg(long, short, visible_alias = "csv", value_name = "FILE")]
    output: Option<PathBuf>,
    #[arg(long, short, value_enum, default_value_t)]
    format: Plain,
    #[command(flatten)]
    rulesets: Rulesets,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    deciding: Deciding,
}

enum Found {
    Distributions(StudyReport),
    Experiment(Experiment),
}

impl Simulate {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let opened = self.reading.open(&self.rulesets.loader()?, &self.spec)?;
        let Opened {
            engine,
            drawing,
            files,
            ..
        } = &opened;
        self.output.iter().try_for_each(|output| {
            spare(output, files.iter().cloned().chain(ruleset_files(engine)))
        })?;
        console.tell(&drawing.warnings);
        let feature = drawing
            .features
            .named(&self.feature)
            .ok_or_else(|| query::no_feature(drawing, &self.feature))?;
        let (case, settings, palette) = (
            Case::new(engine, drawing, feature)?,
            self.deciding.settings(console),
            console.palette,
        );
        let found = match self.vary.is_empty() {
            true => StudyReport::of(&case, &settings).map(Found::Distributions),
            false => self
                .experiment(&opened, &case, &settings)
                .map(Found::Experiment),
        };
        match found {
            Ok(Found::Distributions(simulated)) => {
                self.save(&simulated.columns)?;
                match self.format {
                    Plain::Json => write_json(console, &simulated)?,
                    Plain::Text => study::simulated(console, &simulated, palette)?,
                }
            }
            Ok(Found::Experiment(experiment)) => {
                self.save(&experiment.columns())?;
                match self.format {
                    Plain::Json => write_json(console, &experiment)?,
                    Plain::Text => study::experiment(console, &experiment, palette)?,
                }
            }
            Err(StudyError::Refused(error)) => return Err(error.into()),
            Err(StudyError::Undecided(why)) => {
                console.tell(&[why]);
                return Ok(Status::Undecided);
            }
        }
        Ok(Status::Passed)
    }

    fn experiment(
        &self,
        Opened {
            engine, drawing, ..
        }: &Opened,
        case: &Case<'_>,
        settings: &Settings,
    ) -> Result<Experiment, StudyError> {
        let variables = self
            .vary
            .iter()
            .map(|text| Variables { engine, drawing }.parse(text, case.feature))
            .collect::<Result<Vec<_>, _>>()?;
        distinct(&variables)?;
        let factors = variables.iter().map(|it| {
            range(it)
                .map(|(slot, low, high, unit)| (Factor { slot, low, high }, it.name.as_str(), unit))
        });
        Experiment::of(
            case,
            &factors.collect::<Result<Vec<_>, _>>()?,
            self.levels.into(),
            !self.no_intercept,
            settings,
        )
    }

    fn save(&self, columns: &[(String, Vec<f64>)]) -> Result<(), Diagnostic> {
        let Some(path) = &self.output else {
            return Ok(());
        };
        let saved = Replacement::of(path).and_then(|mut file| {
            study::csv(&mut file, columns)?;
            file.commit()
        });
        saved.map_err(|error| files::unwritable(path, &error))
    }
}
