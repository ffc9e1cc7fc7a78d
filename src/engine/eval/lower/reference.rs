//! Inputs, references between features, and tables.

use std::sync::Arc;

use super::{Frame, Lowerer};
use crate::base::math::Unary;
use crate::base::stack::deeper;
use crate::engine::eval::graph::{Choice, NodeId, Op};
use crate::engine::eval::plan::{Item, Leaf, LeafId, Shape, Value};
use crate::language::compile::{DefId, TableId, Term, TermKind, Type};

impl Lowerer<'_> {
    fn leaf(&mut self, via: Option<LeafId>, input: DefId, item: Option<usize>) -> LeafId {
        *self.leaves.entry((via, input, item)).or_insert_with(|| {
            let id = LeafId::new(self.plan.leaves.len());
            let node = self.plan.graph.add(Op::Input(id), &[]);
            self.plan.leaves.add(Leaf {
                via,
                input,
                item,
                node,
            })
        })
    }

    /// An input as the spec gives it.
    fn given(&mut self, leaf: LeafId, ty: &Type) -> Value {
        let Leaf {
            via, input, node, ..
        } = self.plan.leaves[leaf];
        let shape = match ty {
            Type::Feature(_) => Shape::Feature(leaf),
            Type::List(element) => {
                let length = (self.lengths)(&self.plan, leaf);
                self.plan.lengths.push((leaf, length));
                let present = self.plan.graph.truth(true);
                let item = |index| {
                    let leaf = self.leaf(via, input, Some(index));
                    Item {
                        present,
                        value: self.given(leaf, element),
                    }
                };
                Shape::List((0..length.unwrap_or(0)).map(item).collect())
            }
            _ => Shape::Scalar,
        };
        Value { node, shape }
    }

    pub(super) fn input(&mut self, id: DefId, default: Option<Value>, frame: &Frame) -> Value {
        let leaf = self.leaf(frame.via, id, None);
        self.plan.steps[frame.step].leaf = Some(leaf);
        let given = self.given(leaf, &self.library.defs[id].ty);
        let Some(default) = default else { return given };
        let node = self
            .plan
            .graph
            .add(Op::Default(leaf), &[given.node, default.node]);
        if matches!(given.shape, Shape::Scalar) {
            return Value::scalar(node);
        }
        let absent = self.plan.graph.unary(Unary::IsVoid, given.node);
        let absent = self.plan.graph.add(Op::Hidden, &[absent]);
        Value {
            node,
            ..self.choose(Choice::If, absent, default, given)
        }
    }

    pub(super) fn stated(&mut self, input: &Term, frame: &mut Frame) -> Value {
        match &input.what {
            TermKind::Def(id) => self.member(frame.via, *id, true),
            TermKind::Field(owner, id) => {
                let owner = self.term(owner, frame);
                self.field(&owner, *id, true)
            }
            _ => self.term(input, frame),
        }
    }

    fn member(&mut self, via: Option<LeafId>, id: DefId, as_stated: bool) -> Value {
        if !as_stated {
            return self.named(via, id);
        }
        let leaf = self.leaf(via, id, None);
        self.given(leaf, &self.library.defs[id].ty)
    }

    pub(super) fn field(&mut self, owner: &Value, id: DefId, as_stated: bool) -> Value {
        self.part(owner, &|this, shape| match shape {
            Shape::Feature(leaf) => Some(this.member(Some(*leaf), id, as_stated)),
            _ => None,
        })
    }

    pub(super) fn column(&mut self, row: &Value, column: usize) -> Value {
        self.part(row, &|this, shape| match shape {
            Shape::Row(table, row) => Some(this.cell(*table, *row, column)),
            Shape::Keyed(table, keys) => Some(this.keyed(*table, keys, column)),
            _ => None,
        })
    }

    /// Takes a part of a feature or a row, whichever one it turns out to be.
    fn part(&mut self, whole: &Value, take: &dyn Fn(&mut Self, &Shape) -> Option<Value>) -> Value {
        if !self.may_continue() {
            return self.nothing();
        }
        let part = match &whole.shape {
            Shape::Either(condition, both) => {
                let [a, b] = both.each_ref().map(|one| deeper(|| self.part(one, take)));
                Some(self.choose(Choice::If, *condition, a, b))
            }
            shape => take(self, shape),
        };
        // Only `none` and `undefined` have no parts, and they have no value either.
        part.map_or_else(
            || Value::scalar(whole.node),
            |part| self.through(whole.node, part),
        )
    }

    fn cell(&mut self, table: TableId, row: usize, column: usize) -> Value {
        let value = self.library.tables[table].cell(row, column).value;
        Value::scalar(
            self.plan
                .graph
                .add_valued(Op::Cell { table, row, column }, &[], Some(value)),
        )
    }

    fn keyed(&mut self, table: TableId, keys: &[NodeId], column: usize) -> Value {
        let constant: Option<Vec<f64>> = keys
            .iter()
            .map(|&key| self.plan.graph[key].constant)
            .collect();
        let value = constant.map(|keys| self.library.tables[table].value(&keys, column));
        Value::scalar(
            self.plan
                .graph
                .add_valued(Op::Lookup(table, column), keys, value),
        )
    }

    pub(super) fn look_up(&mut self, id: TableId, keys: Vec<NodeId>) -> Value {
        match self.library.tables[id].sole_value() {
            Some(column) => self.keyed(id, &keys, column),
            None => Value {
                node: self.plan.graph.add_valued(Op::Found(id), &keys, None),
                shape: Shape::Keyed(id, keys.into()),
            },
        }
    }

    pub(super) fn rows(&mut self, id: TableId) -> Value {
        let table = &self.library.tables[id];
        let present = self.plan.graph.truth(true);
        let item = |row| {
            let value = match table.listed_column() {
                Some(column) => self.cell(id, row, column),
                None => Value {
                    node: self.existing(),
                    shape: Shape::Row(id, row),
                },
            };
            Item { present, value }
        };
        let items: Arc<[Item]> = table.rows().map(item).collect();
        self.work += items.len();
        Value {
            node: self.existing(),
            shape: Shape::List(items),
        }
    }

    /// A node of its own for a row or a list, which always has a value.
    pub(super) fn existing(&mut self) -> NodeId {
        self.plan.graph.add_valued(Op::Constant, &[], Some(1.0))
    }
}
