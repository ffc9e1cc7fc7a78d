//! Works out a node's value when it is first asked for.
//!
//! Most of a graph lies on branches that one feature does not take, so for one row this is quicker
//! than to run a program.

use std::cell::Cell;
use std::num::NonZeroU64;

use smallvec::SmallVec;

use super::Snapshot;
use crate::base::math::{Binary, select};
use crate::base::stack::deeper;
use crate::engine::eval::{Machine, NodeId, Op, Program, Supply};
use crate::language::compile::{Question, TableId};

/// An `Option<f64>` in half the room, since a snapshot clears one for each node of a large graph.
///
/// It holds the number's bits inverted. So the NaN whose bits are all set, which no operation gives,
/// stands for `None`.
#[derive(Clone, Default)]
pub(super) struct LazyValue(Cell<Option<NonZeroU64>>);

impl LazyValue {
    #[inline]
    fn get(&self) -> Option<f64> {
        self.0.get().map(|bits| f64::from_bits(!bits.get()))
    }

    #[inline]
    pub(super) fn set(&self, value: f64) {
        self.0.set(NonZeroU64::new(!value.to_bits()));
    }
}

impl Snapshot<'_> {
    /// NaN for a node that has no value, or has many.
    #[inline]
    pub(crate) fn value(&self, id: NodeId) -> f64 {
        self.values[id.index()].get().unwrap_or_else(|| {
            let value = self.work_out(id);
            self.learn(id, value);
            value
        })
    }

    #[inline]
    pub(in crate::engine::analysis) fn learn(&self, id: NodeId, value: f64) {
        self.values[id.index()].set(value);
    }

    fn work_out(&self, id: NodeId) -> f64 {
        let node = &self.case.plan.graph[id];
        match node.constant {
            Some(constant) => constant,
            None if node.is_fixed() => self.nested(|| self.apply(id, node.op, &node.args)),
            None => f64::NAN,
        }
    }

    /// To look at the stack costs as much as most nodes do, so only some levels look.
    #[inline]
    fn nested(&self, level: impl FnOnce() -> f64) -> f64 {
        const LEVELS_BETWEEN_LOOKS: usize = 16;
        let depth = self.depth.get();
        self.depth.set(depth + 1);
        let value = if (depth + 1).is_multiple_of(LEVELS_BETWEEN_LOOKS) {
            deeper(level)
        } else {
            level()
        };
        self.depth.set(depth);
        value
    }

    #[inline]
    fn apply(&self, id: NodeId, op: Op, args: &[NodeId]) -> f64 {
        let arg = |at: usize| self.value(args[at]);
        match op {
            Op::Input(leaf) => self.case.input(leaf),
            Op::Step(_) | Op::Hidden => arg(0),
            Op::Unary(op) => op.apply(arg(0)),
            Op::Binary(op) => self.binary(op, args),
            Op::Default(_) => self.binary(Binary::OrElse, args),
            Op::Guard(_) => self.binary(Binary::Provided, args),
            Op::Select(_) => {
                let condition = arg(0);
                let taken = arg(if condition == 0.0 { 2 } else { 1 });
                select(condition, taken, taken)
            }
            Op::Lookup(table, column) => self.ask(table, Question::Value(column), args),
            Op::Vacant(table, column) => self.ask(table, Question::Vacant(column), args),
            Op::Found(table) => self.ask(table, Question::Found, args),
            Op::Matches => self.case.library.matches(arg(0), arg(1)),
            Op::Search { .. } => self.search(id, args),
            // A statistic that was simulated has had its value from the start.
            Op::Statistic { .. }
            | Op::Constant
            | Op::Cell { .. }
            | Op::Nothing
            | Op::Undefined
            | Op::Variable
            | Op::Draw(_) => f64::NAN,
        }
    }

    /// Leaves the second operand alone where the first settles the result.
    #[inline]
    fn binary(&self, op: Binary, args: &[NodeId]) -> f64 {
        let first = self.value(args[0]);
        let is_settled = match op {
            Binary::And => first == 0.0,
            Binary::Or => first == 1.0,
            Binary::OrElse => !first.is_nan(),
            Binary::Provided => first != 1.0,
            _ => first.is_nan(),
        };
        let second = if is_settled {
            f64::NAN
        } else {
            self.value(args[1])
        };
        op.apply(first, second)
    }

    fn ask(&self, table: TableId, question: Question, keys: &[NodeId]) -> f64 {
        let keys: SmallVec<[f64; 4]> = keys.iter().map(|&key| self.value(key)).collect();
        self.case.library.tables[table].answer(question, &keys)
    }

    fn search(&self, id: NodeId, args: &[NodeId]) -> f64 {
        let library = self.case.library;
        let supply = |other: NodeId| {
            if args.contains(&other) {
                Supply::Known(self.value(other))
            } else {
                Supply::AsUsual
            }
        };
        let program = Program::new(library, &self.case.plan.graph, &[id], &supply);
        let no_inputs: &[[f64; 1]] = &[];
        Machine::new(library, &program, 1)
            .run(no_inputs, 1)
            .get(0, 0)
    }
}
