//! One feature, with the values of all the inputs that it can reach.

use std::sync::Arc;

use super::engine::Engine;
use super::prepared_plan::PreparedPlan;
use super::references::{referenced, target};
use crate::base::source::Diagnostic;
use crate::engine::drawing::{BoundDrawing, FeatureId, Slot, Spread};
use crate::engine::eval::{Leaf, LeafId, NodeId, Op};
use crate::language::compile::{Formula, Library};

/// Values for some inputs.
pub(crate) type Point = Vec<(Slot, f64)>;

#[derive(Clone)]
pub(crate) struct Case<'a> {
    pub(crate) library: &'a Library,
    pub(crate) drawing: &'a BoundDrawing,
    /// None for an expression that is about no feature.
    pub(crate) feature: Option<FeatureId>,
    pub(crate) plan: Arc<PreparedPlan>,
    /// For each leaf, where it is kept. None where a reference on the way is not given.
    slots: Arc<[Option<Slot>]>,
    inputs: Vec<f64>,
    /// The inputs that are ranges or distributions, and that are not pinned to a point.
    pub(crate) spreads: Vec<(Slot, Spread)>,
}

impl<'a> Case<'a> {
    pub(crate) fn new(
        engine: &'a Engine,
        drawing: &'a BoundDrawing,
        feature: FeatureId,
    ) -> Result<Self, Diagnostic> {
        let plan = engine.plan(&drawing.features, feature)?;
        Ok(Self::of(engine, drawing, Some(feature), plan))
    }

    /// A case whose plan has `formula` as its extra value.
    pub(crate) fn with_formula(
        engine: &'a Engine,
        drawing: &'a BoundDrawing,
        feature: Option<FeatureId>,
        formula: &'a Formula,
    ) -> Result<Self, Diagnostic> {
        let plan = engine.plan_with(&drawing.features, feature, Some(formula))?;
        Ok(Self::of(engine, drawing, feature, plan))
    }

    pub(super) fn of(
        engine: &'a Engine,
        drawing: &'a BoundDrawing,
        feature: Option<FeatureId>,
        plan: Arc<PreparedPlan>,
    ) -> Self {
        let library = &engine.library;
        let features = &drawing.features;
        let mut slots: Vec<Option<Slot>> = Vec::with_capacity(plan.leaves.len());
        let mut inputs: Vec<f64> = Vec::with_capacity(plan.leaves.len());
        for leaf in plan.leaves.values() {
            let holder = leaf.via.map_or(feature, |via| {
                target(library, plan.leaves[via].input, inputs[via.index()])
            });
            let slot = holder.map(|feature| Slot {
                feature,
                input: leaf.input,
                item: leaf.item,
            });
            slots.push(slot);
            inputs.push(slot.map_or(f64::NAN, |slot| features.value(slot)));
        }
        let mut spreads: Vec<(Slot, Spread)> = slots
            .iter()
            .flatten()
            .filter_map(|slot| Some((*slot, *features.spreads.get(slot)?)))
            .collect();
        spreads.sort_by_key(|&(slot, _)| slot);
        spreads.dedup();
        Self {
            library,
            drawing,
            feature,
            plan,
            slots: slots.into(),
            inputs,
            spreads,
        }
    }

    /// The same feature with other values for some inputs.
    pub(crate) fn at(&self, point: &[(Slot, f64)]) -> Self {
        let mut case = self.clone();
        for &(slot, value) in point {
            case.spreads.retain(|&(spread, _)| spread != slot);
            for (input, &own) in case.inputs.iter_mut().zip(self.slots.iter()) {
                if own == Some(slot) {
                    *input = value;
                }
            }
        }
        case
    }

    pub(crate) fn slot(&self, leaf: LeafId) -> Option<Slot> {
        self.slots[leaf.index()]
    }

    pub(crate) fn input(&self, leaf: LeafId) -> f64 {
        self.inputs[leaf.index()]
    }

    /// The feature that `via` leads to. With no `via`, it is the case's own feature.
    pub(crate) fn feature_at(&self, via: Option<LeafId>) -> Option<FeatureId> {
        via.map_or(self.feature, |via| {
            referenced(self.library, &self.drawing.features, self.slot(via)?)
        })
    }

    /// The slot that `node` reads, if it is an input.
    pub(crate) fn slot_read_by(&self, node: NodeId) -> Option<Slot> {
        match self.plan.graph[node].op {
            Op::Input(leaf) => self.slot(leaf),
            _ => None,
        }
    }

    /// The position in `variables` of the slot that `node` reads.
    pub(super) fn variable_read_by(&self, node: NodeId, variables: &[Slot]) -> Option<usize> {
        let slot = self.slot_read_by(node)?;
        variables.iter().position(|&variable| variable == slot)
    }

    pub(super) fn leaves_reading(&self, slots: &[Slot]) -> impl Iterator<Item = &Leaf> {
        let leaves = self.plan.leaves.values().zip(self.slots.iter());
        let reading = leaves.filter(|(_, slot)| slot.is_some_and(|it| slots.contains(&it)));
        reading.map(|(leaf, _)| leaf)
    }

    /// Whether `node` mentions any of `slots`, on a branch that is taken or not.
    pub(crate) fn mentions(&self, node: NodeId, slots: &[Slot]) -> bool {
        !slots.is_empty()
            && self
                .plan
                .graph
                .under(&[node])
                .into_iter()
                .filter_map(|node| self.slot_read_by(node))
                .any(|slot| slots.contains(&slot))
    }
}
