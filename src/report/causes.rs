//! Why a formula has no value.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Explainer;
use crate::base::limits;
use crate::base::math::{Binary, Unary};
use crate::base::source::Location;
use crate::base::stack::deeper;
use crate::engine::analysis::most_to_blame;
use crate::engine::drawing::{Origin, Slot};
use crate::engine::eval::{GuardId, LeafId, Node, NodeId, Op, SelectKind, StepId, StepKind};
use crate::language::compile::{DefRole, Guard, Search, TableId};

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Cause {
    Input(Slot),
    /// An empty cell, by its row and column.
    Cell(TableId, usize, usize),
    /// A formula that says `none`.
    Nothing(String),
    /// A formula that does not hold here, and the value that it objects to.
    Invalid(String, NodeId),
}

impl Cause {
    /// Whether supplying something would remove it.
    pub(super) fn is_missing(&self) -> bool {
        !matches!(self, Self::Invalid(..))
    }

    /// Why a formula is out of range, in one sentence.
    pub(super) fn reasons(causes: &[Self]) -> String {
        const MOST: usize = 3;
        let mut reasons: Vec<&str> = Vec::new();
        for cause in causes {
            if let Self::Invalid(reason, _) = cause
                && !reasons.contains(&reason.as_str())
            {
                reasons.push(reason);
            }
        }
        reasons.truncate(MOST);
        if reasons.is_empty() {
            "a formula has no finite result".into()
        } else {
            reasons.join("; ")
        }
    }
}

type Causes = Rc<[Cause]>;

struct CauseFinder<'a> {
    explainer: Explainer<'a>,
    known: FxHashMap<NodeId, Causes>,
}

impl<'a> Explainer<'a> {
    pub(super) fn causes(self, node: NodeId) -> Vec<Cause> {
        CauseFinder {
            explainer: self,
            known: FxHashMap::default(),
        }
        .causes(node, None)
        .to_vec()
    }

    /// The place on the drawing that a cause of `outcome` having no value points to.
    pub(super) fn place_of_cause(self, cause: &Cause, outcome: NodeId) -> Option<Location> {
        match *cause {
            Cause::Input(slot) => self
                .features
                .place(slot)
                .or_else(|| Some(self.features.location(slot.feature)))
                .filter(|_| !matches!(self.features.origin(slot.feature), Origin::Catalogue(..))),
            Cause::Invalid(_, node) if matches!(self.plan.graph[node].op, Op::Input(_)) => {
                self.place(node)
            }
            Cause::Invalid(_, node) => {
                // No input changes an `undefined`, but one may lead the rule to another branch.
                let is_constant = self.plan.graph[node].constant.is_some();
                let blamed = most_to_blame(self.snapshot, if is_constant { outcome } else { node });
                blamed
                    .and_then(|slot| self.features.place(slot))
                    .or_else(|| self.place(node))
            }
            Cause::Cell(..) | Cause::Nothing(_) => None,
        }
    }

    /// The quantity that a `valid` clause is written on, if it is an input that the drawing gives.
    fn guarded_input(self, guard: GuardId) -> Option<NodeId> {
        let leaf = self.plan.leaves[self.plan.steps[self.plan.guards[guard].step].leaf?];
        let is_quantity = self.library.defs[leaf.input].ty.measure().is_some();
        (is_quantity && self.place(leaf.node).is_some()).then_some(leaf.node)
    }

    fn guard(self, id: GuardId) -> Option<&'a Guard> {
        let site = &self.plan.guards[id];
        match self.plan.steps[site.step].kind {
            StepKind::Def(def) => self.library.defs[def].guards.get(site.index),
            StepKind::Rule(rule) => self.library.rules[rule].clauses.guards.get(site.index),
            StepKind::Extra => None,
        }
    }

    fn broken_guard(self, id: GuardId) -> String {
        let site = &self.plan.guards[id];
        self.text_of(site.message)
            .or_else(|| {
                let condition = &self.guard(id)?.condition;
                let formula = self.symbols(condition, &condition.term);
                let numbers = self.numbers(site.step, condition, &condition.term);
                Some(format!(
                    "`{}` holds only where {formula}, and {numbers} is false",
                    self.path(site.step)
                ))
            })
            .unwrap_or_default()
    }

    fn keys(self, table: TableId, nodes: &[NodeId]) -> String {
        let keys = self.library.tables[table]
            .keys
            .iter()
            .zip(nodes)
            .filter_map(|(key, &node)| {
                Some(format!(
                    "{} {}",
                    key.name,
                    self.number(self.snapshot.value(node), &key.ty, Some(&key.unit))?
                ))
            });
        super::listed(&keys.collect::<Vec<_>>(), "and")
    }
}

