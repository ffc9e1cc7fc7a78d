//! Which nodes the applying rules of one feature use.
//!
//! A branch that is not taken is not used, unless its condition can go either way: over a range, from
//! sample to sample, or among the rows that this feature stands for.

use std::cell::OnceCell;

use smallvec::{SmallVec, smallvec};

use crate::base::math::{Binary, Unary};
use crate::base::stack::deeper;
use crate::engine::analysis::{Case, Snapshot, Verdict};
use crate::engine::drawing::Slot;
use crate::engine::eval::{Graph, LeafId, NodeId, Op, RulePlan, Statistic};
use crate::language::compile::Type;

type Nodes = SmallVec<[NodeId; 3]>;

pub(crate) struct FeatureUsage<'a> {
    pub(crate) snapshot: Snapshot<'a>,
    /// For each rule, whether it applies.
    applies: Vec<bool>,
    /// Whether the feature stands for others that have other numbers and texts.
    is_typical: bool,
    /// The answers of [`Self::varies`], or None if nothing can vary.
    varying: Option<Vec<OnceCell<bool>>>,
    used: Vec<bool>,
}

/// What stands between an input and a rule.
pub(crate) enum Obstacle {
    /// The rule at this position does not apply.
    Rule(usize),
    /// This node passes over the argument that holds the input.
    Branch { node: NodeId, skipped: NodeId },
}

