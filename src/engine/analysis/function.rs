//! Some of a case's values as a function of some of its inputs.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Case, Verdict};
use crate::base::math::Interval;
use crate::engine::drawing::Slot;
use crate::engine::eval::{BLOCK, Domain, Machine, NodeId, Op, Program, Supply};
use crate::language::compile::Library;

/// A program in which everything but the variables is known.
pub(crate) struct Function<'a> {
    library: &'a Library,
    program: Arc<Program>,
    /// One for each input of the program.
    inputs: SmallVec<[FunctionInput; 4]>,
}

#[derive(Clone, Copy, PartialEq)]
enum FunctionInput {
    /// The variable at this position.
    Variable(usize),
    Statistic,
    Known(f64),
}

impl<'a> Function<'a> {
    pub(crate) fn new(case: &Case<'a>, outputs: &[NodeId], variables: &[Slot]) -> Self {
        let supply = |node| match case.plan.graph[node].op {
            Op::Input(leaf) if case.variable_read_by(node, variables).is_none() => {
                Supply::Known(case.input(leaf))
            }
            _ => Supply::AsUsual,
        };
        let program = Program::new(case.library, &case.plan.graph, outputs, &supply);
        Self::of_program(case, Arc::new(program), variables, |_| f64::NAN)
    }

    /// `known` gives the inputs of the program that are neither variables nor statistics.
    pub(super) fn of_program(
        case: &Case<'a>,
        program: Arc<Program>,
        variables: &[Slot],
        known: impl Fn(NodeId) -> f64,
    ) -> Self {
        let input = |&node: &NodeId| match case.plan.graph[node].op {
            _ if let Some(at) = case.variable_read_by(node, variables) => {
                FunctionInput::Variable(at)
            }
            Op::Statistic { .. } | Op::Draw(_) | Op::Variable => FunctionInput::Statistic,
            _ => FunctionInput::Known(known(node)),
        };
        Self {
            library: case.library,
            inputs: program.inputs.iter().map(input).collect(),
            program,
        }
    }

    pub(crate) fn uses(&self, variable: usize) -> bool {
        self.inputs.contains(&FunctionInput::Variable(variable))
    }

    /// Whether it rests on a simulation.
    pub(crate) fn is_simulated(&self) -> bool {
        self.inputs.contains(&FunctionInput::Statistic)
    }

    /// Each output's column, given a value for each variable in each row. `other` gives the value
    /// of a statistic.
    pub(crate) fn columns<D: Domain>(
        &self,
        rows: &[impl AsRef<[D]>],
        other: impl Fn(NodeId) -> D,
    ) -> Vec<Vec<D>> {
        self.run(self.machine(rows.len()), rows, other)
    }

    fn machine<D: Domain>(&self, rows: usize) -> Machine<'_, D> {
        Machine::new(self.library, &self.program, rows.min(BLOCK))
    }

    fn run<D: Domain>(
        &self,
        mut machine: Machine<'_, D>,
        rows: &[impl AsRef<[D]>],
        other: impl Fn(NodeId) -> D,
    ) -> Vec<Vec<D>> {
        let mut outputs = vec![Vec::new(); self.program.output_count()];
        // One column after another.
        let mut values = Vec::with_capacity(self.inputs.len() * rows.len().min(BLOCK));
        for block in rows.chunks(BLOCK) {
            values.clear();
            for (&input, &node) in self.inputs.iter().zip(&self.program.inputs) {
                let end = values.len() + block.len();
                match input {
                    FunctionInput::Variable(at) => {
                        values.extend(block.iter().map(|row| row.as_ref()[at]));
                    }
                    FunctionInput::Statistic => values.resize(end, other(node)),
                    FunctionInput::Known(value) => values.resize(end, D::exactly(value)),
                }
            }
            let inputs: SmallVec<[&[D]; 16]> = values.chunks(block.len()).collect();
            let results = machine.run(&inputs, block.len());
            for (at, output) in outputs.iter_mut().enumerate() {
                output.extend_from_slice(&results.column(at));
            }
        }
        outputs
    }

    /// The column of a function that has one output.
    pub(crate) fn column<D: Domain>(&self, rows: &[impl AsRef<[D]>]) -> Vec<D> {
        self.columns(rows, |_| D::UNKNOWN).swap_remove(0)
    }

    /// Like [`Self::column`], but quicker, since searches are not proved.
    pub(crate) fn sampled_column(&self, rows: &[impl AsRef<[f64]>]) -> Vec<f64> {
        let machine = self.machine(rows.len()).sampling();
        self.run(machine, rows, |_| f64::NAN).swap_remove(0)
    }

    pub(super) fn has_searches(&self) -> bool {
        self.program.has_searches()
    }

    /// The verdict at each point, for a function whose output is a rule's outcome. It does not tell
    /// `missing` from `out_of_range`.
    pub(super) fn verdicts(&self, points: &[impl AsRef<[f64]>]) -> Vec<Verdict> {
        if !self.has_searches() {
            let outcomes = self.column(points).into_iter();
            return outcomes.map(|it| Verdict::of(it, || 0.0)).collect();
        }
        // Only an interval can say that a search's proof stayed open.
        let exactly = |point: &[f64]| point.iter().map(|&x| Interval::point(x)).collect();
        let points: Vec<Vec<Interval>> = points.iter().map(|it| exactly(it.as_ref())).collect();
        let outcomes = self.column(&points).into_iter();
        outcomes
            .map(|it| Verdict::of_enclosure(it, Interval::point(0.0)))
            .collect()
    }
}
