//! Samples a feature's random values, or runs an experiment on them.

use super::drawing::Drawing;
use super::variables::{parse_all, sample_point};
use crate::base::source::Diagnostic;
use crate::base::units::Unit;
use crate::engine::analysis::inverse::{SearchSpace, Variable};
use crate::engine::analysis::simulation::Factor;
use crate::engine::analysis::{Case, Settings};
use crate::report::experiment::Experiment;
use crate::report::query;
use crate::report::study::{StudyError, StudyReport};

/// The design of a full-factorial experiment.
pub(crate) struct ExperimentOptions<'a> {
    /// Each is `INPUT=LOW..HIGH`.
    pub(crate) varied: &'a [String],
    /// How many evenly spaced values each input takes.
    pub(crate) levels: usize,
    /// Without an intercept, the model passes through the origin.
    pub(crate) intercept: bool,
}

impl Drawing {
    /// How the random values of one feature are distributed.
    pub(crate) fn simulate(
        &self,
        feature: &str,
        settings: &Settings,
    ) -> Result<StudyReport, StudyError> {
        StudyReport::of(&self.case(feature)?, settings)
    }

    /// Fits a linear model to each simulated value of one feature.
    pub(crate) fn experiment(
        &self,
        feature: &str,
        options: &ExperimentOptions<'_>,
        settings: &Settings,
    ) -> Result<Experiment, StudyError> {
        let case = self.case(feature)?;
        let variables = parse_all(self, options.varied, case.feature)?;
        sample_point(&variables)?;
        let factors: Vec<_> = variables.iter().map(factor).collect::<Result<_, _>>()?;
        Experiment::of(&case, &factors, options.levels, options.intercept, settings)
    }

    fn case(&self, name: &str) -> Result<Case<'_>, Diagnostic> {
        let feature = self.bound.features.named(name);
        let feature = feature.ok_or_else(|| query::no_feature(&self.bound, name))?;
        Case::new(&self.engine, &self.bound, feature)
    }
}

/// A variable as a factor, with its name and its unit.
fn factor(variable: &Variable) -> Result<(Factor, &str, &Unit), Diagnostic> {
    let name = &variable.name;
    match variable.domain {
        SearchSpace::Range {
            slot,
            low,
            high,
            ref unit,
        } => Ok((Factor { slot, low, high }, name, unit)),
        SearchSpace::Choices { .. } => {
            let error = Diagnostic::error(format!("`{name}` is given no range"));
            Err(error.with_help(format!("write it as in `--vary '{name}=0.1..0.3 mm'`")))
        }
    }
}
