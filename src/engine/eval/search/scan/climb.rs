//! Narrows a bracket round a peak, by parabolas and golden sections.
//!
//! A step chooses between values and never branches, so that the compiler takes it for several rows
//! at once.

use super::Refiners;
use crate::base::math::vectorised;

/// A climb ends once the three heights that bracket the peak agree to this share.
const FLAT: f64 = 1e-12;

const GOLDEN: f64 = 0.381_966_011_250_105;

/// The rows whose brackets are stored together.
const GROUP: usize = 64;

/// Three points `(x, height)`, of which the middle one is the highest.
#[derive(Clone, Copy)]
struct PeakBracket {
    left: (f64, f64),
    top: (f64, f64),
    right: (f64, f64),
    /// The bracket's width before each of the last three steps.
    widths: [f64; 3],
}

impl PeakBracket {
    /// Where to evaluate next, or NaN if the climb has ended.
    #[inline(always)]
    fn next(&mut self) -> f64 {
        let (x, height) = self.top;
        let back = x - self.left.0;
        let ahead = self.right.0 - x;
        let drop_back = height - self.left.1;
        let drop_ahead = height - self.right.1;
        let level = FLAT * height.abs();
        let [last, second_last, third_last] = self.widths;
        let is_flat = last.is_finite() & (drop_back.max(drop_ahead) <= level);
        let has_ended = height.is_nan() | (back + ahead <= FLAT * x.abs()) | is_flat;
        let is_shrinking = back + ahead < third_last / 2.0;
        self.widths = [back + ahead, last, second_last];

        let wider = if ahead > back { ahead } else { -back };
        let drop = if ahead > back { drop_ahead } else { drop_back };
        let vertex = (ahead * ahead * drop_back - back * back * drop_ahead)
            / (2.0 * (ahead * drop_back + back * drop_ahead));
        // A step this short changes a smooth peak's height by less than `level`. Taking it into the
        // wider side closes the bracket once the vertex stops moving.
        let least = wider * (level / drop).sqrt().min(1.0) / 2.0;
        let step = if vertex.abs() < least.abs() {
            least
        } else {
            vertex
        };
        let step = if is_shrinking & vertex.is_finite() {
            step
        } else {
            GOLDEN * wider
        };
        if has_ended { f64::NAN } else { x + step }
    }

    /// Takes in a new point. One whose `x` is NaN changes nothing.
    #[inline(always)]
    fn update(&mut self, point: (f64, f64)) {
        let either = |first: bool, a: (f64, f64), b: (f64, f64)| {
            (if first { a.0 } else { b.0 }, if first { a.1 } else { b.1 })
        };
        let is_new = !point.0.is_nan();
        let is_higher = (point.1 > self.top.1) | point.1.is_nan();
        let lower = either(is_higher, self.top, point);
        let lower_is_left = (point.0 > self.top.0) == is_higher;
        self.left = either(is_new & lower_is_left, lower, self.left);
        self.right = either(is_new & !lower_is_left, lower, self.right);
        self.top = either(is_new & is_higher, point, self.top);
    }
}

/// The brackets of some rows, with a column for each number of a bracket.
#[derive(Clone)]
#[repr(align(64))]
struct BracketGroup([[f64; GROUP]; 9]);

impl BracketGroup {
    #[inline(always)]
    fn get(&self, row: usize) -> PeakBracket {
        let at = |column: usize| self.0[column][row];
        PeakBracket {
            left: (at(0), at(1)),
            top: (at(2), at(3)),
            right: (at(4), at(5)),
            widths: [at(6), at(7), at(8)],
        }
    }

    #[inline(always)]
    fn set(&mut self, row: usize, bracket: PeakBracket) {
        let columns = &mut self.0;
        (columns[0][row], columns[1][row]) = bracket.left;
        (columns[2][row], columns[3][row]) = bracket.top;
        (columns[4][row], columns[5][row]) = bracket.right;
        [columns[6][row], columns[7][row], columns[8][row]] = bracket.widths;
    }
}

/// A climb for each row.
pub(super) struct Climbs {
    /// 1 for the greatest value, and −1 for the least. A height is a value times this.
    sign: f64,
    groups: Vec<BracketGroup>,
}

impl Climbs {
    /// A row that is not started stays where it is.
    pub(super) fn new(rows: usize, sign: f64) -> Self {
        let groups = vec![BracketGroup([[f64::NAN; GROUP]; _]); rows.div_ceil(GROUP)];
        Self { sign, groups }
    }

    /// Starts a row from three points `(x, value)`, of which the middle one is the highest.
    #[inline]
    pub(super) fn start(&mut self, row: usize, [left, top, right]: [(f64, f64); 3]) {
        let raised = |(x, value): (f64, f64)| (x, self.sign * value);
        let bracket = PeakBracket {
            left: raised(left),
            top: raised(top),
            right: raised(right),
            widths: [f64::INFINITY; 3],
        };
        self.groups[row / GROUP].set(row % GROUP, bracket);
    }

    /// The height that a row has reached, if it was started.
    #[inline]
    pub(super) fn height(&self, row: usize) -> Option<f64> {
        let (x, height) = self.groups[row / GROUP].get(row % GROUP).top;
        (!x.is_nan()).then_some(height)
    }
}

impl Refiners for Climbs {
    fn next(&mut self, xs: &mut [f64]) {
        for (group, xs) in self.groups.iter_mut().zip(xs.chunks_mut(GROUP)) {
            next(group, xs);
        }
    }

    fn update(&mut self, xs: &[f64], values: &[f64]) {
        let points = xs.chunks(GROUP).zip(values.chunks(GROUP));
        for (group, (xs, values)) in self.groups.iter_mut().zip(points) {
            update(group, xs, values, self.sign);
        }
    }
}

vectorised! {
    fn next(group: &mut BracketGroup, xs: &mut [f64]) {
        for (row, x) in (0..GROUP).zip(xs) {
            let mut bracket = group.get(row);
            *x = bracket.next();
            group.set(row, bracket);
        }
    }
}

vectorised! {
    fn update(group: &mut BracketGroup, xs: &[f64], values: &[f64], sign: f64) {
        for ((row, &x), &value) in (0..GROUP).zip(xs).zip(values) {
            let mut bracket = group.get(row);
            bracket.update((x, sign * value));
            group.set(row, bracket);
        }
    }
}
