//! The values of one feature's nodes, and which nodes a result really came from.

mod values;

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use self::values::LazyValue;
use super::function::Function;
use super::simulation::Simulation;
use super::{Case, NodeSet};
use crate::base::math::{Binary, Interval};
use crate::engine::drawing::Slot;
use crate::engine::eval::{LeafId, NodeId, Op, SelectKind, StepId};

pub(crate) struct Snapshot<'a> {
    pub(crate) case: Case<'a>,
    /// For each node, its value once that has been asked for.
    values: Vec<LazyValue>,
    /// How many nodes are being worked out, one inside another.
    depth: Cell<usize>,
    /// The messages that have been put into words, by the bits of their numbers.
    pub(crate) messages: RefCell<FxHashMap<u64, String>>,
}

impl<'a> Snapshot<'a> {
    pub(crate) fn new(case: Case<'a>, simulation: Option<&Simulation>) -> Self {
        let values = vec![LazyValue::default(); case.plan.graph.len()];
        for &statistic in &case.plan.statistics {
            if let Some(estimate) = simulation.and_then(|it| it.estimate(statistic)) {
                values[statistic.index()].set(estimate.value);
            }
        }
        Self {
            case,
            values,
            depth: Cell::new(0),
            messages: RefCell::default(),
        }
    }

    /// The values of a node's arguments.
    pub(crate) fn arguments(&self, node: NodeId) -> Vec<f64> {
        let args = &self.case.plan.graph[node].args;
        args.iter().map(|&arg| self.value(arg)).collect()
    }

    /// Whether it has no value, as opposed to many.
    pub(crate) fn is_void(&self, node: NodeId) -> bool {
        self.value(node).is_nan() && self.case.plan.graph[node].is_fixed()
    }

    /// The argument whose value a node passes on unchanged, if there is one.
    #[inline]
    pub(crate) fn forwarded(&self, id: NodeId) -> Option<NodeId> {
        let node = &self.case.plan.graph[id];
        let first = || self.value(node.args[0]);
        let index = match node.op {
            Op::Step(_) => 0,
            Op::Guard(_) | Op::Binary(Binary::Through) => 1,
            Op::Default(_) => usize::from(first().is_nan()),
            Op::Select(_) if !first().is_nan() => 1 + usize::from(first() == 0.0),
            _ => return None,
        };
        Some(node.args[index])
    }

    /// `node`, the argument that it passes on, and so on down to the node that computes the value.
    pub(crate) fn forwarding_chain(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.forwarded(node))
    }

    /// The use of the definition that a name stands for.
    pub(crate) fn step_of(&self, node: NodeId) -> Option<(NodeId, StepId)> {
        self.forwarding_chain(node)
            .find_map(|node| match self.case.plan.graph[node].op {
                Op::Step(step) => Some((node, step)),
                _ => None,
            })
    }

    /// The slot that holds the value of `node`, where a drawing writes that very value.
    pub(crate) fn written_slot(&self, node: NodeId) -> Option<Slot> {
        let source = self.forwarding_chain(node).last()?;
        self.case
            .slot_read_by(source)
            .filter(|_| !self.is_void(source))
    }

    /// The slot of the input that `node` names, given or not.
    pub(crate) fn own_slot(&self, node: NodeId) -> Option<Slot> {
        let (_, step) = self.step_of(node)?;
        self.case.slot(self.case.plan.steps[step].leaf?)
    }

    /// The arguments that affected a node's value, the most important first.
    pub(crate) fn sources(&self, id: NodeId) -> SmallVec<[NodeId; 3]> {
        let node = &self.case.plan.graph[id];
        let settles = |value: f64| {
            node.args
                .iter()
                .find(|&&arg| self.value(arg) == value)
                .map(|&arg| smallvec![arg])
        };
        match (node.op, self.forwarded(id)) {
            (Op::Hidden | Op::Undefined, _) => SmallVec::new(),
            (Op::Default(_) | Op::Select(SelectKind::Fallback) | Op::Step(_), Some(taken)) => {
                smallvec![taken]
            }
            (_, Some(taken)) => smallvec![taken, node.args[0]],
            (Op::Select(_), None) if self.is_void(node.args[0]) => smallvec![node.args[0]],
            (Op::Binary(Binary::And), _) if let Some(decisive) = settles(0.0) => decisive,
            (Op::Binary(Binary::Or), _) if let Some(decisive) = settles(1.0) => decisive,
            _ => {
                let mut all = SmallVec::from_slice(&node.args);
                if let Some(body) = node.body() {
                    all.insert(0, body);
                }
                all
            }
        }
    }

    /// Every node that affected `root`, depth first. A branch that is not taken is left out.
    pub(crate) fn dependencies(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        self.dependencies_where(root, |_| true)
    }

    /// Those of [`Self::dependencies`] that are reached through wanted nodes alone.
    pub(crate) fn dependencies_where(
        &self,
        root: NodeId,
        is_wanted: impl Fn(NodeId) -> bool,
    ) -> impl Iterator<Item = NodeId> {
        let mut pending: SmallVec<[NodeId; 32]> = smallvec![root];
        let mut seen = NodeSet::empty(&self.case.plan.graph);
        std::iter::from_fn(move || {
            let mut next = std::iter::from_fn(|| pending.pop());
            let node = next.find(|&node| is_wanted(node) && seen.insert(node))?;
            for &source in self.sources(node).iter().rev() {
                pending.push(source);
            }
            Some(node)
        })
    }

    /// A search that affected `root` and whose proof stayed open, with the interval that its result
    /// lies in.
    pub(crate) fn open_search(&self, root: NodeId) -> Option<(NodeId, Interval)> {
        let graph = &self.case.plan.graph;
        let is_search =
            |&node: &NodeId| matches!(graph[node].op, Op::Search { .. }) && graph[node].is_fixed();
        self.dependencies(root).filter(is_search).find_map(|node| {
            let function = Function::new(&self.case, &[node], &[]);
            let enclosure: Interval = function.column(&[[]])[0];
            let is_open = enclosure.as_point().is_none() && !function.is_simulated();
            is_open.then_some((node, enclosure))
        })
    }

    /// The inputs that affected `root` and that the drawing gives.
    pub(crate) fn given_inputs(&self, root: NodeId) -> impl Iterator<Item = LeafId> {
        self.dependencies(root)
            .filter_map(|node| match self.case.plan.graph[node].op {
                Op::Input(leaf) if !self.is_void(node) => Some(leaf),
                _ => None,
            })
    }
}
