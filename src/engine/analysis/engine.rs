//! A library with the plans that have been made from it.

use std::sync::{Arc, PoisonError, RwLock};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::prepared_plan::PreparedPlan;
use super::references::slot_of;
use crate::base::source::{Diagnostic, Severity};
use crate::engine::drawing::{FeatureId, Features, Slot};
use crate::engine::eval::{LeafId, Plan, lower};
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
