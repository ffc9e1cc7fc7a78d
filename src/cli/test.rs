//! `drawcheck test`

use std::io::Write;
use std::path::PathBuf;

use super::arguments::{DecidingArgs, RulesetArgs};
use super::console::Console;
use super::error::CommandResult;
use crate::api::TestRun;
use crate::authoring::mutate::{Sampling, mutate};
use crate::authoring::results::{TestTotals, write_mutated, write_tested};
use crate::base::source::Diagnostic;
use crate::engine::analysis::Settings;
use crate::report::Status;

/// Run rulesets' own tests, or specs that have `[expect]` tables
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck test
  drawcheck test house/
  drawcheck test cases/ --rules house/
  drawcheck test house/ --mutate")]
pub(super) struct TestArgs {
    /// Rulesets, specs, or folders of either [default: every ruleset that is loaded]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    rulesets: RulesetArgs,
    #[command(flatten)]
    deciding: DecidingArgs,
    #[command(flatten)]
    mutation: MutationArgs,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Mutation")]
struct MutationArgs {
    /// Change each number and comparison in turn, and list the changes that no test notices
    #[arg(long)]
    mutate: bool,
    /// How many cells of each table to change, chosen by `--seed`
    #[arg(long, value_name = "N", default_value_t = 10, requires = "mutate")]
    cells: usize,
}

impl TestArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let rulesets = self.rulesets.open()?;
        if self.mutation.mutate {
            rulesets.check_mutable(&self.paths)?;
        }
        let settings = self.deciding.settings();
        let run = rulesets.test(&self.paths, &settings)?;
        console.show(&run.engine.library.warnings);

        let palette = console.palette;
        let mut totals = TestTotals::default();
        for (name, result) in &run.files {
            totals.add(result.as_ref().ok());
            match result {
                Ok(tested) => write_tested(console, name, tested, palette)?,
                Err(error) => console.show(error.diagnostics()),
            }
        }
        writeln!(console, "\n{totals}")?;
        match totals.status() {
            Status::Passed if self.mutation.mutate => self.mutate(&run, &settings, console),
            Status::Undecided => {
                console.show(&[nothing_tested()]);
                Ok(Status::Undecided)
            }
            status => Ok(status),
        }
    }

    /// The rulesets' tests have passed.
    fn mutate(&self, run: &TestRun, settings: &Settings, console: &mut Console) -> CommandResult {
        let library = &run.engine.library;
        let sampling = Sampling {
            cells: self.mutation.cells,
            seed: settings.seed,
        };
        let progress = console.progress("mutating");
        let palette = console.palette;
        let mut status = Status::Passed;
        for &ruleset in &run.rulesets {
            console.flush()?;
            let mutated = mutate(library, ruleset, sampling, settings, &*progress)?;
            write_mutated(console, &library.rulesets[ruleset].name, &mutated, palette)?;
            if !mutated.survivors.is_empty() {
                status = Status::Failed;
            }
        }
        Ok(status)
    }
}

fn nothing_tested() -> Diagnostic {
    Diagnostic::warning("nothing was tested").with_help(
        "a test is a spec with `[expect.FEATURE]` tables; a ruleset keeps its own in `tests/`",
    )
}
