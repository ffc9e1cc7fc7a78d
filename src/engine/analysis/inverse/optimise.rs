//! The best passing point.
//!
//! A grid finds where to start, COBYLA moves from the best starts along the rules' own comparisons,
//! and a search along each axis then settles the point exactly on the edges that bind it.

use std::cell::RefCell;

use cobyla::{RhoBeg, StopTols};

use super::grid::{RangeVariable, grid, shortfalls};
use super::slice::Slice;
use super::{Condition, Problem};
use crate::base::limits;
use crate::base::units::format_number;
use crate::engine::analysis::function::Function;
use crate::engine::analysis::margin::{margin, required_comparisons};
use crate::engine::analysis::simulation::simulate;
use crate::engine::analysis::{Case, Snapshot};
use crate::engine::eval::{NodeId, Op};

/// The grid points that a local search starts from.
const STARTS: usize = 12;

/// A rule binds if it is violated after a step of this share of a range.
const NUDGE: f64 = 1e-3;

/// A formula to make as large or as small as possible.
pub(crate) struct Objective<'a> {
    pub(crate) case: Case<'a>,
    pub(crate) node: NodeId,
    pub(crate) maximise: bool,
}

/// The best point that passes.
pub(crate) struct Optimum<'a> {
    pub(crate) point: Vec<f64>,
    pub(crate) objective: f64,
    /// The conditions that stop it from being better.
    pub(crate) binding: Vec<Condition<'a>>,
}

pub(super) struct Optimiser<'p, 'a> {
    pub(super) problem: &'p Problem<'a>,
    pub(super) coarse: &'p Problem<'a>,
    pub(super) objective: &'p Objective<'a>,
    pub(super) axes: &'p [RangeVariable],
}

/// A point with its cost, which is the objective or its negative.
type Trial = (f64, Vec<f64>);

fn cheapest(trials: impl IntoIterator<Item = Trial>) -> Option<Trial> {
    trials.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
}

