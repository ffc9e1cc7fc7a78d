//! A solution in names and units.

use indexmap::IndexMap;
use serde::Serialize;

use super::causes::Cause;
use super::explainer::{plain_value, quantity};
use super::{Bounds, Explainer, Status, Value, listed};
use crate::base::math::agree;
use crate::base::units::Quantity;
use crate::engine::analysis::inverse::{
    Condition, Found, Problem, SearchSpace, Solution, Variable,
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
    /// With an objective. It is null if nothing passes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) best: Option<Option<Values>>,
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

struct Namer<'p, 'a> {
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
        let namer = Namer {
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
            best: goal.map(|_| None),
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
            Found::Passing(passing) => {
                for (point, ranges) in passing {
                    let shown =
                        |end: f64| Some(Quantity::new(end, range?.1).with_digits(ALL_DIGITS));
                    let ranges = ranges
                        .iter()
                        .filter_map(|&(low, high)| {
                            Some(Bounds {
                                low: shown(low)?,
                                high: shown(high)?,
                            })
                        })
                        .collect();
                    match &mut solved.choices {
                        Some(choices) => choices.push(Chosen {
                            values: namer.values(point, false),
                            ranges,
                        }),
                        None => solved.ranges = Some(ranges),
                    }
                }
            }
            Found::Best {
                point,
                objective,
                binding,
            } => {
                solved.best = Some(Some(namer.values(point, true)));
                solved
                    .objective
                    .extend(goal.and_then(|(name, Formula { term, .. })| {
                        Some((
                            name.into(),
                            Value::Quantity(quantity(
                                *objective,
                                term.ty.measure()?,
                                term.unit(namer.library),
                            )),
                        ))
                    }));
                solved.binding = binding
                    .iter()
                    .map(|condition| namer.stand(condition, point))
                    .collect();
                let is_at_end = |(variable, x): &(&Variable, f64)| matches!(variable.domain, SearchSpace::Range { low, high, .. } if [low, high].iter().any(|end| agree(*end, *x)));
                solved.at_ends = namer
                    .firsts(point)
                    .filter(is_at_end)
                    .map(|(variable, _)| variable.name.clone())
                    .collect();
            }
            Found::Nothing(point, condition) => {
                solved.closest = condition.as_ref().map(|it| RuleAtPoint {
                    at: namer.values(point, true),
                    ..namer.stand(it, point)
                });
                let fails = solved
                    .closest
                    .as_ref()
                    .is_some_and(|closest| closest.verdict == Verdict::Fail);
                solved.status = if fails {
                    Status::Failed
                } else {
                    Status::Undecided
                };
            }
        }
        solved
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
                    let (feature, message) = (
                        drawing.features.name(feature).into_owned(),
                        format!("`{verdict}`, whatever these inputs are"),
                    );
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

impl<'a> Namer<'_, 'a> {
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

    fn stand(&self, condition: &Condition<'a>, point: &[f64]) -> RuleAtPoint {
        let (verdict, snapshot) = self.problem.examine(condition, point);
        let (explainer, plan, rule) = (
            Explainer::new(&snapshot),
            condition.plan(),
            condition.rule(),
        );
        let causes = explainer.causes(plan.outcome);
        let message = match verdict {
            Verdict::Missing => format!(
                "needs {}",
                listed(
                    &explainer
                        .needs(&causes)
                        .into_iter()
                        .map(|need| need.name)
                        .collect::<Vec<_>>(),
                    "and"
                )
            ),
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
