//! `drawcheck eval`

use std::io::Write;

use super::arguments::RulesetArgs;
use super::console::Console;
use super::error::CommandResult;
use crate::api::Evaluation;
use crate::report::Status;
use crate::report::formats::style::safe;

/// Calculate with units, and with the rulesets' functions and tables
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck eval '355 MPa * 20 mm / (4 * 210 GPa)' --to µm
  drawcheck eval 'standard_tolerance(30 mm, 7)'")]
pub(super) struct EvalArgs {
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// The unit of the result
    #[arg(long, value_name = "UNIT")]
    to: Option<String>,
    #[command(flatten)]
    rulesets: RulesetArgs,
}

impl EvalArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let rulesets = self.rulesets.open()?;
        match rulesets.eval(&self.expression, self.to.as_deref())? {
            Evaluation::Value(value) => {
                writeln!(console, "{}", safe(&value.to_string()))?;
                Ok(Status::Passed)
            }
            Evaluation::Undecided(reason) => {
                console.show(&[reason]);
                Ok(Status::Undecided)
            }
        }
    }
}
