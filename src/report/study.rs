//! A simulation in names and units.

use std::cell::LazyCell;

use indexmap::IndexMap;
use serde::Serialize;

use super::{Bins, Bounds, Explainer};
use crate::base::math::Interval;
use crate::base::source::Diagnostic;
use crate::base::units::{Quantity, Unit, headed};
use crate::engine::analysis::simulation::{
    Confidence, Estimate, Moments, RandomInput, Study, simulate_all,
};
use crate::engine::analysis::{Case, Settings, Snapshot};

use crate::engine::eval::{NodeId, Op};
use crate::language::compile::Def;

/// The shares below the ends of ±3σ and of the middle 95 % of a normal distribution, and the median.
const QUANTILES: [f64; 5] = [0.00135, 0.025, 0.5, 0.975, 0.99865];

/// The fewest samples that a distribution is described from.
const LEAST_SAMPLES: usize = 32_768;

const BINS: usize = 15;

#[derive(Debug, Serialize)]
pub(crate) struct StudyReport {
    schema: u32,
    pub(crate) feature: String,
    pub(crate) samples: usize,
    pub(crate) seed: u64,
    /// The values that are computed from statistics.
    pub(crate) results: IndexMap<String, Estimated>,
    pub(crate) distributions: IndexMap<String, Distribution>,
    /// The inputs that stand at the middle of their range or distribution.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) held: Vec<String>,
    /// Each column's heading, and its samples in that heading's unit.
    #[serde(skip)]
    pub(crate) columns: Vec<(String, Vec<f64>)>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Estimated {
    pub(crate) value: Quantity,
    /// At 95 %.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) interval: Option<Bounds>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Distribution {
    pub(crate) mean: Estimated,
    pub(crate) sd: Estimated,
    /// By the share of samples below them.
    pub(crate) quantiles: IndexMap<String, Quantity>,
    /// Each random input's share of the variance, largest first.
    pub(crate) shares: IndexMap<String, f64>,
    #[serde(skip)]
    pub(crate) bins: Option<Bins>,
}

/// Why there is nothing to show.
#[derive(Debug)]
pub(crate) enum StudyError {
    /// The question cannot be asked of this feature.
    Refused(Diagnostic),
    /// An input is missing, or a formula is out of range.
    Undecided(Diagnostic),
}

impl From<Diagnostic> for StudyError {
    fn from(error: Diagnostic) -> Self {
        Self::Refused(error)
    }
}

fn estimated(estimate: Estimate, unit: &Unit) -> Estimated {
    let [value, low, high] =
        [estimate.value, estimate.low, estimate.high].map(|si| Quantity::new(si, unit));
    Estimated {
        value,
        interval: Some(Bounds { low, high }),
    }
}

pub(super) fn name_of(case: &Case<'_>) -> String {
    case.feature
        .map(|feature| case.drawing.features.name(feature).into_owned())
        .unwrap_or_default()
}

/// The feature's quantities that are computed from statistics.
pub(super) fn results<'a>(case: &Case<'a>) -> Vec<(&'a Def, NodeId)> {
    let is_simulated = |node| {
        case.plan
            .graph
            .under(&[node])
            .iter()
            .any(|node| case.plan.statistics.contains(node))
    };
    let members = case
        .plan
        .members
        .iter()
        .map(|(def, value)| (&case.library.defs[*def], value.node));
    members
        .filter(|&(def, node)| def.ty.measure().is_some() && is_simulated(node))
        .collect()
}

pub(super) fn nothing_random(case: &Case<'_>) -> Diagnostic {
    let help = "choose a feature whose ruleset draws random values, or give an input as \
                `\"normal(mean, sd)\"`";
    Diagnostic::error(format!("nothing about `{}` is simulated", name_of(case))).with_help(help)
}

