//! Climbs the highest peaks of a scan, by parabolas and golden sections.

use super::{PIECES, Scan, Seeker, pursue};
use crate::eval::domain::Body;

/// How many of a scan's peaks are climbed. The highest point scanned need not be on the highest.
const PEAKS: usize = 4;

/// A climb ends once the three heights that bracket the peak agree to this share.
const FLAT: f64 = 1e-12;

type Peaks = smallvec::SmallVec<[usize; PEAKS]>;

const GOLDEN: f64 = 0.381_966_011_250_105;

/// `sign` is 1 for the greatest value, and −1 for the least.
pub(super) fn find(sign: f64, scans: &[Scan], body: &mut Body<'_, '_, f64>, out: &mut [f64]) {
    let peaks: Vec<_> = scans.iter().map(|scan| peaks(scan, sign)).collect();
    for (out, scan) in out.iter_mut().zip(scans) {
        *out = if scan.is_sound() { -f64::MAX } else { f64::NAN };
    }
    for rank in 0..peaks.iter().map(Peaks::len).max().unwrap_or(0).min(PEAKS) {
        let start = |(scan, peaks): (&Scan, &Peaks)| {
            peaks.get(rank).map(|&point| Climb::new(scan, point, sign))
        };
        let mut climbs: Vec<Option<Climb>> = scans.iter().zip(&peaks).map(start).collect();
        pursue(&mut climbs, body);
        for (out, climb) in out.iter_mut().zip(climbs) {
            let height = climb.map_or(*out, |climb| climb.top.1);
            *out = crate::math::Binary::Max.apply(*out, height);
        }
    }
    out.iter_mut().for_each(|out| *out *= sign);
}

/// The points of a scan that could be on its highest peak, highest first.
fn peaks(scan: &Scan, sign: f64) -> Peaks {
    if !scan.is_sound() {
        return Peaks::new();
    }
    let height = |point: usize| sign * scan.values[point.min(PIECES)];
    let highest = (0..=PIECES).map(height).fold(-f64::MAX, f64::max);
    let is_candidate = |&point: &usize| {
        let (before, here, after) = (
            height(point.saturating_sub(1)),
            height(point),
            height(point + 1),
        );
        // Between two points, a peak rises no further above them than they differ.
        here >= before && here >= after && here + (here - before.min(after)) >= highest
    };
    let mut peaks: Peaks = (0..=PIECES).filter(is_candidate).collect();
    peaks.sort_by(|&a, &b| height(b).total_cmp(&height(a)));
    peaks
}

/// Three points `(x, height)`, of which the middle one is the highest.
struct Climb {
    sign: f64,
    left: (f64, f64),
    top: (f64, f64),
    right: (f64, f64),
    /// The bracket's width before each of the last three steps.
    widths: [f64; 3],
}

impl Climb {
    fn new(scan: &Scan, point: usize, sign: f64) -> Self {
        let at = |point: usize| (scan.x(point), sign * scan.values[point]);
        let (left, right) = (at(point.saturating_sub(1)), at((point + 1).min(PIECES)));
        Self {
            sign,
            left,
            top: at(point),
            right,
            widths: [f64::INFINITY; 3],
        }
    }
}

impl Seeker for Climb {
    fn next(&mut self) -> Option<f64> {
        let (x, height) = self.top;
        let (back, ahead) = (x - self.left.0, self.right.0 - x);
        let (drop_back, drop_ahead) = (height - self.left.1, height - self.right.1);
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

    fn learn(&mut self, x: f64, value: f64) {
        let point = (x, self.sign * value);
        match (x > self.top.0, point.1 > self.top.1 || value.is_nan()) {
            (true, true) => (self.left, self.top) = (self.top, point),
            (false, true) => (self.right, self.top) = (self.top, point),
            (true, false) => self.right = point,
            (false, false) => self.left = point,
        }
    }
}
