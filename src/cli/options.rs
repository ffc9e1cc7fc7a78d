//! Arguments that several commands share.

use std::path::{Path, PathBuf};

use super::Console;
use crate::api::files;
use crate::api::files::{Loader, Opened, rulesets};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::base::units::{Measure, Written};
use crate::engine::analysis::{Engine, Settings};
use crate::language::compile::{Library, RulesetId, name_of};
use crate::readers::callout::LengthUnit;
use crate::readers::{ColumnChoice, Hints};

#[derive(Debug, Clone, clap::Args)]
pub(super) struct Rulesets {
    /// Add a ruleset, or replace the bundled one of its name
    #[arg(long, value_name = "PATH")]
    pub(super) rules: Vec<PathBuf>,
}

impl Rulesets {
    pub(super) fn loader(&self) -> Result<Loader, Diagnostic> {
        Loader::new(&self.rules)
    }
}

/// Which of a library's rulesets are those at `paths`. With no path, all are.
pub(super) fn rulesets_at(
    library: &Library,
    paths: &[PathBuf],
) -> Result<Vec<RulesetId>, Diagnostic> {
    let named: Vec<String> = rulesets::read_all(paths)?
        .iter()
        .map(|files| name_of(files))
        .collect();
    let chosen = library
        .listed()
        .filter(|(_, it)| paths.is_empty() || named.contains(&it.name));
    Ok(chosen.map(|(id, _)| id).collect())
}

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct Reading {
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

impl Reading {
    fn hints(&self) -> Hints {
        Hints {
            units: self.units,
            sheet: self.sheet.clone(),
            header_row: self.header_row,
            columns: self.column.clone(),
        }
    }

    pub(super) fn open(&self, loader: &Loader, path: &Path) -> Result<Opened, Vec<Diagnostic>> {
        loader.open(path, self.kind.as_deref(), &self.hints())
    }

    pub(super) fn open_bytes(
        &self,
        loader: &Loader,
        path: &Path,
        bytes: Vec<u8>,
    ) -> Result<Opened, Vec<Diagnostic>> {
        loader.open_bytes(path, bytes, self.kind.as_deref(), &self.hints())
    }
}

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Deciding")]
pub(super) struct Deciding {
    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
    /// How narrow a simulated value's 95 % interval must be on each side, as in `0.5%` or `0.005`
    #[arg(long, value_name = "SHARE", default_value = "1%", value_parser = share)]
    precision: f64,
    /// The most samples in one simulation
    #[arg(long, value_name = "N", default_value_t = limits::SAMPLES as u64, value_parser = clap::value_parser!(u64).range(limits::FEWEST_SAMPLES as u64..=limits::MOST_SAMPLES as u64))]
    samples: u64,
    /// The date that waivers are held against, as in 2027-03-31 [default: today]
    #[arg(long, value_name = "DATE", value_parser = date)]
    today: Option<jiff::civil::Date>,
}

impl Deciding {
    pub(super) fn settings(&self, console: &Console) -> Settings {
        Settings {
            seed: self.seed,
            precision: self.precision,
            samples: self.samples as usize,
            today: self
                .today
                .map(|today| (today.year(), today.month(), today.day())),
            clock: Some(|| jiff::ZonedDateTime::now().date()),
            progress: Some(console.progress("simulating")),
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
pub(super) enum Plain {
    #[default]
    Text,
    Json,
}

/// Refuses to write over a file that is being read.
pub(super) fn spare(
    output: &Path,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Diagnostic> {
    if !output.exists()
        || !inputs
            .into_iter()
            .any(|input| files::same_file(input.as_ref(), output))
    {
        return Ok(());
    }
    let message = format!(
        "`{}` is one of the inputs, and would be overwritten",
        files::name(output)
    );
    Err(Diagnostic::error(message)
        .with_help("write to another file, outside the folders that are checked"))
}

/// The files on disk that an engine's rulesets were read from.
pub(super) fn ruleset_files(engine: &Engine) -> impl Iterator<Item = String> {
    let own = engine
        .library
        .listed()
        .map(|(_, ruleset)| &ruleset.files)
        .filter(|files| !files.bundled);
    own.flat_map(|files| {
        files
            .contents
            .keys()
            .map(|path| format!("{}{path}", files.prefix))
    })
}
