//! `drawcheck completions`

use std::io::Write;

use clap_complete::Shell;

use super::console::Console;
use super::error::CommandResult;
use crate::report::Status;

/// Print a script that lets a shell complete drawcheck's arguments
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  drawcheck completions bash > ~/.local/share/bash-completion/completions/drawcheck")]
pub(super) struct CompletionsArgs {
    shell: Shell,
}

impl CompletionsArgs {
    pub(super) fn run(&self, mut command: clap::Command, console: &mut Console) -> CommandResult {
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        let name = env!("CARGO_PKG_NAME");
        clap_complete::generate(self.shell, &mut command, name, &mut script);
        console.write_all(&script)?;
        Ok(Status::Passed)
    }
}
