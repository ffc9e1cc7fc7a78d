//! `drawcheck completions`

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Console, Outcome};
use crate::report::Status;

/// Print a script that lets a shell complete drawcheck's arguments
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  drawcheck completions bash > ~/.local/share/bash-completion/completions/drawcheck"
)]
pub(super) struct Completions {
    shell: Shell,
}

impl Completions {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut Cli::command(),
            env!("CARGO_PKG_NAME"),
            &mut script,
        );
        console.write_all(&script)?;
        Ok(Status::Passed)
    }
}
