//! One feature with some inputs that vary, and all its other values as they are.

use std::cell::OnceCell;

use smallvec::SmallVec;

use super::function::Function;
use super::{NodeSet, Snapshot};
use crate::engine::drawing::Slot;
use crate::engine::eval::{Node, NodeId, Op, ProgramSignature, Supply};
use crate::language::compile::DefId;

pub(super) struct Variation<'s, 'a> {
    snapshot: &'s Snapshot<'a>,
    variables: &'s [Slot],
    /// The nodes that read the variables.
    readers: SmallVec<[NodeId; 4]>,
    /// For each input that those read, the nodes that it can bear on.
    varying: Vec<&'s NodeSet>,
    /// Of those, the ones that are made from these very readers. Only a new program needs them.
    dependents: OnceCell<NodeSet>,
}

impl<'s, 'a> Variation<'s, 'a> {
    pub(super) fn new(snapshot: &'s Snapshot<'a>, variables: &'s [Slot]) -> Self {
        let case = &snapshot.case;
        let leaves = Vec::from_iter(case.leaves_reading(variables));
        let mut inputs: Vec<DefId> = leaves.iter().map(|leaf| leaf.input).collect();
        inputs.sort_unstable();
        inputs.dedup();
        let varying = inputs.iter().filter_map(|&it| case.plan.varying_with(it));
        Self {
            snapshot,
            variables,
            readers: leaves.iter().map(|leaf| leaf.node).collect(),
            varying: varying.collect(),
            dependents: OnceCell::new(),
        }
    }

    /// Whether a node may change with the variables.
    pub(super) fn varies(&self, node: NodeId) -> bool {
        self.varying.iter().any(|nodes| nodes.contains(node))
    }

    fn dependents(&self) -> &NodeSet {
        let graph = &self.snapshot.case.plan.graph;
        let is_source = |id, node: &Node| match node.op {
            Op::Input(_) => self.readers.contains(&id),
            op => op.is_never_folded(),
        };
        self.dependents
            .get_or_init(|| NodeSet::made_from(graph, is_source))
    }

    /// A node as a function of the variables. What does not vary is taken from the snapshot.
    pub(super) fn function(&self, output: NodeId) -> Function<'a> {
        let case = &self.snapshot.case;
        let plan = &case.plan;
        let value = |node| self.snapshot.value(node);
        let supply = |node| {
            if self.dependents().contains(node) {
                Supply::AsUsual
            } else {
                Supply::Known(value(node))
            }
        };
        let signature = ProgramSignature {
            output,
            variables: self.readers.clone(),
        };
        let build = || {
            plan.shared
                .build(case.library, &plan.graph, &signature, &supply)
        };
        let program = plan.shared.find(&signature, value).unwrap_or_else(build);
        Function::of_program(case, program, self.variables, value)
    }
}
