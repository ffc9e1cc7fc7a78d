//! The best passing point.
//!
//! A grid finds where to start, COBYLA moves from the best starts along the rules' own comparisons,
//! and a search along each axis then settles the point exactly on the edges that bind it.

use std::cell::RefCell;

use cobyla::{RhoBeg, StopTols};

use super::passing::Line;
use super::solve::{Axis, Found, grid, shortfalls};
use super::{Condition, Problem};
use crate::base::limits;
use crate::base::units::format_number;
use crate::engine::analysis::function::Function;
use crate::engine::analysis::margin::{demands, margin};
use crate::engine::analysis::simulation::simulate;
use crate::engine::analysis::{Case, Snapshot};
use crate::engine::eval::{NodeId, Op};

/// The grid points that a local search starts from.
const STARTS: usize = 12;

/// A rule binds if it objects to a step of this share of a range.
const NUDGE: f64 = 1e-3;

/// A formula to make as large or as small as possible.
pub(crate) struct Objective<'a> {
    pub(crate) case: Case<'a>,
    pub(crate) node: NodeId,
    pub(crate) maximise: bool,
}

pub(super) struct Optimiser<'p, 'a> {
    pub(super) problem: &'p Problem<'a>,
    pub(super) scouting: &'p Problem<'a>,
    pub(super) objective: &'p Objective<'a>,
    pub(super) axes: &'p [Axis],
}

/// A point with its cost, which is the objective or its negative.
type Trial = (f64, Vec<f64>);

fn cheapest(trials: impl IntoIterator<Item = Trial>) -> Option<Trial> {
    trials.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
}

