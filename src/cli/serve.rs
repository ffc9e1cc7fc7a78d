//! `drawcheck serve`

use std::io::Write;
use std::path::PathBuf;

use super::arguments::{DecidingArgs, RulesetArgs};
use super::console::Console;
use super::error::CommandResult;
use crate::api::workspace::Workspace;
use crate::report::Status;
use crate::serve::Server;

/// Open the workbench in a browser: review drawings, complete them, and edit rules
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck serve
  drawcheck serve drawings/ --port 8080 --no-open")]
pub(super) struct ServeArgs {
    /// The folder to work in. Dropped drawings and their specs are saved there
    #[arg(value_name = "PATH", default_value = ".")]
    folder: PathBuf,
    /// The port on this computer [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    rulesets: RulesetArgs,
    #[command(flatten)]
    deciding: DecidingArgs,
}

impl ServeArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let settings = self.deciding.settings();
        let RulesetArgs { rules, no_config } = &self.rulesets;
        let workspace = Workspace::open(&self.folder, rules, !no_config, settings)?;
        let server = Server::bind(self.port.unwrap_or(0))?;
        let address = server.address();
        writeln!(console, "{address}")?;
        console.flush()?;
        if !self.no_open && open::that_detached(&address).is_err() {
            console.note("No browser could be started. Open that address in one.");
        }
        console.note("The workbench runs until you press Ctrl+C.");
        server.run(workspace)?;
        Ok(Status::Passed)
    }
}
