//! Why a check came out as it did, in an engineer's words.
//!
//! A rule's conditions mix engineering, such as `fit_min ≥ required_min`, with plumbing, such as
//! `count(unknown_datums) = 0`. The form tells them apart: engineering compares quantities, and
//! calculates them. Plumbing counts, searches lists, asks what is given and combines truths. It is
//! left out, since the rule's message says the same in words.

use super::at_fault::mentions;
use super::{Basis, Check, Comparison, Derivation, Evaluated, Explainer, Math, Value, digits};
use crate::engine::analysis::Verdict;
use crate::engine::eval::{NodeId, RulePlan, StepId};
use crate::language::compile::Formula;

/// A value that only names another is followed this far, to the formula that does the work.
const ALIASES: usize = 4;

#[derive(Debug, Clone, Default)]
pub(crate) struct Reasons {
    /// Each value against its limit, as a sentence.
    pub(crate) measures: Vec<String>,
    pub(crate) requirements: Vec<Requirement>,
    /// How the values in them are calculated.
    pub(crate) equations: Vec<Derivation>,
}

/// A condition as its rule writes it.
#[derive(Debug, Clone)]
pub(crate) struct Requirement {
    pub(crate) symbols: Math,
    /// The word that leads on to its numbers, and those.
    pub(crate) numbers: Option<(&'static str, Math)>,
}

impl Reasons {
    pub(crate) fn lines(&self) -> Vec<String> {
        [self.measures.clone(), self.working()].concat()
    }

    /// The lines that have formulas.
    pub(crate) fn working(&self) -> Vec<String> {
        let requirement = |Requirement { symbols, numbers }: &Requirement| match numbers {
            Some((link, numbers)) => format!("it requires {symbols}, {link} {numbers}"),
            None => format!("it requires {symbols}"),
        };
        let requirements = self.requirements.iter().map(requirement);
        let equations = self.equations.iter().map(Derivation::equation);
        requirements.chain(equations).collect()
    }

    fn add_equations(&mut self, equations: Vec<Derivation>) {
        for equation in equations {
            if self.equations.iter().all(|it| it.name != equation.name) {
                self.equations.push(equation);
            }
        }
    }
}

impl<'a> Explainer<'a> {
    /// A check that has no verdict has none: its message names what is lacking or out of range.
    pub(super) fn reasons(self, plan: &RulePlan, check: &Check) -> Reasons {
        let clauses = &self.library.rules[plan.rule].clauses;
        let is_broken = |it: &&Formula| self.number_of(plan.step, &it.term) == 0.0;
        let mut conditions: Vec<&Formula> = clauses.require.iter().filter(is_broken).collect();
        if conditions.is_empty() {
            conditions.extend(&clauses.require);
        }
        // A rule with no message has its title in that place or, with no title, its conditions.
        let is_unworded = check.verdict != Verdict::Pass && plan.message.is_none();
        let mut reasons = Reasons::default();
        for condition in conditions {
            let comparison = self.governing(plan.step, std::slice::from_ref(condition));
            match comparison.filter(|it| is_unworded || !it.is_count) {
                Some(it) => self.add_comparison(&mut reasons, plan.step, condition, &it, check),
                None if is_unworded => {
                    let symbols = self.symbols(condition, &condition.term);
                    if clauses.title.is_some() {
                        let numbers = None;
                        reasons.requirements.push(Requirement { symbols, numbers });
                    }
                    reasons
                        .measures
                        .extend(self.values_in(plan.step, condition));
                }
                None => {}
            }
        }
        reasons
    }

    fn add_comparison(
        self,
        reasons: &mut Reasons,
        step: StepId,
        condition: &Formula,
        comparison: &Comparison,
        check: &Check,
    ) {
        let symbols = self.symbols(condition, &condition.term);
        let sides = [&comparison.actual, &comparison.limit];
        let is_said = |side: &&_| mentions(&check.message, &format!("{side}"));
        if sides.iter().all(is_said) && !symbols.is_calculation() {
            return;
        }
        reasons.measures.push(comparison.finding());
        let text = condition.source.slice(condition.term.span);
        for node in comparison.nodes {
            reasons.add_equations(self.calculations(node, text));
        }
        if !symbols.compares_quantities() || comparison.is_count {
            return;
        }
        let mut numbers = self.numbers(step, condition, &condition.term);
        digits::tell_apart(numbers.values_mut(), &digits::sides(Some(comparison)));
        let numbers = match (numbers.compares_values(), comparison.holds) {
            (true, true) => ("and", comparison.fact()),
            (true, false) => ("but", comparison.fact()),
            (false, _) => ("that is,", numbers),
        };
        let numbers = Some(numbers).filter(|(_, it)| *it != symbols);
        reasons.requirements.push(Requirement { symbols, numbers });
    }

    /// The equations of the quantities that `node` is made from, where those are calculated.
    fn calculations(self, node: NodeId, formula: &str) -> Vec<Derivation> {
        let is_quantity =
            |it: &Derivation| matches!(it.outcome, Evaluated::Value(Value::Quantity(_)));
        let mut found = Vec::new();
        for (mut node, mut part) in self.nearest_parts(node, formula) {
            let mut aliases = Vec::new();
            while part.is_alias() && aliases.len() < ALIASES {
                let Some(named) = self.part_named_by(node) else {
                    break;
                };
                aliases.push(part);
                (node, part) = named;
            }
            if is_quantity(&part) && part.is_calculated() {
                found.extend(aliases.into_iter().chain([part]).map(without_plumbing));
            }
        }
        found
    }

    /// `finish is "ground"`, for each text, list and quantity that a condition names.
    fn values_in(self, step: StepId, condition: &Formula) -> Vec<String> {
        let Some(lowered) = self.plan.steps[step].value_of(&condition.term) else {
            return Vec::new();
        };
        let text = condition.source.slice(condition.term.span);
        let sentence = |(_, part): (_, Derivation)| match part.outcome {
            Evaluated::Value(Value::Bool(_)) => None,
            Evaluated::Value(Value::List(items)) if items.is_empty() => {
                Some(format!("{} is empty", part.name))
            }
            Evaluated::Value(value) => Some(format!("{} is {}", part.name, Math::Value(value))),
            Evaluated::Missing(_) => Some(format!("{} is not given", part.name)),
            _ => None,
        };
        let parts = self.nearest_parts(lowered.node, text).into_iter();
        parts.filter_map(sentence).collect()
    }
}

impl Derivation {
    fn is_alias(&self) -> bool {
        matches!(&self.basis, Basis::Formula { symbols, .. } if matches!(symbols, Math::Name(_)))
    }

    fn is_calculated(&self) -> bool {
        match &self.basis {
            Basis::Formula { symbols, .. } => symbols.is_calculation(),
            Basis::Table(_) => true,
            _ => false,
        }
    }
}

/// Of the conditions that chose a formula, keeps those that compare values.
fn without_plumbing(mut part: Derivation) -> Derivation {
    if let Basis::Formula { since, .. } = &mut part.basis {
        since.retain(Math::compares_quantities);
    }
    part
}
