//! Why a check came out as it did, in an engineer's words.
//!
//! A rule's conditions mix engineering, such as `fit_min ≥ required_min`, with plumbing, such as
//! `count(unknown_datums) = 0`. The form tells them apart: engineering compares quantities, and
//! calculates them. Plumbing counts, searches lists, asks what is given and combines truths. It is
//! left out, since the rule's message says the same in words.

use indexmap::IndexSet;

use super::at_fault::mentions;
use super::model::{Reasons, Requirement};
use super::{Basis, Check, Comparison, Derivation, Evaluated, Explainer, Math, Value, digits};
use crate::base::units::Quantity;
use crate::engine::analysis::Verdict;
use crate::engine::eval::{NodeId, RulePlan, StepId};
use crate::language::compile::{Formula, Term, TermKind, Type};

/// A value that only names another is followed this far, to the formula that does the work.
const ALIASES: usize = 4;

impl<'a> Explainer<'a> {
    /// Why the conditions of a rule that was evaluated are broken, or why they hold.
    pub(super) fn reasons(self, plan: &RulePlan, check: &Check) -> Reasons {
        let clauses = &self.library.rules[plan.rule].clauses;
        let is_broken = |it: &&Formula| self.number_of(plan.step, &it.term) == 0.0;
        let mut conditions: Vec<&Formula> = clauses.require.iter().filter(is_broken).collect();
        if conditions.is_empty() {
            conditions.extend(&clauses.require);
        }
        let is_unworded = check.verdict != Verdict::Pass && plan.message.is_none();
        let mut reasons = Reasons::default();
        for condition in conditions {
            let comparison = self.governing(plan.step, std::slice::from_ref(condition));
            match comparison.filter(|it| is_unworded || !it.is_count) {
                Some(it) => self.add_comparison(&mut reasons, plan.step, condition, &it, check),
                None if is_unworded => self.add_values(&mut reasons, plan.step, condition, check),
                None => {}
            }
        }
        reasons
    }

    /// What a check that passes or does not apply comes down to, if that is more than its title.
    pub(super) fn brief(
        self,
        plan: &RulePlan,
        verdict: Verdict,
        comparison: Option<&Comparison>,
    ) -> Option<String> {
        if verdict == Verdict::NotApplicable {
            let when = *self.false_whens(plan).first()?;
            return Some(format!("applies when {}", self.symbols(when, &when.term)));
        }
        let comparison = comparison.filter(|it| !it.is_count)?;
        Some(comparison.fact().to_string())
    }

    /// Where a rule has no words of its own, even plumbing must be explained.
    fn add_values(self, reasons: &mut Reasons, step: StepId, condition: &Formula, check: &Check) {
        let symbols = self.symbols(condition, &condition.term);
        let numbers = if symbols.only_compares() {
            Some(("that is,", self.numbers(step, condition, &condition.term)))
        } else {
            reasons.measures.extend(self.values_in(step, condition));
            None
        };
        if numbers.is_some() || !check.message.contains(&symbols.to_string()) {
            reasons.requirements.push(Requirement { symbols, numbers });
        }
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
        let text = condition.source.slice(condition.term.span);
        let nodes = comparison.nodes.into_iter();
        let equations: Vec<_> = nodes.flat_map(|it| self.calculations(it, text)).collect();
        let is_calculated = !equations.is_empty() || symbols.is_calculation();
        let is_limit = comparison.margin.is_some();
        // A message that has both values says it all, unless a calculation sets a limit.
        let is_said = |side: &&Quantity| mentions(&check.message, &side.to_string());
        if sides.iter().all(is_said) && !(is_limit && is_calculated) {
            return;
        }
        reasons.measures.push(comparison.finding());
        reasons.add_equations(equations);
        if !symbols.only_compares() || comparison.is_count {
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
    fn values_in(self, step: StepId, condition: &Formula) -> IndexSet<String> {
        let is_named = |term: &&Term| {
            matches!(term.what, TermKind::Def(_) | TermKind::Field(..))
                && !matches!(term.ty, Type::Bool | Type::Feature(_))
                && self.plan.steps[step].value_of(term).is_some()
        };
        let sentence = |term: &Term| {
            let name = self.symbols(condition, term);
            match self.term(step, term) {
                Some(Value::List(items)) if items.is_empty() => format!("{name} is empty"),
                Some(value) => format!("{name} is {}", Math::Value(value)),
                None => format!("{name} has no value"),
            }
        };
        let terms = condition.term.descendants();
        terms.filter(is_named).map(sentence).collect()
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
        since.retain(Math::only_compares);
    }
    part
}
