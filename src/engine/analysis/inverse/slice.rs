//! The ranges of one variable over which a problem passes.

use super::problem::{Problem, RegionVerdict};
use crate::base::limits;
use crate::base::math::Interval;
use crate::base::units::{Unit, round_to_digits};

/// A piece that is this narrow, as a share of its own size, is taken for a point.
const RESOLUTION: f64 = 1e-11;

/// The points at which costly conditions are tried across a range.
const SCAN: usize = 16;

/// A problem as a function of one variable, with the others held at the point `through`.
pub(super) struct Slice<'p, 'a> {
    pub(super) problem: &'p Problem<'a>,
    pub(super) through: &'p [f64],
    pub(super) axis: usize,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Passing {
    /// In rising order.
    pub(super) ranges: Vec<(f64, f64)>,
    /// Whether interval arithmetic settled all of it. Otherwise some points were only tried.
    pub(super) proved: bool,
}

impl Slice<'_, '_> {
    pub(super) fn point(&self, x: f64) -> Vec<f64> {
        let mut point = self.through.to_vec();
        point[self.axis] = x;
        point
    }

    fn passes(&self, x: f64) -> bool {
        self.problem.passes_at(&self.point(x))
    }

    pub(super) fn ranges(&self, low: f64, high: f64) -> Passing {
        let plain = self.partition(low, high);
        if self.problem.is_plain() {
            return plain;
        }
        let ranges = plain
            .ranges
            .into_iter()
            .flat_map(|(low, high)| self.scan(low, high))
            .collect();
        Passing {
            ranges,
            proved: false,
        }
    }

    /// Halves the range until the plain conditions pass or fail on the whole of each piece.
    fn partition(&self, low: f64, high: f64) -> Passing {
        let least = (high - low) * RESOLUTION * RESOLUTION;
        let mut open = vec![(low, high)];
        let mut passing = Vec::new();
        let mut leftover = Vec::new();
        let mut examined = 0;
        while !open.is_empty() && examined < limits::PIECES {
            let region = |&(low, high): &(f64, f64)| {
                let mut region: Vec<Interval> =
                    self.through.iter().map(|&x| Interval::point(x)).collect();
                region[self.axis] = Interval::new(low, high);
                region
            };
            let standings = self
                .problem
                .enclose(&open.iter().map(region).collect::<Vec<_>>());
            examined += open.len();
            for ((low, high), standing) in std::mem::take(&mut open).into_iter().zip(standings) {
                match standing {
                    RegionVerdict::Passes => passing.push((low, high)),
                    RegionVerdict::Fails => {}
                    RegionVerdict::Mixed if high - low <= least.max(RESOLUTION * low.abs()) => {
                        leftover.push((low, high))
                    }
                    RegionVerdict::Mixed => {
                        open.extend([(low, low.midpoint(high)), (low.midpoint(high), high)])
                    }
                }
            }
        }
        let proved = open.is_empty();
        leftover.extend(open);
        if self.problem.is_plain() {
            let ends: Vec<Vec<f64>> = leftover
                .iter()
                .flat_map(|&(low, high)| [self.point(low), self.point(high)])
                .collect();
            let passes = self.problem.passes(&ends);
            let mut passes = passes.chunks(2);
            leftover.retain(|_| passes.next() == Some(&[true, true]));
        }
        passing.extend(leftover);
        Passing {
            ranges: joined(passing),
            proved,
        }
    }

    /// Tries points across the range, and then bisects wherever two neighbours differ.
    fn scan(&self, low: f64, high: f64) -> Vec<(f64, f64)> {
        let steps = if self.problem.is_simulated() {
            SCAN / 2
        } else {
            4 * SCAN
        };
        let xs: Vec<f64> = (0..steps)
            .map(|step| low + (high - low) * step as f64 / steps as f64)
            .chain([high])
            .collect();
        let passes = self
            .problem
            .passes(&xs.iter().map(|&x| self.point(x)).collect::<Vec<_>>());
        let piece = |at: usize| match (passes[at], passes[at + 1]) {
            (true, true) => Some((xs[at], xs[at + 1])),
            (true, false) => Some((xs[at], self.edge(xs[at], xs[at + 1]))),
            (false, true) => Some((self.edge(xs[at + 1], xs[at]), xs[at + 1])),
            (false, false) => None,
        };
        joined((0..steps).filter_map(piece).collect())
    }

    /// The last point that passes, going from one that does to one that does not.
    fn edge(&self, mut good: f64, mut bad: f64) -> f64 {
        // A simulation blurs the edge, so there is no use in following it closely.
        let steps = if self.problem.is_simulated() { 4 } else { 24 };
        for _ in 0..steps {
            let middle = good.midpoint(bad);
            if self.passes(middle) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        good
    }

    /// The passing number with the fewest digits, from `digits` on, that is at the `edge` of a passing
    /// range or just inside it. `other` is the range's other end.
    pub(super) fn round_inwards(
        &self,
        edge: f64,
        other: f64,
        unit: &Unit,
        digits: usize,
    ) -> Option<f64> {
        const MOST_DIGITS: usize = 13;
        let count = unit.count(edge);
        let inward = (other - edge).signum();
        let candidates = (digits..=MOST_DIGITS).flat_map(|digits| {
            let nearest = round_to_digits(count, digits);
            let step = libm::exp10(
                count.abs().max(f64::MIN_POSITIVE).log10().floor() + 1.0 - digits as f64,
            );
            [nearest, round_to_digits(nearest + inward * step, digits)]
        });
        // What is only sampled is not trusted beyond the range that was found.
        let is_inside =
            |x: f64| self.problem.is_plain() || (edge.min(other)..=edge.max(other)).contains(&x);
        let zero = (edge.abs() < RESOLUTION * (other - edge).abs()).then_some(0.0);
        let tries = if self.problem.is_simulated() {
            3
        } else {
            usize::MAX
        };
        zero.into_iter()
            .chain(candidates.map(|count| unit.to_si(count)))
            .filter(|&x| is_inside(x))
            .take(tries)
            .find(|&x| self.passes(x))
    }
}

fn joined(mut pieces: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
    pieces.dedup_by(|next, last| {
        let touches = next.0 <= last.1;
        if touches {
            last.1 = next.1;
        }
        touches
    });
    pieces
}
