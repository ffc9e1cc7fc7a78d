//! `drawcheck explain`

use std::path::Path;

use super::arguments::{DecidingArgs, ReadingArgs, RulesetArgs};
use super::console::Console;
use super::error::CommandResult;

/// Show a rule's formula and source, or how a value of a spec came about
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck explain fits/shaft-roughness
  drawcheck explain press_fit
  drawcheck explain coupling.toml coupling.required_min
  drawcheck explain coupling.toml coupling.fits/min-interference")]
pub(super) struct ExplainArgs {
    /// A rule, a kind, a function, a constant or a table; or a spec
    #[arg(value_name = "RULE|SPEC")]
    subject: String,
    /// A value or a rule of one of the spec's features
    #[arg(value_name = "FEATURE.VALUE")]
    value: Option<String>,
    #[command(flatten)]
    rulesets: RulesetArgs,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    deciding: DecidingArgs,
}

impl ExplainArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let rulesets = self.rulesets.open()?;
        let explained = match &self.value {
            Some(value) => {
                let settings = self.deciding.settings_with_progress(console);
                let spec = rulesets.read_with(Path::new(&self.subject), &self.reading.options())?;
                spec.explain(value, &settings)?
            }
            None => rulesets.explain(self.subject.trim())?,
        };
        let palette = console.palette;
        explained.write(console, palette)?;
        Ok(explained.status())
    }
}
