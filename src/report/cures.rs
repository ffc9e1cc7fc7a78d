//! What would put an unused input to work, or make a rule apply.

use indexmap::{IndexMap, IndexSet};

use super::causes::Cause;
use super::{Explainer, listed};
use crate::engine::analysis::usage::FeatureUsage;
use crate::engine::drawing::Slot;
use crate::engine::eval::{NodeId, Op, SelectKind};

/// The most cures that one help text lists, and the most rules that it names for each.
const MOST_LISTED: usize = 3;

#[derive(PartialEq, Eq, Hash)]
enum Cure {
    /// These inputs are still to be given.
    Give(String),
    /// This condition is false.
    When(String),
    /// Inputs that are given lead the formulas another way.
    PassedOver,
    /// The defaults of some inputs do.
    DependsOn,
}

/// Each cure, with the rules that it would make apply, or else the inputs that stand in the way.
#[derive(Default)]
pub(super) struct Cures(IndexMap<Cure, IndexSet<String>>);

impl Cures {
    /// Adds what would make the rule at this position apply.
    pub(super) fn add_rule(&mut self, usage: &FeatureUsage<'_>, at: usize) {
        let explainer = Explainer::new(&usage.snapshot);
        let plan = &explainer.plan.rules[at];
        let conditions = usage.false_conditions(plan).into_iter();
        let absent: Option<IndexSet<String>> =
            conditions.map(|it| explainer.absent_inputs(it)).collect();
        let cure = match absent.filter(|inputs| !inputs.is_empty()) {
            Some(inputs) => Cure::Give(listed(&Vec::from_iter(inputs), "and")),
            None => Cure::When(explainer.in_words(&explainer.false_whens(plan))),
        };
        let id = &explainer.library.rules[plan.rule].id;
        self.0.entry(cure).or_default().insert(format!("`{id}`"));
    }

    /// Adds why `node` passes over its argument `skipped`.
    pub(super) fn add_branch(&mut self, usage: &FeatureUsage<'_>, node: NodeId, skipped: NodeId) {
        let explainer = Explainer::new(&usage.snapshot);
        let graph = &explainer.plan.graph;
        let args = &graph[node].args;
        match graph[node].op {
            Op::Default(_) => self.passed_over(explainer.given_inputs(args[0])),
            Op::Select(SelectKind::Fallback) if skipped == args[1] => {
                self.passed_over(explainer.given_inputs(args[2]));
            }
            Op::Select(_) if graph[args[0]].op != Op::Hidden => {
                self.add_condition(explainer, args[0])
            }
            _ => self.give(explainer.missing_inputs(skipped)),
        }
    }

    /// Adds why a condition leads away from the input.
    fn add_condition(&mut self, explainer: Explainer<'_>, condition: NodeId) {
        if let absent @ Some(_) = explainer.absent_inputs(condition) {
            self.give(absent);
        } else if let given @ Some(_) = explainer.given_inputs(condition) {
            self.passed_over(given);
        } else if let Some(defaulted) = explainer.defaulted_inputs(condition) {
            self.0.entry(Cure::DependsOn).or_default().insert(defaulted);
        }
    }

    fn give(&mut self, inputs: Option<String>) {
        if let Some(inputs) = inputs {
            self.0.entry(Cure::Give(inputs)).or_default();
        }
    }

    fn passed_over(&mut self, inputs: Option<String>) {
        if let Some(inputs) = inputs {
            self.0.entry(Cure::PassedOver).or_default().insert(inputs);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn in_words(mut self) -> String {
        self.0
            .sort_by_cached_key(|cure, _| !matches!(cure, Cure::Give(_)));
        let sentence = |(cure, names): (Cure, IndexSet<String>)| {
            let verb = if names.len() == 1 { "applies" } else { "apply" };
            let names = first_few(names);
            match cure {
                Cure::Give(inputs) if names.is_empty() => format!("give {inputs} as well"),
                Cure::Give(inputs) => format!("give {inputs}, for {names} to apply"),
                Cure::When(condition) => format!("{names} {verb} only when {condition}"),
                Cure::PassedOver => format!("it is passed over because of {names}"),
                Cure::DependsOn => format!("it depends on {names}"),
            }
        };
        let sentences: Vec<String> = self.0.into_iter().take(MOST_LISTED).map(sentence).collect();
        sentences.join("; ")
    }
}

fn first_few(names: IndexSet<String>) -> String {
    let mut names = Vec::from_iter(names);
    if names.len() > MOST_LISTED {
        let rest = names.split_off(MOST_LISTED - 1);
        names.push(format!("{} more", rest.len()));
    }
    listed(&names, "and")
}

impl Explainer<'_> {
    /// The inputs whose absence a condition finds, such as `` `feed` or `wheel_feed` ``.
    fn absent_inputs(self, condition: NodeId) -> Option<String> {
        let graph = &self.plan.graph;
        let absent = |id: NodeId| match (graph[id].op, &graph[id].args[..]) {
            // This is how `present(value)` is lowered.
            (Op::Select(SelectKind::If), &[test, _, value])
                if graph[test].op == Op::Hidden && self.snapshot.value(test) == 1.0 =>
            {
                self.missing_inputs(value)
            }
            _ => None,
        };
        let found: IndexSet<String> = self
            .snapshot
            .dependencies(condition)
            .filter_map(absent)
            .collect();
        (!found.is_empty()).then(|| listed(&Vec::from_iter(found), "or"))
    }

    /// The inputs that `node` needs to have a value.
    fn missing_inputs(self, node: NodeId) -> Option<String> {
        self.names(
            self.causes(node)
                .into_iter()
                .filter_map(|cause| match cause {
                    Cause::Input(slot) => Some(slot),
                    _ => None,
                }),
        )
    }

    /// The inputs that decided `node`. A reference is named only if it is all there is.
    fn given_inputs(self, node: NodeId) -> Option<String> {
        let leaves: Vec<_> = self.snapshot.given_inputs(node).collect();
        let is_followed = |leaf| {
            leaves
                .iter()
                .any(|&it| self.plan.leaves[it].via == Some(leaf))
        };
        let ends = leaves.iter().filter(|&&leaf| !is_followed(leaf));
        self.names(ends.filter_map(|&leaf| self.snapshot.case.slot(leaf)))
    }

    /// The inputs whose defaults decided `node`.
    fn defaulted_inputs(self, node: NodeId) -> Option<String> {
        let nodes = self.snapshot.dependencies(node);
        self.names(nodes.filter_map(|node| match self.plan.graph[node].op {
            Op::Default(leaf) => self.snapshot.case.slot(leaf),
            _ => None,
        }))
    }

    /// The feature's own inputs go by their keys.
    fn names(self, slots: impl Iterator<Item = Slot>) -> Option<String> {
        let name = |slot: Slot| {
            let slot = self.features.written(slot);
            if Some(slot.feature) == self.snapshot.case.feature {
                format!("`{}`", self.library.defs[slot.input].name)
            } else {
                format!("`{}`", self.features.slot_name(self.library, slot))
            }
        };
        let names: IndexSet<String> = slots.map(name).collect();
        (!names.is_empty()).then(|| first_few(names))
    }
}
