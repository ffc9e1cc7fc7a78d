//! Proves the greatest or least value, by branch and bound.

use std::collections::VecDeque;

use super::SearchResult;
use super::probe::Probe;
use crate::base::math::{Interval, Unary};

/// A bound is closed once it is within this share of a value that the function takes. That is less
/// than the share by which two numbers may differ and still be equal.
const CLOSED: f64 = 1e-10;

fn is_closed(reached: f64, bound: f64) -> bool {
    bound - reached <= CLOSED * reached.abs()
}

pub(super) fn least(probe: &mut Probe<'_>, ends: [f64; 2], scanned: f64) -> Option<SearchResult> {
    probe.negate();
    let negated = greatest(probe, ends, -scanned)?;
    Some(SearchResult {
        value: -negated.value,
        enclosure: Interval::unary(Unary::Negate, negated.enclosure),
    })
}

/// `scanned` is the quick search's result. None if the function has no value somewhere.
pub(super) fn greatest(
    probe: &mut Probe<'_>,
    [low, high]: [f64; 2],
    scanned: f64,
) -> Option<SearchResult> {
    if scanned.is_nan() {
        return None;
    }
    let left = probe.sample(low)?;
    let right = probe.sample(high)?;
    // The function is known to get this high.
    let mut reached = left.value.low.max(right.value.low);
    if !probe.is_nested() {
        reached = reached.max(scanned);
    }
    // What the function may do on the pieces that could not be ruled out.
    let mut unsettled = Interval::point(reached);
    let mut pending = VecDeque::from([probe.piece(left, right)?]);
    while let Some(piece) = pending.pop_front() {
        reached = reached.max(piece.middle.value.low);
        if !piece.values.gappy && is_closed(reached, piece.values.high) {
            continue;
        }
        if probe.is_narrowest(&piece) {
            // Bounds overshoot the edge of a domain at any width, as for sqrt(x - x^2) at 0.
            let gappy = piece.middle.value.gappy;
            unsettled = unsettled.hull(Interval {
                gappy,
                ..piece.values
            });
        } else if probe.is_out_of_budget() {
            unsettled = unsettled.hull(piece.values);
        } else {
            pending.push_back(probe.piece(piece.left, piece.middle)?);
            pending.push_back(probe.piece(piece.middle, piece.right)?);
        }
    }
    let value = if is_closed(scanned, reached) {
        scanned
    } else {
        reached
    };
    if !unsettled.gappy && is_closed(reached, unsettled.high) {
        return Some(SearchResult::proved(value));
    }
    let enclosure = Interval::new(reached, unsettled.high.max(reached)).gappy_if(unsettled.gappy);
    Some(SearchResult { value, enclosure })
}
