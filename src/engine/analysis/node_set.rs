//! Some of a graph's nodes, as a bit for each.

use fixedbitset::FixedBitSet;

use crate::engine::eval::{Graph, Node, NodeId};

#[derive(Debug)]
pub(crate) struct NodeSet(FixedBitSet);

impl NodeSet {
    pub(crate) fn empty(graph: &Graph) -> Self {
        Self(FixedBitSet::with_capacity(graph.len()))
    }

    /// The nodes that `is_source` picks, and every node that is made from one of them.
    pub(super) fn made_from(graph: &Graph, is_source: impl Fn(NodeId, &Node) -> bool) -> Self {
        Self::made_through(graph, is_source, |_| true)
    }

    /// The same, but only through the nodes that `passes_on` picks.
    pub(super) fn made_through(
        graph: &Graph,
        is_source: impl Fn(NodeId, &Node) -> bool,
        passes_on: impl Fn(&Node) -> bool,
    ) -> Self {
        let mut set = Self::empty(graph);
        for (id, node) in graph.iter() {
            let has_part = node.args.iter().any(|&arg| set.contains(arg))
                || node.body().is_some_and(|body| set.contains(body));
            if has_part && passes_on(node) || is_source(id, node) {
                set.insert(id);
            }
        }
        set
    }

    pub(crate) fn contains(&self, node: NodeId) -> bool {
        self.0.contains(node.index())
    }

    /// Says whether the node is new to the set.
    pub(crate) fn insert(&mut self, node: NodeId) -> bool {
        !self.0.put(node.index())
    }
}
