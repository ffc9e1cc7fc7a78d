//! The input that a rule's `fix` clauses vary, and whether a fix may change it.

use crate::engine::analysis::Snapshot;
use crate::engine::drawing::{Origin, Slot};
use crate::engine::eval::{Lowered, NodeId, RulePlan, StepKind};
use crate::language::compile::{DefId, Library};

#[derive(Clone, Copy)]
pub(super) struct FixTarget<'p> {
    pub(super) slot: Slot,
    /// Its value now, which may be a default.
    pub(super) present: f64,
    /// The list that a new value comes from.
    pub(super) choices: Option<&'p Lowered>,
    /// Whether a designer chooses it, as against a load or a measurement.
    pub(super) is_chosen: bool,
}

/// The first input that a designer chooses, and then the first that is not chosen. One whose value
/// the drawing writes comes before one that is left to its default.
pub(super) fn fix_targets<'p>(
    snapshot: &Snapshot<'_>,
    rule: &'p RulePlan,
) -> impl Iterator<Item = FixTarget<'p>> {
    let first = move |is_chosen| candidates(snapshot, rule).find(|it| it.is_chosen == is_chosen);
    [true, false].into_iter().filter_map(first)
}

fn candidates<'p>(
    snapshot: &Snapshot<'_>,
    rule: &'p RulePlan,
) -> impl Iterator<Item = FixTarget<'p>> {
    let features = &snapshot.case.drawing.features;
    let ways = [Snapshot::written_slot, defaulted_slot].into_iter();
    let tries = ways.flat_map(|find_slot| rule.fixes.iter().map(move |fix| (find_slot, fix)));
    tries.filter_map(move |(find_slot, &(node, ref choices))| {
        let slot = find_slot(snapshot, node)?;
        let is_catalogued = matches!(features.origin(slot.feature), Origin::Catalogue(..));
        (!is_catalogued && !snapshot.is_void(node)).then(|| FixTarget {
            slot,
            present: snapshot.value(node),
            choices: choices.as_ref(),
            is_chosen: is_chosen(snapshot, node, slot),
        })
    })
}

/// Where to write an input whose value the drawing does not write.
fn defaulted_slot(snapshot: &Snapshot<'_>, node: NodeId) -> Option<Slot> {
    let case = &snapshot.case;

    let own = snapshot.own_slot(node)?;
    // A value that is converted from a callout is written in that callout, if it has such a part.
    let is_callout =
        |it: &Slot| matches!(case.drawing.features.origin(it.feature), Origin::Callout(_));
    let mut given = snapshot
        .given_inputs(node)
        .filter_map(|leaf| case.slot(leaf));
    let part = given.find(is_callout).and_then(|Slot { feature, .. }| {
        let name = &case.library.defs[own.input].name;
        Some(feature.slot(case.library.member(feature.kind, name)?))
    });
    Some(part.unwrap_or(own))
}

/// A callout's part is chosen if the input that holds the callout is, or the one that `fix` names.
fn is_chosen(snapshot: &Snapshot<'_>, named: NodeId, slot: Slot) -> bool {
    let case = &snapshot.case;
    let written = case.drawing.features.written(slot);
    let step = snapshot
        .step_of(named)
        .map(|(_, it)| case.plan.steps[it].kind);
    counts_as_chosen(case.library, written.input)
        || written != slot
            && matches!(step, Some(StepKind::Def(def)) if counts_as_chosen(case.library, def))
}

/// A user's ruleset that marks no input as `chosen` may be older than that word. There a `fix` clause
/// is mark enough, except for what may be a load or a strength.
fn counts_as_chosen(library: &Library, input: DefId) -> bool {
    let def = &library.defs[input];
    if def.is_chosen {
        return true;
    }
    let is_shipped = def.owner == Library::PRELUDE || library.rulesets[def.owner].files.bundled;
    let marks_any = || {
        library
            .defs
            .values()
            .any(|it| it.owner == def.owner && it.is_chosen)
    };
    let may_be_load = def
        .ty
        .element()
        .measure()
        .is_some_and(|it| it.involves_force());
    !is_shipped && !may_be_load && !marks_any()
}
