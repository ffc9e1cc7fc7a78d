//! Lists, which are written out item by item.

use super::{Frame, Lowerer};
use crate::base::math::{Binary, Unary};
use crate::base::stack::deeper;
use crate::engine::eval::graph::{Choice, NodeId};
use crate::engine::eval::plan::{Item, Shape, Value};
use crate::language::compile::{BuiltIn, Each, Term};

const EMPTY: &str = "the list is empty";

/// One pass through a loop.
struct Pass {
    item: Item,
    ranking: Vec<NodeId>,
}

impl Lowerer<'_> {
    pub(super) fn listed(&mut self, terms: &[Term], frame: &mut Frame) -> Value {
        let present = self.plan.graph.truth(true);
        let items = self
            .terms(terms, frame)
            .into_iter()
            .map(|value| Item { present, value })
            .collect();
        Value {
            node: self.existing(),
            shape: Shape::List(items),
        }
    }

    /// The items of each list in turn. It has a value only if every list has one.
    pub(super) fn joined(&mut self, terms: &[Term], frame: &mut Frame) -> Value {
        let (mut node, mut items) = (self.existing(), Vec::new());
        for list in self.terms(terms, frame) {
            self.work += list.items().len();
            node = self.plan.graph.binary(Binary::Through, list.node, node);
            if self.may_continue() {
                items.extend_from_slice(list.items());
            }
        }
        Value {
            node,
            shape: Shape::List(items.into()),
        }
    }

    pub(super) fn either_list(&mut self, condition: NodeId, a: &Value, b: &Value) -> Shape {
        self.work += a.items().len() + b.items().len();
        let otherwise = self.plan.graph.unary(Unary::Not, condition);
        let sides = a
            .items()
            .iter()
            .map(|item| (condition, item))
            .chain(b.items().iter().map(|item| (otherwise, item)));
        let item = |(side, item): (NodeId, &Item)| Item {
            present: self.plan.graph.binary(Binary::And, side, item.present),
            value: item.value.clone(),
        };
        Shape::List(sides.map(item).collect())
    }

    pub(super) fn each(&mut self, each: &Each, frame: &mut Frame) -> Value {
        let (exists, passes) = self.passes(each, frame);
        Value {
            node: exists,
            shape: Shape::List(passes.into_iter().map(|pass| pass.item).collect()),
        }
    }

    /// Every pass through a loop, and a node that has a value if all its lists exist.
    fn passes(&mut self, each: &Each, frame: &mut Frame) -> (NodeId, Vec<Pass>) {
        let (mut exists, mut passes) = (self.existing(), Vec::new());
        let always = self.plan.graph.truth(true);
        self.bind(each, 0, always, frame, &mut exists, &mut passes);
        // A node of its own, since the list is known by it.
        let own = self.existing();
        (self.plan.graph.binary(Binary::Through, exists, own), passes)
    }

    fn bind(
        &mut self,
        each: &Each,
        level: usize,
        present: NodeId,
        frame: &mut Frame,
        exists: &mut NodeId,
        passes: &mut Vec<Pass>,
    ) {
        let Some((_, list)) = each.bindings.get(level) else {
            let kept = each
                .filter
                .as_ref()
                .map(|filter| self.term(filter, frame).node);
            let present = kept.map_or(present, |kept| {
                self.plan.graph.binary(Binary::And, present, kept)
            });
            if self.plan.graph[present].constant != Some(0.0) {
                let item = Item {
                    present,
                    value: self.term(&each.value, frame),
                };
                passes.push(Pass {
                    item,
                    ranking: self.nodes(&each.ranking, frame),
                });
            }
            return;
        };
        let list = self.term(list, frame);
        // An inner list need only exist for the passes that are made.
        let needed = self
            .plan
            .graph
            .select(Choice::If, present, list.node, *exists);
        *exists = self.plan.graph.binary(Binary::Through, *exists, needed);
        frame.loops += 1;
        for item in list.items() {
            if self.may_continue() {
                let present = self.plan.graph.binary(Binary::And, present, item.present);
                frame.locals.push(item.value.clone());
                deeper(|| self.bind(each, level + 1, present, frame, exists, passes));
                frame.locals.pop();
            }
        }
        frame.loops -= 1;
    }

    /// The pass whose ranking is least. Of equals, the earliest.
    pub(super) fn best(&mut self, each: &Each, frame: &mut Frame) -> Value {
        let (exists, passes) = self.passes(each, frame);
        let mut best = match &each.otherwise {
            Some(otherwise) => self.term(otherwise, frame),
            None => Value::scalar(self.undefined("nothing meets the search's conditions")),
        };
        let mut none_yet = self.plan.graph.truth(true);
        let mut least = vec![none_yet; each.ranking.len()];
        for Pass { item, ranking } in passes {
            let graph = &mut self.plan.graph;
            let never = graph.truth(false);
            let better = ranking
                .iter()
                .zip(&least)
                .rev()
                .fold(never, |later, (&new, &old)| {
                    let (less, equal) = (
                        graph.binary(Binary::Less, new, old),
                        graph.binary(Binary::Equal, new, old),
                    );
                    let tie_won = graph.binary(Binary::And, equal, later);
                    graph.binary(Binary::Or, less, tie_won)
                });
            let better = graph.binary(Binary::Or, none_yet, better);
            let taken = graph.binary(Binary::And, item.present, better);
            for (old, new) in least.iter_mut().zip(ranking) {
                *old = graph.select(Choice::Pick, taken, new, *old);
            }
            let absent = graph.unary(Unary::Not, item.present);
            none_yet = graph.binary(Binary::And, none_yet, absent);
            best = self.choose(Choice::Pick, taken, item.value, best);
        }
        self.through(exists, best)
    }

    pub(super) fn contains(&mut self, list: &Value, wanted: NodeId) -> NodeId {
        self.work += list.items().len();
        let graph = &mut self.plan.graph;
        let never = graph.truth(false);
        let any = list.items().iter().fold(never, |any, item| {
            let equal = graph.binary(Binary::Equal, wanted, item.value.node);
            let found = graph.binary(Binary::And, item.present, equal);
            graph.binary(Binary::Or, any, found)
        });
        graph.binary(Binary::Through, list.node, any)
    }

    pub(super) fn aggregate(&mut self, function: BuiltIn, list: &Value) -> NodeId {
        self.work += list.items().len();
        let result = match function {
            BuiltIn::Min => self.extreme(Binary::Min, list.items()),
            BuiltIn::Max => self.extreme(Binary::Max, list.items()),
            BuiltIn::All => self.combine(Binary::And, 1.0, list.items(), |item| item.value.node),
            BuiltIn::Any => self.combine(Binary::Or, 0.0, list.items(), |item| item.value.node),
            BuiltIn::Count => self.combine(Binary::Add, 0.0, list.items(), |item| item.present),
            _ => self.combine(Binary::Add, 0.0, list.items(), |item| item.value.node),
        };
        self.plan.graph.binary(Binary::Through, list.node, result)
    }

    /// Joins what `part` gives for each item that is present, and `neutral` for each that is not.
    fn combine(
        &mut self,
        op: Binary,
        neutral: f64,
        items: &[Item],
        part: fn(&Item) -> NodeId,
    ) -> NodeId {
        let graph = &mut self.plan.graph;
        let neutral = graph.constant(neutral);
        let mut total = None;
        for item in items {
            let part = graph.select(Choice::If, item.present, part(item), neutral);
            total = Some(total.map_or(part, |total| graph.binary(op, total, part)));
        }
        total.unwrap_or(neutral)
    }

    fn extreme(&mut self, op: Binary, items: &[Item]) -> NodeId {
        let mut extreme = self.undefined(EMPTY);
        let graph = &mut self.plan.graph;
        let mut any = graph.truth(false);
        for item in items {
            let joined = match graph[any].constant {
                Some(0.0) => item.value.node,
                _ => {
                    let both = graph.binary(op, extreme, item.value.node);
                    graph.select(Choice::If, any, both, item.value.node)
                }
            };
            extreme = graph.select(Choice::If, item.present, joined, extreme);
            any = if graph[item.present].constant == Some(1.0) {
                graph.truth(true)
            } else {
                graph.binary(Binary::Or, any, item.present)
            };
        }
        extreme
    }
}