impl<'a> Optimiser<'_, 'a> {
    pub(super) fn best(&self, bases: &[Vec<f64>], digits: usize) -> Option<Found<'a>> {
        let points = grid(self.scouting, bases, self.axes);
        let passing = self.passing(points.clone());
        let mut ranked: Vec<Trial> = match passing.is_empty() {
            true => shortfalls(self.scouting, &points)
                .into_iter()
                .map(|(margin, _)| -margin)
                .zip(points)
                .collect(),
            false => passing.clone(),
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
            point[axis.at] = self.tidy(&point, axis, digits);
        }
        let cost = self.passing(vec![point.clone()]).pop()?.0;
        Some(Found::Best {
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
        let (
            function,
            Objective {
                case,
                node,
                maximise,
            },
        ) = (self.function(), self.objective);
        let simulated = |point: &Vec<f64>| {
            let case = self.problem.case_at(case, point);
            let simulation = simulate(&case, &[], &self.problem.settings);
            Snapshot::new(case, Some(&simulation)).value(*node)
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
        let mut passes = self.scouting.passes(&points).into_iter();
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
        let (graph, rule) = (&condition.case.plan.graph, condition.plan());
        let trail: Vec<NodeId> = snapshot.trail(rule.outcome).collect();
        let guards = trail
            .iter()
            .filter(|&&node| matches!(graph[node].op, Op::Guard(_)))
            .map(|&node| graph[node].args[0]);
        let roots: Vec<NodeId> = guards
            .chain(trail.contains(&rule.holds).then_some(rule.holds))
            .collect();
        Function::new(
            &condition.case,
            &demands(graph, &roots),
            &self.problem.slots,
        )
    }

    /// The best passing point that the optimiser meets on its way from `start`.
    fn descend(&self, start: &[f64]) -> Option<Trial> {
        let point = |shares: &[f64]| {
            let mut point = start.to_vec();
            self.axes
                .iter()
                .zip(shares)
                .for_each(|(axis, &share)| point[axis.at] = axis.at_share(share));
            point
        };
        let constraints: Vec<Function<'_>> = self
            .problem
            .conditions
            .iter()
            .map(|it| self.constraints(it, start))
            .collect();
        let margins = |point: &[f64]| -> Vec<f64> {
            let sides: Vec<Vec<f64>> = constraints
                .iter()
                .flat_map(|function| function.columns(&[point], |_| f64::NAN))
                .collect();
            sides
                .chunks(2)
                .map(|pair| margin(pair[0][0], pair[1][0]))
                .collect()
        };
        let (function, sign) = (
            self.function(),
            if self.objective.maximise { -1.0 } else { 1.0 },
        );
        let at_start = margins(start);
        let scale = Some(function.column(&[start])[0].abs())
            .filter(|scale| scale.is_normal())
            .unwrap_or(1.0);
        let (visited, latest) = (
            RefCell::new(Vec::new()),
            RefCell::new((Vec::new(), Vec::new())),
        );
        let cost = |shares: &[f64], (): &mut ()| {
            visited.borrow_mut().push(point(shares));
            Some(sign * function.column(&[point(shares)])[0] / scale)
                .filter(|cost| cost.is_finite())
                .unwrap_or(2.0)
        };
        let constraint = |at: usize| {
            let (latest, margins, point) = (&latest, &margins, &point);
            move |shares: &[f64], (): &mut ()| {
                let (known_at, known) = &mut *latest.borrow_mut();
                if known_at != shares {
                    (*known_at, *known) = (shares.to_vec(), margins(&point(shares)));
                }
                // A value that has left its range of validity is held back by that range's own margin.
                if known[at].is_nan() { 0.0 } else { known[at] }
            }
        };
        let measured: Vec<_> = (0..at_start.len())
            .filter(|&at| !at_start[at].is_nan())
            .map(constraint)
            .collect();
        let shares: Vec<f64> = self
            .axes
            .iter()
            .map(|axis| (start[axis.at] - axis.low) / (axis.high - axis.low))
            .collect();
        let stop = StopTols {
            xtol_abs: vec![1e-10; shares.len()],
            ..StopTols::default()
        };
        let bounds = vec![(0.0, 1.0); shares.len()];
        let (Ok((_, end, _)) | Err((_, end, _))) = cobyla::minimize(
            cost,
            &shares,
            &bounds,
            &measured,
            (),
            limits::SOLVER_STEPS,
            RhoBeg::All(0.05),
            Some(stop),
        );
        let mut visited = visited.take();
        // Its end may lie a hair outside, so the way back to the start is tried as well.
        let back = |step: i32| {
            point(
                &end.iter()
                    .zip(&shares)
                    .map(|(end, start)| end + (start - end) * 0.5_f64.powi(step))
                    .collect::<Vec<_>>(),
            )
        };
        visited.extend((0..40).map(back));
        cheapest(self.passing(visited))
    }

    /// Moves along each axis in turn to the best point of its passing ranges.
    fn polish(&self, mut best: Trial) -> Trial {
        let (rounds, steps) = if self.problem.is_plain() && !self.function().is_simulated() {
            (3, 64)
        } else {
            (1, 2)
        };
        for axis in self.axes.iter().cycle().take(rounds * self.axes.len()) {
            let line = Line {
                problem: self.scouting,
                through: &best.1,
                axis: axis.at,
            };
            let across = |(low, high): (f64, f64)| {
                (0..steps)
                    .map(move |step| low + (high - low) * f64::from(step) / f64::from(steps))
                    .chain([high])
            };
            let points = line
                .ranges(axis.low, axis.high)
                .ranges
                .into_iter()
                .flat_map(across)
                .map(|x| line.point(x));
            if let Some(better) =
                cheapest(self.passing(points.collect())).filter(|trial| trial.0 < best.0)
            {
                best = better;
            }
        }
        best
    }

    /// A coordinate with few digits, at which the point still passes.
    fn tidy(&self, point: &[f64], axis: &Axis, digits: usize) -> f64 {
        let (line, x) = (
            Line {
                problem: self.scouting,
                through: point,
                axis: axis.at,
            },
            point[axis.at],
        );
        let digits = if self.problem.is_simulated() {
            3
        } else {
            digits
        };
        let tidied = [axis.low, axis.high]
            .into_iter()
            .filter_map(|other| line.tidy(x, other, &axis.unit, digits));
        let spelled = |x: &f64| {
            axis.unit
                .count(*x)
                .abs()
                .to_string()
                .len()
                .min(format_number(axis.unit.count(*x), 13).len())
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
        let nudged = |axis: &Axis| {
            [-nudge, nudge].map(|share| {
                let mut point = point.to_vec();
                point[axis.at] =
                    (point[axis.at] + share * (axis.high - axis.low)).clamp(axis.low, axis.high);
                point
            })
        };
        let near: Vec<Vec<f64>> = self.axes.iter().flat_map(nudged).collect();
        let objects = |condition: &Condition<'a>| {
            self.scouting
                .verdicts(condition, &near)
                .into_iter()
                .any(|it| !condition.accepts(it))
        };
        self.problem.only(objects).conditions
    }
}
