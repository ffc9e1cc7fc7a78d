//! Finds the fix for a failed rule: the input to vary, and the rules that its new value must satisfy.

use std::cell::LazyCell;
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::fix_search::{FixProposal, FixSearch};
use super::fix_target::{FixTarget, fix_targets};
use super::problem::snapshot_at;
use super::{Condition, Problem, Referrers};
use crate::engine::analysis::{Case, Engine, NamedValues, Settings, Snapshot, Verdict, Verdicts};
use crate::engine::drawing::{FeatureId, Slot};
use crate::engine::eval::{Lowered, RulePlan};
use crate::language::compile::{RuleId, Type};

/// A proposal is remembered once this many features can reach its input.
const WIDELY_SHARED: usize = 4;

/// What the search for a fix takes from the run that it is a part of.
#[derive(Clone, Copy)]
pub(crate) struct FixContext<'a> {
    pub(crate) engine: &'a Engine,
    pub(crate) verdicts: &'a Verdicts,
    pub(crate) settings: &'a Settings,
    /// The values of some features, where those have been worked out together.
    pub(crate) named: Option<&'a NamedValues>,
}

/// Finds the fixes of one drawing.
#[derive(Debug, Default)]
pub(crate) struct Fixer {
    referrers: OnceLock<Referrers>,
    known: Mutex<FxHashMap<(Slot, RuleId), Option<FixProposal>>>,
}

impl Fixer {
    pub(crate) fn referrers(&self, case: &Case<'_>) -> &Referrers {
        self.referrers
            .get_or_init(|| Referrers::of(case.library, &case.drawing.features))
    }

    /// The fix for the rule at this position, which fails for the snapshot's feature.
    pub(crate) fn propose(
        &self,
        context: FixContext<'_>,
        snapshot: &Snapshot<'_>,
        at: usize,
    ) -> Option<FixProposal> {
        let mut targets = fix_targets(snapshot, &snapshot.case.plan.rules[at]);
        let vary = |target| self.vary(context, snapshot, at, target);
        targets.find_map(vary)
    }

    fn vary(
        &self,
        context: FixContext<'_>,
        snapshot: &Snapshot<'_>,
        at: usize,
        target: FixTarget<'_>,
    ) -> Option<FixProposal> {
        let case = &snapshot.case;
        let rule = &case.plan.rules[at];
        let FixTarget { slot, present, .. } = target;
        if case.drawing.features.spreads.contains_key(&slot) {
            return None;
        }
        let features = self.referrers(case).reaching(&[slot])?;
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(proposal) = known().get(&(slot, rule.rule)) {
            return proposal.clone();
        }
        let given = case.drawing.features.value(slot);
        let present = if given.is_nan() { present } else { given };
        let problem = problem_for(context, snapshot, &features, slot, present)?;
        let choices = listed(snapshot, slot, target.choices);
        let is_shareable = choices.is_none()
            || rule
                .fixes
                .iter()
                .flat_map(|(_, list)| list)
                .all(|list| case.plan.graph[list.node].constant.is_some());
        let search = FixSearch {
            slot,
            present,
            choices,
            is_chosen: target.is_chosen,
            rule: rule.rule,
        };
        let proposal = search.run(&problem);
        if is_shareable && features.len() >= WIDELY_SHARED && !given.is_nan() {
            known().insert((slot, rule.rule), proposal.clone());
        }
        proposal
    }
}

/// The values that an input may take, unless it is a quantity that may take any.
fn listed(snapshot: &Snapshot<'_>, slot: Slot, choices: Option<&Lowered>) -> Option<Vec<f64>> {
    let library = snapshot.case.library;
    let values = |list: &Lowered| {
        let present = list
            .items()
            .iter()
            .filter(|item| snapshot.value(item.present) == 1.0);
        present
            .map(|item| snapshot.value(item.value.node))
            .filter(|value| !value.is_nan())
            .collect()
    };
    choices
        .map(values)
        .or_else(|| match *library.defs[slot.input].ty.element() {
            Type::Quantity(_) => None,
            Type::Bool => Some(vec![0.0, 1.0]),
            Type::Enum(id) => Some(
                library.enums[id]
                    .variants
                    .iter()
                    .map(|it| library.symbols.number(it))
                    .collect(),
            ),
            _ => Some(Vec::new()),
        })
}

/// What a new value in `slot` must satisfy, on all the `features` that can reach it.
fn problem_for<'a>(
    context: FixContext<'a>,
    own: &Snapshot<'a>,
    features: &[FeatureId],
    slot: Slot,
    present: f64,
) -> Option<Problem<'a>> {
    let FixContext {
        engine, verdicts, ..
    } = context;
    let drawing = own.case.drawing;
    let is_given = !drawing.features.value(slot).is_nan();
    let mut conditions = Vec::new();
    for &feature in features {
        // The feature at hand has worked out most of its values already.
        if Some(feature) == own.case.feature && is_given && own.case.plan.statistics.is_empty() {
            conditions.extend(rules_to_satisfy(own, verdicts, slot));
        } else if let Some(snapshot) =
            snapshot_at(engine, drawing, feature, &[(slot, present)]).ok()?
        {
            if let Some(named) = context.named.filter(|_| is_given) {
                named.give_to(&snapshot);
            }
            conditions.extend(rules_to_satisfy(&snapshot, verdicts, slot));
        }
    }
    Some(Problem::of(
        &engine.library,
        vec![slot],
        conditions,
        context.settings,
    ))
}

/// The rules of one feature that a fix must satisfy: those that fail and would vary this same input,
/// and those that have nothing against the drawing now.
fn rules_to_satisfy<'a>(
    snapshot: &Snapshot<'a>,
    verdicts: &Verdicts,
    slot: Slot,
) -> Vec<Condition<'a>> {
    let case = &snapshot.case;
    // The snapshot has a value even for an input that the drawing leaves to its default.
    let is_given = !case.drawing.features.value(slot).is_nan();
    let without_it = LazyCell::new(|| Snapshot::new(case.at(&[(slot, f64::NAN)]), None));
    let names_it = |rule: &RulePlan| {
        let as_drawn = if is_given { snapshot } else { &*without_it };
        fix_targets(as_drawn, rule).any(|it| it.slot == slot)
    };
    let verdicts = Vec::from_iter(case.feature.into_iter().flat_map(|it| verdicts.on(it)));
    let is_wanted = |at: usize| match verdicts[at] {
        Verdict::Fail => names_it(&case.plan.rules[at]),
        verdict => verdict.is_clear(),
    };
    let mut conditions = Condition::depending_on(snapshot, &[slot], is_wanted);
    for condition in &mut conditions {
        condition.must_apply = verdicts[condition.at] == Verdict::Fail;
    }
    conditions
}
