//! `drawcheck fmt`

use std::io::Write;
use std::path::{Path, PathBuf};

use super::console::Console;
use super::error::CommandResult;
use crate::api::files::{self, Disk, rulesets};
use crate::api::{self, Error};
use crate::base::source::Gather;
use crate::report::formats::style::safe;
use crate::report::{Status, counted};

/// Give `.rules` files the standard layout
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck fmt house/
  drawcheck fmt --check")]
pub(super) struct FmtArgs {
    /// `.rules` files, or folders to search for them
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Change nothing, and exit 1 if a file would change
    #[arg(long)]
    check: bool,
}

impl FmtArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let verb = if self.check {
            "would change"
        } else {
            "changed"
        };
        let mut errors = Vec::new();
        let mut total = 0;
        let mut changed = 0;
        for path in rulesets::find_rules_files(&Disk, &self.paths, &mut errors) {
            let Some(differs) = self.format(&path).gather(&mut errors) else {
                continue;
            };
            total += 1;
            if differs {
                changed += 1;
                writeln!(console, "{verb} {}", safe(&files::name(&path)))?;
            }
        }
        if total > 0 {
            writeln!(console, "{changed} of {} {verb}", counted(total, "file"))?;
        }
        if !errors.is_empty() {
            Err(errors.into())
        } else if self.check && changed > 0 {
            Ok(Status::Failed)
        } else {
            Ok(Status::Passed)
        }
    }

    /// Returns whether the file's layout differed from the standard one.
    fn format(&self, path: &Path) -> Result<bool, Error> {
        let Some(formatted) = api::format_file(&Disk, path)? else {
            return Ok(false);
        };
        if !self.check {
            files::replace(path, &formatted.bytes()?)?;
        }
        Ok(true)
    }
}
