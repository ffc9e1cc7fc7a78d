//! Draws samples of a feature's random values.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, StandardNormal, Triangular};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::engine::analysis::{Case, Settings};
use crate::engine::drawing::{Slot, Spread};
use crate::engine::eval::{BLOCK, Machine, NodeId, Op, Program, Supply};

/// The random numbers of one block of one named stream.
///
/// They depend on nothing else, so blocks can be drawn in any order and on any thread.
pub(crate) fn stream(seed: u64, name: &str, variant: u64, block: usize) -> Pcg64Mcg {
    let numbers = [seed, variant, block as u64].map(u64::to_le_bytes);
    let digest = Sha256::new()
        .chain_update(numbers.as_flattened())
        .chain_update(name)
        .finalize();
    Pcg64Mcg::from_seed(std::array::from_fn(|at| digest[at]))
}

/// One value of a distribution. A range counts as uniform.
pub(crate) fn draw(spread: Spread, stream: &mut impl RngExt) -> f64 {
    match spread {
        Spread::Normal { mean, sd } => mean + sd * stream.sample::<f64, _>(StandardNormal),
        Spread::Range(low, high) | Spread::Uniform(low, high) => {
            low + (high - low) * stream.random::<f64>()
        }
        Spread::Triangular { low, mode, high } => {
            Triangular::new(low, high, mode).map_or(mode, |triangle| triangle.sample(stream))
        }
    }
}

pub(crate) struct Sampler<'a> {
    case: &'a Case<'a>,
    program: Program,
    settings: &'a Settings,
}

impl<'a> Sampler<'a> {
    /// Ranges and distributions in the spec stand at their middles.
    pub(crate) fn new(case: &'a Case<'a>, outputs: &[NodeId], settings: &'a Settings) -> Self {
        Self::sampling(case, outputs, settings, false)
    }

    /// The spec's distributions are sampled too.
    pub(crate) fn of_parts(case: &'a Case<'a>, outputs: &[NodeId], settings: &'a Settings) -> Self {
        Self::sampling(case, outputs, settings, true)
    }

    fn sampling(
        case: &'a Case<'a>,
        outputs: &[NodeId],
        settings: &'a Settings,
        parts: bool,
    ) -> Self {
        let supply = |node| match case.plan.graph[node].op {
            Op::Input(leaf) if !(parts && distribution(case, node).is_some()) => {
                Supply::Known(case.input(leaf))
            }
            _ => Supply::AsUsual,
        };
        Self {
            case,
            program: Program::new(case.library, &case.plan.graph, outputs, &supply),
            settings,
        }
    }

    /// The draws and distributions that the outputs depend on.
    pub(crate) fn sources(&self) -> &[NodeId] {
        &self.program.inputs
    }

    /// Appends these blocks of samples to a column for each output.
    pub(crate) fn extend(&self, blocks: Range<usize>, columns: &mut [Vec<f64>]) {
        self.extend_redrawing(blocks, columns, &|_| false);
    }

    /// The same samples, but with other numbers for the draws that `redrawn` picks.
    pub(crate) fn extend_redrawing(
        &self,
        blocks: Range<usize>,
        columns: &mut [Vec<f64>],
        redrawn: &(dyn Fn(NodeId) -> bool + Sync),
    ) {
        let outputs = columns.len();
        let done = AtomicUsize::new(blocks.start);
        let total = blocks.end;
        let machine = || Machine::new(self.case.library, &self.program, BLOCK).sampling();
        let run = |machine: &mut Machine<'_, f64>, block| {
            let inputs: Vec<Vec<f64>> = self
                .program
                .inputs
                .iter()
                .map(|&node| self.numbers(node, block, redrawn))
                .collect();
            let results = machine.run(&inputs, BLOCK);
            if let Some(progress) = &self.settings.progress {
                let done = done.fetch_add(1, Ordering::Relaxed) + 1;
                progress(done * BLOCK, total * BLOCK);
            }
            (0..outputs)
                .map(|output| results.column(output).into_owned())
                .collect::<Vec<_>>()
        };
        let sampled: Vec<_> = blocks.into_par_iter().map_init(machine, run).collect();
        for block in sampled {
            for (column, more) in columns.iter_mut().zip(block) {
                column.extend(more);
            }
        }
    }

    /// One block of random numbers for a draw, or for a distribution in the spec.
    fn numbers(&self, node: NodeId, block: usize, redrawn: &dyn Fn(NodeId) -> bool) -> Vec<f64> {
        let case = self.case;
        let features = &case.drawing.features;
        let named_stream =
            |name: &str| stream(self.settings.seed, name, redrawn(node).into(), block);
        if let Some((slot, spread)) = distribution(case, node) {
            let mut stream = named_stream(&features.slot_name(case.library, slot));
            return (0..BLOCK).map(|_| draw(spread, &mut stream)).collect();
        }
        // Anything else is a statistic, which has no value within one sample.
        let Op::Draw(id) = case.plan.graph[node].op else {
            return vec![f64::NAN; BLOCK];
        };
        let draw = &case.plan.draws[id];
        // Two references to one feature see the same numbers.
        let owner = case.feature_at(case.plan.steps[draw.step].via);
        let other = owner.filter(|&feature| Some(feature) != case.feature);
        let other = other
            .map(|feature| features.name(feature))
            .unwrap_or_default();
        let mut stream = named_stream(&format!("{} {other}", draw.stream));
        if draw.normal {
            (0..BLOCK).map(|_| stream.sample(StandardNormal)).collect()
        } else {
            (0..BLOCK).map(|_| stream.random()).collect()
        }
    }
}

/// The distribution that the spec gives for an input.
fn distribution(case: &Case<'_>, node: NodeId) -> Option<(Slot, Spread)> {
    let slot = case.slot_read_by(node)?;
    case.spreads
        .iter()
        .copied()
        .find(|&(own, spread)| own == slot && !spread.is_range())
}
