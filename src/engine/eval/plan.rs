//! A kind's formulas as one graph, with what is needed to explain it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::graph::{Graph, NodeId};
use super::ids::{DrawTag, GuardTag, LeafId, LeafTag, StepId, StepTag};
use crate::base::ids::Arena;
use crate::base::units::Unit;
use crate::language::compile::{DefId, RuleId, TableId, Term, TermKey, Type};

/// What a rule's outcome is where its `when` is false. Otherwise it is a truth value, or NaN.
pub(crate) const NOT_APPLICABLE: f64 = 2.0;

/// Everything about a feature, as a function of the inputs that it can reach.
///
/// References are followed when the plan is made, and lists are written out. So a plan serves every
/// feature of its kind whose lists are as long as [`Plan::lengths`] says.
#[derive(Debug, Default)]
pub(crate) struct Plan {
    pub(crate) graph: Graph,
    pub(crate) leaves: Arena<Leaf, LeafTag>,
    /// The length of each list input, or `None` where it is not given.
    pub(crate) lengths: Vec<(LeafId, Option<usize>)>,
    /// Each member of the kind, in the order declared.
    pub(crate) members: Vec<(DefId, Lowered)>,
    pub(crate) rules: Vec<RulePlan>,
    /// The outcome of each `unchecked` declaration: 0 if it names the feature, else [`NOT_APPLICABLE`].
    pub(crate) unchecked: Vec<NodeId>,
    /// The formula that was lowered beside the kind's own, if any.
    pub(crate) extra: Option<Lowered>,
    pub(crate) steps: Arena<Step, StepTag>,
    pub(crate) guards: Arena<GuardSite, GuardTag>,
    pub(crate) draws: Arena<Draw, DrawTag>,
    pub(super) templates: Vec<Template>,
    /// The lists of features that its loops over kinds run through.
    pub(crate) feature_lists: FxHashSet<NodeId>,
    /// How many features those lists hold that are the same for every feature of this plan.
    pub(crate) unjoined_features: usize,
    /// The lists that may be shorter than they are lowered. See [`Plan::lowered_length`].
    pub(super) padded: FxHashSet<LeafId>,
    /// The input that says whether a feature was not read, if anything depends on that.
    pub(crate) unread: Option<LeafId>,
}

/// An input of the feature at hand, or of one that it refers to.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Leaf {
    /// The reference that leads to the input's feature.
    pub(crate) via: Option<LeafId>,
    pub(crate) input: DefId,
    /// Which item of a list.
    pub(crate) item: Option<usize>,
    pub(crate) node: NodeId,
}

/// What a term of any type is lowered to.
#[derive(Debug, Clone)]
pub(crate) struct Lowered {
    /// The value itself or, for anything but a scalar, a node that has a value if it exists.
    pub(crate) node: NodeId,
    pub(crate) structure: Structure,
}

/// What a value consists of, beside its node.
#[derive(Debug, Clone)]
pub(crate) enum Structure {
    Scalar,
    /// The feature that a reference leads to.
    Feature(LeafId),
    /// A table's row, by its position.
    Row(TableId, usize),
    /// A table's row, by its keys.
    Keyed(TableId, Arc<[NodeId]>),
    List(Arc<[ListItem]>),
    /// One of two features or rows, by a condition.
    Either(NodeId, Arc<[Lowered; 2]>),
}

/// An item of a list, which is there where `present` is true.
#[derive(Debug, Clone)]
pub(crate) struct ListItem {
    pub(crate) present: NodeId,
    pub(crate) value: Lowered,
    /// What the variables of the loop that made it stood for.
    pub(crate) variables: Option<Arc<[(Lowered, Type)]>>,
}

impl ListItem {
    pub(super) fn new(present: NodeId, value: Lowered) -> Self {
        Self {
            present,
            value,
            variables: None,
        }
    }
}

impl Lowered {
    pub(super) fn scalar(node: NodeId) -> Self {
        Self {
            node,
            structure: Structure::Scalar,
        }
    }

    pub(crate) fn items(&self) -> &[ListItem] {
        match &self.structure {
            Structure::List(items) => items,
            _ => &[],
        }
    }
}

