//! `drawcheck rules`

use super::arguments::{RulesetArgs, TextOrJson};
use super::console::Console;
use super::error::CommandResult;
use crate::report::Status;
use crate::report::formats::rules;

/// List the rulesets and their rules
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  drawcheck rules --rules house.rules")]
pub(super) struct RulesArgs {
    #[arg(long, short, value_enum, default_value_t)]
    format: TextOrJson,
    #[command(flatten)]
    rulesets: RulesetArgs,
}

impl RulesArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let engine = self.rulesets.open()?.engine()?;
        console.show(&engine.library.warnings);
        let palette = console.palette;
        match self.format {
            TextOrJson::Text => rules::text(console, &engine.library, palette)?,
            TextOrJson::Json => rules::json(console, &engine.library)?,
        }
        Ok(Status::Passed)
    }
}
