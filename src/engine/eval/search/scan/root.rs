//! Closes in on the first change of sign in a scan, by false position and bisection in turn.

use super::{PIECES, Refiners, Scan, refine};
use crate::engine::eval::machine::SearchBody;

/// A change of sign is a jump or a pole, and no root, unless the function falls to this share of
/// what it was at the ends of the piece.
const RESIDUAL: f64 = 1e-4;

pub(super) fn find(scan: &Scan<'_>, body: &mut SearchBody<'_, '_, f64>, out: &mut [f64]) {
    let mut brackets: Vec<Option<RootBracket>> = (0..out.len())
        .map(|row| RootBracket::first(scan, row))
        .collect();
    refine(&mut brackets, out.len(), body);
    for (out, bracket) in out.iter_mut().zip(brackets) {
        *out = bracket
            .and_then(|bracket| bracket.root())
            .unwrap_or(f64::NAN);
    }
}

/// Two points `(x, value)` with a change of sign between them.
struct RootBracket {
    ends: [(f64, f64); 2],
    scale: f64,
    halve: bool,
}

impl RootBracket {
    fn first(scan: &Scan<'_>, row: usize) -> Option<Self> {
        let changes = |&piece: &usize| {
            let a = scan.column(piece)[row];
            let b = scan.column(piece + 1)[row];
            a == 0.0 || b == 0.0 || (a < 0.0) != (b < 0.0)
        };
        let piece = (0..PIECES).find(changes).filter(|_| scan.valid[row])?;
        let ends = [piece, piece + 1].map(|point| scan.at(row, point));
        Some(Self {
            ends,
            scale: ends[0].1.abs().max(ends[1].1.abs()),
            halve: true,
        })
    }

    fn root(&self) -> Option<f64> {
        let [a, b] = self.ends;
        let (x, value) = if a.1.abs() <= b.1.abs() { a } else { b };
        (value.abs() <= RESIDUAL * self.scale && !(a.1 + b.1).is_nan()).then_some(x)
    }

    /// Where to evaluate next, unless it is done.
    fn next(&mut self) -> Option<f64> {
        let [(a, at_a), (b, at_b)] = self.ends;
        let middle = a.midpoint(b);
        let crossing = a + (b - a) * (at_a / (at_a - at_b));
        self.halve = !self.halve;
        let x = if !self.halve && a < crossing && crossing < b {
            crossing
        } else {
            middle
        };
        (a < x && x < b && at_a.abs() > 0.0 && at_b.abs() > 0.0).then_some(x)
    }

    fn update(&mut self, x: f64, value: f64) {
        let side = usize::from((value < 0.0) != (self.ends[0].1 < 0.0));
        self.ends[side] = (x, value);
    }
}

impl Refiners for Vec<Option<RootBracket>> {
    fn next(&mut self, xs: &mut [f64]) {
        for (x, bracket) in xs.iter_mut().zip(self) {
            *x = bracket
                .as_mut()
                .and_then(RootBracket::next)
                .unwrap_or(f64::NAN);
        }
    }

    fn update(&mut self, xs: &[f64], values: &[f64]) {
        for ((bracket, &x), &value) in self.iter_mut().zip(xs).zip(values) {
            if let Some(bracket) = bracket.as_mut().filter(|_| !x.is_nan()) {
                bracket.update(x, value);
            }
        }
    }
}
