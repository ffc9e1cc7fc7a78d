//! Mutation testing: makes one small change at a time to a ruleset, which some test should notice.

mod edit;
mod mutants;
mod suite;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub(crate) use self::mutants::{Mutant, Sampling};
use self::suite::TestSuite;
use crate::base::source::Diagnostic;
use crate::engine::analysis::{Engine, Settings};
use crate::language::compile::{Library, RulesetFiles, RulesetId, compile};

/// The mutants that take turns in one compiled library.
const BATCH: usize = 32;

/// What came of mutating one ruleset.
pub(crate) struct Mutated {
    pub(crate) count: usize,
    /// The mutants that no test noticed, in the order of their files.
    pub(crate) survivors: Vec<Mutant>,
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
    let suite = TestSuite::of(library, ruleset, settings)?;

    let done = AtomicUsize::new(0);
    let survivors_in = |batch: &[Mutant]| {
        let mut suite = suite.clone();
        let mut spare = None;
        let mut survivors = Vec::new();
        for mutant in batch {
            let mut edit = mutant.edit;
            let mut library = spare.take().map_or_else(|| compile(&files), Ok)?;
            edit.toggle(&mut library);
            let engine = Arc::new(Engine::new(library));
            if !suite.notices(&engine, mutant.part) {
                survivors.push(mutant.clone());
            }
            spare = Arc::into_inner(engine).map(|engine| engine.library);
            if let Some(library) = &mut spare {
                edit.toggle(library);
            }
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
