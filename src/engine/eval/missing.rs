//! Tells a value that is missing from one that is out of range.
//!
//! Both are NaN. Which of the two a node is, is itself a formula over the graph, so the machine works
//! it out for columns and for intervals like any other.

use smallvec::SmallVec;

use super::graph::{Graph, NodeId, Op, SelectKind};
use crate::base::math::{Binary, Unary};
use crate::base::stack::deeper;
use crate::language::compile::Library;

impl Graph {
    /// A node that is true where `id` has no value because an input or a table's cell is missing.
    pub(super) fn is_missing(&mut self, id: NodeId, library: &Library) -> NodeId {
        if self[id].constant.is_some_and(|value| !value.is_nan()) {
            return self.truth(false);
        }
        if let Some(&Some(known)) = self.missing_flags.get(id.index()) {
            return known;
        }
        let is_missing = deeper(|| self.derive_is_missing(id, library));
        self.missing_flags.resize(self.len(), None);
        self.missing_flags[id.index()] = Some(is_missing);
        is_missing
    }

    fn derive_is_missing(&mut self, id: NodeId, library: &Library) -> NodeId {
        let args = SmallVec::<[NodeId; 3]>::from_slice(&self[id].args);
        match self[id].op {
            Op::Constant
            | Op::Variable
            | Op::Draw(_)
            | Op::Undefined
            | Op::Hidden
            | Op::Vacant(..) => self.truth(false),
            Op::Nothing => self.truth(true),
            Op::Cell { table, .. } => self.truth(library.tables[table].empty.is_none()),
            Op::Input(_) => self.unary(Unary::IsVoid, id),
            Op::Default(_) => {
                let [absent, default] = [args[0], args[1]].map(|arg| self.is_missing(arg, library));
                self.binary(Binary::And, absent, default)
            }
            Op::Select(_) => {
                let [condition, a, b] =
                    [args[0], args[1], args[2]].map(|arg| self.is_missing(arg, library));
                let taken = if a == b && self[a].constant == Some(0.0) {
                    a
                } else {
                    self.select(SelectKind::If, args[0], a, b)
                };
                let taken = self.or_else(taken, false);
                self.either(condition, taken)
            }
            Op::Guard(_) => {
                // Outside its range a formula has no value, whatever else is supplied.
                let in_range = self.or_else(args[0], true);
                let any = self.any_missing(&args, library);
                self.both(in_range, any)
            }
            Op::Lookup(table, column) if library.tables[table].empty.is_none() => {
                let keys = self.any_missing(&args, library);
                let cell = self.add(Op::Vacant(table, column), &args);
                self.either(keys, cell)
            }
            // These can have a value although an argument has none.
            Op::Binary(Binary::And | Binary::Or) | Op::Search { .. } | Op::Statistic { .. } => {
                let void = self.unary(Unary::IsVoid, id);
                let any = self.any_missing(&args, library);
                self.both(void, any)
            }
            Op::Unary(_)
            | Op::Binary(_)
            | Op::Step(_)
            | Op::Lookup(..)
            | Op::Found(_)
            | Op::Matches => self.any_missing(&args, library),
        }
    }

    fn any_missing(&mut self, args: &[NodeId], library: &Library) -> NodeId {
        let mut any = self.truth(false);
        for &arg in args {
            let is_missing = self.is_missing(arg, library);
            any = self.either(any, is_missing);
        }
        any
    }

    /// Most values are missing for the same few reasons, so each combination is made only once.
    fn either(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let covers = |whole: NodeId, part: NodeId| {
            let is_union = self[whole].op == Op::Binary(Binary::Or);
            whole == part
                || self[part].constant == Some(0.0)
                || is_union && self[whole].args.contains(&part)
        };
        if covers(a, b) {
            return a;
        }
        if covers(b, a) {
            return b;
        }
        let pair = [a.min(b), a.max(b)];
        if let Some(&known) = self.either_flags.get(&pair) {
            return known;
        }
        let either = self.binary(Binary::Or, a, b);
        self.either_flags.insert(pair, either);
        either
    }

    fn both(&mut self, condition: NodeId, is_missing: NodeId) -> NodeId {
        if self[is_missing].constant == Some(0.0) {
            is_missing
        } else {
            self.binary(Binary::And, condition, is_missing)
        }
    }

    fn or_else(&mut self, id: NodeId, otherwise: bool) -> NodeId {
        if self[id].constant.is_some_and(|value| !value.is_nan()) {
            return id;
        }
        let otherwise = self.truth(otherwise);
        self.binary(Binary::OrElse, id, otherwise)
    }
}