impl<'a> Optimiser<'_, 'a> {
    pub(super) fn best(&self, bases: &[Vec<f64>], digits: usize) -> Option<Optimum<'a>> {
        let points = grid(self.coarse, bases, self.axes);
        let passing = self.passing(points.clone());
        let mut ranked: Vec<Trial> = if passing.is_empty() {
            let shortfalls = shortfalls(self.coarse, &points).into_iter();
            shortfalls.map(|it| -it.margin).zip(points).collect()
        } else {
            passing.clone()
        };
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_cheap =
            self.problem.is_plain() && !self.function().is_simulated() && !self.axes.is_empty();
        let starts = self.starts(ranked).into_iter().filter(|_| is_cheap);
        let moved = starts
            .filter_map(|start| self.descend(&start))
            .map(|trial| self.polish(trial));
        let (_, mut point) = self.polish(cheapest(passing.into_iter().chain(moved))?);
        for axis in self.axes {
            point[axis.at] = self.round_inwards(&point, axis, digits);
        }
        let cost = self.passing(vec![point.clone()]).pop()?.0;
        Some(Optimum {
            objective: if self.objective.maximise { -cost } else { cost },
            binding: self.binding(&point),
            point,
        })
    }

    fn function(&self) -> Function<'a> {
        Function::new(
            &self.objective.case,
            &[self.objective.node],
            &self.problem.slots,
        )
    }

    fn costs(&self, points: &[Vec<f64>]) -> Vec<f64> {
        let function = self.function();
        let Objective {
            case,
            node,
            maximise,
        } = self.objective;
        let simulated = |point: &Vec<f64>| {
            let case = self.problem.case_at(case, point);
            simulate(&case, &[], &self.problem.settings).value(&case, *node)
        };
        let values = if function.is_simulated() {
            points.iter().map(simulated).collect()
        } else {
            function.column(points)
        };
        values
            .into_iter()
            .map(|value| if *maximise { -value } else { value })
            .collect()
    }

    /// Those of some points that pass, and at which the objective has a value.
    fn passing(&self, mut points: Vec<Vec<f64>>) -> Vec<Trial> {
        let mut passes = self.coarse.passes(&points).into_iter();
        points.retain(|_| passes.next() == Some(true));
        self.costs(&points)
            .into_iter()
            .zip(points)
            .filter(|(cost, _)| !cost.is_nan())
            .collect()
    }

    /// The best points that are not one another's neighbours.
    fn starts(&self, ranked: Vec<Trial>) -> Vec<Vec<f64>> {
        let is_near = |a: &[f64], b: &[f64]| {
            let reach = |at: usize| {
                self.axes
                    .iter()
                    .find(|axis| axis.at == at)
                    .map_or(0.0, |axis| (axis.high - axis.low) / 8.0)
            };
            (0..a.len()).all(|at| (a[at] - b[at]).abs() <= reach(at) || a[at].is_nan())
        };
        let mut starts: Vec<Vec<f64>> = Vec::new();
        for (_, point) in ranked {
            if starts.len() < STARTS && !starts.iter().any(|start| is_near(start, &point)) {
                starts.push(point);
            }
        }
        starts
    }

    /// The two sides of each comparison that a condition demands near `point`.
    fn constraints(&self, condition: &Condition<'a>, point: &[f64]) -> Function<'a> {
        let snapshot = Snapshot::new(self.problem.case_at(&condition.case, point), None);
        let graph = &condition.case.plan.graph;
        let rule = condition.plan();
        let dependencies: Vec<NodeId> = snapshot.dependencies(rule.outcome).collect();
        let guards = dependencies
            .iter()
            .filter(|&&node| matches!(graph[node].op, Op::Guard(_)))
            .map(|&node| graph[node].args[0]);
        let roots: Vec<NodeId> = guards
            .chain(dependencies.contains(&rule.holds).then_some(rule.holds))
            .collect();
        Function::new(
            &condition.case,
            &required_comparisons(graph, &roots),
            &self.problem.slots,
        )
    }

    /// The best passing point that the optimiser meets on its way from `start`. The optimiser sees
    /// each coordinate as a share of its range.
    fn descend(&self, start: &[f64]) -> Option<Trial> {
        let point = |shares: &[f64]| {
            let mut point = start.to_vec();
            for (axis, &share) in self.axes.iter().zip(shares) {
                point[axis.at] = axis.at_share(share);
            }
            point
        };
        let conditions = self.problem.conditions.iter();
        let constraints: Vec<_> = conditions.map(|it| self.constraints(it, start)).collect();
        let at_start = constraint_margins(&constraints, start);
        let measured: Vec<usize> = (0..at_start.len())
            .filter(|&at| !at_start[at].is_nan())
            .collect();
        let margins = |shares: &[f64]| {
            let all = constraint_margins(&constraints, &point(shares));
            // Outside its range of validity a value is NaN. That range's own margin holds it back.
            let margin = |&at: &usize| if all[at].is_nan() { 0.0 } else { all[at] };
            measured.iter().map(margin).collect()
        };

        let function = self.function();
        let sign = if self.objective.maximise { -1.0 } else { 1.0 };
        let size = function.column(&[start])[0].abs();
        let scale = if size.is_normal() { size } else { 1.0 };
        let visited = RefCell::new(Vec::new());
        let cost = |shares: &[f64]| {
            visited.borrow_mut().push(point(shares));
            let cost = sign * function.column(&[point(shares)])[0] / scale;
            if cost.is_finite() { cost } else { 2.0 }
        };

        let share = |axis: &RangeVariable| (start[axis.at] - axis.low) / (axis.high - axis.low);
        let shares: Vec<f64> = self.axes.iter().map(share).collect();
        let end = minimise(&shares, cost, measured.len(), margins);
        // The end may lie just outside the passing region, so the way back is tried as well.
        let mut visited = visited.take();
        for step in 0..40 {
            let back = |(end, start): (&f64, &f64)| end + (start - end) * 0.5_f64.powi(step);
            let between: Vec<f64> = end.iter().zip(&shares).map(back).collect();
            visited.push(point(&between));
        }
        cheapest(self.passing(visited))
    }

    /// Moves along each axis in turn to the best point of its passing ranges.
    fn polish(&self, mut best: Trial) -> Trial {
        let is_cheap = self.problem.is_plain() && !self.function().is_simulated();
        let rounds = if is_cheap { 3 } else { 1 };
        let steps = if is_cheap { 64 } else { 2 };
        for axis in self.axes.iter().cycle().take(rounds * self.axes.len()) {
            let slice = Slice {
                problem: self.coarse,
                through: &best.1,
                axis: axis.at,
            };
            let across = |(low, high): (f64, f64)| {
                (0..steps)
                    .map(move |step| low + (high - low) * f64::from(step) / f64::from(steps))
                    .chain([high])
            };
            let points = slice
                .ranges(axis.low, axis.high)
                .ranges
                .into_iter()
                .flat_map(across)
                .map(|x| slice.point(x));
            if let Some(better) =
                cheapest(self.passing(points.collect())).filter(|trial| trial.0 < best.0)
            {
                best = better;
            }
        }
        best
    }

    /// A coordinate with few digits, at which the point still passes.
    fn round_inwards(&self, point: &[f64], axis: &RangeVariable, digits: usize) -> f64 {
        let slice = Slice {
            problem: self.coarse,
            through: point,
            axis: axis.at,
        };
        let x = point[axis.at];

        let tidied = [axis.low, axis.high]
            .into_iter()
            .filter_map(|other| slice.round_inwards(x, other, &axis.unit, digits));
        let spelled = |x: &f64| {
            let count = axis.unit.count(*x);
            let exact = count.abs().to_string();
            exact.len().min(format_number(count, 13).len())
        };
        tidied
            .filter(|x| (axis.low..=axis.high).contains(x))
            .min_by_key(spelled)
            .unwrap_or(x)
    }

    fn binding(&self, point: &[f64]) -> Vec<Condition<'a>> {
        let nudge = if self.problem.is_simulated() {
            50.0 * NUDGE
        } else {
            NUDGE
        };
        let nudged = |axis: &RangeVariable| {
            [-nudge, nudge].map(|share| {
                let mut point = point.to_vec();
                point[axis.at] =
                    (point[axis.at] + share * (axis.high - axis.low)).clamp(axis.low, axis.high);
                point
            })
        };
        let near: Vec<Vec<f64>> = self.axes.iter().flat_map(nudged).collect();
        let objects = |condition: &Condition<'a>| {
            self.coarse
                .verdicts(condition, &near)
                .into_iter()
                .any(|it| !condition.accepts(it))
        };
        self.problem.only(objects).conditions
    }
}

