//! A library with the plans that have been made from it.

use std::ops::Deref;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::influence::Influences;
use super::named_values::NamedProgram;
use super::references::slot_of;
use crate::base::source::{Diagnostic, Severity};
use crate::engine::drawing::{FeatureId, Features, Slot};
use crate::engine::eval::{LeafId, Node, NodeId, Op, Plan, Program, SharedPrograms, Supply, lower};
use crate::language::compile::{Formula, KindId, Library};

#[derive(Debug)]
pub(crate) struct Engine {
    pub(crate) library: Library,
    pub(crate) project: Option<ProjectUsed>,
    /// A kind is lowered when it is first met, once for each set of list lengths.
    plans: RwLock<FxHashMap<KindId, Vec<Arc<PreparedPlan>>>>,
}

/// What a project file has changed in a library.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize)]
pub(crate) struct ProjectUsed {
    pub(crate) file: String,
    pub(crate) rules_off: Vec<String>,
    /// The rules that have another severity than their rulesets give them.
    pub(crate) severities: IndexMap<String, Severity>,
}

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
    fn new(plan: Plan) -> Arc<Self> {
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

impl Engine {
    pub(crate) fn new(library: Library) -> Self {
        Self {
            library,
            project: None,
            plans: RwLock::default(),
        }
    }

    /// The plan that serves this feature.
    pub(crate) fn plan(
        &self,
        features: &Features,
        feature: FeatureId,
    ) -> Result<Arc<PreparedPlan>, Diagnostic> {
        let serves = |plan: &&Arc<PreparedPlan>| {
            plan.lengths
                .iter()
                .all(|&(leaf, length)| self.length(features, feature, plan, leaf) == length)
        };
        let plans = self.plans.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = plans
            .get(&feature.kind)
            .and_then(|plans| plans.iter().find(serves))
        {
            return Ok(Arc::clone(plan));
        }
        drop(plans);
        let plan = self.plan_with(features, Some(feature), None)?;
        self.plans
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(feature.kind)
            .or_default()
            .push(Arc::clone(&plan));
        Ok(plan)
    }

    /// Whether this feature is checked, and a formula of it reads any of `slots`.
    pub(super) fn is_checked_on(
        &self,
        features: &Features,
        feature: FeatureId,
        slots: &[Slot],
    ) -> Result<bool, Diagnostic> {
        if !features.is_checked(feature) {
            return Ok(false);
        }
        let plan = self.plan(features, feature)?;
        let mut read = plan
            .leaves
            .iter()
            .filter(|(_, leaf)| slots.iter().any(|slot| slot.input == leaf.input))
            .filter_map(|(leaf, _)| slot_of(&self.library, features, feature, &plan, leaf));
        Ok(read.any(|slot| slots.contains(&slot)))
    }

    /// Makes a plan that is not cached. `extra` is a formula from outside the rulesets.
    pub(super) fn plan_with(
        &self,
        features: &Features,
        feature: Option<FeatureId>,
        extra: Option<&Formula>,
    ) -> Result<Arc<PreparedPlan>, Diagnostic> {
        let lengths = |plan: &Plan, leaf| self.length(features, feature?, plan, leaf);
        let kind = feature.map(|feature| feature.kind);
        lower(&self.library, kind, extra, &lengths).map(PreparedPlan::new)
    }

    fn length(
        &self,
        features: &Features,
        feature: FeatureId,
        plan: &Plan,
        leaf: LeafId,
    ) -> Option<usize> {
        let slot = slot_of(&self.library, features, feature, plan, leaf);
        let list = slot.and_then(|slot| features.list(features.value(slot)));
        plan.lowered_length(leaf, list.map(<[f64]>::len))
    }
}
