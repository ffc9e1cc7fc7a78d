//! The share of parts that fail a rule, where its inputs are distributions.

use rayon::prelude::*;

use super::Settings;
use super::function::Function;
use super::simulation::{Confidence, Estimate, draw, share_of, stream};
use crate::engine::drawing::Spread;
use crate::engine::eval::{BLOCK, NOT_APPLICABLE};

/// A rule's outcomes on sampled parts, counted.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tally {
    pub(crate) samples: usize,
    pub(crate) failing: usize,
    pub(crate) undecided: usize,
    pub(super) applying: usize,
    pub(super) first_failing: Option<Vec<f64>>,
    pub(super) first_undecided: Option<Vec<f64>>,
}

impl Tally {
    pub(crate) fn share(&self, confidence: Confidence) -> Estimate {
        share_of(self.failing, self.samples, confidence)
    }

    /// The most that may fail, if the undecided parts fail too.
    pub(super) fn worst_share(&self) -> f64 {
        share_of(
            self.failing + self.undecided,
            self.samples,
            Confidence::Settling,
        )
        .high
    }

    fn add(mut self, later: Self) -> Self {
        self.samples += later.samples;
        self.failing += later.failing;
        self.undecided += later.undecided;
        self.applying += later.applying;
        self.first_failing = self.first_failing.or(later.first_failing);
        self.first_undecided = self.first_undecided.or(later.first_undecided);
        self
    }
}

/// Samples parts until the share that fails is known to the precision, and is clear of `allowed`.
/// An input's name selects its stream of random numbers.
pub(super) fn tally(
    outcome: &Function<'_>,
    inputs: &[(String, Spread)],
    allowed: f64,
    settings: &Settings,
) -> Tally {
    const FIRST: usize = 32;
    let budget = settings.samples.div_ceil(BLOCK).max(1);
    let mut tally = Tally::default();
    let mut blocks = 0..FIRST.min(budget);
    loop {
        let parts: Vec<Tally> = blocks
            .clone()
            .into_par_iter()
            .map(|block| sample(outcome, inputs, settings.seed, block))
            .collect();
        tally = parts.into_iter().fold(tally, Tally::add);
        let shown = tally.share(Confidence::Reported);
        let sure = tally.share(Confidence::Settling);
        let narrow = shown.high - shown.low <= 2.0 * settings.precision * shown.value;
        let hopeless = tally.undecided == tally.samples;
        if blocks.end == budget || hopeless || narrow && !(sure.low..=sure.high).contains(&allowed)
        {
            return tally;
        }
        blocks = blocks.end..budget.min(2 * blocks.end);
    }
}

fn sample(outcome: &Function<'_>, inputs: &[(String, Spread)], seed: u64, block: usize) -> Tally {
    let mut streams: Vec<_> = inputs
        .iter()
        .map(|(name, _)| stream(seed, name, 0, block))
        .collect();
    let mut part = || -> Vec<f64> {
        inputs
            .iter()
            .zip(&mut streams)
            .map(|((_, spread), stream)| draw(*spread, stream))
            .collect()
    };
    let parts: Vec<Vec<f64>> = (0..BLOCK).map(|_| part()).collect();
    let outcomes = outcome.sampled_column(&parts);
    let count = |test: fn(f64) -> bool| outcomes.iter().filter(|&&outcome| test(outcome)).count();
    let first = |test: fn(f64) -> bool| {
        outcomes
            .iter()
            .position(|&outcome| test(outcome))
            .map(|at| parts[at].clone())
    };
    Tally {
        samples: BLOCK,
        failing: count(|outcome| outcome == 0.0),
        undecided: count(f64::is_nan),
        applying: count(|outcome| outcome != NOT_APPLICABLE),
        first_failing: first(|outcome| outcome == 0.0),
        first_undecided: first(f64::is_nan),
    }
}
