//! `drawcheck lint`

use std::io::Write;
use std::path::PathBuf;

use super::options::{Rulesets, rulesets_at};
use super::{Console, Outcome};
use crate::api::files::Loader;
use crate::authoring::lint::lint;
use crate::report::formats::diagnostic::diagnostic;
use crate::report::{Status, counted};

/// Find oversights in rulesets: what is unused, undescribed or untested, and gaps in tables
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck lint house/
  drawcheck lint seals.rules --rules house/")]
pub(super) struct Lint {
    /// Rulesets, or folders of them [default: every ruleset that is loaded]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    rulesets: Rulesets,
}

impl Lint {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let engine = Loader::new(&[&self.rulesets.rules[..], &self.paths].concat())?.engine()?;
        let chosen = rulesets_at(&engine.library, &self.paths)?;
        let findings = lint(&engine.library, &chosen)?;
        for finding in &findings {
            writeln!(console, "{}", diagnostic(finding, console.palette))?;
        }
        writeln!(
            console,
            "{} in {}",
            counted(findings.len(), "finding"),
            counted(chosen.len(), "ruleset")
        )?;
        Ok(if findings.is_empty() {
            Status::Passed
        } else {
            Status::Failed
        })
    }
}
