//! What a feature's random values look like, and where their variance comes from.

use indexmap::IndexMap;

use super::{Confidence, Estimate, Moments, Sampler};
use crate::engine::analysis::{Case, Settings};
use crate::engine::drawing::{FeatureId, Slot};
use crate::engine::eval::{BLOCK, Node, NodeId, Op, StepId, StepKind};
use crate::language::compile::{Def, DefId};

/// The samples that a share of the variance is estimated from.
const SHARE_BLOCKS: usize = 32;

/// A random input: a `let` that draws, or a distribution in the spec.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum RandomInput {
    Drawn(StepId),
    Given(Slot),
}

/// Samples of a feature's random values.
pub(crate) struct Study<'a> {
    case: &'a Case<'a>,
    sampler: Sampler<'a>,
    /// The values that statistics are taken of or, with no statistics, all that vary.
    pub(crate) values: Vec<NodeId>,
    /// The random inputs that have names, as values too.
    pub(crate) inputs: Vec<NodeId>,
    /// A column for each of `values`, and then of `inputs`.
    pub(crate) samples: Vec<Vec<f64>>,
}

impl<'a> Study<'a> {
    /// None if nothing about the feature is random.
    pub(crate) fn new(case: &'a Case<'a>, samples: usize, settings: &'a Settings) -> Option<Self> {
        let values = if case.plan.statistics.is_empty() {
            varying_members(case, settings)
        } else {
            measured(case)
        };
        let sampler = |outputs: &[NodeId]| {
            if case.plan.statistics.is_empty() {
                Sampler::of_parts(case, outputs, settings)
            } else {
                Sampler::new(case, outputs, settings)
            }
        };
        let sources = random_inputs(case, &sampler(&values));
        let is_source = |&(node, _): &(NodeId, &Node)| match case.plan.graph[node].op {
            Op::Step(step) => {
                let slot = case.plan.steps[step].leaf.and_then(|leaf| case.slot(leaf));
                sources.contains_key(&slot.map_or(RandomInput::Drawn(step), RandomInput::Given))
            }
            _ => false,
        };
        let mut inputs: Vec<NodeId> = case
            .plan
            .graph
            .iter()
            .filter(is_source)
            .map(|(node, _)| node)
            .filter(|node| !values.contains(node))
            .collect();
        inputs.sort_by_key(|&node| declared(case, node));
        let sampler = sampler(&[values.as_slice(), &inputs].concat());
        let mut columns = vec![Vec::new(); values.len() + inputs.len()];
        sampler.extend(0..samples.div_ceil(BLOCK), &mut columns);
        (!values.is_empty()).then_some(Self {
            case,
            sampler,
            values,
            inputs,
            samples: columns,
        })
    }

    /// For each random input, the share of each value's variance that would go if it were fixed.
    ///
    /// This is Sobol's total effect, by Jansen's estimator. Inputs that act together each count what
    /// they do together, so the shares can add up to more than one.
    pub(crate) fn shares(&self) -> Vec<(RandomInput, Vec<f64>)> {
        let blocks = 0..SHARE_BLOCKS.min(self.samples[0].len() / BLOCK);
        let share = |(random_input, nodes): (RandomInput, Vec<NodeId>)| {
            let mut again = vec![Vec::new(); self.values.len()];
            self.sampler
                .extend_redrawing(blocks.clone(), &mut again, &|node| nodes.contains(&node));
            let effect = |(first, again): (&Vec<f64>, &Vec<f64>)| {
                let variance = Moments::of(first).sd(Confidence::Reported).value.powi(2);
                let squares: f64 = first.iter().zip(again).map(|(a, b)| (a - b).powi(2)).sum();
                if variance == 0.0 {
                    0.0
                } else {
                    squares / (2.0 * again.len() as f64 * variance)
                }
            };
            (
                random_input,
                self.samples.iter().zip(&again).map(effect).collect(),
            )
        };
        random_inputs(self.case, &self.sampler)
            .into_iter()
            .map(share)
            .collect()
    }

    /// The values that these shares of a column lie below.
    pub(crate) fn quantiles<const N: usize>(
        &self,
        column: usize,
        shares: [f64; N],
    ) -> [Estimate; N] {
        let moments = Moments::of(&self.samples[column]);
        let mut samples = self.samples[column].clone();
        shares.map(|share| moments.quantile(&mut samples, share, Confidence::Reported))
    }
}

fn random_inputs(case: &Case<'_>, sampler: &Sampler<'_>) -> IndexMap<RandomInput, Vec<NodeId>> {
    let mut random_inputs: IndexMap<RandomInput, Vec<NodeId>> = IndexMap::new();
    let mut nodes = sampler.sources().to_vec();
    nodes.sort_unstable();
    for node in nodes {
        let random_input = match case.plan.graph[node].op {
            Op::Draw(draw) => Some(RandomInput::Drawn(case.plan.draws[draw].step)),
            _ => case.slot_read_by(node).map(RandomInput::Given),
        };
        if let Some(random_input) = random_input {
            random_inputs.entry(random_input).or_default().push(node);
        }
    }
    random_inputs
}

/// The named random quantities nearest under each statistic.
fn measured(case: &Case<'_>) -> Vec<NodeId> {
    let graph = &case.plan.graph;
    let is_named = |node: NodeId| match graph[node].op {
        Op::Step(step) if let StepKind::Def(def) = case.plan.steps[step].kind => {
            case.library.defs[def].kind.is_some() && case.library.defs[def].ty.measure().is_some()
        }
        _ => false,
    };
    let bodies: Vec<NodeId> = case
        .plan
        .statistics
        .iter()
        .filter_map(|&node| graph[node].body())
        .collect();
    let reached = graph.reach(&bodies, |node| {
        if is_named(node) {
            &[][..]
        } else {
            &graph[node].args
        }
    });
    let mut named: Vec<NodeId> = reached
        .into_iter()
        .filter(|&node| is_named(node) && graph[node].is_random())
        .collect();
    named.sort_by_key(|&node| declared(case, node));
    named
}

/// Sorts named values as their features are listed, and then as their ruleset declares them.
fn declared(case: &Case<'_>, node: NodeId) -> Option<(Option<FeatureId>, DefId)> {
    let Op::Step(step) = case.plan.graph[node].op else {
        return None;
    };
    let step = &case.plan.steps[step];
    let StepKind::Def(def) = step.kind else {
        return None;
    };
    Some((step.via.and_then(|via| case.feature_at(Some(via))), def))
}

/// The feature's own `let`s that are quantities, and that vary from sample to sample.
fn varying_members(case: &Case<'_>, settings: &Settings) -> Vec<NodeId> {
    let varies = |&node: &NodeId| {
        !random_inputs(case, &Sampler::of_parts(case, &[node], settings)).is_empty()
    };
    let is_formula = |def: &Def| !def.is_input() && def.ty.measure().is_some();
    let members = case
        .plan
        .members
        .iter()
        .filter(|(def, _)| is_formula(&case.library.defs[*def]));
    members
        .map(|(_, value)| value.node)
        .filter(varies)
        .collect()
}
