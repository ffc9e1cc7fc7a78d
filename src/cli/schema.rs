//! `drawcheck schema`

use super::arguments::RulesetArgs;
use super::console::Console;
use super::error::CommandResult;
use crate::report::Status;
use crate::report::formats::{schema, write_json};

/// Print the JSON Schema of reports or of specs
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  drawcheck schema spec --rules house.rules > spec.schema.json")]
pub(super) struct SchemaArgs {
    #[command(subcommand)]
    of: SchemaOf,
}

#[derive(Debug, clap::Subcommand)]
enum SchemaOf {
    /// What `check --format json` writes
    Report,
    /// A TOML spec, with the kinds of the loaded rulesets, so that an editor completes its keys
    Spec(RulesetArgs),
}

impl SchemaArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let schema = match &self.of {
            SchemaOf::Report => schema::report(),
            SchemaOf::Spec(rulesets) => schema::spec(&rulesets.open()?.engine()?.library),
        };
        write_json(console, &schema)?;
        Ok(Status::Passed)
    }
}