impl<'a> FeatureUsage<'a> {
    pub(super) fn new(
        case: Case<'a>,
        verdicts: impl Iterator<Item = Verdict>,
        is_typical: bool,
    ) -> Self {
        let nodes = case.plan.graph.len();
        let is_point = !is_typical && case.spreads.is_empty() && case.plan.is_plain;
        let mut usage = Self {
            snapshot: Snapshot::new(case, None),
            applies: verdicts.map(|it| it != Verdict::NotApplicable).collect(),
            is_typical,
            varying: (!is_point).then(|| vec![OnceCell::new(); nodes]),
            used: vec![false; nodes],
        };
        let mut pending = Vec::new();
        for (rule, &applies) in usage.snapshot.case.plan.rules.iter().zip(&usage.applies) {
            if applies {
                pending.push(rule.outcome);
            } else {
                // An input that turns a rule off is at work too.
                pending.extend(usage.false_conditions(rule));
            }
        }
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut usage.used[node.index()], true) {
                pending.extend(usage.used_arguments(node));
            }
        }
        usage
    }

    /// The inputs that are used. A list is used if any item is.
    pub(super) fn used_slots(&self) -> Vec<Slot> {
        let case = &self.snapshot.case;
        let used = case
            .plan
            .leaves
            .iter()
            .filter(|(_, leaf)| self.used[leaf.node.index()]);
        let slots = used.filter_map(|(id, _)| case.slot(id));
        slots.map(|slot| slot.feature.slot(slot.input)).collect()
    }

    /// The parts of its `when` clauses that keep a rule from applying.
    pub(crate) fn false_conditions(&self, rule: &RulePlan) -> Vec<NodeId> {
        let graph = self.graph();
        let parts = |id: NodeId| match graph[id].op {
            Op::Step(_) | Op::Binary(Binary::And) => &graph[id].args[..],
            _ => &[],
        };
        let mut conditions = graph.reach(&[rule.applies], parts);
        conditions.retain(|&id| parts(id).is_empty());
        let is_false = |&id: &NodeId| self.settled(id) == Some(0.0);
        if conditions.iter().any(is_false) {
            conditions.retain(is_false);
        } else {
            conditions.retain(|&id| self.varies(id));
        }
        conditions
    }

    /// What keeps this feature's rules from using an input.
    pub(crate) fn obstacles(&self, slot: Slot) -> Vec<Obstacle> {
        let case = &self.snapshot.case;
        let mut holds_input = Vec::with_capacity(self.used.len());
        let mut obstacles = Vec::new();
        for (id, node) in self.graph().iter() {
            let mut parts = node.args.iter().copied().chain(node.body());
            let holds = match node.op {
                Op::Input(leaf) => case.slot(leaf) == Some(slot),
                Op::Hidden => false,
                _ => parts.any(|part| holds_input[part.index()]),
            };
            holds_input.push(holds);
            let is_skipped = |arg: &&NodeId| holds_input[arg.index()] && !self.used[arg.index()];
            if self.used[id.index()]
                && holds
                && node.body().is_none()
                && let Some(&skipped) = node.args.iter().find(is_skipped)
            {
                obstacles.push(Obstacle::Branch { node: id, skipped });
            }
        }
        // A rule that would pass over the input anyway is named only if there is nothing else.
        let has_branches = !obstacles.is_empty();
        let would_use = |rule: &RulePlan| {
            let roots = [rule.applies, rule.holds];
            let nodes = self.graph().reach(&roots, |id| self.used_arguments(id));
            nodes.iter().any(|&id| case.slot_read_by(id) == Some(slot))
        };
        for (at, rule) in case.plan.rules.iter().enumerate() {
            let is_off = !self.applies[at] && holds_input[rule.outcome.index()];
            if is_off && (!has_branches || would_use(rule)) {
                obstacles.push(Obstacle::Rule(at));
            }
        }
        obstacles
    }

    fn graph(&self) -> &Graph {
        &self.snapshot.case.plan.graph
    }

    /// A node's value, if it has one and can have no other.
    fn settled(&self, node: NodeId) -> Option<f64> {
        let value = self.snapshot.value(node);
        (!value.is_nan() && !self.varies(node)).then_some(value)
    }

    /// The argument that settles an `and` or an `or` by itself.
    fn decisive(&self, op: Binary, args: &[NodeId]) -> Option<NodeId> {
        let value = if op == Binary::And { 0.0 } else { 1.0 };
        args.iter()
            .copied()
            .find(|&arg| self.settled(arg) == Some(value))
    }

    /// The branch that a selection is sure to take.
    fn taken(&self, args: &[NodeId]) -> Option<NodeId> {
        Some(if self.settled(args[0])? == 0.0 {
            args[2]
        } else {
            args[1]
        })
    }

    /// `v`, for a hidden test of whether `v` is out of range.
    fn tested(&self, test: NodeId) -> Option<NodeId> {
        let node = &self.graph()[test];
        let value = *node
            .args
            .first()
            .filter(|_| node.op == Op::Unary(Unary::IsVoid))?;
        (!matches!(self.graph()[value].op, Op::Input(_))).then_some(value)
    }

    /// Whether a node may have another value than in the snapshot.
    fn varies(&self, id: NodeId) -> bool {
        let work_out = || deeper(|| self.may_vary(id));
        let varying = self.varying.as_ref();
        varying.is_some_and(|known| *known[id.index()].get_or_init(work_out))
    }

    fn may_vary(&self, id: NodeId) -> bool {
        let node = &self.graph()[id];
        let args = &node.args[..];
        let varies = |arg: NodeId| self.varies(arg);
        match node.op {
            Op::Input(leaf) => !self.snapshot.is_void(id) && self.input_varies(leaf),
            Op::Variable | Op::Draw(_) | Op::Statistic { .. } => true,
            Op::Hidden => self.tested(args[0]).is_some_and(varies),
            Op::Guard(_) | Op::Binary(Binary::Through) => varies(args[1]),
            Op::Default(_) if !self.snapshot.is_void(args[0]) => varies(args[0]),
            Op::Select(_) if let Some(taken) = self.taken(args) => varies(taken),
            Op::Binary(op @ (Binary::And | Binary::Or)) if self.decisive(op, args).is_some() => {
                false
            }
            _ => args.iter().any(|&arg| varies(arg)),
        }
    }

    fn input_varies(&self, leaf: LeafId) -> bool {
        let case = &self.snapshot.case;
        let ty = case.library.defs[case.plan.leaves[leaf].input].ty.element();
        let is_spread = case
            .spreads
            .iter()
            .any(|&(slot, _)| Some(slot) == case.slot(leaf));
        is_spread || self.is_typical && matches!(ty, Type::Quantity(_) | Type::Text)
    }

    fn used_arguments(&self, id: NodeId) -> Nodes {
        let node = &self.graph()[id];
        let args = &node.args[..];
        match node.op {
            Op::Hidden => self.tested(args[0]).into_iter().collect(),
            Op::Default(_) if !self.snapshot.is_void(args[0]) => smallvec![args[0]],
            Op::Select(_) if let Some(taken) = self.taken(args) => smallvec![args[0], taken],
            // In `not present(limit) or load <= limit`, the load is used only if there is a limit.
            Op::Binary(op @ (Binary::And | Binary::Or)) if self.decisive(op, args).is_some() => {
                let has_value = |arg: &NodeId| !self.snapshot.is_void(*arg);
                args.iter().copied().filter(has_value).collect()
            }
            Op::Search { body, .. } => smallvec![args[0], args[1], body],
            Op::Statistic { statistic, body } => match statistic {
                Statistic::Quantile(share) => smallvec![body, share],
                _ => smallvec![body],
            },
            _ => args.into(),
        }
    }
}
