//! Writes out the working behind a check.

use super::model::Explanation;
use super::{Comparison, Explainer, digits, listed};
use crate::engine::eval::{NodeId, RulePlan, StepId};
use crate::language::compile::Formula;

impl<'a> Explainer<'a> {
    /// Explains some of a rule's conditions, with the values that `root` is made from.
    pub(super) fn explanation(
        self,
        step: StepId,
        conditions: &[&Formula],
        root: NodeId,
        comparison: Option<Comparison>,
    ) -> Explanation {
        let sides = digits::sides(comparison.as_ref());
        let both = |it: &&Formula| {
            let mut numbers = self.numbers(step, it, &it.term);
            digits::tell_apart(numbers.values_mut(), &sides);
            (self.symbols(it, &it.term), numbers)
        };
        let texts = conditions.iter().map(|it| it.source.slice(it.term.span));
        let text = texts.collect::<Vec<_>>().join(" ");
        Explanation {
            conditions: conditions.iter().map(both).collect(),
            comparison,
            parts: self.parts(root, &text),
            plots: Vec::new(),
        }
    }

    /// The `when` clauses that keep a rule from applying.
    pub(super) fn false_whens(self, plan: &RulePlan) -> Vec<&'a Formula> {
        let all = &self.library.rules[plan.rule].clauses.when;
        let is_false = |it: &&Formula| self.number_of(plan.step, &it.term) == 0.0;
        let found: Vec<&Formula> = all.iter().filter(is_false).collect();
        if found.is_empty() {
            all.iter().collect()
        } else {
            found
        }
    }

    /// `a > 1 mm and present(b)`
    pub(super) fn in_words(self, conditions: &[&Formula]) -> String {
        let text = |it: &&Formula| self.symbols(it, &it.term).to_string();
        listed(&conditions.iter().map(text).collect::<Vec<_>>(), "and")
    }
}
