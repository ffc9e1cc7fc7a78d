//! Climbs the highest peaks of a scan.

use super::climb::Climbs;
use super::{PIECES, Scan, refine};
use crate::base::math::{Binary, vectorised};
use crate::engine::eval::machine::SearchBody;

/// How many of a scan's peaks are climbed. The highest point scanned need not be on the highest.
const PEAKS: usize = 4;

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
        let mut climbs = Climbs::new(out.len(), sign);
        for (row, left) in peaks.iter_mut().enumerate() {
            let height = |point: &usize| sign * scan.column(*point)[row];
            if let Some(highest) = points(*left).max_by(|a, b| height(a).total_cmp(&height(b))) {
                *left ^= 1 << highest;
                let [before, top, after] = around(highest);
                climbs.start(
                    row,
                    [scan.at(row, before), scan.at(row, top), scan.at(row, after)],
                );
            }
        }
        refine(&mut climbs, out.len(), body);
        for (row, out) in out.iter_mut().enumerate() {
            *out = Binary::Max.apply(*out, climbs.height(row).unwrap_or(*out));
        }
    }
    for out in out {
        *out *= sign;
    }
}

vectorised! {
    /// For each row, a bit for each point of its scan that could be on its highest peak.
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
            let neighbours = before.iter().zip(here).zip(after);
            let rows = peaks.iter_mut().zip(&highest).zip(neighbours);
            for ((peaks, &highest), ((before, here), after)) in rows {
                let before = sign * before;
                let here = sign * here;
                let after = sign * after;
                // Between two points, a peak rises no further above them than they differ.
                let may_rise_to = here + (here - before.min(after));
                let is_candidate = (here >= before) & (here >= after) & (may_rise_to >= highest);
                *peaks |= u64::from(is_candidate) << point;
            }
        }
        peaks
    }
}

/// A point of a scan between its neighbours. An end is its own neighbour.
#[inline]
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
