//! Holds a ruleset's tests to account: one small change at a time, which some test should notice.

mod mutants;
mod site;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub(crate) use self::mutants::{Mutant, Sampling};
use super::testing;
use super::usage::{Expected, Part, Parts, reach};
use crate::analysis::{Engine, Settings};
use crate::compile::{Library, RulesetFiles, RulesetId, TermKind, compile};
use crate::source::Diagnostic;

/// The mutants that take turns in one compiled library.
const BATCH: usize = 32;

/// What came of mutating one ruleset.
pub(crate) struct Mutated {
    pub(crate) count: usize,
    /// The mutants that no test noticed, in the order of their files.
    pub(crate) survivors: Vec<Mutant>,
}

/// A test file, and all that its expectations draw on.
#[derive(Clone)]
struct Test<'a> {
    path: &'a str,
    reach: &'a Parts,
}

/// Runs a ruleset's own tests, which must pass as they stand, on each of its mutants.
pub(crate) fn mutate(
    library: &Library,
    ruleset: RulesetId,
    sampling: Sampling,
    settings: &Settings,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Mutated, Vec<Diagnostic>> {
    let files: Vec<Arc<RulesetFiles>> = library
        .listed()
        .map(|(_, it)| Arc::clone(&it.files))
        .collect();
    let mutants = mutants::of(&mut compile(&files)?, ruleset, sampling);
    let reaches = library.rulesets[ruleset].files.tests().map(|path| {
        Ok((
            path,
            reach(library, Expected::by(library, ruleset, path)?.parts),
        ))
    });
    let reaches = reaches.collect::<Result<Vec<_>, Vec<Diagnostic>>>()?;
    let tests: Vec<Test<'_>> = reaches
        .iter()
        .map(|(path, reach)| Test { path, reach })
        .collect();

    let done = AtomicUsize::new(0);
    let survivors_in = |batch: &[Mutant]| {
        let mut trial = Trial {
            ruleset,
            settings,
            tests: tests.clone(),
        };
        let (mut spare, mut survivors) = (None, Vec::new());
        for mutant in batch {
            let mut edit = mutant.edit;
            let mut library = spare.take().map_or_else(|| compile(&files), Ok)?;
            edit.toggle(&mut library);
            let engine = Arc::new(Engine::new(library));
            if !trial.notices(&engine, mutant.part) {
                survivors.push(mutant.clone());
            }
            spare = Arc::into_inner(engine).map(|engine| engine.library);
            spare.iter_mut().for_each(|library| edit.toggle(library));
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, mutants.len());
        }
        Ok(survivors)
    };
    let batches: Result<Vec<_>, Vec<Diagnostic>> =
        mutants.par_chunks(BATCH).map(survivors_in).collect();
    Ok(Mutated {
        count: mutants.len(),
        survivors: batches?.concat(),
    })
}

struct Trial<'a> {
    ruleset: RulesetId,
    settings: &'a Settings,
    tests: Vec<Test<'a>>,
}

impl Trial<'_> {
    /// Whether a test fails, or can no longer be run, now that `changed` is.
    fn notices(&mut self, engine: &Arc<Engine>, changed: Part) -> bool {
        let library = &engine.library;
        // A spec reaches a catalogue's rows by their names, through no formula.
        let is_catalogue =
            matches!(changed, Part::Table(id) if library.tables[id].catalogue.is_some());
        self.tests
            .sort_by_cached_key(|test| test.is_simulated(library));
        let first = self.tests.iter().position(|test| {
            (is_catalogue || test.reach.contains(&changed))
                && !testing::run_own(engine, self.ruleset, test.path, self.settings)
                    .is_ok_and(|tested| tested.mismatches.is_empty())
        });
        // The next mutant is this one's neighbour, and the same test will probably notice it.
        first
            .inspect(|&at| self.tests[..=at].rotate_right(1))
            .is_some()
    }
}

impl Test<'_> {
    /// Such a test takes far longer than any other.
    fn is_simulated(&self, library: &Library) -> bool {
        let formulas = self.reach.iter().filter_map(|part| match *part {
            Part::Def(id) => library.defs[id].formula.as_ref(),
            Part::Rule(_) | Part::Table(_) => None,
        });
        let mut terms = formulas.flat_map(|formula| formula.term.descendants());
        terms.any(|term| matches!(term.what, TermKind::BuiltIn(function, _) if function.is_draw()))
    }
}