impl StudyReport {
    pub(crate) fn of(case: &Case<'_>, settings: &Settings) -> Result<Self, StudyError> {
        let simulation = simulate_all(case, settings);
        let samples = match &simulation {
            Some(simulation) => simulation.samples,
            None => LEAST_SAMPLES.min(settings.samples),
        };
        let study = Study::new(case, samples, settings).ok_or_else(|| nothing_random(case))?;
        let snapshot = Snapshot::new(case.clone(), simulation.as_ref());
        let explainer = Explainer::new(&snapshot);
        let headings = explainer.headings(&study);
        let distributions = explainer.distributions(&study, &headings);
        if distributions.is_empty() {
            return Err(explainer.without_samples(study.values[0], &headings[0].0));
        }
        let result = |(def, node): (&Def, NodeId)| {
            let Interval { low, high, .. } = simulation.as_ref()?.interval(case, node)?;
            let value = snapshot.value(node);
            let estimate = Estimate { value, low, high };
            Some((def.name.clone(), estimated(estimate, &def.unit_for(value))))
        };
        let spreads = case.spreads.iter();
        let held = spreads.filter(|(_, spread)| simulation.is_some() || spread.is_range());
        let column = |((name, unit), samples): (&(String, Unit), &Vec<f64>)| {
            let counts = samples.iter().map(|&si| unit.count(si)).collect();
            (headed(name, unit.symbol()), counts)
        };
        Ok(Self {
            schema: super::SCHEMA,
            feature: name_of(case),
            samples: study.samples[0].len(),
            seed: settings.seed,
            results: results(case).into_iter().filter_map(result).collect(),
            distributions,
            held: held
                .map(|&(slot, _)| explainer.random_input(RandomInput::Given(slot)))
                .collect(),
            columns: headings.iter().zip(&study.samples).map(column).collect(),
        })
    }
}

impl Explainer<'_> {
    /// The name and the unit of each of a study's columns.
    fn headings(self, study: &Study<'_>) -> Vec<(String, Unit)> {
        let heading = |(&node, samples): (&NodeId, &Vec<f64>)| {
            let Op::Step(step) = self.plan.graph[node].op else {
                return None;
            };
            let largest = samples.iter().fold(0.0, |most, it| it.abs().max(most));
            Some((self.path(step), self.def_of(step)?.unit_for(largest)))
        };
        let nodes = study.values.iter().chain(&study.inputs);
        nodes.zip(&study.samples).filter_map(heading).collect()
    }

    /// The distribution of each value that exists in every sample.
    fn distributions(
        self,
        study: &Study<'_>,
        headings: &[(String, Unit)],
    ) -> IndexMap<String, Distribution> {
        let all_shares = LazyCell::new(|| study.shares());
        let mut distributions = IndexMap::new();
        for (at, (name, unit)) in headings.iter().enumerate().take(study.values.len()) {
            let samples = &study.samples[at];
            if samples.iter().any(|sample| sample.is_nan()) {
                continue;
            }
            let mut shares = IndexMap::new();
            for (input, of_values) in all_shares.iter() {
                if of_values[at] > 0.0 {
                    shares.insert(self.random_input(*input), of_values[at]);
                }
            }
            shares.sort_by(|_, a, _, b| b.total_cmp(a));
            let moments = Moments::of(samples);
            let quantiles = QUANTILES.iter().zip(study.quantiles(at, QUANTILES));
            let distribution = Distribution {
                mean: estimated(moments.mean(Confidence::Reported), unit),
                sd: estimated(moments.sd(Confidence::Reported), &unit.difference()),
                quantiles: quantiles
                    .map(|(share, it)| (share.to_string(), Quantity::new(it.value, unit)))
                    .collect(),
                shares,
                bins: Bins::of(samples.iter().map(|&si| unit.count(si)), BINS),
            };
            distributions.insert(name.clone(), distribution);
        }
        distributions
    }
    fn random_input(self, random_input: RandomInput) -> String {
        match random_input {
            RandomInput::Drawn(step) => self.path(step),
            RandomInput::Given(slot) => self.features.slot_name(self.library, slot),
        }
    }

    pub(super) fn without_samples(self, node: NodeId, name: &str) -> StudyError {
        let causes = self.causes(node);
        let needs: Vec<String> = self
            .needs(&causes)
            .into_iter()
            .map(|need| format!("{}: {}", need.name, need.cure))
            .collect();
        let error = Diagnostic::error(format!(
            "`{name}` has no value in some or all of the samples"
        ));
        StudyError::Undecided(error.with_help(if needs.is_empty() {
            super::causes::Cause::reasons(&causes)
        } else {
            needs.join("; ")
        }))
    }
}
