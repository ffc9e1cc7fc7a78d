//! Groups the features of one kind by their plans, and has each group decided.

use std::sync::Arc;

use super::batch::Batch;
use super::engine::Engine;
use super::prepared_plan::PreparedPlan;
use super::{Case, Snapshot, Verdict};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::engine::drawing::{BoundDrawing, FeatureId, Features, too_many_pairs};
use crate::language::compile::{KindId, Library};

/// From this many features on, it pays to run a program over columns.
pub(super) const WORTH_A_PROGRAM: usize = 8;

/// The features of a kind whose lists are equally long.
struct PlanGroup {
    plan: Arc<PreparedPlan>,
    /// None if it is all of them.
    rows: Option<Vec<usize>>,
}

/// A column of verdicts for each rule of `kind` and then for each `unchecked` declaration, and
/// whether any feature needs a simulation.
///
/// A range stands at its middle and a statistic has no value, so features with either must be
/// decided again, one by one.
pub(super) fn verdicts(
    engine: &Engine,
    drawing: &BoundDrawing,
    kind: KindId,
    budget: &mut Budget,
) -> Result<(Vec<Vec<Verdict>>, bool), Diagnostic> {
    let groups = groups(engine, &drawing.features, kind, budget)?;
    let is_simulated = groups.iter().any(|it| !it.plan.statistics.is_empty());
    if let [all] = &groups[..] {
        return Ok((all.verdicts(engine, drawing, kind), is_simulated));
    }
    let blank = vec![Verdict::Missing; drawing.features.count(kind)];
    let declared = &engine.library.kinds[kind];
    let mut columns = vec![blank; declared.rules.len() + declared.unchecked.len()];
    for group in &groups {
        for (column, own) in columns
            .iter_mut()
            .zip(group.verdicts(engine, drawing, kind))
        {
            for (&row, verdict) in group.rows.iter().flatten().zip(own) {
                column[row] = verdict;
            }
        }
    }
    Ok((columns, is_simulated))
}

fn groups(
    engine: &Engine,
    features: &Features,
    kind: KindId,
    budget: &mut Budget,
) -> Result<Vec<PlanGroup>, Diagnostic> {
    let count = features.count(kind);
    let mut groups: Vec<PlanGroup> = Vec::new();
    for row in 0..count {
        let feature = FeatureId::new(kind, row);
        let plan = engine.plan(features, feature)?;
        if let Some(group) = groups.iter_mut().find(|it| Arc::ptr_eq(&it.plan, &plan)) {
            group.rows.get_or_insert_default().push(row);
            continue;
        }
        let place = || features.location(feature);
        budget.spend(&plan).map_err(|error| error.at(place()))?;
        if plan.unjoined_features.saturating_mul(count - row) > limits::LOOP_PAIRS {
            return Err(too_many_pairs(&engine.library, kind).at(place()));
        }
        if serves_all(&engine.library, features, &plan) {
            return Ok(vec![PlanGroup { plan, rows: None }]);
        }
        let rows = Some(vec![row]);
        groups.push(PlanGroup { plan, rows });
    }
    Ok(groups)
}

impl PlanGroup {
    /// Those columns, with a verdict for each of the group's features.
    fn verdicts(&self, engine: &Engine, drawing: &BoundDrawing, kind: KindId) -> Vec<Vec<Verdict>> {
        let rows = self.rows.as_deref();
        let count = rows.map_or_else(|| drawing.features.count(kind), <[usize]>::len);
        let outcomes = self.plan.outcome_nodes();
        let mut columns: Vec<_> = outcomes.iter().map(|_| Vec::with_capacity(count)).collect();
        // Only a program proves its searches.
        if count >= WORTH_A_PROGRAM || self.plan.has_searches || outcomes.is_empty() {
            let batch = Batch {
                library: &engine.library,
                features: &drawing.features,
                kind,
                plan: &self.plan,
                members: rows,
            };
            batch.run(0..count, &mut columns);
            return columns;
        }
        let missing = self.plan.is_missing_nodes();
        for at in 0..count {
            let feature = FeatureId::new(kind, rows.map_or(at, |rows| rows[at]));
            let case = Case::of(engine, drawing, Some(feature), Arc::clone(&self.plan));
            let snapshot = Snapshot::new(case, None);
            for ((column, &outcome), &missing) in columns.iter_mut().zip(&outcomes).zip(&missing) {
                let is_missing = || snapshot.value(missing);
                column.push(Verdict::of(snapshot.value(outcome), is_missing));
            }
        }
        columns
    }
}

/// Whether no list of a plan differs between the features of its kind: none has a column.
fn serves_all(library: &Library, features: &Features, plan: &PreparedPlan) -> bool {
    plan.lengths.iter().all(|&(leaf, _)| {
        let input = plan.leaves[leaf].input;
        library.defs[input]
            .kind
            .is_none_or(|kind| features.column(kind, input).is_empty())
    })
}

/// The plans that one drawing has needed so far. Each is within the limit, and so must their sum be.
#[derive(Default)]
pub(super) struct Budget {
    plans: Vec<Arc<PreparedPlan>>,
    operations: usize,
}

impl Budget {
    fn spend(&mut self, plan: &Arc<PreparedPlan>) -> Result<(), Diagnostic> {
        if self.plans.iter().any(|known| Arc::ptr_eq(known, plan)) {
            return Ok(());
        }
        self.plans.push(Arc::clone(plan));
        self.operations += plan.graph.len();
        let has_loops = self.plans.iter().any(|it| !it.feature_lists.is_empty());
        let limit = limits::EXPANSION
            + if has_loops {
                limits::LOOP_OPERATIONS
            } else {
                0
            };
        if self.plans.len() == 1 || self.operations <= limit {
            return Ok(());
        }
        let message = format!(
            "this drawing's kinds take more than {limit} operations together, once their \
             references and lists are written out"
        );
        Err(Diagnostic::error(message)
            .with_help("split the spec, or use shorter lists and chains of references"))
    }
}