impl CauseFinder<'_> {
    /// `within` is the definition that the node is a part of.
    fn causes(&mut self, id: NodeId, within: Option<StepId>) -> Causes {
        if !self.explainer.snapshot.value(id).is_nan() {
            return Causes::default();
        }
        if let Some(causes) = self.known.get(&id) {
            return Rc::clone(causes);
        }
        let causes = deeper(|| self.derive(id, within));
        self.known.insert(id, Rc::clone(&causes));
        causes
    }

    fn union(&mut self, nodes: &[NodeId], within: Option<StepId>) -> Causes {
        nodes.iter().fold(Causes::default(), |all, &node| {
            join(all, &self.causes(node, within))
        })
    }

    fn derive(&mut self, id: NodeId, within: Option<StepId>) -> Causes {
        let explainer = self.explainer;
        let Explainer { snapshot, plan, .. } = explainer;
        let args = plan.graph[id].args.as_slice();
        let invalid = |reason: String| Causes::from([Cause::Invalid(reason, id)]);
        match plan.graph[id].op {
            Op::Constant | Op::Variable | Op::Draw(_) | Op::Hidden | Op::Vacant(..) => {
                Causes::default()
            }
            Op::Input(leaf) => snapshot
                .case
                .slot(leaf)
                .map(Cause::Input)
                .into_iter()
                .collect(),
            Op::Nothing => [Cause::Nothing(
                within.map_or_else(|| "a value".into(), |step| explainer.path(step)),
            )]
            .into(),
            Op::Undefined => invalid(explainer.text_of(Some(args[0])).unwrap_or_default()),
            Op::Step(step) => self.causes(
                args[0],
                Some(step).filter(|&step| plan.steps[step].kind != StepKind::Extra),
            ),
            Op::Default(leaf) => self.defaulted(leaf, args, within),
            Op::Guard(guard) if snapshot.value(args[0]) == 0.0 => {
                let about = explainer.guarded_input(guard).unwrap_or(args[0]);
                [Cause::Invalid(explainer.broken_guard(guard), about)].into()
            }
            Op::Select(choice) => self.selection(choice, args, within),
            Op::Cell { table, row, column } => self.empty_cell(table, row, column, id),
            Op::Lookup(table, _) | Op::Found(table)
                if args.iter().all(|&key| !snapshot.value(key).is_nan()) =>
            {
                self.look_up(table, id)
            }
            _ => self.operation(id, within),
        }
    }

    /// An input that is not given, and whose default has no value.
    fn defaulted(&mut self, leaf: LeafId, args: &[NodeId], within: Option<StepId>) -> Causes {
        let Explainer {
            snapshot,
            library,
            plan,
            ..
        } = self.explainer;
        let default = self.causes(args[1], within);
        let role = &library.defs[plan.leaves[leaf].input].role;
        let is_optional = matches!(role, DefRole::Input { optional: true });
        let is_unreached = default.is_empty() && snapshot.is_void(args[1]);
        if is_optional && default.iter().any(Cause::is_missing) || is_unreached {
            self.causes(args[0], within)
        } else {
            default
        }
    }

    /// A look-up whose keys all have values.
    fn look_up(&self, id: TableId, node: NodeId) -> Causes {
        let explainer = self.explainer;
        let table = &explainer.library.tables[id];
        let Node { op, args, .. } = &explainer.plan.graph[node];
        let keys = explainer.snapshot.arguments(node);
        if let Some(hit) = table.find(&keys)
            && let Op::Lookup(_, column) = *op
        {
            let is_empty = |&row: &usize| table.cell(row, column).value.is_nan();
            let empty = hit.rows.into_iter().filter(is_empty);
            let causes = empty.map(|row| self.empty_cell(id, row, column, node));
            return causes.fold(Causes::default(), |all, more| join(all, &more));
        }
        let keys = explainer.keys(id, args);
        let reason = format!("the table `{}` has no row for {keys}", table.name);
        [Cause::Invalid(reason, node)].into()
    }

    /// The causes of an operation's operands or, if they all have values, the operation itself.
    fn operation(&mut self, id: NodeId, within: Option<StepId>) -> Causes {
        let explainer = self.explainer;
        let snapshot = explainer.snapshot;
        let node = &explainer.plan.graph[id];
        // What a body takes from outside matters only where the body uses it.
        let operands = match node.op {
            Op::Search { .. } => &node.args[..2],
            Op::Statistic { .. } => &[],
            _ => &node.args[..],
        };
        let inner: Vec<NodeId> = operands.iter().copied().chain(node.body()).collect();
        let causes = self.union(&inner, within);
        let has_void_operand = operands.iter().any(|&arg| snapshot.is_void(arg));
        if !snapshot.is_void(id) || !causes.is_empty() || has_void_operand {
            return causes;
        }
        let name = match within {
            Some(step) => format!("`{}`", explainer.path(step)),
            None => "the formula".into(),
        };
        let last = node
            .args
            .last()
            .map_or(f64::NAN, |&arg| snapshot.value(arg));
        let reason = format!("{name} {}", why_undefined(node.op, last));
        [Cause::Invalid(reason, id)].into()
    }

    fn selection(&mut self, choice: SelectKind, args: &[NodeId], within: Option<StepId>) -> Causes {
        match self.explainer.snapshot.value(args[0]) {
            0.0 => self.causes(args[2], within),
            1.0 => {
                let taken = self.causes(args[1], within);
                let is_lacking = taken.is_empty() || taken.iter().any(Cause::is_missing);
                if choice == SelectKind::Fallback && is_lacking {
                    self.causes(args[2], within)
                } else {
                    taken
                }
            }
            // Whichever branch is taken, what both need is needed.
            _ => {
                let a = self.causes(args[1], within);
                let b = self.causes(args[2], within);
                let both: Vec<Cause> = a
                    .iter()
                    .filter(|cause| b.contains(cause))
                    .cloned()
                    .collect();
                join(self.causes(args[0], within), &both.into())
            }
        }
    }

    fn empty_cell(&self, id: TableId, row: usize, column: usize, node: NodeId) -> Causes {
        let table = &self.explainer.library.tables[id];
        let cause = match &table.empty {
            Some(why) => Cause::Invalid(why.clone(), node),
            None => Cause::Cell(id, row, column),
        };
        [cause].into()
    }
}

