//! A solution in names and units.

use indexmap::IndexMap;
use serde::Serialize;

use super::causes::Cause;
use super::explainer::{plain_value, quantity};
use super::{Bounds, Explainer, Need, Status, Value};
use crate::base::math::agree;
use crate::base::units::{Quantity, Unit};
use crate::engine::analysis::inverse::{
    Condition, Optimum, Problem, SearchSpace, Solution, SolveResult, Variable,
};
use crate::engine::analysis::{Verdict, Verdicts};
use crate::engine::drawing::{BoundDrawing, FeatureId};
use crate::language::compile::{Formula, Library, Rule};

/// The digits that a solution may have been rounded to.
const ALL_DIGITS: usize = 9;

type Values = IndexMap<String, Value>;

#[derive(Debug, Serialize)]
pub(crate) struct SolutionReport {
    schema: u32,
    /// With one input that is a range, and no objective.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) ranges: Option<Vec<Bounds>>,
    /// With choices, and no objective.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) choices: Option<Vec<Chosen>>,
    #[serde(skip_serializing_if = "Best::is_not_sought")]
    pub(crate) best: Best,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub(crate) objective: Values,
    /// The rules that stop the best point from being better.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) binding: Vec<RuleAtPoint>,
    /// Where nothing passes, the rule that comes closest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) closest: Option<RuleAtPoint>,
    /// The rules that a point must pass.
    pub(crate) rules: Vec<String>,
    /// What else stands against the same features, whatever the varied inputs are.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) unaffected: Vec<RuleAtPoint>,
    /// Whether the answer is proved, and not found by trying points.
    pub(crate) proved: bool,
    /// The name of the input that `ranges` are of.
    #[serde(skip)]
    pub(crate) continuous: Option<String>,
    /// The inputs that the best point has at an end of their ranges.
    #[serde(skip)]
    pub(crate) at_ends: Vec<String>,
    #[serde(skip)]
    pub(crate) status: Status,
}

/// The best point that passes.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Best {
    /// There is no objective.
    NotSought,
    /// Nothing passes. In JSON this is null.
    NotFound,
    Point(Values),
}

impl Best {
    pub(crate) fn is_not_sought(&self) -> bool {
        matches!(self, Self::NotSought)
    }
}

/// A combination of choices that passes.
#[derive(Debug, Serialize)]
pub(crate) struct Chosen {
    pub(crate) values: Values,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) ranges: Vec<Bounds>,
}

/// How one rule stands at one point.
#[derive(Debug, Serialize)]
pub(crate) struct RuleAtPoint {
    pub(crate) rule: String,
    pub(crate) feature: String,
    pub(crate) verdict: Verdict,
    pub(crate) message: String,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub(crate) at: Values,
}

struct PointDescriber<'p, 'a> {
    problem: &'p Problem<'a>,
    variables: &'p [Variable],
    library: &'a Library,
}

