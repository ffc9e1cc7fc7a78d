//! Which input is most to blame for a formula being out of range.

use indexmap::IndexSet;

use super::Snapshot;
use super::function::Function;
use crate::engine::drawing::{Origin, Slot};
use crate::engine::eval::NodeId;

/// The most inputs that are tried.
const SUSPECTS: usize = 16;

/// The factors by which each is tried, up and down. They run from 1.02 to some 400,000.
fn factors() -> impl Iterator<Item = f64> {
    (0..30).map(|step| f64::exp(0.02 * 1.25_f64.powi(step)))
}

/// The input that must change by the smallest factor for `node` to be in range. Of equals, it is the
/// feature's own. `node` is a false `valid` condition, or a formula that has no value.
///
/// None if no input can do that by itself.
pub(crate) fn most_to_blame(snapshot: &Snapshot<'_>, node: NodeId) -> Option<Slot> {
    let case = &snapshot.case;
    let features = &case.drawing.features;
    let mut suspects = IndexSet::new();
    let mut values = Vec::new();
    for leaf in snapshot.given_inputs(node) {
        if let Some(slot) = case.slot(leaf)
            && case.library.defs[slot.input]
                .ty
                .element()
                .measure()
                .is_some()
            && !matches!(features.origin(slot.feature), Origin::Catalogue(..))
            && suspects.len() < SUSPECTS
            && suspects.insert(slot)
        {
            values.push(case.input(leaf));
        }
    }
    let suspects = Vec::from_iter(suspects);
    let function = Function::new(case, &[node], &suspects);
    let is_condition = snapshot.value(node) == 0.0;
    let is_in_range = |result: f64| {
        if is_condition {
            result == 1.0
        } else {
            !result.is_nan()
        }
    };
    let least_step = |at: usize| {
        let scaled = |factor: f64| {
            let mut point = values.clone();
            point[at] *= factor;
            point
        };
        let points: Vec<_> = factors()
            .flat_map(|it| [scaled(it), scaled(1.0 / it)])
            .collect();
        let first = function
            .sampled_column(&points)
            .into_iter()
            .position(is_in_range)?;
        Some(first / 2)
    };
    let rank = |(at, &slot): (usize, &Slot)| {
        let is_own = Some(features.written(slot).feature) == case.feature;
        Some((least_step(at)?, !is_own, at))
    };
    let (.., at) = suspects.iter().enumerate().filter_map(rank).min()?;
    Some(suspects[at])
}
