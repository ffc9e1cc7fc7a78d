//! The least or greatest value of a function over a range, and its first root.
//!
//! Every row of a block takes its steps together, so that the function is evaluated by columns. That
//! is why the methods are written here: a crate's solver calls a function one point at a time.

mod enclose;
mod peak;
mod root;

pub(super) use enclose::enclose;

use super::domain::Body;
use crate::compile::Search;
use crate::math::at_most;

/// The pieces that a range is scanned in, before the likely ones are searched closely.
const PIECES: usize = 32;

/// The most steps of one close search.
const STEPS: usize = 100;

/// A close search for one row.
trait Seeker {
    /// Where to evaluate next, unless it is done.
    fn next(&mut self) -> Option<f64>;
    fn learn(&mut self, x: f64, value: f64);
}

/// One row's function at the ends of the pieces.
struct Scan {
    ends: [f64; 2],
    values: [f64; PIECES + 1],
}

impl Scan {
    fn x(&self, point: usize) -> f64 {
        along(self.ends, point as f64 / PIECES as f64)
    }

    /// Whether the range runs upwards, and the function has a value at every point.
    fn is_sound(&self) -> bool {
        at_most(self.ends[0], self.ends[1]) && !self.values.iter().any(|value| value.is_nan())
    }
}

fn along([low, high]: [f64; 2], share: f64) -> f64 {
    if share >= 1.0 {
        high
    } else {
        low + (high - low) * share
    }
}

pub(super) fn find(
    search: Search,
    mut body: Body<'_, '_, f64>,
    [low, high]: [&[f64]; 2],
    out: &mut [f64],
) {
    let mut scans: Vec<Scan> = low
        .iter()
        .zip(high)
        .map(|(&low, &high)| Scan {
            ends: [low, high],
            values: [0.0; PIECES + 1],
        })
        .collect();
    let mut xs = low.to_vec();
    for point in 0..=PIECES {
        xs.iter_mut()
            .zip(&scans)
            .for_each(|(x, scan)| *x = scan.x(point));
        body.evaluate(&xs, out);
        scans
            .iter_mut()
            .zip(&*out)
            .for_each(|(scan, &value)| scan.values[point] = value);
    }
    match search {
        Search::Max => peak::find(1.0, &scans, &mut body, out),
        Search::Min => peak::find(-1.0, &scans, &mut body, out),
        Search::Root => root::find(&scans, &mut body, out),
    }
}

/// Runs each row's seeker to its end. A row with none is left alone.
fn pursue<S: Seeker>(seekers: &mut [Option<S>], body: &mut Body<'_, '_, f64>) {
    let (mut xs, mut values) = (vec![f64::NAN; seekers.len()], vec![0.0; seekers.len()]);
    for _ in 0..STEPS {
        for (x, seeker) in xs.iter_mut().zip(&mut *seekers) {
            *x = seeker.as_mut().and_then(Seeker::next).unwrap_or(f64::NAN);
        }
        if xs.iter().all(|x| x.is_nan()) {
            return;
        }
        body.evaluate(&xs, &mut values);
        for ((seeker, &x), &value) in seekers.iter_mut().zip(&xs).zip(&values) {
            if let Some(seeker) = seeker.as_mut().filter(|_| !x.is_nan()) {
                seeker.learn(x, value);
            }
        }
    }
}
