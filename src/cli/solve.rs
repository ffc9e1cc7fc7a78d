//! `drawcheck solve`

use std::path::PathBuf;

use super::arguments::{DecidingArgs, ReadingArgs, RulesetArgs, TextOrJson};
use super::console::Console;
use super::error::CommandResult;
use crate::api::{SolveGoal, SolveOptions};
use crate::base::units::DIGITS;
use crate::report::formats::{solution, write_json};

/// The significant digits of a solution that a program reads.
pub(super) const JSON_DIGITS: usize = 9;

/// Find the values of some inputs that pass, or the best of them
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck solve fatigue.toml --for 'front_journal.contact_temperature=20..1600 °C'
  drawcheck solve coupling.toml --for seat.size --for bore.size=H7,H8
  drawcheck solve stiffness.toml --for 'spigot.speed=50..200 m/min' \\
      --for 'spigot.feed=0.05..0.5 mm/rev' --maximize spigot.removal_rate")]
pub(super) struct SolveArgs {
    spec: PathBuf,
    #[command(flatten)]
    goal: GoalArgs,
    /// Let warnings bound the values too
    #[arg(long)]
    deny_warnings: bool,
    #[arg(long, short, value_enum, default_value_t)]
    format: TextOrJson,
    #[command(flatten)]
    rulesets: RulesetArgs,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    deciding: DecidingArgs,
}

#[derive(Debug, clap::Args)]
pub(super) struct GoalArgs {
    /// An input with its range, its list of values or its series. A choice or a size needs none
    #[arg(long = "for", required = true, num_args = 1.., value_name = "FEATURE.INPUT=LOW..HIGH")]
    varied: Vec<String>,
    /// Find the passing point at which this value is greatest
    #[arg(
        long,
        alias = "maximise",
        value_name = "FEATURE.VALUE",
        conflicts_with = "minimize"
    )]
    maximize: Option<String>,
    /// Find the passing point at which this value is least
    #[arg(long, alias = "minimise", value_name = "FEATURE.VALUE")]
    minimize: Option<String>,
}

impl GoalArgs {
    pub(super) fn options(&self, deny_warnings: bool, digits: usize) -> SolveOptions<'_> {
        let goal = self.maximize.as_deref().or(self.minimize.as_deref());
        SolveOptions {
            varied: &self.varied,
            goal: goal.map(|value| SolveGoal {
                value,
                maximise: self.maximize.is_some(),
            }),
            deny_warnings,
            digits,
        }
    }
}

impl SolveArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let rulesets = self.rulesets.open()?;
        let drawing = rulesets.read_with(&self.spec, &self.reading.options())?;
        console.show(drawing.ruleset_warnings());
        console.show(drawing.warnings());
        let digits = match self.format {
            TextOrJson::Json => JSON_DIGITS,
            TextOrJson::Text => DIGITS,
        };
        let options = self.goal.options(self.deny_warnings, digits);
        let solved = drawing.solve(&options, &self.deciding.settings_with_progress(console))?;
        match self.format {
            TextOrJson::Json => write_json(console, &solved)?,
            TextOrJson::Text => solution::write(console, &solved)?,
        }
        Ok(solved.status)
    }
}
