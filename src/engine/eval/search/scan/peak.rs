//! Climbs the highest peaks of a scan, by parabolas and golden sections.

use super::{PIECES, Refiner, Scan, refine};
use crate::base::math::Binary;
use crate::engine::eval::machine::SearchBody;

/// How many of a scan's peaks are climbed. The highest point scanned need not be on the highest.
const PEAKS: usize = 4;

/// A climb ends once the three heights that bracket the peak agree to this share.
const FLAT: f64 = 1e-12;

const GOLDEN: f64 = 0.381_966_011_250_105;

/// `sign` is 1 for the greatest value, and −1 for the least.
pub(super) fn find(
    sign: f64,
    scan: &Scan<'_>,
    body: &mut SearchBody<'_, '_, f64>,
    out: &mut [f64],
) {
    let mut peaks = peaks(scan, sign);
    for ((out, peaks), &valid) in out.iter_mut().zip(&mut peaks).zip(&scan.valid) {
        *out = if valid { -f64::MAX } else { f64::NAN };
        *peaks = if valid { *peaks } else { 0 };
    }
    for _ in 0..PEAKS {
        if peaks.iter().all(|&left| left == 0) {
            break;
        }
        let start = |(row, left): (usize, &mut u64)| {
            let height = |point: &usize| sign * scan.column(*point)[row];
            let highest = points(*left).max_by(|a, b| height(a).total_cmp(&height(b)))?;
            *left ^= 1 << highest;
            Some(PeakBracket::new(scan, row, highest, sign))
        };
        let mut climbs: Vec<Option<PeakBracket>> =
            peaks.iter_mut().enumerate().map(start).collect();
        refine(&mut climbs, body);
        for (out, climb) in out.iter_mut().zip(climbs) {
            *out = Binary::Max.apply(*out, climb.map_or(*out, |climb| climb.top.1));
        }
    }
    for out in out {
        *out *= sign;
    }
}

/// For each row, a bit for each point of its scan that could be on its highest peak.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn peaks(scan: &Scan<'_>, sign: f64) -> Vec<u64> {
    let mut highest = vec![-f64::MAX; scan.valid.len()];
    let mut peaks = vec![0; scan.valid.len()];
    for point in 0..=PIECES {
        for (highest, value) in highest.iter_mut().zip(scan.column(point)) {
            *highest = highest.max(sign * value);
        }
    }
    for point in 0..=PIECES {
        let [before, here, after] = around(point).map(|point| scan.column(point));
        for ((peaks, &highest), ((before, here), after)) in peaks
            .iter_mut()
            .zip(&highest)
            .zip(before.iter().zip(here).zip(after))
        {
            let before = sign * before;
            let here = sign * here;
            let after = sign * after;
            // Between two points, a peak rises no further above them than they differ.
            let is_candidate =
                (here >= before) & (here >= after) & (here + (here - before.min(after)) >= highest);
            *peaks |= u64::from(is_candidate) << point;
        }
    }
    peaks
}

/// A point of a scan between its neighbours. An end is its own neighbour.
fn around(point: usize) -> [usize; 3] {
    [point.saturating_sub(1), point, (point + 1).min(PIECES)]
}

/// The points whose bits are set.
fn points(bits: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.checked_sub(1)?));
    rests
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

/// Three points `(x, height)`, of which the middle one is the highest.
struct PeakBracket {
    sign: f64,
    left: (f64, f64),
    top: (f64, f64),
    right: (f64, f64),
    /// The bracket's width before each of the last three steps.
    widths: [f64; 3],
}

impl PeakBracket {
    fn new(scan: &Scan<'_>, row: usize, point: usize, sign: f64) -> Self {
        let [left, top, right] = around(point)
            .map(|point| scan.at(row, point))
            .map(|(x, value)| (x, sign * value));
        Self {
            sign,
            left,
            top,
            right,
            widths: [f64::INFINITY; 3],
        }
    }
}

impl Refiner for PeakBracket {
    fn next(&mut self) -> Option<f64> {
        let (x, height) = self.top;
        let back = x - self.left.0;
        let ahead = self.right.0 - x;
        let drop_back = height - self.left.1;
        let drop_ahead = height - self.right.1;
        let level = FLAT * height.abs();
        let started = self.widths[0].is_finite();
        if height.is_nan()
            || back + ahead <= FLAT * x.abs()
            || started && drop_back.max(drop_ahead) <= level
        {
            return None;
        }
        let shrinking = back + ahead < self.widths[2] / 2.0;
        self.widths = [back + ahead, self.widths[0], self.widths[1]];
        let (wider, drop) = if ahead > back {
            (ahead, drop_ahead)
        } else {
            (-back, drop_back)
        };
        let vertex = (ahead * ahead * drop_back - back * back * drop_ahead)
            / (2.0 * (ahead * drop_back + back * drop_ahead));
        // A step this short changes a smooth peak's height by less than `level`. Taking it into the
        // wider side closes the bracket once the vertex stops moving.
        let least = wider * (level / drop).sqrt().min(1.0) / 2.0;
        Some(
            x + match vertex {
                _ if !shrinking || !vertex.is_finite() => GOLDEN * wider,
                _ if vertex.abs() < least.abs() => least,
                _ => vertex,
            },
        )
    }

    fn update(&mut self, x: f64, value: f64) {
        let point = (x, self.sign * value);
        match (x > self.top.0, point.1 > self.top.1 || value.is_nan()) {
            (true, true) => self.left = std::mem::replace(&mut self.top, point),
            (false, true) => self.right = std::mem::replace(&mut self.top, point),
            (true, false) => self.right = point,
            (false, false) => self.left = point,
        }
    }
}
