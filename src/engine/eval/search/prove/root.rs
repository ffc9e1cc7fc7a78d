//! Proves the first root, by ruling out pieces from left to right.

use super::SearchResult;
use super::probe::{BoundedPiece, Probe};
use crate::base::math::Interval;
use crate::language::compile::Search;

/// A change of sign within the narrowest piece is a jump, and no root, if the function changes
/// there by more than this share of its first value.
const JUMP: f64 = 1e-6;

/// Two roots that differ by no more than this share are the same. A difference cancels to exactly
/// zero over a stretch of about this width.
const SAME: f64 = 2e-9;

/// `scanned` is the quick search's root, or NaN. None if there is no root, or if a jump over zero
/// or a point with no value comes before it.
pub(super) fn first(
    probe: &mut Probe<'_>,
    [low, high]: [f64; 2],
    scanned: f64,
) -> Option<SearchResult> {
    // The function is made to start above zero.
    if probe.sample(low)?.value.high < 0.0 {
        probe.negate();
    }
    let start = probe.sample(low)?;
    if start.value.as_point() == Some(0.0) {
        return Some(SearchResult::proved(low));
    }
    let mut pending = vec![(start, probe.sample(high)?)];
    while let Some((left, right)) = pending.pop() {
        let piece = probe.piece(left, right)?;
        let is_narrowest = probe.is_narrowest(&piece);
        if piece.values.low > 0.0 && (!piece.values.gappy || is_narrowest) {
            continue;
        }
        let reaches_zero = right.value.high <= 0.0 && !right.value.gappy;
        if reaches_zero && piece.falls {
            return only_root(probe, &piece, scanned).map(SearchResult::proved);
        }
        if reaches_zero && is_narrowest {
            return root_or_jump(&piece, start.value.low, scanned).map(SearchResult::proved);
        }
        if is_narrowest || probe.is_out_of_budget() {
            return Some(unproved(probe, [left.x, high], scanned));
        }
        pending.push((piece.middle, right));
        pending.push((left, piece.middle));
    }
    None
}

/// The root of a piece that has just one.
fn only_root(probe: &mut Probe<'_>, piece: &BoundedPiece, scanned: f64) -> Option<f64> {
    if (piece.left.x..=piece.right.x).contains(&scanned) {
        return Some(scanned);
    }
    probe.scan(Search::Root, [piece.left.x, piece.right.x])
}

/// The root of the narrowest piece, unless the function jumps over zero there.
fn root_or_jump(piece: &BoundedPiece, first_value: f64, scanned: f64) -> Option<f64> {
    let BoundedPiece { left, right, .. } = piece;
    if (scanned - right.x).abs() <= SAME * right.x.abs() + (right.x - left.x) {
        return Some(scanned);
    }
    let is_small = left.value.high - right.value.low <= JUMP * first_value;
    (right.value.low == 0.0 || is_small).then_some(right.x)
}

/// What is known where no root lies before `low`, and one may lie at it.
fn unproved(probe: &mut Probe<'_>, [low, high]: [f64; 2], scanned: f64) -> SearchResult {
    let high = if scanned >= low { scanned } else { high };
    let mut is_unbroken = || {
        let left = probe.sample(low)?;
        let right = probe.sample(high)?;
        Some(probe.is_continuous() && !probe.piece(left, right)?.values.gappy)
    };
    let is_sure = scanned >= low && is_unbroken() == Some(true);
    SearchResult {
        value: scanned,
        enclosure: Interval::new(low, high).gappy_if(!is_sure),
    }
}
