//! Estimates a feature's statistics, with as many samples as its verdicts need.

mod estimate;
mod experiment;
mod sampler;
mod study;

pub(crate) use estimate::{Confidence, Estimate, Moments, share_of};
pub(crate) use experiment::{ExperimentRun, Factor, Fit, experiment};
pub(crate) use sampler::{Sampler, draw, stream};
pub(crate) use study::{RandomInput, Study};

use super::function::Function;
use super::{Case, Settings, Verdict};
use crate::base::limits;
use crate::base::math::Interval;
use crate::engine::eval::{BLOCK, NodeId, Op, RulePlan, Statistic};

/// The blocks of samples that a simulation starts with.
const FIRST_BLOCKS: usize = 4;

#[derive(Debug, Clone)]
pub(crate) struct Simulation {
    pub(crate) samples: usize,
    pub(crate) seed: u64,
    /// Each statistic's node, with its estimate as reported and as verdicts are settled by.
    estimates: Vec<(NodeId, [Estimate; 2])>,
}

impl Simulation {
    fn both(&self, node: NodeId) -> Option<&[Estimate; 2]> {
        self.estimates
            .iter()
            .find(|(own, _)| *own == node)
            .map(|(_, estimates)| estimates)
    }

    pub(crate) fn estimate(&self, node: NodeId) -> Option<Estimate> {
        self.both(node).map(|[reported, _]| *reported)
    }

    pub(super) fn settling_interval(&self, node: NodeId) -> Interval {
        self.both(node)
            .map_or(Interval::VOID, |[_, settling]| settling.interval())
    }

    /// A value that is computed from statistics, at their estimates.
    pub(crate) fn value(&self, case: &Case<'_>, node: NodeId) -> f64 {
        let estimate = |node| self.estimate(node).map_or(f64::NAN, |it| it.value);
        Function::new(case, &[node], &[]).columns(&[[]], estimate)[0][0]
    }

    /// The 95 % interval of a value that is computed from statistics.
    pub(crate) fn interval(&self, case: &Case<'_>, node: NodeId) -> Option<Interval> {
        let function = Function::new(case, &[node], &[]);
        let reported = |node| {
            self.estimate(node)
                .map_or(Interval::VOID, Estimate::interval)
        };
        function
            .is_simulated()
            .then(|| function.columns(&[[]], reported)[0][0])
            .filter(|interval| !interval.gappy)
    }
}

/// The verdict where the only doubt is that of a simulation's estimates, or of a search.
pub(super) fn verdict_at_point(
    case: &Case<'_>,
    rule: &RulePlan,
    simulation: Option<&Simulation>,
) -> Verdict {
    let estimate = |node| simulation.map_or(Interval::VOID, |it| it.settling_interval(node));
    let function = Function::new(case, &[rule.outcome, rule.is_missing], &[]);
    let outputs = function.columns(&[[]], estimate);
    Verdict::of_enclosure(outputs[0][0], outputs[1][0])
}

/// The simulation that settles all of a feature's rules. None if the feature has no statistics.
pub(crate) fn simulate_all(case: &Case<'_>, settings: &Settings) -> Option<Simulation> {
    let rules: Vec<&RulePlan> = case.plan.rules.iter().collect();
    (!case.plan.statistics.is_empty()).then(|| simulate(case, &rules, settings))
}

/// Grows the sample until every statistic is known to the precision and `rules` are settled, or the
/// budget is spent.
pub(crate) fn simulate(case: &Case<'_>, rules: &[&RulePlan], settings: &Settings) -> Simulation {
    let mut statistics = Vec::new();
    let mut bodies = Vec::new();
    for &node in &case.plan.statistics {
        if let Op::Statistic { statistic, body } = case.plan.graph[node].op {
            statistics.push((node, statistic));
            bodies.push(body);
        }
    }
    let sampler = Sampler::new(case, &bodies, settings);
    let budget = (settings.samples.min(limits::MOST_SAMPLES) / BLOCK).max(1);
    let mut samples = vec![Vec::new(); statistics.len()];
    let mut blocks = 0..FIRST_BLOCKS.min(budget);
    loop {
        sampler.extend(blocks.clone(), &mut samples);
        let mut simulation = Simulation {
            samples: blocks.end * BLOCK,
            seed: settings.seed,
            estimates: Vec::new(),
        };
        // How many times too wide the widest interval is.
        let mut excess: f64 = 0.0;
        for (&(node, statistic), samples) in statistics.iter().zip(&mut samples) {
            let (estimates, scale) = estimate(case, statistic, samples);
            let [reported, _] = estimates;
            if !reported.value.is_nan() {
                let width = (reported.high - reported.low).min(f64::MAX);
                excess = excess.max(width / (2.0 * settings.precision * scale));
            }
            simulation.estimates.push((node, estimates));
        }
        let is_settled = |rule: &&RulePlan| {
            verdict_at_point(case, rule, Some(&simulation)) != Verdict::Inconclusive
        };
        if blocks.end == budget || excess <= 1.0 && rules.iter().all(is_settled) {
            return simulation;
        }
        // An interval narrows with the square root of the sample's size.
        let growth = if excess > 1.0 {
            (excess * excess * 1.02).min(64.0)
        } else {
            4.0
        };
        blocks = blocks.end..budget.min((blocks.end as f64 * growth).ceil() as usize);
    }
}

/// A statistic's estimate at both confidences, and the size that its precision is a share of.
fn estimate(case: &Case<'_>, statistic: Statistic, samples: &mut [f64]) -> ([Estimate; 2], f64) {
    let moments = Moments::of(samples);
    let estimates =
        [Confidence::Reported, Confidence::Settling].map(|confidence| match statistic {
            Statistic::Mean => moments.mean(confidence),
            Statistic::Sd => moments.sd(confidence),
            Statistic::Share => moments.share(confidence),
            Statistic::Quantile(share) => {
                let share = Function::new(case, &[share], &[]).column::<f64>(&[[]])[0];
                moments.quantile(samples, share, confidence)
            }
        });
    let scale = match statistic {
        Statistic::Share => 1.0,
        _ => f64::max(
            estimates[0].value.abs(),
            moments.sd(Confidence::Reported).value,
        ),
    };
    (estimates, scale)
}
