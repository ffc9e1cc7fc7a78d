//! An experiment and its linear models, in names and units.

use indexmap::IndexMap;
use serde::Serialize;

use super::Explainer;
use super::study::{StudyError, name_of, nothing_random, results};
use crate::base::units::{Quantity, Unit, headed};
use crate::engine::analysis::simulation::{ExperimentRun, Factor, Fit, experiment};
use crate::engine::analysis::{Case, Settings, Snapshot};
use crate::engine::eval::NodeId;
use crate::language::compile::Def;

#[derive(Debug, Serialize)]
pub(crate) struct Experiment {
    schema: u32,
    pub(crate) feature: String,
    pub(crate) seed: u64,
    pub(crate) models: IndexMap<String, Model>,
    /// The factors and the responses of each run.
    pub(crate) runs: Vec<IndexMap<String, Quantity>>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Model {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) intercept: Option<Quantity>,
    pub(crate) coefficients: IndexMap<String, Quantity>,
    pub(crate) r_squared: f64,
    pub(crate) adjusted_r_squared: f64,
    pub(crate) f: f64,
    pub(crate) p: f64,
    pub(crate) degrees_of_freedom: [usize; 2],
}

impl Experiment {
    /// Each factor comes with its name and its unit.
    pub(crate) fn of(
        case: &Case<'_>,
        factors: &[(Factor, &str, &Unit)],
        levels: usize,
        intercept: bool,
        settings: &Settings,
    ) -> Result<Self, StudyError> {
        let responses = results(case);
        if responses.is_empty() {
            return Err(nothing_random(case).into());
        }
        let nodes: Vec<NodeId> = responses.iter().map(|&(_, node)| node).collect();
        let varied: Vec<Factor> = factors.iter().map(|&(factor, ..)| factor).collect();
        let runs = experiment(case, &varied, levels, &nodes, settings)?;
        let last = &runs[runs.len() - 1].responses;
        let heading =
            |((def, _), &like): (&(&Def, NodeId), &f64)| (def.name.clone(), def.unit_for(like));
        let responses: Vec<(String, Unit)> = responses.iter().zip(last).map(heading).collect();

        let mut models = IndexMap::new();
        for (at, (name, unit)) in responses.iter().enumerate() {
            if let Some(fit) = Fit::of(&runs, at, intercept) {
                models.insert(name.clone(), Model::new(&fit, intercept, unit, factors));
            }
        }
        if models.is_empty()
            && let Some(run) = runs.iter().find(|run| run.responses[0].is_nan())
        {
            let slots = varied.iter().map(|factor| factor.slot);
            let point: Vec<_> = slots.zip(run.factors.iter().copied()).collect();
            let snapshot = Snapshot::new(case.at(&point), None);
            return Err(Explainer::new(&snapshot).without_samples(nodes[0], &responses[0].0));
        }
        Ok(Self {
            schema: super::SCHEMA,
            feature: name_of(case),
            seed: settings.seed,
            models,
            runs: runs
                .iter()
                .map(|run| row(run, factors, &responses))
                .collect(),
        })
    }

    /// The runs as columns with headings.
    pub(crate) fn columns(&self) -> Vec<(String, Vec<f64>)> {
        let column = |(name, first): (&String, &Quantity)| {
            let heading = headed(name, &first.unit);
            (
                heading,
                self.runs
                    .iter()
                    .map(|run| run.get(name).map_or(f64::NAN, |it| it.value))
                    .collect(),
            )
        };
        self.runs.iter().take(1).flatten().map(column).collect()
    }
}

impl Model {
    /// `unit` is the response's.
    fn new(fit: &Fit, intercept: bool, unit: &Unit, factors: &[(Factor, &str, &Unit)]) -> Self {
        let mut coefficients = IndexMap::new();
        for (&(_, name, per), &slope) in factors.iter().zip(&fit.slopes) {
            let slope = Quantity::ratio(slope, &unit.difference(), &per.difference());
            coefficients.insert(name.to_owned(), slope);
        }
        Self {
            intercept: intercept.then(|| Quantity::new(fit.intercept, unit)),
            coefficients,
            r_squared: fit.r_squared,
            adjusted_r_squared: fit.adjusted_r_squared,
            f: fit.f,
            p: fit.p,
            degrees_of_freedom: fit.freedom,
        }
    }
}

/// A run's factors, and those of its responses that have a value.
fn row(
    run: &ExperimentRun,
    factors: &[(Factor, &str, &Unit)],
    responses: &[(String, Unit)],
) -> IndexMap<String, Quantity> {
    let mut row = IndexMap::new();
    for (&(_, name, unit), &si) in factors.iter().zip(&run.factors) {
        row.insert(name.to_owned(), Quantity::new(si, unit));
    }
    for ((name, unit), &si) in responses.iter().zip(&run.responses) {
        if !si.is_nan() {
            row.insert(name.clone(), Quantity::new(si, unit));
        }
    }
    row
}
