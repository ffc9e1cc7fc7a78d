//! `drawcheck diff`

use std::path::PathBuf;

use super::arguments::{DecidingArgs, ReadingArgs, RulesetArgs, TextOrJson};
use super::console::Console;
use super::error::CommandResult;
use crate::base::source::Diagnostic;
use crate::report::Status;
use crate::report::formats::write_json;

/// Show what differs in meaning between two versions of a ruleset, and which verdicts flip
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck diff contact ./contact
  drawcheck diff fits house.rules --on drawings/
  drawcheck diff released/seals seals --format json")]
pub(super) struct DiffArgs {
    /// A ruleset's path, or the name of a bundled one
    old: PathBuf,
    /// The same, for the new version
    new: PathBuf,
    /// Check these drawings, or folders of them, by both versions
    #[arg(long, value_name = "PATH", num_args = 1..)]
    on: Vec<PathBuf>,
    #[command(flatten)]
    rulesets: RulesetArgs,
    #[arg(long, short, value_enum, default_value_t)]
    format: TextOrJson,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    deciding: DecidingArgs,
}

impl DiffArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let mut difference = self.rulesets.open()?.diff(
            [&self.old, &self.new],
            &self.on,
            &self.reading.options(),
            &self.deciding.settings(),
        )?;
        console.show(&difference.errors);
        difference.errors.retain(Diagnostic::is_error);

        let palette = console.palette;
        match self.format {
            TextOrJson::Text => difference.write(console, palette)?,
            TextOrJson::Json => write_json(console, &difference)?,
        }
        Ok(if !difference.errors.is_empty() {
            Status::Unusable
        } else if difference.changes.is_empty() && difference.flips.is_empty() {
            Status::Passed
        } else {
            Status::Failed
        })
    }
}
