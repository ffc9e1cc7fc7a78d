//! Estimates a feature's statistics, with as many samples as its verdicts need.

mod estimate;
mod experiment;
mod sampler;
mod study;

pub(crate) use estimate::{Confidence, Estimate, Summary, share_of};
pub(crate) use experiment::{Factor, Fit, Run, experiment};
pub(crate) use sampler::{Sampler, draw, stream};
pub(crate) use study::{Chance, Study};

use super::decide::at_a_point;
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

/// Grows the sample until every statistic is known to the precision and `rules` are settled, or the
/// budget is spent.
pub(crate) fn simulate(case: &Case<'_>, rules: &[&RulePlan], settings: &Settings) -> Simulation {
    let statistics: Vec<(NodeId, Statistic, NodeId)> = case
        .plan
        .statistics
        .iter()
        .filter_map(|&node| match case.plan.graph[node].op {
            Op::Statistic { statistic, body } => Some((node, statistic, body)),
            _ => None,
        })
        .collect();
    let sampler = Sampler::new(
        case,
        &statistics
            .iter()
            .map(|&(.., body)| body)
            .collect::<Vec<_>>(),
        settings,
    );
    let fixed = |node| Function::new(case, &[node], &[]).column::<f64>(&[[]])[0];
    let budget = (settings.samples.min(limits::MOST_SAMPLES) / BLOCK).max(1);
    let mut samples = vec![Vec::new(); statistics.len()];
    let mut blocks = 0..FIRST_BLOCKS.min(budget);
    loop {
        sampler.extend(blocks.clone(), &mut samples);
        // How many times too wide the widest interval is.
        let mut excess: f64 = 0.0;
        let mut estimates = Vec::new();
        for (&(node, statistic, _), samples) in statistics.iter().zip(&mut samples) {
            let summary = Summary::of(samples);
            let both =
                [Confidence::Reported, Confidence::Settling].map(|confidence| match statistic {
                    Statistic::Mean => summary.mean(confidence),
                    Statistic::Sd => summary.sd(confidence),
                    Statistic::Share => summary.share(confidence),
                    Statistic::Quantile(share) => {
                        summary.quantile(samples, fixed(share), confidence)
                    }
                });
            let scale = if statistic == Statistic::Share {
                1.0
            } else {
                both[0]
                    .value
                    .abs()
                    .max(summary.sd(Confidence::Reported).value)
            };
            excess = excess.max(
                (both[0].high - both[0].low).min(f64::MAX) / (2.0 * settings.precision * scale)
                    * f64::from(!both[0].value.is_nan()),
            );
            estimates.push((node, both));
        }
        let simulation = Simulation {
            samples: blocks.end * BLOCK,
            seed: settings.seed,
            estimates,
        };
        let settled = || {
            rules
                .iter()
                .all(|rule| at_a_point(case, rule, Some(&simulation)) != Verdict::Inconclusive)
        };
        if blocks.end == budget || excess <= 1.0 && settled() {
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
