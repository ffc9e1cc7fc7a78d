//! The quick search: it tries evenly spaced points, and narrows the likely pieces between them. It
//! misses a peak, or a pair of roots, that lies between two of those points.
//!
//! Every row of a block takes its steps together, so that the function is evaluated by columns. That
//! is why the methods are written here: a crate's solver calls a function one point at a time.

mod climb;
mod peak;
mod root;

use crate::base::math::{at_most, vectorised};
use crate::engine::eval::machine::SearchBody;
use crate::language::compile::Search;

/// The pieces that a range is scanned in, before the likely ones are narrowed.
pub(in crate::engine::eval) const PIECES: usize = 32;

/// The most steps that one bracket is narrowed by.
const STEPS: usize = 100;

/// Narrows each row's bracket around a peak or a root.
trait Refiners {
    /// Says where to evaluate each row next. That is NaN for a row that is done.
    fn next(&mut self, xs: &mut [f64]);
    fn update(&mut self, xs: &[f64], values: &[f64]);
}

/// Every row's function at the ends of the pieces.
struct Scan<'a> {
    ends: [&'a [f64]; 2],
    /// A column for each point.
    values: Vec<f64>,
    /// Whether a row's range runs upwards, and its function has a value at every point.
    valid: Vec<bool>,
}

impl<'a> Scan<'a> {
    fn new(ends: [&'a [f64]; 2], body: &mut SearchBody<'_, '_, f64>) -> Self {
        let ranges = ends[0].iter().zip(ends[1]);
        let mut valid: Vec<bool> = ranges.map(|(&low, &high)| at_most(low, high)).collect();
        let mut xs = vec![0.0; valid.len()];
        let mut values = vec![0.0; (PIECES + 1) * valid.len()];
        for (point, column) in values.chunks_mut(valid.len().max(1)).enumerate() {
            place(&mut xs, ends, share(point));
            body.evaluate(&xs, column);
            mark_void(&mut valid, column);
        }
        Self {
            ends,
            values,
            valid,
        }
    }

    #[inline]
    fn column(&self, point: usize) -> &[f64] {
        &self.values[point * self.valid.len()..][..self.valid.len()]
    }

    /// One row's `x` and value at a point.
    #[inline]
    fn at(&self, row: usize, point: usize) -> (f64, f64) {
        let ends = [self.ends[0][row], self.ends[1][row]];
        (along(ends, share(point)), self.column(point)[row])
    }
}

vectorised! {
    /// Puts each row's `x` at this share of its range.
    fn place(xs: &mut [f64], ends: [&[f64]; 2], share: f64) {
        for ((x, &low), &high) in xs.iter_mut().zip(ends[0]).zip(ends[1]) {
            *x = along([low, high], share);
        }
    }
}

vectorised! {
    fn mark_void(valid: &mut [bool], values: &[f64]) {
        for (valid, value) in valid.iter_mut().zip(values) {
            *valid &= !value.is_nan();
        }
    }
}

#[inline]
fn share(point: usize) -> f64 {
    point as f64 / PIECES as f64
}

#[inline]
pub(super) fn along([low, high]: [f64; 2], share: f64) -> f64 {
    if share >= 1.0 {
        high
    } else {
        low + (high - low) * share
    }
}

/// Also says for each row whether its range runs upwards, with a value at every point tried.
pub(super) fn find(
    search: Search,
    mut body: SearchBody<'_, '_, f64>,
    ends: [&[f64]; 2],
    out: &mut [f64],
) -> Vec<bool> {
    let scan = Scan::new(ends, &mut body);
    match search {
        Search::Max => peak::find(1.0, &scan, &mut body, out),
        Search::Min => peak::find(-1.0, &scan, &mut body, out),
        Search::Root => root::find(&scan, &mut body, out),
    }
    scan.valid
}

/// Narrows every row's bracket to its end.
fn refine(brackets: &mut impl Refiners, rows: usize, body: &mut SearchBody<'_, '_, f64>) {
    let mut xs = vec![f64::NAN; rows];
    let mut values = vec![0.0; rows];
    for _ in 0..STEPS {
        brackets.next(&mut xs);
        if xs.iter().all(|x| x.is_nan()) {
            return;
        }
        body.evaluate(&xs, &mut values);
        brackets.update(&xs, &values);
    }
}
