//! The program that gives the inputs and `let`s of a plan.

use crate::engine::eval::{NodeId, Op, Plan, Program, StepKind, Supply};
use crate::language::compile::Library;

/// A plan with more named values is left to snapshots, which hold one feature's at a time.
const MOST_NAMED: usize = 2048;

/// The named values of a plan, and the program that gives them.
#[derive(Debug)]
pub(super) struct NamedProgram {
    pub(super) nodes: Vec<NodeId>,
    pub(super) program: Program,
}

impl NamedProgram {
    /// The plan must have no search, draw or statistic.
    pub(super) fn of(library: &Library, plan: &Plan) -> Option<Self> {
        let is_named = |op| match op {
            Op::Step(step) => {
                let step = &plan.steps[step];
                matches!(step.kind, StepKind::Def(_)) && step.arguments.is_empty()
            }
            // What `present`, `first` and the like ask, which takes a long way to work out.
            Op::Hidden => true,
            _ => false,
        };
        let nodes = plan.graph.iter();
        let named = nodes.filter(|(_, node)| node.constant.is_none() && is_named(node.op));
        let nodes: Vec<NodeId> = named.map(|(id, _)| id).collect();
        (nodes.len() <= MOST_NAMED).then(|| Self {
            program: Program::new(library, &plan.graph, &nodes, &|_| Supply::AsUsual),
            nodes,
        })
    }
}
