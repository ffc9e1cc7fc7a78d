//! The options of a call, parsed as the command line's are.

use std::ffi::OsString;

use clap::Parser;

use super::CallError;
use crate::base::source::Diagnostic;
use crate::base::stack;
use crate::cli::arguments::{DecidingArgs, ReadingArgs, RulesetArgs, ThreadArgs};
use crate::cli::solve::GoalArgs;
use crate::report::formats::Options;

#[derive(Debug, Clone, Parser)]
#[command(no_binary_name = true)]
pub(super) struct Flags {
    #[arg(long)]
    pub(super) all: bool,
    #[arg(long)]
    pub(super) deny_warnings: bool,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    pub(super) rulesets: RulesetArgs,
    #[command(flatten)]
    pub(super) reading: ReadingArgs,
    #[command(flatten)]
    pub(super) deciding: DecidingArgs,
}

#[derive(Debug, Parser)]
#[command(no_binary_name = true)]
pub(super) struct SolveFlags {
    #[command(flatten)]
    pub(super) flags: Flags,
    #[command(flatten)]
    pub(super) goal: GoalArgs,
}

pub(super) fn parse<T: Parser>(flags: Vec<OsString>) -> Result<T, Diagnostic> {
    T::try_parse_from(flags).map_err(|error| {
        // The paragraphs after the first are about the usage of a command.
        let text = error.to_string();
        let first = text.split("\n\n").next().unwrap_or_default();
        let words: Vec<&str> = first.split_whitespace().collect();
        Diagnostic::error(words.join(" ").trim_start_matches("error: "))
            .with_help("each option is the flag of its name, which `drawcheck help` describes")
    })
}

impl Flags {
    pub(super) fn options(&self) -> Options {
        Options {
            all: self.all,
            deny_warnings: self.deny_warnings,
            ..Options::default()
        }
    }

    /// Runs work on threads of its own. A global pool would have none left in a forked process.
    pub(super) fn on_threads<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, CallError> + Send,
    ) -> Result<T, CallError> {
        let pool = self.threads.pool().build().map_err(|error| {
            Diagnostic::error(format!("cannot start threads: {error}"))
                .with_help("ask for fewer with `--jobs`")
        })?;
        pool.install(|| stack::for_command(work))
    }
}