fn join(all: Causes, more: &Causes) -> Causes {
    if all.is_empty() {
        return Rc::clone(more);
    }
    let new = more.iter().filter(|cause| !all.contains(cause));
    all.iter()
        .chain(new)
        .take(limits::ERRORS)
        .cloned()
        .collect()
}

/// What went wrong in an operation whose operands all have values.
fn why_undefined(op: Op, last_operand: f64) -> &'static str {
    match op {
        Op::Binary(Binary::Divide) if last_operand == 0.0 => "divides by zero",
        Op::Binary(Binary::Power) => "raises a number to a power that has no finite, real result",
        Op::Unary(Unary::Sqrt) => "takes the square root of a negative number",
        Op::Unary(Unary::Ln | Unary::Log10) => {
            "takes the logarithm of a number that is not above zero"
        }
        Op::Unary(Unary::Asin | Unary::Acos) => {
            "takes an inverse sine or cosine of a number beyond ±1"
        }
        Op::Unary(Unary::Tan) => "takes the tangent of a right angle",
        Op::Search {
            search: Search::Root,
            ..
        } => "finds no root in its range",
        Op::Search { .. } => "has no value somewhere in the range of its search",
        Op::Statistic { .. } => "has no value in some of its samples",
        _ => "has no finite result",
    }
}
