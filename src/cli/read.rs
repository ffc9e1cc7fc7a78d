//! `drawcheck read`

use std::path::PathBuf;

use super::arguments::{ReadingArgs, RulesetArgs, TextOrJson};
use super::console::Console;
use super::error::CommandResult;
use crate::report::Status;
use crate::report::formats::reading;

/// Show what is understood from a drawing, a spec or one callout
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck read shaft.dxf
  drawcheck read --callout 'Ø30 H7/g6' --format json")]
pub(super) struct ReadArgs {
    #[arg(required_unless_present = "callout")]
    file: Option<PathBuf>,
    /// Read this text in the place of a file
    #[arg(
        long,
        value_name = "TEXT",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    callout: Option<String>,
    #[arg(long, short, value_enum, default_value_t)]
    format: TextOrJson,
    #[command(flatten)]
    rulesets: RulesetArgs,
    #[command(flatten)]
    reading: ReadingArgs,
}

impl ReadArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let rulesets = self.rulesets.open()?;
        let callout = self.callout.as_deref().unwrap_or_default();
        let drawing = match &self.file {
            Some(path) => rulesets.read_with(path, &self.reading.options())?,
            None => rulesets.read_callout(callout, self.reading.units)?,
        };
        let understood = drawing.understood();
        console.show(drawing.warnings());
        let palette = console.palette;
        match (self.format, &self.file) {
            (TextOrJson::Json, _) => {
                reading::json(console, &understood, drawing.title(), drawing.warnings())?;
            }
            (TextOrJson::Text, Some(_)) => reading::file(console, &understood, palette)?,
            (TextOrJson::Text, None) => reading::callout(console, &understood, palette)?,
        }
        let general = &understood.general;
        let is_note = general.general_tolerance.is_some() || general.general_roughness.is_some();
        let is_empty = understood.characteristics.is_empty() && understood.features.is_empty();
        Ok(if (is_empty && !is_note) || !understood.unread.is_empty() {
            Status::Undecided
        } else {
            Status::Passed
        })
    }
}
