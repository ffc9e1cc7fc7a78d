//! The command line. Each command has a file of its own, with its arguments and its work.

mod check;
mod completions;
mod console;
mod diff;
mod doc;
mod eval;
mod explain;
mod fix;
mod fmt;
mod lint;
mod lsp;
mod mutate;
mod new;
mod options;
mod read;
mod rules;
mod schema;
mod simulate;
mod solve;
mod test;
mod variables;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::console::Console;
use crate::api::files;
use crate::base::source::Diagnostic;
use crate::report::Status;

/// A linter for engineering drawings, driven by editable rulesets with units
#[derive(Debug, Parser)]
#[command(
    version,
    arg_required_else_help = true,
    after_help = "\
Example:
  drawcheck check coupling.toml

Exit codes:
  0  every rule that applies passes
  1  a rule fails
  2  a file or an argument cannot be used
  3  a rule is undecided, a callout is unread, or no rule applies"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// The number of threads [default: one for each core]
    #[arg(long, short, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), display_order = 900)]
    jobs: Option<u16>,
}

#[derive(Debug, Subcommand)]
enum Command {
    Check(check::Check),
    Read(read::Read),
    Explain(explain::Explain),
    Solve(solve::Solve),
    Simulate(simulate::Simulate),
    Eval(eval::Eval),
    Rules(rules::Rules),
    New(new::New),
    Test(test::Test),
    Lint(lint::Lint),
    Fmt(fmt::Fmt),
    Diff(diff::Diff),
    Lsp(lsp::Lsp),
    Doc(doc::Doc),
    Schema(schema::Schema),
    Completions(completions::Completions),
}

impl Command {
    fn run(self, console: &mut Console) -> Outcome {
        match self {
            Self::Check(command) if command.watch => watch::watch(&command, console),
            Self::Check(command) => command.run(console),
            Self::Read(command) => command.run(console),
            Self::Explain(command) => command.run(console),
            Self::Solve(command) => command.run(console),
            Self::Simulate(command) => command.run(console),
            Self::Eval(command) => command.run(console),
            Self::Rules(command) => command.run(console),
            Self::New(command) => command.run(console),
            Self::Test(command) => command.run(console),
            Self::Lint(command) => command.run(console),
            Self::Fmt(command) => command.run(console),
            Self::Diff(command) => command.run(console),
            Self::Lsp(command) => command.run(),
            Self::Doc(command) => command.run(console),
            Self::Schema(command) => command.run(console),
            Self::Completions(command) => command.run(console),
        }
    }
}

type Outcome = Result<Status, Failure>;

/// Why a command stopped short.
#[derive(Debug)]
enum Failure {
    Input(Vec<Diagnostic>),
    Output(io::Error),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Input(vec![error])
    }
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Self::Input(errors)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Runs the `drawcheck` command with the process's arguments.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    if let Some(jobs) = cli.jobs {
        // This fails only if the threads have been started already, and they then serve.
        rayon::ThreadPoolBuilder::new()
            .num_threads(jobs.into())
            .build_global()
            .ok();
    }
    let mut console = Console::new();
    let outcome = cli.command.run(&mut console);
    let status = match (outcome, console.flush()) {
        (Err(Failure::Input(errors)), _) => {
            console.tell(&errors);
            Status::Unusable
        }
        // Whoever closed the pipe has read enough.
        (Ok(status), Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => status,
        (Err(Failure::Output(error)), _) if error.kind() == io::ErrorKind::BrokenPipe => {
            Status::Unusable
        }
        (Err(Failure::Output(error)), _) | (_, Err(error)) => {
            console.tell(&[files::unwritable("the output".as_ref(), &error)]);
            Status::Unusable
        }
        (Ok(status), Ok(())) => status,
    };
    status.exit_code().into()
}
