//! Finds the values of some inputs that pass, or the best of them.

use super::drawing::Drawing;
use super::error::Error;
use super::variables::{parse_all, sample_point};
use crate::base::limits;
use crate::base::source::{Diagnostic, Severity};
use crate::engine::analysis::inverse::{Objective, Problem, Referrers, Variable, solve};
use crate::engine::analysis::{Case, Settings, Verdicts};
use crate::engine::drawing::{FeatureId, Slot};
use crate::language::compile::{Formula, Rule};
use crate::report::solution::SolutionReport;
use crate::report::{listed, query};

pub(crate) struct SolveOptions<'a> {
    /// Each is `FEATURE.INPUT=VALUES`.
    pub(crate) varied: &'a [String],
    pub(crate) goal: Option<SolveGoal<'a>>,
    /// Whether warnings bound the values too.
    pub(crate) deny_warnings: bool,
    /// The significant digits of the answer.
    pub(crate) digits: usize,
}

/// The value to make as great or as small as the rules allow.
#[derive(Clone, Copy)]
pub(crate) struct SolveGoal<'a> {
    /// `FEATURE.VALUE`. Without a feature's name, it is about the first feature that is varied.
    pub(crate) value: &'a str,
    pub(crate) maximise: bool,
}

struct CompiledGoal<'a> {
    goal: SolveGoal<'a>,
    feature: FeatureId,
    formula: Formula,
}

impl Drawing {
    pub(crate) fn solve(
        &self,
        options: &SolveOptions<'_>,
        settings: &Settings,
    ) -> Result<SolutionReport, Error> {
        let variables = parse_all(self, options.varied, None)?;
        let sample = sample_point(&variables)?;
        let slots: Vec<Slot> = sample.iter().map(|&(slot, _)| slot).collect();
        let first_slot = *slots.first().ok_or_else(nothing_varied)?;
        let features = self.dependents(&slots)?;

        let counts = |rule: &Rule| options.deny_warnings || rule.severity() == Severity::Error;
        let problem = Problem::new(&self.engine, &self.bound, &features, &sample, settings)?;
        let verdicts = Verdicts::of(&self.engine, &self.bound, settings)?;
        let problem = problem
            .only(|condition| counts(condition.rule()))
            .without_hopeless(&verdicts);
        if problem.is_empty() {
            return Err(no_rule_depends_on(&variables).into());
        }

        let target = options.goal.map(|goal| self.compile_goal(goal, first_slot));
        let target = target.transpose()?;
        let objective = match &target {
            Some(target) => self.objective(target)?,
            None => None,
        };
        let solution = solve(&problem, &variables, objective.as_ref(), options.digits)?;
        let goal = target.as_ref().map(|it| (it.goal.value, &it.formula));
        let mut solved = SolutionReport::of(&problem, &variables, &solution, goal);
        solved.note_unaffected(&problem, &self.bound, &features, &verdicts, counts);
        Ok(solved)
    }

    /// The features whose values depend on these inputs.
    fn dependents(&self, slots: &[Slot]) -> Result<Vec<FeatureId>, Diagnostic> {
        let referrers = Referrers::of(&self.engine.library, &self.bound.features);
        referrers.reaching(slots).ok_or_else(|| {
            let most = limits::DEPENDENTS;
            Diagnostic::error(format!("more than {most} features depend on these inputs"))
                .with_help("solve in a spec that holds only those that matter")
        })
    }

    fn compile_goal<'a>(
        &self,
        goal: SolveGoal<'a>,
        first_slot: Slot,
    ) -> Result<CompiledGoal<'a>, Error> {
        let first_feature = self.bound.features.written(first_slot).feature;
        let named = query::feature_and_rest(&self.bound, goal.value);
        let (feature, expression) = named.unwrap_or((first_feature, goal.value));
        let formula = query::expression(&self.engine, Some(feature), expression)?;
        if formula.term.ty.measure().is_none() {
            let actual = formula.term.ty.described(&self.engine.library);
            let error = Diagnostic::error(format!("`{}` is {actual}", goal.value));
            return Err(error.with_help("name a quantity").into());
        }
        Ok(CompiledGoal {
            goal,
            feature,
            formula,
        })
    }

    fn objective<'a>(
        &'a self,
        target: &'a CompiledGoal<'_>,
    ) -> Result<Option<Objective<'a>>, Diagnostic> {
        let feature = Some(target.feature);
        let case = Case::with_formula(&self.engine, &self.bound, feature, &target.formula)?;
        let node = case.plan.extra.as_ref().map(|value| value.node);
        Ok(node.map(|node| Objective {
            node,
            case,
            maximise: target.goal.maximise,
        }))
    }
}

fn nothing_varied() -> Diagnostic {
    Diagnostic::error("no input is varied").with_help("name an input, with its values")
}

fn no_rule_depends_on(variables: &[Variable]) -> Diagnostic {
    let quoted = |variable: &Variable| format!("`{}`", variable.name);
    let names: Vec<String> = variables.iter().map(quoted).collect();
    Diagnostic::error(format!("no rule depends on {}", listed(&names, "or")))
        .with_help("vary an input that a rule uses; with `--deny-warnings`, warnings count too")
}
