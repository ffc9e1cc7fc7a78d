//! `drawcheck schema`

use super::options::Rulesets;
use super::{Console, Outcome};
use crate::report::Status;
use crate::report::formats::{schema, write_json};

/// Print the JSON Schema of reports or of specs
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  drawcheck schema spec --rules house.rules > spec.schema.json")]
pub(super) struct Schema {
    #[command(subcommand)]
    of: Subject,
}

#[derive(Debug, clap::Subcommand)]
enum Subject {
    /// What `check --format json` writes
    Report,
    /// A TOML spec, with the kinds of the loaded rulesets, so that an editor completes its keys
    Spec(Rulesets),
}

impl Schema {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let schema = match &self.of {
            Subject::Report => schema::report(),
            Subject::Spec(rulesets) => schema::spec(&rulesets.loader()?.engine()?.library),
        };
        write_json(console, &schema)?;
        Ok(Status::Passed)
    }
}
