//! Some of a case's values as a function of some of its inputs.

use super::{Case, Verdict};
use crate::base::math::Interval;
use crate::engine::drawing::Slot;
use crate::engine::eval::{BLOCK, Domain, Machine, NodeId, Op, Program, Supply};
use crate::language::compile::Library;

/// A program in which everything but the variables is folded away.
pub(crate) struct Function<'a> {
    library: &'a Library,
    program: Program,
    outputs: usize,
    /// For each input of the program, the variable that it is. It is `None` for a statistic.
    variables: Vec<Option<usize>>,
}

impl<'a> Function<'a> {
    pub(crate) fn new(case: &Case<'a>, outputs: &[NodeId], variables: &[Slot]) -> Self {
        Self::supplied(case, outputs, variables, &|_| Supply::AsUsual)
    }

    /// `others` may stand in for nodes that are not inputs.
    pub(crate) fn supplied(
        case: &Case<'a>,
        outputs: &[NodeId],
        variables: &[Slot],
        others: &dyn Fn(NodeId) -> Supply,
    ) -> Self {
        let variable = |node| {
            variables
                .iter()
                .position(|&slot| Some(slot) == case.slot_read_by(node))
        };
        let supply = |node| match case.plan.graph[node].op {
            Op::Input(leaf) if variable(node).is_none() => Supply::Known(case.input(leaf)),
            _ => others(node),
        };
        let program = Program::new(case.library, &case.plan.graph, outputs, &supply);
        let variables = program.inputs.iter().map(|&node| variable(node)).collect();
        Self {
            library: case.library,
            program,
            outputs: outputs.len(),
            variables,
        }
    }

    pub(crate) fn uses(&self, variable: usize) -> bool {
        self.variables.contains(&Some(variable))
    }

    /// Whether it rests on a simulation.
    pub(crate) fn is_simulated(&self) -> bool {
        self.variables.contains(&None)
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
        let mut outputs = vec![Vec::with_capacity(rows.len()); self.outputs];
        for block in rows.chunks(BLOCK) {
            let column = |(variable, &node): (&Option<usize>, &NodeId)| match *variable {
                Some(variable) => block.iter().map(|row| row.as_ref()[variable]).collect(),
                None => vec![other(node); block.len()],
            };
            let inputs: Vec<Vec<D>> = self
                .variables
                .iter()
                .zip(&self.program.inputs)
                .map(column)
                .collect();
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
