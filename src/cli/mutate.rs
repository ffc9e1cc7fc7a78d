//! `drawcheck test --mutate`

use std::io::Write;

use super::{Console, Outcome};
use crate::authoring::mutate::{Mutant, Sampling, mutate};
use crate::engine::analysis::Settings;
use crate::language::compile::{Library, RulesetId};
use crate::report::formats::style::{Palette, table};
use crate::report::{Status, counted};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Mutation")]
pub(super) struct Mutation {
    /// Change each number and comparison in turn, and list the changes that no test notices
    #[arg(long)]
    pub(super) mutate: bool,
    /// How many cells of each table to change, chosen by `--seed`
    #[arg(long, value_name = "N", default_value_t = 10, requires = "mutate")]
    cells: usize,
}

impl Mutation {
    /// The rulesets' tests have passed.
    pub(super) fn run(
        &self,
        library: &Library,
        rulesets: &[RulesetId],
        settings: &Settings,
        console: &mut Console,
    ) -> Outcome {
        let sampling = Sampling {
            cells: self.cells,
            seed: settings.seed,
        };
        let (progress, mut status) = (console.progress("mutating"), Status::Passed);
        for &ruleset in rulesets {
            console.flush()?;
            let mutated = mutate(library, ruleset, sampling, settings, &*progress)?;
            let heading = format!(
                "{}: the tests notice {} of {}",
                library.rulesets[ruleset].name,
                mutated.count - mutated.survivors.len(),
                counted(mutated.count, "change")
            );
            let heading = console.palette.paint(Palette::STRONG, &heading);
            if mutated.survivors.is_empty() {
                writeln!(console, "\n{heading}")?;
                continue;
            }
            writeln!(console, "\n{heading}, but not these:")?;
            let row = |it: &Mutant| {
                vec![
                    it.location.to_string(),
                    format!("{}  →  {}", it.original, it.changed),
                ]
            };
            table(
                console,
                2,
                &Vec::from_iter(mutated.survivors.iter().map(row)),
            )?;
            status = Status::Failed;
        }
        Ok(status)
    }
}
