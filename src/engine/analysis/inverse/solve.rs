//! Every value of some inputs that passes, or the best one.

use super::optimise::{Objective, Optimiser};
use super::passing::Line;
use super::{Condition, Problem};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::base::units::Unit;
use crate::engine::analysis::margin::margins;
use crate::engine::drawing::Slot;

/// An input that is varied.
#[derive(Debug, Clone)]
pub(crate) struct Variable {
    /// As the user names it.
    pub(crate) name: String,
    pub(crate) domain: SearchSpace,
}

#[derive(Debug, Clone)]
pub(crate) enum SearchSpace {
    Range {
        slot: Slot,
        low: f64,
        high: f64,
        unit: Unit,
    },
    /// A choice may set several slots, as a tolerance class does.
    Choices {
        slots: Vec<Slot>,
        choices: Vec<Candidate>,
    },
}

#[derive(Debug, Clone)]
pub(crate) struct Candidate {
    /// One for each slot.
    pub(crate) values: Vec<f64>,
}

impl Variable {
    /// Each of its slots, with a value that it may take.
    pub(crate) fn sample(&self) -> Vec<(Slot, f64)> {
        match &self.domain {
            SearchSpace::Range {
                slot, low, high, ..
            } => vec![(*slot, low.midpoint(*high))],
            SearchSpace::Choices { slots, choices } => slots
                .iter()
                .copied()
                .zip(
                    choices
                        .iter()
                        .take(1)
                        .flat_map(|choice| choice.values.clone()),
                )
                .collect(),
        }
    }
}

/// A continuous variable, by its position in a point.
#[derive(Clone)]
pub(super) struct Axis {
    pub(super) at: usize,
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) unit: Unit,
}

/// A point has the values of each variable's slots in turn.
pub(crate) struct Solution<'a> {
    pub(crate) found: Found<'a>,
    /// Whether the answer is proved. Otherwise it comes from trying points.
    pub(crate) proved: bool,
}

type Ranges = Vec<(f64, f64)>;

pub(crate) enum Found<'a> {
    /// Each combination of choices that passes, with the passing ranges of the continuous variable
    /// if there is one.
    Passing(Vec<(Vec<f64>, Ranges)>),
    Best {
        point: Vec<f64>,
        objective: f64,
        binding: Vec<Condition<'a>>,
    },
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
    let scouting = problem.scouting();
    let mut proved = axes.is_empty() || objective.is_none();
    let found = match (objective, axes.as_slice()) {
        (Some(objective), _) => Optimiser {
            problem,
            scouting: &scouting,
            objective,
            axes: &axes,
        }
        .best(&bases, digits),
        (None, []) => {
            let passing = bases
                .iter()
                .zip(problem.passes(&bases))
                .filter(|&(_, passes)| passes);
            Some(Found::Passing(
                passing
                    .map(|(base, _)| (base.clone(), Vec::new()))
                    .collect(),
            ))
        }
        (None, [axis]) => {
            let along = |base: &Vec<f64>| {
                let line = Line {
                    problem: &scouting,
                    through: base,
                    axis: axis.at,
                };
                let passing = line.ranges(axis.low, axis.high);
                proved &= passing.proved;
                let tidy = |edge: f64, other: f64| {
                    line.tidy(
                        edge,
                        other,
                        &axis.unit,
                        if problem.is_simulated() { 3 } else { digits },
                    )
                    .unwrap_or(edge)
                    .clamp(axis.low, axis.high)
                };
                let ranges: Vec<_> = passing
                    .ranges
                    .iter()
                    .map(|&(low, high)| (tidy(low, high), tidy(high, low)))
                    .collect();
                (!ranges.is_empty()).then(|| (base.clone(), ranges))
            };
            Some(Found::Passing(bases.iter().filter_map(along).collect()))
        }
        (None, _) => {
            return Err(Diagnostic::error("with more than one range to vary, the passing values are a region and cannot be listed")
                .with_help("add `--maximize` or `--minimize`, or vary one range at a time"));
        }
    };
    let found =
        found.filter(|found| !matches!(found, Found::Passing(passing) if passing.is_empty()));
    Ok(Solution {
        found: found.unwrap_or_else(|| closest(&scouting, &grid(&scouting, &bases, &axes))),
        proved,
    })
}

