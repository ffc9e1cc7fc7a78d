//! `drawcheck simulate`

use std::path::PathBuf;

use super::options::{Deciding, Plain, Reading, Rulesets, ruleset_files, spare};
use super::variables::{Variables, distinct, range};
use super::{Console, Outcome};
use crate::analysis::simulation::Factor;
use crate::analysis::{Case, Settings};
use crate::files::{self, Opened, Replacement};
use crate::render::{study, write_json};
use crate::report::study::{Experiment, Simulated};
use crate::report::{Status, query};
use crate::source::Diagnostic;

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
        let undecided = if self.vary.is_empty() {
            Simulated::of(&case, &settings)?.map(|simulated| {
                self.save(&simulated.columns)?;
                Ok(if self.format == Plain::Json {
                    write_json(console, &simulated)
                } else {
                    study::simulated(console, &simulated, palette)
                }?)
            })
        } else {
            self.experiment(&opened, &case, &settings)?
                .map(|experiment| {
                    self.save(&experiment.columns())?;
                    Ok(if self.format == Plain::Json {
                        write_json(console, &experiment)
                    } else {
                        study::experiment(console, &experiment, palette)
                    }?)
                })
        };
        match undecided {
            Ok(written) => written.map(|()| Status::Passed),
            Err(why) => {
                console.tell(&[why]);
                Ok(Status::Undecided)
            }
        }
    }

    fn experiment(
        &self,
        Opened {
            engine, drawing, ..
        }: &Opened,
        case: &Case<'_>,
        settings: &Settings,
    ) -> Result<Result<Experiment, Diagnostic>, Diagnostic> {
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
