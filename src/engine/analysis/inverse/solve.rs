//! Every value of some inputs that passes, or the best one.

use super::grid::{RangeVariable, grid, lay_out, shortfalls};
use super::optimise::{Objective, Optimiser, Optimum};
use super::problem::{Condition, Problem};
use super::slice::Slice;
use super::variable::Variable;
use crate::base::source::Diagnostic;

/// A point has the values of each variable's slots in turn.
pub(crate) struct Solution<'a> {
    pub(crate) found: SolveResult<'a>,
    /// Whether the answer is proved. Otherwise it comes from trying points.
    pub(crate) proved: bool,
}

/// Each combination of choices that passes, with the passing ranges of the continuous variable if
/// there is one.
type PassingPoints = Vec<(Vec<f64>, Vec<(f64, f64)>)>;

pub(crate) enum SolveResult<'a> {
    Passing(PassingPoints),
    Best(Optimum<'a>),
    /// Nothing passes. At the point that comes closest, this condition is the furthest off.
    Nothing(Vec<f64>, Option<Condition<'a>>),
}

/// Ends of ranges are given to so many significant `digits`, and rounded inwards.
pub(crate) fn solve<'a>(
    problem: &Problem<'a>,
    variables: &[Variable],
    objective: Option<&Objective<'a>>,
    digits: usize,
) -> Result<Solution<'a>, Diagnostic> {
    let (bases, axes) = lay_out(variables)?;
    let coarse = problem.coarse();
    // A simulation blurs an edge, so more digits would mean nothing.
    let digits = if problem.is_simulated() { 3 } else { digits };
    let closest = || closest(&coarse, &grid(&coarse, &bases, &axes));
    if let Some(objective) = objective {
        let optimiser = Optimiser {
            problem,
            coarse: &coarse,
            objective,
            axes: &axes,
        };
        let best = optimiser.best(&bases, digits);
        return Ok(Solution {
            found: best.map_or_else(closest, SolveResult::Best),
            proved: axes.is_empty(),
        });
    }
    let (passing, proved) = match axes.as_slice() {
        [] => (passing_choices(problem, &bases), true),
        [axis] => passing_ranges(&coarse, &bases, axis, digits),
        _ => {
            let message = "with more than one range to vary, the passing values are a region and \
                           cannot be listed";
            let help = "add `--maximize` or `--minimize`, or vary one range at a time";
            return Err(Diagnostic::error(message).with_help(help));
        }
    };
    let found = if passing.is_empty() {
        closest()
    } else {
        SolveResult::Passing(passing)
    };
    Ok(Solution { found, proved })
}

fn passing_choices(problem: &Problem<'_>, bases: &[Vec<f64>]) -> PassingPoints {
    let judged = bases.iter().zip(problem.passes(bases));
    let passing = judged.filter(|&(_, passes)| passes);
    passing
        .map(|(base, _)| (base.clone(), Vec::new()))
        .collect()
}

/// The ranges along `axis` that pass, and whether they are proved.
fn passing_ranges(
    problem: &Problem<'_>,
    bases: &[Vec<f64>],
    axis: &RangeVariable,
    digits: usize,
) -> (PassingPoints, bool) {
    let mut found = Vec::new();
    let mut proved = true;
    for base in bases {
        let slice = Slice {
            problem,
            through: base,
            axis: axis.at,
        };
        let passing = slice.ranges(axis.low, axis.high);
        proved &= passing.proved;
        let round = |edge: f64, other: f64| {
            let rounded = slice.round_inwards(edge, other, &axis.unit, digits);
            rounded.unwrap_or(edge).clamp(axis.low, axis.high)
        };
        let round_both = |&(low, high): &(f64, f64)| (round(low, high), round(high, low));
        if !passing.ranges.is_empty() {
            found.push((
                base.clone(),
                passing.ranges.iter().map(round_both).collect(),
            ));
        }
    }
    (found, proved)
}

/// The first of the points that fall least short of passing.
fn closest<'a>(problem: &Problem<'a>, points: &[Vec<f64>]) -> SolveResult<'a> {
    let judged = shortfalls(problem, points).into_iter().zip(points);
    let failing = judged.filter(|(shortfall, _)| shortfall.condition.is_some());
    match failing.min_by(|(a, _), (b, _)| b.margin.total_cmp(&a.margin)) {
        Some((shortfall, point)) => {
            let condition = shortfall.condition.map(|at| problem.conditions[at].clone());
            SolveResult::Nothing(point.clone(), condition)
        }
        None => SolveResult::Nothing(Vec::new(), None),
    }
}
