//! A simulation in names and units.

use indexmap::IndexMap;
use serde::Serialize;

use super::{Bins, Bounds, Explainer};
use crate::base::source::Diagnostic;
use crate::base::units::{Quantity, Unit, headed};
use crate::engine::analysis::simulation::{Chance, Confidence, Estimate, Study, Summary, simulate};
use crate::engine::analysis::{Case, Settings, Snapshot};
use crate::engine::drawing::Spread;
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
    Diagnostic::error(format!("nothing about `{}` is simulated", name_of(case)))
        .with_help("choose a feature whose ruleset draws random values, or give an input as `\"normal(mean, sd)\"`")
}

impl StudyReport {
    pub(crate) fn of(case: &Case<'_>, settings: &Settings) -> Result<Self, StudyError> {
        let simulation = (!case.plan.statistics.is_empty())
            .then(|| simulate(case, &case.plan.rules.iter().collect::<Vec<_>>(), settings));
        let samples = simulation
            .as_ref()
            .map_or(LEAST_SAMPLES.min(settings.samples), |simulation| {
                simulation.samples
            });
        let study = Study::new(case, samples, settings).ok_or_else(|| nothing_random(case))?;
        let snapshot = Snapshot::new(case.clone(), simulation.as_ref());
        let explainer = Explainer::new(&snapshot);
        let column = |(&node, samples): (&NodeId, &Vec<f64>)| {
            let Op::Step(step) = case.plan.graph[node].op else {
                return None;
            };
            Some((
                explainer.path(step),
                explainer
                    .def_of(step)?
                    .unit_for(samples.iter().fold(0.0, |most, it| it.abs().max(most))),
            ))
        };
        let named: Vec<(String, Unit)> = study
            .values
            .iter()
            .chain(&study.inputs)
            .zip(&study.samples)
            .filter_map(column)
            .collect();
        let is_whole = |&at: &usize| study.samples[at].iter().all(|sample| !sample.is_nan());
        if !(0..study.values.len()).any(|at| is_whole(&at)) {
            return Err(explainer.without_samples(study.values[0], &named[0].0));
        }
        let shares = study.shares();
        let distribution = |at: usize| {
            let ((name, unit), summary) = (&named[at], Summary::of(&study.samples[at]));
            let quantiles = QUANTILES.iter().zip(study.quantiles(at, QUANTILES));
            let shares = shares
                .iter()
                .filter(|(_, shares)| shares[at] > 0.0)
                .map(|(chance, shares)| (explainer.chance(*chance), shares[at]));
            let mut shares: IndexMap<String, f64> = shares.collect();
            shares.sort_by(|_, a, _, b| b.total_cmp(a));
            let distribution = Distribution {
                mean: estimated(summary.mean(Confidence::Reported), unit),
                sd: estimated(summary.sd(Confidence::Reported), &unit.difference()),
                quantiles: quantiles
                    .map(|(share, it)| (share.to_string(), Quantity::new(it.value, unit)))
                    .collect(),
                shares,
                bins: Bins::of(study.samples[at].iter().map(|&si| unit.count(si)), BINS),
            };
            (name.clone(), distribution)
        };
        let result = |(def, node): (&Def, NodeId)| {
            let (value, interval) = (
                snapshot.value(node),
                simulation.as_ref()?.interval(case, node)?,
            );
            Some((
                def.name.clone(),
                estimated(
                    Estimate {
                        value,
                        low: interval.low,
                        high: interval.high,
                    },
                    &def.unit_for(value),
                ),
            ))
        };

        let is_held = |(_, spread): &&(_, Spread)| {
            simulation.is_some() || matches!(spread, Spread::Range(..))
        };
        Ok(Self {
            schema: super::SCHEMA,
            feature: name_of(case),
            samples: study.samples[0].len(),
            seed: settings.seed,
            results: results(case).into_iter().filter_map(result).collect(),
            distributions: (0..study.values.len())
                .filter(is_whole)
                .map(distribution)
                .collect(),
            held: case
                .spreads
                .iter()
                .filter(is_held)
                .map(|&(slot, _)| explainer.chance(Chance::Given(slot)))
                .collect(),
            columns: named
                .iter()
                .zip(&study.samples)
                .map(|((name, unit), samples)| {
                    (
                        headed(name, unit.symbol()),
                        samples.iter().map(|&si| unit.count(si)).collect(),
                    )
                })
                .collect(),
        })
    }
}

impl Explainer<'_> {
    fn chance(self, chance: Chance) -> String {
        match chance {
            Chance::Drawn(step) => self.path(step),
            Chance::Given(slot) => self.features.slot_name(self.library, slot),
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
