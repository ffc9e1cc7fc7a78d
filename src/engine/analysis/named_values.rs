//! The inputs and `let`s of many features, worked out by columns.
//!
//! A snapshot that starts from these need not go into their formulas, such as a search through
//! every fit, unless a report explains one.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::batch::Batch;
use super::engine::Engine;
use super::named_program::NamedProgram;
use super::plan_groups::WORTH_A_PROGRAM;
use super::prepared_plan::PreparedPlan;
use super::snapshot::Snapshot;
use crate::engine::drawing::{FeatureId, Features};
use crate::language::compile::KindId;

/// For each feature that shares its plan with enough others, a value for each named node.
#[derive(Default)]
pub(crate) struct NamedValues(FxHashMap<FeatureId, Vec<f64>>);

impl NamedValues {
    /// So many features are best worked out together: their values stay in the cache.
    pub(crate) const TOGETHER: usize = 128;

    pub(crate) fn of(engine: &Engine, features: &Features, wanted: &[FeatureId]) -> Self {
        if wanted.len() < WORTH_A_PROGRAM {
            return Self::default();
        }
        let groups = by_plan(engine, features, wanted).into_iter();
        let large = groups.filter(|(.., rows)| rows.len() >= WORTH_A_PROGRAM);
        let all = large.flat_map(|(plan, kind, rows)| values(engine, features, &plan, kind, &rows));
        Self(all.collect())
    }

    /// Gives a snapshot the values of its feature, if they are here. Its inputs must be as drawn.
    pub(crate) fn give_to(&self, snapshot: &Snapshot<'_>) {
        let case = &snapshot.case;
        if let Some(values) = case.feature.and_then(|feature| self.0.get(&feature))
            && let Some(Some(named)) = case.plan.named.get()
        {
            for (&node, &value) in named.nodes.iter().zip(values) {
                snapshot.learn(node, value);
            }
        }
    }
}

/// Each plan, with its kind and the rows that it serves.
fn by_plan(
    engine: &Engine,
    features: &Features,
    wanted: &[FeatureId],
) -> Vec<(Arc<PreparedPlan>, KindId, Vec<usize>)> {
    let mut groups: Vec<(_, _, Vec<usize>)> = Vec::new();
    for &feature in wanted {
        let Ok(plan) = engine.plan(features, feature) else {
            continue;
        };
        let row = feature.row as usize;
        match groups.iter_mut().find(|(own, ..)| Arc::ptr_eq(own, &plan)) {
            Some((.., rows)) => rows.push(row),
            None => groups.push((plan, feature.kind, vec![row])),
        }
    }
    groups
}

fn values(
    engine: &Engine,
    features: &Features,
    plan: &PreparedPlan,
    kind: KindId,
    rows: &[usize],
) -> Vec<(FeatureId, Vec<f64>)> {
    let library = &engine.library;
    let make = || plan.is_plain.then(|| NamedProgram::of(library, plan))?;
    let Some(named) = plan.named.get_or_init(make) else {
        return Vec::new();
    };
    let batch = Batch {
        library,
        features,
        kind,
        plan,
        members: Some(rows),
    };
    let values = batch.outputs(&named.program, &(0..rows.len()));
    let features = rows.iter().map(|&row| FeatureId::new(kind, row));
    features.zip(values).collect()
}
