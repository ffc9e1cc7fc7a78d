//! Inputs, references between features, and tables.

use std::sync::Arc;

use super::{CallFrame, Lowerer};
use crate::base::math::Unary;
use crate::base::stack::deeper;
use crate::engine::eval::graph::{NodeId, Op, SelectKind};
use crate::engine::eval::ids::LeafId;
use crate::engine::eval::plan::{Leaf, ListItem, Lowered, Structure};
use crate::language::compile::{DefId, TableId, Term, TermKind, Type};

impl Lowerer<'_> {
    pub(super) fn leaf(
        &mut self,
        via: Option<LeafId>,
        input: DefId,
        item: Option<usize>,
    ) -> LeafId {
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
    fn given(&mut self, leaf: LeafId, ty: &Type) -> Lowered {
        let Leaf {
            via, input, node, ..
        } = self.plan.leaves[leaf];
        let structure = match ty {
            Type::Feature(_) => Structure::Feature(leaf),
            Type::List(element) => {
                let length = self.length(leaf);
                let is_padded = self.plan.padded.contains(&leaf);
                let item = |index| {
                    let leaf = self.leaf(via, input, Some(index));
                    let present = if is_padded {
                        self.is_filled(leaf)
                    } else {
                        self.plan.graph.truth(true)
                    };
                    ListItem::new(present, self.given(leaf, element))
                };
                Structure::List((0..length).map(item).collect())
            }
            _ => Structure::Scalar,
        };
        Lowered { node, structure }
    }

    pub(super) fn input(
        &mut self,
        id: DefId,
        default: Option<Lowered>,
        frame: &CallFrame,
    ) -> Lowered {
        let leaf = self.leaf(frame.via, id, None);
        self.plan.steps[frame.step].leaf = Some(leaf);
        let given = self.given(leaf, &self.library.defs[id].ty);
        let Some(default) = default else { return given };
        let node = self
            .plan
            .graph
            .add(Op::Default(leaf), &[given.node, default.node]);
        if matches!(given.structure, Structure::Scalar) {
            return Lowered::scalar(node);
        }
        let absent = self.plan.graph.unary(Unary::IsVoid, given.node);
        let absent = self.plan.graph.add(Op::Hidden, &[absent]);
        Lowered {
            node,
            ..self.choose(SelectKind::If, absent, default, given)
        }
    }

    pub(super) fn stated(&mut self, input: &Term, frame: &mut CallFrame) -> Lowered {
        match &input.what {
            TermKind::Def(id) => self.member(frame.via, *id, true),
            TermKind::Field(owner, id) => {
                let owner = self.term(owner, frame);
                self.field(&owner, *id, true)
            }
            _ => self.term(input, frame),
        }
    }

    fn member(&mut self, via: Option<LeafId>, id: DefId, as_stated: bool) -> Lowered {
        if !as_stated {
            return self.named(via, id);
        }
        let leaf = self.leaf(via, id, None);
        self.given(leaf, &self.library.defs[id].ty)
    }

    pub(super) fn field(&mut self, owner: &Lowered, id: DefId, as_stated: bool) -> Lowered {
        self.part(owner, &|this, structure| match structure {
            Structure::Feature(leaf) => Some(this.member(Some(*leaf), id, as_stated)),
            _ => None,
        })
    }

    pub(super) fn column(&mut self, row: &Lowered, column: usize) -> Lowered {
        self.part(row, &|this, structure| match structure {
            Structure::Row(table, row) => Some(this.cell(*table, *row, column)),
            Structure::Keyed(table, keys) => Some(this.keyed(*table, keys, column)),
            _ => None,
        })
    }

    /// Takes a part of a feature or a row, whichever one it turns out to be.
    fn part(
        &mut self,
        whole: &Lowered,
        take: &dyn Fn(&mut Self, &Structure) -> Option<Lowered>,
    ) -> Lowered {
        if !self.may_continue() {
            return self.nothing();
        }
        let part = match &whole.structure {
            Structure::Either(condition, both) => {
                let [a, b] = both.each_ref().map(|one| deeper(|| self.part(one, take)));
                Some(self.choose(SelectKind::If, *condition, a, b))
            }
            structure => take(self, structure),
        };
        // Only `none` and `undefined` have no parts, and they have no value either.
        part.map_or_else(
            || Lowered::scalar(whole.node),
            |part| self.through(whole.node, part),
        )
    }

    fn cell(&mut self, table: TableId, row: usize, column: usize) -> Lowered {
        let value = self.library.tables[table].cell(row, column).value;
        Lowered::scalar(self.plan.graph.add_valued(
            Op::Cell { table, row, column },
            &[],
            Some(value),
        ))
    }

    fn keyed(&mut self, table: TableId, keys: &[NodeId], column: usize) -> Lowered {
        let constant: Option<Vec<f64>> = keys
            .iter()
            .map(|&key| self.plan.graph[key].constant)
            .collect();
        let value = constant.map(|keys| self.library.tables[table].value(&keys, column));
        Lowered::scalar(
            self.plan
                .graph
                .add_valued(Op::Lookup(table, column), keys, value),
        )
    }

    pub(super) fn look_up(&mut self, id: TableId, keys: Vec<NodeId>) -> Lowered {
        match self.library.tables[id].sole_value() {
            Some(column) => self.keyed(id, &keys, column),
            None => Lowered {
                node: self.plan.graph.add_valued(Op::Found(id), &keys, None),
                structure: Structure::Keyed(id, keys.into()),
            },
        }
    }

    pub(super) fn rows(&mut self, id: TableId) -> Lowered {
        let table = &self.library.tables[id];
        let present = self.plan.graph.truth(true);
        let item = |row| {
            let value = match table.listed_column() {
                Some(column) => self.cell(id, row, column),
                None => Lowered {
                    node: self.new_marker(),
                    structure: Structure::Row(id, row),
                },
            };
            ListItem::new(present, value)
        };
        let items: Arc<[ListItem]> = table.rows().map(item).collect();
        self.work += items.len();
        Lowered {
            node: self.new_marker(),
            structure: Structure::List(items),
        }
    }

    /// A new node that stands for a row or a list, and always has a value.
    pub(super) fn new_marker(&mut self) -> NodeId {
        self.plan.graph.add_valued(Op::Constant, &[], Some(1.0))
    }
}
