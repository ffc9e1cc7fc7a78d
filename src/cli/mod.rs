//! The command line. Each command has a file, which parses its arguments, calls the API and prints.

mod arguments;
mod check;
mod completions;
mod console;
mod diff;
mod doc;
pub mod embedded;
mod error;
mod eval;
mod explain;
mod fix;
mod fmt;
mod lint;
mod lsp;
mod new;
mod read;
mod recorder;
mod reporter;
mod rules;
mod schema;
mod serve;
mod simulate;
mod solve;
mod test;
mod watch;
mod wildcards;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::arguments::ThreadArgs;
use self::console::Console;
use self::error::{CommandError, CommandResult};
use crate::api::files;
use crate::base::stack;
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
    #[command(flatten)]
    threads: ThreadArgs,
}

#[derive(Debug, Subcommand)]
enum Command {
    Check(check::CheckArgs),
    Serve(serve::ServeArgs),
    Read(read::ReadArgs),
    Explain(explain::ExplainArgs),
    Solve(solve::SolveArgs),
    Simulate(simulate::SimulateArgs),
    Eval(eval::EvalArgs),
    Rules(rules::RulesArgs),
    New(new::NewArgs),
    Test(test::TestArgs),
    Lint(lint::LintArgs),
    Fmt(fmt::FmtArgs),
    Diff(diff::DiffArgs),
    Lsp(lsp::LspArgs),
    Doc(doc::DocArgs),
    Schema(schema::SchemaArgs),
    Completions(completions::CompletionsArgs),
}

impl Command {
    fn run(self, console: &mut Console) -> CommandResult {
        match self {
            Self::Check(command) if command.watch => watch::watch(&command, console),
            Self::Check(command) => command.run(console),
            Self::Serve(command) => command.run(console),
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
            Self::Completions(command) => command.run(Cli::command(), console),
        }
    }
}

/// Runs the `drawcheck` command with the process's arguments.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Runs the command, and gives its exit code. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = if cfg!(windows) {
        Cli::parse_from(arguments.into_iter().flat_map(wildcards::expand))
    } else {
        Cli::parse_from(arguments)
    };
    // Building fails only if there is a pool already, which is then used.
    if let Command::Check(_) = cli.command {
        // A short run would spend much of its time handing work to other threads.
        cli.threads.pool().use_current_thread().build_global().ok();
    } else if cli.threads.jobs.is_some() {
        cli.threads.pool().build_global().ok();
    }
    let mut console = Console::new();
    let result = stack::for_command(|| cli.command.run(&mut console));
    let status = match (result, console.flush()) {
        (Err(CommandError::Input(errors)), _) => {
            console.show(&errors);
            Status::Unusable
        }
        // Whoever closed the pipe has read enough.
        (Ok(status), Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => status,
        (Err(CommandError::Output(error)), _) if error.kind() == io::ErrorKind::BrokenPipe => {
            Status::Unusable
        }
        (Err(CommandError::Output(error)), _) | (_, Err(error)) => {
            console.show(&[files::unwritable("the output".as_ref(), &error)]);
            Status::Unusable
        }
        (Ok(status), Ok(())) => status,
    };
    status.exit_code()
}
