//! An experiment and its linear models, in names and units.

use indexmap::IndexMap;
use serde::Serialize;

use super::Explainer;
use super::study::{StudyError, name_of, nothing_random, results};
use crate::base::units::{Quantity, Unit, headed};
use crate::engine::analysis::simulation::{Factor, Fit, Run, experiment};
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
        let responses = Some(results(case))
            .filter(|responses| !responses.is_empty())
            .ok_or_else(|| nothing_random(case))?;
        let nodes: Vec<NodeId> = responses.iter().map(|&(_, node)| node).collect();
        let runs = experiment(
            case,
            &factors
                .iter()
                .map(|&(factor, ..)| factor)
                .collect::<Vec<_>>(),
            levels,
            &nodes,
            settings,
        )?;
        let units: Vec<Unit> = responses
            .iter()
            .enumerate()
            .map(|(at, (def, _))| def.unit_for(runs[runs.len() - 1].responses[at]))
            .collect();
        let model = |(at, (def, _)): (usize, &(&Def, NodeId))| {
            let fit = Fit::of(&runs, at, intercept)?;
            let slope = |(&(_, name, unit), &slope): (&(Factor, &str, &Unit), &f64)| {
                (
                    name.to_owned(),
                    Quantity::ratio(slope, &units[at].difference(), &unit.difference()),
                )
            };
            let model = Model {
                intercept: intercept.then(|| Quantity::new(fit.intercept, &units[at])),
                coefficients: factors.iter().zip(&fit.slopes).map(slope).collect(),
                r_squared: fit.r_squared,
                adjusted_r_squared: fit.adjusted_r_squared,
                f: fit.f,
                p: fit.p,
                degrees_of_freedom: fit.freedom,
            };
            Some((def.name.clone(), model))
        };
        let row = |run: &Run| {
            let set = factors
                .iter()
                .zip(&run.factors)
                .map(|(&(_, name, unit), &si)| (name.to_owned(), Quantity::new(si, unit)));
            let found = responses
                .iter()
                .zip(&units)
                .zip(&run.responses)
                .filter(|(_, si)| !si.is_nan());
            set.chain(
                found.map(|(((def, _), unit), &si)| (def.name.clone(), Quantity::new(si, unit))),
            )
            .collect()
        };
        let models: IndexMap<String, Model> =
            responses.iter().enumerate().filter_map(model).collect();
        if let Some(run) = runs
            .iter()
            .find(|run| models.is_empty() && run.responses[0].is_nan())
        {
            let point: Vec<_> = factors
                .iter()
                .map(|(factor, ..)| factor.slot)
                .zip(run.factors.iter().copied())
                .collect();
            return Err(Explainer::new(&Snapshot::new(case.at(&point), None))
                .without_samples(nodes[0], &responses[0].0.name));
        }
        Ok(Self {
            schema: super::SCHEMA,
            feature: name_of(case),
            seed: settings.seed,
            models,
            runs: runs.iter().map(row).collect(),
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