/// The margin of each comparison at one point.
fn constraint_margins(constraints: &[Function<'_>], point: &[f64]) -> Vec<f64> {
    let sides_of = |function: &Function<'_>| function.columns(&[point], |_| f64::NAN);
    let sides: Vec<f64> = constraints.iter().flat_map(sides_of).flatten().collect();
    sides
        .chunks(2)
        .map(|pair| margin(pair[0], pair[1]))
        .collect()
}

/// Runs COBYLA in the unit cube, keeping each of `count` margins at or above zero.
fn minimise(
    start: &[f64],
    cost: impl Fn(&[f64]) -> f64,
    count: usize,
    margins: impl Fn(&[f64]) -> Vec<f64>,
) -> Vec<f64> {
    // COBYLA asks for one margin at a time, so those of the latest point are kept.
    let latest = RefCell::new((Vec::new(), Vec::new()));
    let margin = |at: usize, point: &[f64]| {
        let (known_at, known) = &mut *latest.borrow_mut();
        if known_at != point {
            *known_at = point.to_vec();
            *known = margins(point);
        }
        known[at]
    };
    let constraints: Vec<_> = (0..count)
        .map(|at| move |point: &[f64], (): &mut ()| margin(at, point))
        .collect();
    let stop = StopTols {
        xtol_abs: vec![1e-10; start.len()],
        ..StopTols::default()
    };
    let (Ok((_, end, _)) | Err((_, end, _))) = cobyla::minimize(
        |point: &[f64], (): &mut ()| cost(point),
        start,
        &vec![(0.0, 1.0); start.len()],
        &constraints,
        (),
        limits::SOLVER_STEPS,
        RhoBeg::All(0.05),
        Some(stop),
    );
    end
}
