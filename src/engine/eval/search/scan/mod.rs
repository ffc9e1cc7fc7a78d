//! The quick search: it tries evenly spaced points, and narrows the likely pieces between them. It
//! misses a peak, or a pair of roots, that lies between two of those points.
//!
//! Every row of a block takes its steps together, so that the function is evaluated by columns. That
//! is why the methods are written here: a crate's solver calls a function one point at a time.

mod peak;
mod root;

use crate::base::math::at_most;
use crate::engine::eval::machine::SearchBody;
use crate::language::compile::Search;

/// The pieces that a range is scanned in, before the likely ones are narrowed.
pub(in crate::engine::eval) const PIECES: usize = 32;

/// The most steps that one bracket is narrowed by.
const STEPS: usize = 100;

/// Narrows one row's bracket around a peak or a root.
trait Refiner {
    /// Where to evaluate next, unless it is done.
    fn next(&mut self) -> Option<f64>;
    fn update(&mut self, x: f64, value: f64);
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
        let rows = || ends[0].iter().zip(ends[1]).map(|(&low, &high)| [low, high]);
        let mut valid: Vec<bool> = rows().map(|[low, high]| at_most(low, high)).collect();
        let mut xs = vec![0.0; valid.len()];
        let mut values = vec![0.0; (PIECES + 1) * valid.len()];
        for (point, column) in values.chunks_mut(valid.len().max(1)).enumerate() {
            for (x, ends) in xs.iter_mut().zip(rows()) {
                *x = along(ends, share(point));
            }
            body.evaluate(&xs, column);
            for (valid, value) in valid.iter_mut().zip(column) {
                *valid &= !value.is_nan();
            }
        }
        Self {
            ends,
            values,
            valid,
        }
    }

    fn column(&self, point: usize) -> &[f64] {
        &self.values[point * self.valid.len()..][..self.valid.len()]
    }

    /// One row's `x` and value at a point.
    fn at(&self, row: usize, point: usize) -> (f64, f64) {
        (
            along(self.ends.map(|end| end[row]), share(point)),
            self.column(point)[row],
        )
    }
}

fn share(point: usize) -> f64 {
    point as f64 / PIECES as f64
}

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

/// Runs each row's refiner to its end. A row with none is left alone.
fn refine<S: Refiner>(refiners: &mut [Option<S>], body: &mut SearchBody<'_, '_, f64>) {
    let mut xs = vec![f64::NAN; refiners.len()];
    let mut values = vec![0.0; refiners.len()];
    for _ in 0..STEPS {
        for (x, refiner) in xs.iter_mut().zip(&mut *refiners) {
            *x = refiner.as_mut().and_then(Refiner::next).unwrap_or(f64::NAN);
        }
        if xs.iter().all(|x| x.is_nan()) {
            return;
        }
        body.evaluate(&xs, &mut values);
        for ((refiner, &x), &value) in refiners.iter_mut().zip(&xs).zip(&values) {
            if let Some(refiner) = refiner.as_mut().filter(|_| !x.is_nan()) {
                refiner.update(x, value);
            }
        }
    }
}
