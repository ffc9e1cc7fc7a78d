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
        let mut set = Self::empty(graph);
        for (id, node) in graph.iter() {
            let mut parts = node.args.iter().copied().chain(node.body());
            if parts.any(|part| set.contains(part)) || is_source(id, node) {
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