/// One use of a definition or a rule.
#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) kind: StepKind,
    /// The reference that leads to its feature.
    pub(crate) via: Option<LeafId>,
    /// For an input, the input as the spec gives it.
    pub(crate) leaf: Option<LeafId>,
    /// For a function, its arguments.
    pub(crate) arguments: Vec<Lowered>,
    /// What its value is made of, if that is more than a number.
    pub(crate) structure: Structure,
    /// The value of each term of its formulas, but for those inside loops.
    pub(super) term_values: Vec<(TermKey, Lowered)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepKind {
    Def(DefId),
    Rule(RuleId),
    /// An expression from outside the rulesets.
    Extra,
}

impl Step {
    /// What a term of this step's formulas came to. A branch that is never taken has no value.
    pub(crate) fn value_of(&self, term: &Term) -> Option<&Lowered> {
        self.term_values
            .iter()
            .find(|(key, _)| *key == term.key())
            .map(|(_, value)| value)
    }
}

/// One use of a `valid` clause.
#[derive(Debug)]
pub(crate) struct GuardSite {
    pub(crate) step: StepId,
    /// Which of the step's clauses.
    pub(crate) index: usize,
    pub(crate) message: Option<NodeId>,
}

#[derive(Debug)]
pub(crate) struct RulePlan {
    pub(crate) rule: RuleId,
    pub(crate) step: StepId,
    /// 1 for a pass, 0 for a failure, [`NOT_APPLICABLE`], or NaN.
    pub(crate) outcome: NodeId,
    /// Whether all its `when` clauses hold.
    pub(crate) applies: NodeId,
    /// Whether what it requires holds, where it applies.
    pub(crate) holds: NodeId,
    /// Whether an outcome that has no value is `missing`, and not `out_of_range`.
    pub(crate) is_missing: NodeId,
    pub(crate) message: Option<NodeId>,
    pub(crate) advice: Option<NodeId>,
    pub(crate) at: Option<NodeId>,
    /// Each input that a fix may vary, and the list that it chooses from.
    pub(crate) fixes: Vec<(NodeId, Option<Lowered>)>,
    /// The arguments of each plot.
    pub(crate) plots: Vec<Vec<NodeId>>,
}

/// A source of random numbers.
#[derive(Debug)]
pub(crate) struct Draw {
    /// Standard normal, or else uniform from 0 to 1.
    pub(crate) normal: bool,
    pub(crate) step: StepId,
    /// Names its stream of numbers, whatever the order of declarations.
    pub(crate) stream: String,
}

/// Text with values in it.
#[derive(Debug)]
pub(crate) struct Template {
    pub(crate) pieces: Arc<[String]>,
    pub(crate) holes: Vec<(Lowered, Type, Option<Unit>)>,
}

impl Plan {
    /// The outcome of each rule, and then of each `unchecked` declaration.
    pub(crate) fn outcome_nodes(&self) -> Vec<NodeId> {
        let of_rules = self.rules.iter().map(|rule| rule.outcome);
        of_rules.chain(self.unchecked.iter().copied()).collect()
    }

    /// Whether each of those is missing an input. A declaration's outcome always has a value, so
    /// it stands for itself.
    pub(crate) fn is_missing_nodes(&self) -> Vec<NodeId> {
        let of_rules = self.rules.iter().map(|rule| rule.is_missing);
        of_rules.chain(self.unchecked.iter().copied()).collect()
    }

    /// The length that a list input is lowered with, given its own.
    ///
    /// Short lists of joined features, such as the datums of a surface's frames, all get one length.
    /// Otherwise each combination of their lengths would need a plan.
    pub(crate) fn lowered_length(&self, leaf: LeafId, length: Option<usize>) -> Option<usize> {
        const PADDED: usize = 3;
        if self.padded.contains(&leaf) {
            Some(length.unwrap_or(0).max(PADDED))
        } else {
            length
        }
    }
    /// The template that a text's number stands for. Plain texts are numbered from 0 upwards, and
    /// templates from −1 downwards.
    pub(crate) fn template(&self, text: f64) -> Option<&Template> {
        self.templates.get((-text as usize).checked_sub(1)?)
    }

    pub(crate) fn member(&self, def: DefId) -> Option<&Lowered> {
        self.members
            .iter()
            .find(|(id, _)| *id == def)
            .map(|(_, value)| value)
    }
}
