//! Works out the data for the pictures that a rule asks for.

use super::Explainer;
use super::checker::FeatureChecker;
use super::model::{Axis, Bins, Plot};
use crate::base::units::{DIGITS, Unit};
use crate::engine::analysis::inverse::{Problem, SearchSpace, SolveResult, Variable, solve};
use crate::engine::analysis::simulation::Sampler;
use crate::engine::eval::{BLOCK, NodeId};
use crate::language::compile::{Formula, PlotShape};

/// The samples behind a histogram, and the dots in a scatter.
const HISTOGRAM_BLOCKS: usize = 16;
const SCATTER_BLOCKS: usize = 3;

/// One `plot` clause on one feature.
struct Plotter<'a> {
    checker: &'a FeatureChecker<'a>,
    explainer: Explainer<'a>,
    rule: usize,
    formulas: &'a [Formula],
    nodes: &'a [NodeId],
}

impl FeatureChecker<'_> {
    pub(super) fn plots(&self, explainer: Explainer<'_>, rule: usize) -> Vec<Plot> {
        let plan = &explainer.plan.rules[rule];
        let clauses = explainer.library.rules[plan.rule]
            .clauses
            .plots
            .iter()
            .zip(&plan.plots);
        clauses
            .filter_map(|(plot, nodes)| {
                Plotter {
                    checker: self,
                    explainer,
                    rule,
                    formulas: &plot.arguments,
                    nodes,
                }
                .plot(plot.shape)
            })
            .collect()
    }
}

impl Plotter<'_> {
    fn plot(&self, shape: PlotShape) -> Option<Plot> {
        let [x, y] = [0, 1].map(|at| self.unit(at));
        let x = x?;
        match shape {
            PlotShape::Band => Some(Plot::Band {
                ends: [self.named(0, &x)?, self.named(1, &x)?],
                axis: self.axis(0, Some(2), &x),
            }),
            PlotShape::Passing => self.passing(&x),
            PlotShape::Histogram => {
                let samples = self.samples(1, HISTOGRAM_BLOCKS);
                Some(Plot::Histogram {
                    bins: Bins::of(samples[0].iter().map(|&it| x.count(it)), 40)?,
                    axis: self.axis(0, Some(1), &x),
                })
            }
            PlotShape::Scatter => {
                let samples = self.samples(2, SCATTER_BLOCKS);
                let y = y?;
                let points = samples[0]
                    .iter()
                    .zip(&samples[1])
                    .map(|(&a, &b)| [x.count(a), y.count(b)]);
                let points = points
                    .filter(|point| point.iter().all(|it| it.is_finite()))
                    .collect();
                Some(Plot::Scatter {
                    x: self.axis(0, Some(2), &x),
                    y: self.axis(1, Some(4), &y),
                    points,
                })
            }
        }
    }

    fn value(&self, at: usize) -> f64 {
        self.nodes
            .get(at)
            .map_or(f64::NAN, |&node| self.explainer.snapshot.value(node))
    }

    fn unit(&self, at: usize) -> Option<Unit> {
        let term = &self.formulas.get(at)?.term;
        let size = (0..self.nodes.len())
            .map(|at| self.value(at).abs())
            .fold(0.0, f64::max);
        Some(
            term.unit(self.explainer.library)
                .cloned()
                .unwrap_or(Unit::customary(term.ty.measure()?, size)),
        )
    }

    fn name(&self, at: usize) -> String {
        self.explainer
            .symbols(&self.formulas[at], &self.formulas[at].term)
            .to_string()
    }

    fn named(&self, at: usize, unit: &Unit) -> Option<(String, f64)> {
        (!self.value(at).is_nan()).then(|| (self.name(at), unit.count(self.value(at))))
    }

    /// The axis of the argument `at`. Its two limits are the arguments from `limits` on.
    fn axis(&self, at: usize, limits: Option<usize>, unit: &Unit) -> Axis {
        Axis {
            name: self.name(at),
            unit: unit.symbol().into(),
            limits: [0, 1].map(|end| self.named(limits? + end, unit)),
        }
    }

    fn samples(&self, arguments: usize, blocks: usize) -> Vec<Vec<f64>> {
        let nodes = &self.nodes[..arguments];
        let mut samples = vec![Vec::with_capacity(blocks * BLOCK); arguments];
        Sampler::of_parts(
            &self.checker.snapshot.case,
            nodes,
            &self.checker.report.settings,
        )
        .extend(0..blocks, &mut samples);
        samples
    }

    fn passing(&self, unit: &Unit) -> Option<Plot> {
        let snapshot = self.explainer.snapshot;
        let report = self.checker.report;
        let slot = snapshot.own_slot(self.nodes[0])?;
        let low = self.value(1);
        let high = self.value(2);
        let variable = Variable {
            name: self.name(0),
            domain: SearchSpace::Range {
                slot,
                low,
                high,
                unit: unit.clone(),
            },
        };
        let sample = (low < high).then(|| variable.sample())?;
        let problem = Problem::new(
            &report.engine,
            &report.drawing,
            &[self.checker.feature],
            &sample,
            &report.settings,
        )
        .ok()?;
        let problem = problem.only(|condition| condition.at == self.rule);
        if problem.is_empty() {
            return None;
        }
        let ranges = match solve(&problem, &[variable], None, DIGITS).ok()?.found {
            SolveResult::Passing(mut passing) => passing.pop()?.1,
            _ => Vec::new(),
        };
        Some(Plot::Passing {
            axis: self.axis(0, None, unit),
            over: [low, high].map(|end| unit.count(end)),
            present: self.named(0, unit).map(|(_, present)| present),
            ranges: ranges
                .into_iter()
                .map(|(low, high)| (unit.count(low), unit.count(high)))
                .collect(),
        })
    }
}
