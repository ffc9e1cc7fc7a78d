//! `drawcheck lint`

use std::io::Write;
use std::path::PathBuf;

use super::arguments::RulesetArgs;
use super::console::Console;
use super::error::CommandResult;
use crate::authoring::lint::lint;
use crate::report::formats::diagnostic::diagnostic;
use crate::report::{Status, counted};

/// Find oversights in rulesets: what is unused, undescribed or untested, and gaps in tables
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck lint house/
  drawcheck lint seals.rules --rules house/")]
pub(super) struct LintArgs {
    /// Rulesets, or folders of them [default: every ruleset that is loaded]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    rulesets: RulesetArgs,
}

impl LintArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let rulesets = self.rulesets.open()?.with(&self.paths)?;
        let engine = rulesets.engine()?;
        let chosen = rulesets.ids_at(&engine.library, &self.paths);
        let findings = lint(&engine.library, &chosen)?;
        for finding in &findings {
            writeln!(console, "{}", diagnostic(finding, console.palette))?;
        }
        let count = counted(findings.len(), "finding");
        writeln!(console, "{count} in {}", counted(chosen.len(), "ruleset"))?;
        Ok(if findings.is_empty() {
            Status::Passed
        } else {
            Status::Failed
        })
    }
}
