//! The working behind a check.

use super::{Comparison, Derivation, Explainer, Math, Plot};
use crate::engine::eval::{NodeId, StepId};
use crate::language::compile::Formula;

#[derive(Debug, Clone)]
pub(crate) struct Explanation {
    /// Each requirement with its names, and then with its numbers. Where the rule does not apply,
    /// these are its `when` clauses.
    pub(crate) conditions: Vec<(Math, Math)>,
    pub(crate) comparison: Option<Comparison>,
    /// The values in the conditions.
    pub(crate) parts: Vec<Derivation>,
    pub(crate) plots: Vec<Plot>,
}

impl Explainer<'_> {
    /// Explains some of a rule's conditions, with the values that `root` is made from.
    pub(super) fn explanation(
        self,
        step: StepId,
        conditions: &[Formula],
        root: NodeId,
    ) -> Explanation {
        let both = |it: &Formula| (self.symbols(it, &it.term), self.numbers(step, it, &it.term));
        let texts = conditions.iter().map(|it| it.source.slice(it.term.span));
        let text = texts.collect::<Vec<_>>().join(" ");
        Explanation {
            conditions: conditions.iter().map(both).collect(),
            comparison: None,
            parts: self.parts(root, &text),
            plots: Vec::new(),
        }
    }
}