impl SolutionReport {
    /// `goal` is the objective as the user names it, and its formula.
    pub(crate) fn of<'a>(
        problem: &Problem<'a>,
        variables: &[Variable],
        solution: &Solution<'a>,
        goal: Option<(&str, &Formula)>,
    ) -> Self {
        let describer = PointDescriber {
            problem,
            variables,
            library: problem.library,
        };
        let range = variables
            .iter()
            .find_map(|variable| match &variable.domain {
                SearchSpace::Range { unit, .. } => Some((&variable.name, unit)),
                SearchSpace::Choices { .. } => None,
            });
        let is_one_range = range.is_some() && variables.len() == 1;
        let rules: indexmap::IndexSet<String> = problem
            .conditions
            .iter()
            .map(|it| it.rule().id.clone())
            .collect();
        let mut solved = Self {
            schema: super::SCHEMA,
            ranges: (goal.is_none() && is_one_range).then(Vec::new),
            choices: (goal.is_none() && !is_one_range).then(Vec::new),
            best: goal.map_or(Best::NotSought, |_| Best::NotFound),
            objective: Values::new(),
            binding: Vec::new(),
            closest: None,
            rules: rules.into_iter().collect(),
            unaffected: Vec::new(),
            proved: solution.proved,
            continuous: range.map(|(name, _)| name.clone()),
            at_ends: Vec::new(),
            status: Status::Passed,
        };
        match &solution.found {
            SolveResult::Passing(passing) => {
                for (point, ranges) in passing {
                    let unit = range.map(|(_, unit)| unit);
                    solved.add_passing(describer.values(point, false), ranges, unit);
                }
            }
            SolveResult::Best(optimum) => solved.set_best(&describer, optimum, goal),
            SolveResult::Nothing(_, None) => solved.status = Status::Undecided,
            SolveResult::Nothing(point, Some(condition)) => {
                let mut closest = describer.rule_at(condition, point);
                closest.at = describer.values(point, true);
                solved.status = match closest.verdict {
                    Verdict::Fail => Status::Failed,
                    _ => Status::Undecided,
                };
                solved.closest = Some(closest);
            }
        }
        solved
    }

    /// `unit` is that of the continuous variable, if there is one.
    fn add_passing(&mut self, values: Values, ranges: &[(f64, f64)], unit: Option<&Unit>) {
        let bounds = |&(low, high): &(f64, f64)| {
            let unit = unit?;
            let [low, high] = [low, high].map(|it| Quantity::new(it, unit).with_digits(ALL_DIGITS));
            Some(Bounds { low, high })
        };
        let ranges = ranges.iter().filter_map(bounds).collect();
        match &mut self.choices {
            Some(choices) => choices.push(Chosen { values, ranges }),
            None => self.ranges = Some(ranges),
        }
    }

    fn set_best<'a>(
        &mut self,
        describer: &PointDescriber<'_, 'a>,
        optimum: &Optimum<'a>,
        goal: Option<(&str, &Formula)>,
    ) {
        let point = &optimum.point;
        self.best = Best::Point(describer.values(point, true));
        if let Some((name, Formula { term, .. })) = goal
            && let Some(measure) = term.ty.measure()
        {
            let value = quantity(optimum.objective, measure, term.unit(describer.library));
            self.objective.insert(name.into(), Value::Quantity(value));
        }
        for condition in &optimum.binding {
            self.binding.push(describer.rule_at(condition, point));
        }
        for (variable, x) in describer.firsts(point) {
            if let SearchSpace::Range { low, high, .. } = variable.domain
                && (agree(low, x) || agree(high, x))
            {
                self.at_ends.push(variable.name.clone());
            }
        }
    }

    /// Lists the rules of `features` that are not clear and that are no part of the problem.
    pub(crate) fn note_unaffected(
        &mut self,
        problem: &Problem<'_>,
        drawing: &BoundDrawing,
        features: &[FeatureId],
        verdicts: &Verdicts,
        counts: impl Fn(&Rule) -> bool,
    ) {
        for &feature in features
            .iter()
            .filter(|&&feature| drawing.features.is_checked(feature))
        {
            let rules = problem.library.kinds[feature.kind]
                .rules
                .iter()
                .map(|&rule| &problem.library.rules[rule]);
            for (at, (rule, verdict)) in rules.zip(verdicts.on(feature)).enumerate() {
                let is_solved = problem
                    .conditions
                    .iter()
                    .any(|it| it.case.feature == Some(feature) && it.at == at);
                if !verdict.is_clear() && counts(rule) && !is_solved {
                    let feature = drawing.features.name(feature).into_owned();
                    let message = format!("`{verdict}`, whatever these inputs are");
                    self.unaffected.push(RuleAtPoint {
                        rule: rule.id.clone(),
                        feature,
                        verdict,
                        message,
                        at: Values::new(),
                    });
                }
            }
        }
    }
}

impl<'a> PointDescriber<'_, 'a> {
    /// Each variable with the value of its first slot, which stands for it.
    fn firsts(&self, point: &[f64]) -> impl Iterator<Item = (&Variable, f64)> {
        self.variables.iter().scan(0, |next, variable| {
            let at = std::mem::replace(next, *next + variable.sample().len());
            Some((variable, *point.get(at)?))
        })
    }

    fn values(&self, point: &[f64], ranges_too: bool) -> Values {
        let value = |(variable, x): (&Variable, f64)| {
            let value = match &variable.domain {
                SearchSpace::Range { unit, .. } => ranges_too
                    .then(|| Value::Quantity(Quantity::new(x, unit).with_digits(ALL_DIGITS))),
                SearchSpace::Choices { slots, .. } => {
                    let def = &self.library.defs[slots.first()?.input];
                    plain_value(self.library, x, &def.ty, def.unit.as_ref())
                }
            };
            Some((variable.name.clone(), value?))
        };
        self.firsts(point).filter_map(value).collect()
    }

    fn rule_at(&self, condition: &Condition<'a>, point: &[f64]) -> RuleAtPoint {
        let (verdict, snapshot) = self.problem.examine(condition, point);
        let explainer = Explainer::new(&snapshot);
        let plan = condition.plan();
        let rule = condition.rule();
        let causes = explainer.causes(plan.outcome);
        let message = match verdict {
            Verdict::Missing => Need::in_words(&explainer.needs(&causes)),
            Verdict::OutOfRange => Cause::reasons(&causes),
            _ => explainer
                .governing(plan.step, &rule.clauses.require)
                .map_or_else(|| rule.title().into(), |it| it.finding()),
        };
        let feature = condition
            .case
            .feature
            .map(|feature| explainer.features.name(feature).into_owned());
        RuleAtPoint {
            rule: rule.id.clone(),
            feature: feature.unwrap_or_default(),
            verdict,
            message,
            at: Values::new(),
        }
    }
}
