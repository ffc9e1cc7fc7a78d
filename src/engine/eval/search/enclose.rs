//! Encloses the result of a search, for inputs that are intervals.

use super::scan::{PIECES, along};
use crate::base::math::{Binary, Interval, Unary};
use crate::engine::eval::machine::SearchBody;
use crate::language::compile::Search;

/// The pieces that the function is bounded over. Each of a plain scan's is a whole number of these.
pub(super) const FINE: usize = 8 * PIECES;

pub(super) fn over_ranges(
    search: Search,
    body: &mut SearchBody<'_, '_, Interval>,
    [low, high]: [&[Interval]; 2],
    out: &mut [Interval],
) {
    let rows = out.len();
    let point_at = |row: usize, point: usize| {
        let share = point as f64 / FINE as f64;
        let from = along([low[row].low, high[row].low], share);
        let to = along([low[row].high, high[row].high], share);
        if from == to {
            Interval::point(from)
        } else {
            Interval::around([from, to])
        }
    };
    let continuous = body.machine.program().is_continuous();
    let mut bounds = vec![RowBounds::default(); rows];
    for point in 0..=FINE {
        let xs: Vec<Interval> = (0..rows).map(|row| point_at(row, point)).collect();
        let pieces: Vec<Interval> = (0..rows)
            .map(|row| xs[row].hull(point_at(row, point.saturating_sub(1))))
            .collect();
        body.evaluate(&pieces, out);
        for ((bounds, &piece), &value) in bounds.iter_mut().zip(&pieces).zip(&*out) {
            bounds.covered(piece, value, continuous);
        }
        if point % (FINE / PIECES) == 0 {
            body.evaluate(&xs, out);
            for (bounds, &value) in bounds.iter_mut().zip(&*out) {
                bounds.scanned(value);
            }
        }
    }
    for (row, out) in out.iter_mut().enumerate() {
        let ordered = Interval::binary(Binary::AtMost, low[row], high[row]);
        let result = bounds[row].result(search, continuous);
        *out = Interval::binary(Binary::Provided, ordered, result);
    }
}

/// What is known of one row's function.
#[derive(Clone)]
struct RowBounds {
    /// Every value that it takes.
    values: Interval,
    /// It is sure to get down to `reaches[0]`, and up to `reaches[1]`.
    reaches: [f64; 2],
    /// Everywhere that it may be zero for the first time.
    zeros: Interval,
}

impl Default for RowBounds {
    fn default() -> Self {
        let empty = Interval {
            gappy: false,
            ..Interval::VOID
        };
        Self {
            values: empty,
            reaches: [f64::MAX, -f64::MAX],
            zeros: empty,
        }
    }
}

impl RowBounds {
    fn scanned(&mut self, value: Interval) {
        if !value.is_void() {
            self.reaches = [
                self.reaches[0].min(value.high),
                self.reaches[1].max(value.low),
            ];
        }
    }

    /// Whether the points so far show that the function has reached zero.
    fn has_root(&self, continuous: bool) -> bool {
        continuous && self.reaches[0] <= 0.0 && self.reaches[1] >= 0.0
    }

    fn covered(&mut self, piece: Interval, value: Interval, continuous: bool) {
        self.values = self.values.hull(value);
        if Interval::unary(Unary::Abs, value).low == 0.0 && !self.has_root(continuous) {
            self.zeros = self.zeros.hull(piece);
        }
    }

    fn result(&self, search: Search, continuous: bool) -> Interval {
        let result = match search {
            Search::Max => Interval::new(self.reaches[1], self.values.high),
            Search::Min => Interval::new(self.values.low, self.reaches[0]),
            Search::Root => self.zeros.gappy_if(!self.has_root(continuous)),
        };
        if result.is_void() {
            Interval::VOID
        } else {
            result.gappy_if(self.values.gappy)
        }
    }
}
