//! The least or greatest value of a function over a range, and its first root.
//!
//! Every row of a block takes its steps together, so that the function is evaluated by columns. That
//! is why the methods are written here: a crate's solver calls a function one point at a time.

mod enclose;
mod peak;
mod root;

pub(super) use enclose::enclose;

use super::domain::Body;
use crate::base::math::at_most;
use crate::language::compile::Search;

/// The pieces that a range is scanned in, before the likely ones are searched closely.
pub(super) const PIECES: usize = 32;

/// The most steps of one close search.
const STEPS: usize = 100;

/// A close search for one row.
trait Seeker {
    /// Where to evaluate next, unless it is done.
    fn next(&mut self) -> Option<f64>;
    fn learn(&mut self, x: f64, value: f64);
}

/// Every row's function at the ends of the pieces.
struct Scan<'a> {
    ends: [&'a [f64]; 2],
    /// A column for each point.
    values: Vec<f64>,
    /// Whether a row's range runs upwards, and its function has a value at every point.
    sound: Vec<bool>,
}

impl<'a> Scan<'a> {
    fn new(ends: [&'a [f64]; 2], body: &mut Body<'_, '_, f64>) -> Self {
        let rows = || ends[0].iter().zip(ends[1]).map(|(&low, &high)| [low, high]);
        let mut sound: Vec<bool> = rows().map(|[low, high]| at_most(low, high)).collect();
        let (mut xs, mut values) = (
            vec![0.0; sound.len()],
            vec![0.0; (PIECES + 1) * sound.len()],
        );
        for (point, column) in values.chunks_mut(sound.len().max(1)).enumerate() {
            xs.iter_mut()
                .zip(rows())
                .for_each(|(x, ends)| *x = along(ends, share(point)));
            body.evaluate(&xs, column);
            sound
                .iter_mut()
                .zip(column)
                .for_each(|(sound, value)| *sound &= !value.is_nan());
        }
        Self {
            ends,
            values,
            sound,
        }
    }

    fn column(&self, point: usize) -> &[f64] {
        &self.values[point * self.sound.len()..][..self.sound.len()]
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
    ends: [&[f64]; 2],
    out: &mut [f64],
) {
    let scan = Scan::new(ends, &mut body);
    match search {
        Search::Max => peak::find(1.0, &scan, &mut body, out),
        Search::Min => peak::find(-1.0, &scan, &mut body, out),
        Search::Root => root::find(&scan, &mut body, out),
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