/// A point for each combination of choices, and the continuous variables.
fn lay_out(variables: &[Variable]) -> Result<(Vec<Vec<f64>>, Vec<Axis>), Diagnostic> {
    let (mut bases, mut axes) = (vec![Vec::new()], Vec::new());
    for variable in variables {
        match &variable.domain {
            &SearchSpace::Range {
                low,
                high,
                ref unit,
                ..
            } => {
                axes.push(Axis {
                    at: bases.first().map_or(0, Vec::len),
                    low,
                    high,
                    unit: unit.clone(),
                });
                bases
                    .iter_mut()
                    .for_each(|base| base.push(low.midpoint(high)));
            }
            SearchSpace::Choices { choices, .. }
                if bases.len() * choices.len() > limits::COMBINATIONS =>
            {
                return Err(Diagnostic::error(format!(
                    "these choices make more than {} combinations",
                    limits::COMBINATIONS
                ))
                .with_help("list fewer, as in `--for seat.size=s6,u7,x8`"));
            }
            SearchSpace::Choices { choices, .. } => {
                let with_each = |base: &Vec<f64>| {
                    choices
                        .iter()
                        .map(|choice| [base.as_slice(), &choice.values].concat())
                        .collect::<Vec<_>>()
                };
                bases = bases.iter().flat_map(with_each).collect();
            }
        }
    }
    Ok((bases, axes))
}

/// Points spread evenly over the axes, for each combination of choices.
pub(super) fn grid(problem: &Problem<'_>, bases: &[Vec<f64>], axes: &[Axis]) -> Vec<Vec<f64>> {
    let budget: usize = if problem.is_simulated() {
        27
    } else if problem.is_plain() {
        1 << 15
    } else {
        1 << 9
    };
    let each = (budget / bases.len().max(1)) as f64;
    let steps = (each.powf(1.0 / axes.len().max(1) as f64) as usize).clamp(2, 1 << 10);
    axes.iter().fold(bases.to_vec(), |points, axis| {
        let steps = if points.len() * steps > limits::COMBINATIONS {
            1
        } else {
            steps
        };
        let along = |point: Vec<f64>| {
            (0..steps).map(move |step| {
                let mut point = point.clone();
                point[axis.at] = axis.at_share(if steps == 1 {
                    0.5
                } else {
                    step as f64 / (steps - 1) as f64
                });
                point
            })
        };
        points.into_iter().flat_map(along).collect()
    })
}

impl Axis {
    pub(super) fn at_share(&self, share: f64) -> f64 {
        (self.low + (self.high - self.low) * share).clamp(self.low, self.high)
    }
}

/// How far off each point is: the least margin of any condition that objects, and which that is.
pub(super) fn shortfalls(problem: &Problem<'_>, points: &[Vec<f64>]) -> Vec<(f64, Option<usize>)> {
    /// Below any margin that can be measured: a failure that has none, and then no verdict at all.
    const UNMEASURED: [f64; 2] = [-3.0, -4.0];
    let mut least = vec![(f64::INFINITY, None); points.len()];
    for (index, condition) in problem.conditions.iter().enumerate() {
        let margins = margins(&condition.case, condition.plan(), &problem.slots, points);
        for ((least, verdict), margin) in least
            .iter_mut()
            .zip(problem.verdicts(condition, points))
            .zip(margins)
        {
            let margin = if verdict.is_undecided() {
                UNMEASURED[1]
            } else if margin <= 0.0 {
                margin
            } else {
                UNMEASURED[0]
            };
            if !condition.accepts(verdict) && margin < least.0 {
                *least = (margin, Some(index));
            }
        }
    }
    least
}

fn closest<'a>(problem: &Problem<'a>, points: &[Vec<f64>]) -> Found<'a> {
    let objected = shortfalls(problem, points)
        .into_iter()
        .zip(points)
        .filter(|((_, objector), _)| objector.is_some());
    match objected.rev().max_by(|a, b| a.0.0.total_cmp(&b.0.0)) {
        Some(((_, objector), point)) => Found::Nothing(
            point.clone(),
            objector.map(|at| problem.conditions[at].clone()),
        ),
        None => Found::Nothing(Vec::new(), None),
    }
}
