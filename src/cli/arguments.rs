//! Arguments that several commands share.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use clap::value_parser;

use super::console::Console;
use crate::api::files::Disk;
use crate::api::{ReadOptions, Rulesets};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::base::units::{Measure, Written};
use crate::engine::analysis::Settings;
use crate::readers::callout::LengthUnit;
use crate::readers::{ColumnChoice, Hints};

#[derive(Debug, Clone, clap::Args)]
pub(super) struct ThreadArgs {
    /// The number of threads [default: one for each core]
    #[arg(long, short, global = true, value_name = "N", display_order = 900)]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    pub(super) jobs: Option<u16>,
}

impl ThreadArgs {
    pub(super) fn pool(&self) -> rayon::ThreadPoolBuilder {
        // Zero leaves the choice to rayon.
        rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, usize::from))
    }
}

#[derive(Debug, Clone, clap::Args)]
pub(super) struct RulesetArgs {
    /// Add a ruleset, or replace the bundled one of its name
    #[arg(long, value_name = "PATH")]
    pub(super) rules: Vec<PathBuf>,
    /// Ignore every `drawcheck.toml`
    #[arg(long)]
    pub(super) no_config: bool,
}

impl RulesetArgs {
    pub(super) fn open(&self) -> Result<Rulesets, Diagnostic> {
        let rulesets = Rulesets::open(Arc::new(Disk), &self.rules)?;
        Ok(if self.no_config {
            rulesets
        } else {
            rulesets.with_project_files()
        })
    }
}

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct ReadingArgs {
    /// Read a sheet as a table with one feature of this kind in each row
    #[arg(long)]
    kind: Option<String>,
    /// The unit of a drawing's bare lengths: mm, in, cm or m
    #[arg(long, value_name = "UNIT")]
    pub(super) units: Option<LengthUnit>,
    /// The one sheet of a workbook to read
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The row of a sheet's header, or 0 if it has none
    #[arg(long, value_name = "N")]
    header_row: Option<usize>,
    /// Name a column of a characteristic list, as in `nominal=C` or `nominal=Soll`
    #[arg(long, value_name = "ROLE=COLUMN", conflicts_with = "kind")]
    column: Vec<ColumnChoice>,
}

impl ReadingArgs {
    pub(super) fn options(&self) -> ReadOptions {
        ReadOptions {
            kind: self.kind.clone(),
            hints: Hints {
                units: self.units,
                default_units: None,
                sheet: self.sheet.clone(),
                header_row: self.header_row,
                columns: self.column.clone(),
            },
            cache: None,
        }
    }
}

const SAMPLES: RangeInclusive<u64> = limits::FEWEST_SAMPLES as u64..=limits::MOST_SAMPLES as u64;

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Deciding")]
pub(super) struct DecidingArgs {
    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
    /// How narrow a simulated value's 95 % interval must be on each side, as in `0.5%` or `0.005`
    #[arg(long, value_name = "SHARE", default_value = "1%", value_parser = share)]
    precision: f64,
    /// The most samples in one simulation
    #[arg(long, value_name = "N", default_value_t = limits::SAMPLES as u64)]
    #[arg(value_parser = value_parser!(u64).range(SAMPLES))]
    samples: u64,
    /// The date that waivers are held against, as in 2027-03-31 [default: today]
    #[arg(long, value_name = "DATE", value_parser = date)]
    today: Option<jiff::civil::Date>,
}

impl DecidingArgs {
    pub(super) fn settings(&self) -> Settings {
        Settings {
            seed: self.seed,
            precision: self.precision,
            samples: self.samples as usize,
            today: self.today.map(|it| (it.year(), it.month(), it.day())),
            clock: Some(|| jiff::ZonedDateTime::now().date()),
            progress: None,
        }
    }

    /// For work on one drawing, where a long simulation shows a progress bar.
    pub(super) fn settings_with_progress(&self, console: &Console) -> Settings {
        Settings {
            progress: Some(console.progress("simulating")),
            ..self.settings()
        }
    }
}

fn share(text: &str) -> Result<f64, &'static str> {
    let share = Written::parse(text)
        .and_then(|share| share.si(Measure::NUMBER))
        .ok();
    share
        .filter(|&share| 0.0 < share && share < 1.0)
        .ok_or("write a share between 0 and 1, as in `0.5%` or `0.005`")
}

fn date(text: &str) -> Result<jiff::civil::Date, &'static str> {
    text.parse()
        .map_err(|_| "write the year, the month and the day, as in `2027-03-31`")
}

/// The formats of the commands that are not `check`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum TextOrJson {
    #[default]
    Text,
    Json,
}
