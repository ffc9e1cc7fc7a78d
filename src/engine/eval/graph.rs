//! Operations over `f64`, with the markers that an explanation follows.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::ids::{DrawId, GuardId, LeafId, StepId};
use crate::base::ids::{Arena, Id};
use crate::base::math::{Binary, Unary, select, truth};
use crate::language::compile::{Search, TableId};

pub(crate) type NodeId = Id<Node>;

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) op: Op,
    /// Every argument has a lower id than the node itself.
    pub(crate) args: SmallVec<[NodeId; 3]>,
    /// Its value, if that is the same for every feature.
    pub(crate) constant: Option<f64>,
    /// One bit for each search variable that it depends on, and [`Node::RANDOM`].
    pub(super) varies: u8,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Op {
    Constant,
    /// An input as the spec gives it. It has no value where the spec does not.
    Input(LeafId),
    Unary(Unary),
    Binary(Binary),
    /// `[condition, a, b]`
    Select(SelectKind),
    /// `[input, default]`
    Default(LeafId),
    /// `[condition, value]`: a `valid` clause.
    Guard(GuardId),
    /// `[value]`: the value under its name.
    Step(StepId),
    /// `[value]`: bookkeeping that an explanation leaves out.
    Hidden,
    /// `none`
    Nothing,
    /// `[message]`: no value, for this reason.
    Undefined,
    /// `[keys…]`
    Lookup(TableId, usize),
    /// `[keys…]`: has a value if a row has these keys.
    Found(TableId),
    /// `[keys…]`: whether the look-up lands on an empty cell.
    Vacant(TableId, usize),
    Cell {
        table: TableId,
        row: usize,
        column: usize,
    },
    /// `[text, pattern]`
    Matches,
    /// The variable of a search.
    Variable,
    /// `[low, high, what the body takes from outside…]`
    Search {
        search: Search,
        variable: NodeId,
        body: NodeId,
    },
    /// A standard normal or uniform number.
    Draw(DrawId),
    /// `[what the body takes from outside…]`
    Statistic {
        statistic: Statistic,
        body: NodeId,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Statistic {
    Mean,
    Sd,
    Share,
    /// The value that this share of the samples lies below.
    Quantile(NodeId),
}

/// Why a selection is made, which decides how it is explained.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SelectKind {
    If,
    /// `first`: the condition is that `b`, the preferred value, is missing.
    Fallback,
    /// One step of a search through a list.
    Pick,
}

impl Op {
    /// Whether it belongs to a search or a simulation, which a program cannot turn into a number.
    pub(crate) fn is_never_folded(self) -> bool {
        matches!(
            self,
            Self::Variable | Self::Search { .. } | Self::Draw(_) | Self::Statistic { .. }
        )
    }
}

impl Node {
    pub(super) const RANDOM: u8 = 1 << 7;

    /// Whether it has one value for a feature: it depends on no search variable and on no draw.
    pub(crate) fn is_fixed(&self) -> bool {
        self.varies == 0
    }

    pub(crate) fn is_random(&self) -> bool {
        self.varies & Self::RANDOM != 0
    }

    /// The node inside a search or a statistic, which is evaluated many times.
    pub(crate) fn body(&self) -> Option<NodeId> {
        match self.op {
            Op::Search { body, .. } | Op::Statistic { body, .. } => Some(body),
            _ => None,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Graph {
    nodes: Arena<Node>,
    constants: FxHashMap<u64, NodeId>,
    /// For a node, by its id, the node that says whether it has no value because an input is missing.
    pub(super) missing_flags: Vec<Option<NodeId>>,
    /// For two of those, the node that says whether either is true.
    pub(super) either_flags: FxHashMap<[NodeId; 2], NodeId>,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl Graph {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = (NodeId, &Node)> {
        self.nodes.iter()
    }

    pub(super) fn constant(&mut self, value: f64) -> NodeId {
        let node = || Node {
            op: Op::Constant,
            args: SmallVec::new(),
            constant: Some(value),
            varies: 0,
        };
        *self
            .constants
            .entry(value.to_bits())
            .or_insert_with(|| self.nodes.add(node()))
    }

    pub(super) fn truth(&mut self, holds: bool) -> NodeId {
        self.constant(truth(holds))
    }

    /// Adds a node, and works out its value if that is constant.
    pub(super) fn add(&mut self, op: Op, args: &[NodeId]) -> NodeId {
        let arg = |at: usize| self[args[at]].constant;
        let binary = |op: Binary| match (op, arg(0), arg(1)) {
            (_, Some(a), Some(b)) => Some(op.apply(a, b)),
            (Binary::And, Some(0.0), _) | (Binary::And, _, Some(0.0)) => Some(0.0),
            (Binary::Or, Some(1.0), _) | (Binary::Or, _, Some(1.0)) => Some(1.0),
            _ => None,
        };
        let constant = match op {
            Op::Unary(op) => arg(0).map(|x| op.apply(x)),
            Op::Binary(op) => binary(op),
            Op::Guard(_) => binary(Binary::Provided),
            Op::Select(_) => {
                arg(0).and_then(|c| arg(if c == 0.0 { 2 } else { 1 }).map(|x| select(c, x, x)))
            }
            Op::Step(_) | Op::Hidden => arg(0),
            Op::Nothing | Op::Undefined => Some(f64::NAN),
            _ => None,
        };
        self.add_valued(op, args, constant)
    }

    pub(super) fn add_valued(&mut self, op: Op, args: &[NodeId], constant: Option<f64>) -> NodeId {
        let varies = args.iter().fold(0, |bits, &arg| bits | self[arg].varies);
        self.nodes.add(Node {
            op,
            args: SmallVec::from_slice(args),
            constant,
            varies,
        })
    }

    /// Adds a search's variable or a draw. `varies` is the bit that marks what depends on it.
    pub(super) fn add_varying(&mut self, op: Op, varies: u8) -> NodeId {
        self.nodes.add(Node {
            op,
            args: SmallVec::new(),
            constant: None,
            varies,
        })
    }

    pub(super) fn unary(&mut self, op: Unary, x: NodeId) -> NodeId {
        self.add(Op::Unary(op), &[x])
    }

    pub(super) fn binary(&mut self, op: Binary, a: NodeId, b: NodeId) -> NodeId {
        let is_plain = |id: NodeId, value: f64| {
            self[id].op == Op::Constant && self[id].constant == Some(value)
        };
        match op {
            Binary::And | Binary::Through if is_plain(a, 1.0) => b,
            Binary::Or if is_plain(a, 0.0) => b,
            Binary::And if is_plain(b, 1.0) => a,
            Binary::Or if is_plain(b, 0.0) => a,
            _ => self.add(Op::Binary(op), &[a, b]),
        }
    }

    pub(super) fn select(
        &mut self,
        choice: SelectKind,
        condition: NodeId,
        a: NodeId,
        b: NodeId,
    ) -> NodeId {
        match (self[condition].op, self[condition].constant) {
            (Op::Constant, Some(1.0)) => a,
            (Op::Constant, Some(0.0)) => b,
            _ => self.add(Op::Select(choice), &[condition, a, b]),
        }
    }

    /// What `body` takes from outside: the nearest nodes under it that do not vary by `bit`.
    pub(super) fn captures(&self, body: NodeId, bit: u8) -> Vec<NodeId> {
        let inside = |id: NodeId| self[id].varies & bit != 0;
        let reached = self.reach(&[body], |id| {
            if inside(id) {
                self[id].args.as_slice()
            } else {
                &[]
            }
        });
        reached
            .into_iter()
            .filter(|&id| !inside(id) && self[id].op != Op::Constant)
            .collect()
    }

    /// Every node that `roots` can depend on, those inside searches and statistics included.
    pub(crate) fn under(&self, roots: &[NodeId]) -> Vec<NodeId> {
        self.reach(roots, |id| {
            self[id]
                .args
                .iter()
                .copied()
                .chain(self[id].body())
                .collect::<SmallVec<[_; 4]>>()
        })
    }

    /// The nodes that `next` leads to from `roots`, in the order of their ids.
    pub(crate) fn reach<Next: AsRef<[NodeId]>>(
        &self,
        roots: &[NodeId],
        next: impl Fn(NodeId) -> Next,
    ) -> Vec<NodeId> {
        let mut seen: FxHashSet<NodeId> = roots.iter().copied().collect();
        let mut pending: Vec<NodeId> = seen.iter().copied().collect();
        while let Some(id) = pending.pop() {
            pending.extend(next(id).as_ref().iter().filter(|&&arg| seen.insert(arg)));
        }
        let mut reached: Vec<NodeId> = seen.into_iter().collect();
        reached.sort_unstable();
        reached
    }
}
