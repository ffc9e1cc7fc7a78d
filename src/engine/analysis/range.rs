//! Proves a rule over ranges of its inputs, by interval arithmetic and subdivision.

use std::collections::VecDeque;

use super::Verdict;
use super::function::Function;
use crate::base::limits;
use crate::base::math::Interval;
use crate::engine::eval::BLOCK;

/// A range for each variable.
pub(super) type Region = Vec<Interval>;

/// Corners are tried only up to this many variables.
const MOST_CORNER_VARIABLES: usize = 10;

pub(super) enum Proof {
    Passes,
    NeverApplies,
    FailsAt(Vec<f64>),
    /// It is undecided at this point, and was not seen to fail anywhere.
    UndecidedAt(Vec<f64>),
    OutOfBudget,
}

pub(super) fn middle(region: &[Interval]) -> Vec<f64> {
    region.iter().map(|range| range.middle()).collect()
}

/// A region's corners, and then its middle.
pub(super) fn corners_and_middle(region: &[Interval]) -> Vec<Vec<f64>> {
    let corner = |bits: usize| {
        region
            .iter()
            .enumerate()
            .map(|(at, range)| {
                if bits >> (at % MOST_CORNER_VARIABLES) & 1 == 0 {
                    range.low
                } else {
                    range.high
                }
            })
            .collect()
    };
    (0..1 << region.len().min(MOST_CORNER_VARIABLES))
        .map(corner)
        .chain([middle(region)])
        .collect()
}

/// The two halves of a region along one variable. Two adjacent floats split into two points.
pub(super) fn halves(region: &[Interval], variable: usize) -> [Region; 2] {
    let Interval { low, high, .. } = region[variable];
    let middle = region[variable].middle();
    let parts = if low < middle && middle < high {
        [(low, middle), (middle, high)]
    } else {
        [(low, low), (high, high)]
    };
    parts.map(|(low, high)| {
        let mut half = region.to_vec();
        half[variable] = Interval::new(low, high);
        half
    })
}

/// Splits each region in two. `settled` says which of some regions need no further splitting.
///
/// The variable is the one whose halves settle most, so that a jump in one variable does not
/// multiply the pieces along the others. Of equals it is the widest, as a share of `whole`.
pub(super) fn split(
    regions: &[Region],
    whole: &[Interval],
    settled: impl FnOnce(&[Region]) -> Vec<bool>,
) -> Vec<Region> {
    if whole.len() == 1 {
        return regions
            .iter()
            .flat_map(|region| halves(region, 0))
            .collect();
    }
    let trials: Vec<Region> = regions
        .iter()
        .flat_map(|region| (0..whole.len()).flat_map(|variable| halves(region, variable)))
        .collect();
    let settled = settled(&trials);
    let chosen = |(region, settled): (&Region, &[bool])| {
        let merit = |variable: usize| {
            let share = (region[variable].high - region[variable].low)
                / (whole[variable].high - whole[variable].low);
            let settles = settled[2 * variable..][..2]
                .iter()
                .filter(|&&settled| settled)
                .count();
            if share > 0.0 {
                2.0 * settles as f64 + share
            } else {
                -1.0
            }
        };
        let best = (0..whole.len()).max_by(|&a, &b| merit(a).total_cmp(&merit(b)));
        halves(region, best.unwrap_or(0))
    };
    regions
        .iter()
        .zip(settled.chunks(2 * whole.len()))
        .flat_map(chosen)
        .collect()
}

/// What has been seen at single points.
#[derive(Default)]
struct PointResults {
    pass: bool,
    undecided: Option<Vec<f64>>,
}

impl PointResults {
    /// Evaluates some points, and returns the first that fails.
    fn visit(&mut self, outcome: &Function<'_>, points: Vec<Vec<f64>>) -> Option<Vec<f64>> {
        for (verdict, point) in outcome.verdicts(&points).into_iter().zip(points) {
            match verdict {
                Verdict::Fail => return Some(point),
                Verdict::Pass => self.pass = true,
                Verdict::NotApplicable => {}
                _ if self.undecided.is_none() => self.undecided = Some(point),
                _ => {}
            }
        }
        None
    }

    /// Whether a region with this outcome can hold nothing that would change the verdict.
    fn settles(&self, outcome: Interval) -> bool {
        if outcome.contains(0.0) {
            return false;
        }
        // After an undecided point, only a failure can change the verdict.
        if self.undecided.is_some() {
            return true;
        }
        !outcome.gappy && (self.pass || !outcome.contains(1.0))
    }
}

pub(super) fn prove(outcome: &Function<'_>, whole: &[Interval]) -> Proof {
    let mut seen = PointResults::default();
    let mut open = VecDeque::from([whole.to_vec()]);
    let mut points = corners_and_middle(whole);
    let budget = if outcome.has_searches() {
        limits::PIECES_WITH_SEARCHES
    } else {
        limits::PIECES
    };
    let mut examined = 0;
    loop {
        if let Some(point) = seen.visit(outcome, points) {
            return Proof::FailsAt(point);
        }
        if open.is_empty() || examined > budget {
            break;
        }
        let regions: Vec<Region> = open.drain(..open.len().min(BLOCK)).collect();
        examined += regions.len();
        let enclosures = outcome.column(&regions);
        let unsettled = regions
            .into_iter()
            .zip(enclosures)
            .filter(|&(_, outcome)| !seen.settles(outcome));
        let mut unsettled: Vec<Region> = unsettled.map(|(region, _)| region).collect();
        points = unsettled.iter().map(|region| middle(region)).collect();
        unsettled.retain(|region| region.iter().any(|range| range.low < range.high));
        open.extend(split(&unsettled, whole, |trials| {
            outcome
                .column(trials)
                .into_iter()
                .map(|it| seen.settles(it))
                .collect()
        }));
    }
    match seen {
        PointResults {
            undecided: Some(point),
            ..
        } => Proof::UndecidedAt(point),
        _ if !open.is_empty() => Proof::OutOfBudget,
        PointResults { pass: true, .. } => Proof::Passes,
        PointResults { pass: false, .. } => Proof::NeverApplies,
    }
}
