//! Loops over the features of a kind.
//!
//! Such a loop runs through a list that the drawing fills: the features that may meet its join, or
//! else all of them. So ranges, simulations, fixes and explanations reach into it as into any list.

use smallvec::SmallVec;

use super::{CallFrame, LowerError, Lowerer};
use crate::base::limits;
use crate::base::math::{Binary, Unary};
use crate::engine::eval::graph::{NodeId, Op, SelectKind};
use crate::engine::eval::ids::LeafId;
use crate::engine::eval::plan::Lowered;
use crate::language::compile::{Each, Implicit, Join, KeyRoot};

impl Lowerer<'_> {
    /// The list that the loop's variable at this position runs through.
    pub(super) fn source(&mut self, each: &Each, at: usize, frame: &mut CallFrame) -> Lowered {
        let Some(site) = Join::of(self.library, each, at) else {
            return self.term(&each.bindings[at].1, frame);
        };
        // An expression from outside the rulesets has no list of its own.
        let list = match (
            self.library.implicit.id(&Implicit::Joined(site.join)),
            site.holder,
        ) {
            (None, _) => self.term(&each.bindings[at].1, frame),
            (Some(id), KeyRoot::This) => self.named(frame.via, id),
            (Some(id), KeyRoot::Local(depth)) => self.field(&frame.locals[depth], id, false),
        };
        let key = self.term(site.holder_side, frame).node;
        self.through(key, list)
    }

    /// `present`, and whether the feature just bound names each one that the loop equates.
    pub(super) fn with_references(
        &mut self,
        each: &Each,
        at: usize,
        mut present: NodeId,
        frame: &mut CallFrame,
    ) -> NodeId {
        for reference in each.equated_references(self.library, at) {
            let reference = self.term(reference, frame).node;
            let is_missing = self.is_missing(reference);
            let is_given = self.plan.graph.unary(Unary::Not, is_missing);
            present = self.plan.graph.binary(Binary::And, present, is_given);
        }
        present
    }

    /// How many items of a list input are lowered.
    pub(super) fn length(&mut self, leaf: LeafId) -> usize {
        let implicit = |leaf: LeafId| self.library.implicit.get(self.plan.leaves[leaf].input);
        let mut references =
            std::iter::successors(self.plan.leaves[leaf].via, |&it| self.plan.leaves[it].via);
        let is_joined = references.any(|it| matches!(implicit(it), Some(Implicit::Joined(_))));
        let implicit = implicit(leaf);
        if is_joined {
            self.plan.padded.insert(leaf);
        }
        let length = (self.lengths)(&self.plan, leaf);
        self.plan.lengths.push((leaf, length));
        let length = length.unwrap_or(0);
        if implicit.is_some() {
            self.plan.feature_lists.insert(self.plan.leaves[leaf].node);
            self.most_work = limits::EXPANSION + limits::LOOP_OPERATIONS;
        }
        if let Some(Implicit::All(_)) = implicit {
            self.plan.unjoined_features += length;
        }
        if length > limits::LOOP_FEATURES {
            self.error = Some(LowerError::TooManyFeatures);
            return 0;
        }
        length
    }

    /// Whether the item at `leaf` is there, in a list that may be shorter than its plan.
    pub(super) fn is_filled(&mut self, leaf: LeafId) -> NodeId {
        let graph = &mut self.plan.graph;
        let is_void = graph.unary(Unary::IsVoid, self.plan.leaves[leaf].node);
        let is_filled = graph.unary(Unary::Not, is_void);
        graph.add(Op::Hidden, &[is_filled])
    }

    /// `result`, which is worked out from `list`. If that holds a kind's features, one that was not
    /// read might move it as far as `extreme`. With no `extreme` it might become anything.
    pub(super) fn open_to_unread(
        &mut self,
        list: NodeId,
        result: NodeId,
        extreme: Option<f64>,
    ) -> NodeId {
        let Some(input) = self
            .library
            .implicit
            .id(&Implicit::Unread)
            .filter(|_| self.holds_features(list))
        else {
            return result;
        };
        let leaf = self.leaf(None, input, None);
        self.plan.unread = Some(leaf);
        let graph = &mut self.plan.graph;
        let is_unread = graph.add(Op::Hidden, &[self.plan.leaves[leaf].node]);
        let extreme = graph.constant(extreme.unwrap_or(f64::NAN));
        graph.select(SelectKind::If, is_unread, extreme, result)
    }

    /// Whether a list is made from the features of a kind.
    fn holds_features(&self, list: NodeId) -> bool {
        let graph = &self.plan.graph;
        if self.plan.feature_lists.is_empty() {
            return false;
        }
        let lists = |id: NodeId| -> SmallVec<[NodeId; 3]> {
            match graph[id].op {
                Op::Step(_) | Op::Default(_) | Op::Binary(Binary::Through) => {
                    graph[id].args.clone()
                }
                Op::Guard(_) | Op::Select(_) => graph[id].args[1..].into(),
                _ => SmallVec::new(),
            }
        };
        graph
            .reach(&[list], lists)
            .iter()
            .any(|node| self.plan.feature_lists.contains(node))
    }
}
