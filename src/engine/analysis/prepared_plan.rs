//! A plan, with what is worked out from it once for all its features.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::NodeSet;
use super::named_program::NamedProgram;
use crate::engine::eval::{Node, NodeId, Op, Plan, Program, SharedPrograms, Supply};
use crate::language::compile::{DefId, Library};

/// A plan, with the program that every feature runs.
#[derive(Debug)]
pub(crate) struct PreparedPlan {
    plan: Plan,
    pub(crate) statistics: Vec<NodeId>,
    /// Whether there is a search outside the simulations.
    pub(crate) has_searches: bool,
    /// Whether it has no search, draw or statistic at all.
    pub(super) is_plain: bool,
    outcomes: OnceLock<Program>,
    /// Whether each outcome is missing an input. Most runs never ask.
    missing: OnceLock<Program>,
    pub(super) influences: Influences,
    pub(super) named: OnceLock<Option<NamedProgram>>,
    pub(super) shared: SharedPrograms,
}

impl Deref for PreparedPlan {
    type Target = Plan;

    fn deref(&self) -> &Plan {
        &self.plan
    }
}

impl PreparedPlan {
    pub(super) fn new(plan: Plan) -> Arc<Self> {
        let statistics: Vec<NodeId> = plan
            .graph
            .iter()
            .filter(|(_, node)| matches!(node.op, Op::Statistic { .. }))
            .map(|(id, _)| id)
            .collect();
        let is_search = |node: &Node| matches!(node.op, Op::Search { .. }) && node.is_fixed();
        let has_searches = plan.graph.iter().any(|(_, node)| is_search(node));
        let is_plain = statistics.is_empty() && plan.graph.iter().all(|(_, node)| node.is_fixed());
        Arc::new(Self {
            influences: Influences::of(&plan),
            named: OnceLock::new(),
            shared: SharedPrograms::default(),
            plan,
            statistics,
            has_searches,
            is_plain,
            outcomes: OnceLock::new(),
            missing: OnceLock::new(),
        })
    }

    pub(super) fn outcomes(&self, library: &Library) -> &Program {
        self.outcomes
            .get_or_init(|| self.program(library, &self.outcome_nodes()))
    }

    pub(super) fn missing(&self, library: &Library) -> &Program {
        self.missing
            .get_or_init(|| self.program(library, &self.is_missing_nodes()))
    }

    fn program(&self, library: &Library, outputs: &[NodeId]) -> Program {
        Program::new(library, &self.graph, outputs, &|_| Supply::AsUsual)
    }
}

#[derive(Debug)]
pub(super) struct Influences {
    /// An entry for each input that the plan reads.
    pub(super) inputs: FxHashMap<DefId, OnceLock<NodeSet>>,
    pub(super) caveats: OnceLock<NodeSet>,
    pub(super) feature_lists: OnceLock<NodeSet>,
}

impl Influences {
    fn of(plan: &Plan) -> Self {
        let inputs = plan.leaves.values().map(|leaf| leaf.input);
        Self {
            inputs: inputs.map(|input| (input, OnceLock::new())).collect(),
            caveats: OnceLock::new(),
            feature_lists: OnceLock::new(),
        }
    }
}
