//! Lists, which are written out item by item.

use super::{CallFrame, Lowerer};
use crate::base::math::{Binary, Unary};
use crate::base::stack::deeper;
use crate::engine::eval::graph::{Graph, NodeId, SelectKind};
use crate::engine::eval::plan::{ListItem, Lowered, Structure};
use crate::language::compile::{BuiltIn, Each, Term};

const EMPTY: &str = "the list is empty";

/// Beyond any real value, and far enough from overflow to calculate with.
const HUGE: f64 = 1e100;

/// One iteration of a loop.
struct Iteration {
    item: ListItem,
    ranking: Vec<NodeId>,
}

impl Lowerer<'_> {
    pub(super) fn listed(&mut self, terms: &[Term], frame: &mut CallFrame) -> Lowered {
        let present = self.plan.graph.truth(true);
        let items = self
            .terms(terms, frame)
            .into_iter()
            .map(|value| ListItem::new(present, value))
            .collect();
        Lowered {
            node: self.new_marker(),
            structure: Structure::List(items),
        }
    }

    /// The items of each list in turn. It has a value only if every list has one.
    pub(super) fn joined(&mut self, terms: &[Term], frame: &mut CallFrame) -> Lowered {
        let mut node = self.new_marker();
        let mut items = Vec::new();
        for list in self.terms(terms, frame) {
            self.work += list.items().len();
            node = self.plan.graph.binary(Binary::Through, list.node, node);
            if self.may_continue() {
                items.extend_from_slice(list.items());
            }
        }
        Lowered {
            node,
            structure: Structure::List(items.into()),
        }
    }

    pub(super) fn either_list(&mut self, condition: NodeId, a: &Lowered, b: &Lowered) -> Structure {
        self.work += a.items().len() + b.items().len();
        let otherwise = self.plan.graph.unary(Unary::Not, condition);
        let sides = a
            .items()
            .iter()
            .map(|item| (condition, item))
            .chain(b.items().iter().map(|item| (otherwise, item)));
        let item = |(side, item): (NodeId, &ListItem)| ListItem {
            present: self.plan.graph.binary(Binary::And, side, item.present),
            ..item.clone()
        };
        Structure::List(sides.map(item).collect())
    }

    pub(super) fn each(&mut self, each: &Each, frame: &mut CallFrame) -> Lowered {
        let (exists, iterations) = self.iterations(each, frame);
        Lowered {
            node: exists,
            structure: Structure::List(
                iterations
                    .into_iter()
                    .map(|iteration| iteration.item)
                    .collect(),
            ),
        }
    }

    /// Every iteration of a loop, and a node that has a value if all its lists exist.
    fn iterations(&mut self, each: &Each, frame: &mut CallFrame) -> (NodeId, Vec<Iteration>) {
        let mut exists = self.new_marker();
        let mut iterations = Vec::new();
        let always = self.plan.graph.truth(true);
        self.bind(each, 0, always, frame, &mut exists, &mut iterations);
        // Calls are cached by their arguments' nodes, so no two lists may share a node.
        let own = self.new_marker();
        (
            self.plan.graph.binary(Binary::Through, exists, own),
            iterations,
        )
    }

    fn bind(
        &mut self,
        each: &Each,
        level: usize,
        present: NodeId,
        frame: &mut CallFrame,
        exists: &mut NodeId,
        iterations: &mut Vec<Iteration>,
    ) {
        if level == each.bindings.len() {
            let kept = each
                .filter
                .as_ref()
                .map(|filter| self.term(filter, frame).node);
            let present = kept.map_or(present, |kept| {
                self.plan.graph.binary(Binary::And, present, kept)
            });
            if self.plan.graph[present].constant != Some(0.0) {
                let types = each
                    .bindings
                    .iter()
                    .map(|(_, list)| list.ty.element().clone());
                let item = ListItem {
                    present,
                    value: self.term(&each.value, frame),
                    variables: Some(
                        frame.locals[each.depth..]
                            .iter()
                            .cloned()
                            .zip(types)
                            .collect(),
                    ),
                };
                iterations.push(Iteration {
                    item,
                    ranking: self.nodes(&each.ranking, frame),
                });
            }
            return;
        }
        let list = self.source(each, level, frame);
        // An inner list need only exist for the iterations that are run.
        let needed = self
            .plan
            .graph
            .select(SelectKind::If, present, list.node, *exists);
        *exists = self.plan.graph.binary(Binary::Through, *exists, needed);
        frame.loops += 1;
        for item in list.items() {
            if self.may_continue() {
                let present = self.plan.graph.binary(Binary::And, present, item.present);
                frame.locals.push(item.value.clone());
                let present = self.with_references(each, level, present, frame);
                deeper(|| self.bind(each, level + 1, present, frame, exists, iterations));
                frame.locals.pop();
            }
        }
        frame.loops -= 1;
    }

    /// The iteration whose ranking is least. Of equals, the earliest.
    pub(super) fn best(&mut self, each: &Each, frame: &mut CallFrame) -> Lowered {
        let (exists, iterations) = self.iterations(each, frame);
        let mut best = match &each.otherwise {
            Some(otherwise) => self.term(otherwise, frame),
            None => Lowered::scalar(self.undefined("nothing meets the search's conditions")),
        };
        let mut none_yet = self.plan.graph.truth(true);
        let mut least = vec![none_yet; each.ranking.len()];
        for Iteration { item, ranking } in iterations {
            let graph = &mut self.plan.graph;
            let better = sorts_before(graph, &ranking, &least);
            let better = graph.binary(Binary::Or, none_yet, better);
            let taken = graph.binary(Binary::And, item.present, better);
            for (old, new) in least.iter_mut().zip(ranking) {
                *old = graph.select(SelectKind::Pick, taken, new, *old);
            }
            let absent = graph.unary(Unary::Not, item.present);
            none_yet = graph.binary(Binary::And, none_yet, absent);
            best = self.choose(SelectKind::Pick, taken, item.value, best);
        }
        let exists = self.open_to_unread(exists, exists, None);
        self.through(exists, best)
    }

    pub(super) fn contains(&mut self, list: &Lowered, wanted: NodeId) -> NodeId {
        self.work += list.items().len();
        let graph = &mut self.plan.graph;
        let never = graph.truth(false);
        let any = list.items().iter().fold(never, |any, item| {
            let equal = graph.binary(Binary::Equal, wanted, item.value.node);
            let found = graph.binary(Binary::And, item.present, equal);
            graph.binary(Binary::Or, any, found)
        });
        let any = self.open_to_unread(list.node, any, Some(1.0));
        self.plan.graph.binary(Binary::Through, list.node, any)
    }

    pub(super) fn aggregate(&mut self, function: BuiltIn, list: &Lowered) -> NodeId {
        self.work += list.items().len();
        let result = match function {
            BuiltIn::Min => self.extreme(Binary::Min, list.items()),
            BuiltIn::Max => self.extreme(Binary::Max, list.items()),
            BuiltIn::All => self.combine(Binary::And, 1.0, list.items(), |item| item.value.node),
            BuiltIn::Any => self.combine(Binary::Or, 0.0, list.items(), |item| item.value.node),
            BuiltIn::Count => self.combine(Binary::Add, 0.0, list.items(), |item| item.present),
            _ => self.combine(Binary::Add, 0.0, list.items(), |item| item.value.node),
        };
        let extreme = match function {
            BuiltIn::Min => Some(-HUGE),
            BuiltIn::Max | BuiltIn::Count => Some(HUGE),
            BuiltIn::All => Some(0.0),
            BuiltIn::Any => Some(1.0),
            _ => None,
        };
        let result = self.open_to_unread(list.node, result, extreme);
        self.plan.graph.binary(Binary::Through, list.node, result)
    }

    /// Joins what `part` gives for each item that is present, and `neutral` for each that is not.
    fn combine(
        &mut self,
        op: Binary,
        neutral: f64,
        items: &[ListItem],
        part: fn(&ListItem) -> NodeId,
    ) -> NodeId {
        let graph = &mut self.plan.graph;
        let neutral = graph.constant(neutral);
        let mut total = None;
        for item in items {
            let part = graph.select(SelectKind::If, item.present, part(item), neutral);
            total = Some(total.map_or(part, |total| graph.binary(op, total, part)));
        }
        total.unwrap_or(neutral)
    }

    fn extreme(&mut self, op: Binary, items: &[ListItem]) -> NodeId {
        let mut extreme = self.undefined(EMPTY);
        let graph = &mut self.plan.graph;
        let mut any = graph.truth(false);
        for item in items {
            let joined = match graph[any].constant {
                Some(0.0) => item.value.node,
                _ => {
                    let both = graph.binary(op, extreme, item.value.node);
                    graph.select(SelectKind::If, any, both, item.value.node)
                }
            };
            extreme = graph.select(SelectKind::If, item.present, joined, extreme);
            any = if graph[item.present].constant == Some(1.0) {
                graph.truth(true)
            } else {
                graph.binary(Binary::Or, any, item.present)
            };
        }
        extreme
    }
}

/// Whether `new` is less than `old`, where the first pair that differs decides.
fn sorts_before(graph: &mut Graph, new: &[NodeId], old: &[NodeId]) -> NodeId {
    let mut before = graph.truth(false);
    for (&new, &old) in new.iter().zip(old).rev() {
        let less = graph.binary(Binary::Less, new, old);
        let equal = graph.binary(Binary::Equal, new, old);
        let wins_tie = graph.binary(Binary::And, equal, before);
        before = graph.binary(Binary::Or, less, wins_tie);
    }
    before
}
