//! The verdicts of the features that share a plan, a block of rows at a time.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::ops::Range;
use std::sync::LazyLock;

use rayon::prelude::*;

use super::Verdict;
use super::prepared_plan::PreparedPlan;
use crate::base::math::{Interval, vectorised};
use crate::base::stack::deeper;
use crate::engine::drawing::Features;
use crate::engine::eval::{BLOCK, Leaf, LeafId, Machine, NodeId, Op, Program, Results, Supply};
use crate::language::compile::{KindId, Library};

/// The rows that one thread takes at a time.
const STRIDE: usize = 8 * GATHERED;

/// The rows whose inputs are fetched through their references together.
const GATHERED: usize = 24 * STEP;

/// The rows that are run together.
const STEP: usize = 192;

/// From this many rows on, it pays to build programs without the inputs that no row gives.
const WORTH_FOLDING: usize = BLOCK;

/// Features that share a plan.
pub(super) struct Batch<'a> {
    pub(super) library: &'a Library,
    pub(super) features: &'a Features,
    pub(super) kind: KindId,
    pub(super) plan: &'a PreparedPlan,
    /// For each of its rows, that of its kind. None if they are the same.
    pub(super) members: Option<&'a [usize]>,
}

impl<'a> Batch<'a> {
    pub(super) fn run(&self, rows: Range<usize>, verdicts: &mut [Vec<Verdict>]) {
        if verdicts.is_empty() {
            return;
        }
        let lengthen = |column| extended(column, rows.len());
        let verdicts: Vec<&mut [Verdict]> = verdicts.iter_mut().map(lengthen).collect();
        if self.plan.has_searches && self.plan.outcomes(self.library).has_searches() {
            return in_parallel(rows, STEP, verdicts, |rows, part| self.prove(rows, part));
        }
        if rows.len() < WORTH_FOLDING {
            let outcomes = self.plan.outcomes(self.library);
            return self.decide(rows, outcomes, || self.plan.missing(self.library), verdicts);
        }
        let fold = |outputs: Vec<NodeId>| {
            Program::new(self.library, &self.plan.graph, &outputs, &|node| {
                self.supply(node)
            })
        };
        let outcomes = fold(self.plan.outcome_nodes());
        let is_missing = LazyLock::new(|| fold(self.plan.is_missing_nodes()));
        in_parallel(rows, STRIDE, verdicts, |rows, part| {
            self.decide(rows, &outcomes, || &*is_missing, part);
        });
    }

    /// Decides `rows` by interval arithmetic, which can say that the proof of a
    /// search stayed open.
    fn prove(&self, rows: Range<usize>, verdicts: Vec<&mut [Verdict]>) {
        let outcomes = self.enclose(self.plan.outcomes(self.library), &rows);
        let is_missing = LazyCell::new(|| self.enclose(self.plan.missing(self.library), &rows));
        for (rule, verdicts) in verdicts.into_iter().enumerate() {
            for (row, outcome) in outcomes[rule].iter().enumerate() {
                verdicts[row] = match outcome.as_point() {
                    Some(outcome) => Verdict::of(outcome, || is_missing[rule][row].low),
                    None => Verdict::Inconclusive,
                };
            }
        }
    }

    /// A column of intervals for each of a program's outputs.
    fn enclose(&self, program: &Program, rows: &Range<usize>) -> Vec<Vec<Interval>> {
        let exactly = |column: Cow<'_, [f64]>| column.iter().map(|&x| Interval::point(x)).collect();
        let inputs: Vec<Vec<Interval>> = self.inputs(program, rows).map(exactly).collect();
        let mut machine = Machine::new(self.library, program, rows.len());
        let results = machine.run(&inputs, rows.len());
        (0..program.output_count())
            .map(|at| results.column(at).into_owned())
            .collect()
    }

    /// For each of a few rows, the values of a program's outputs.
    pub(super) fn outputs(&self, program: &Program, rows: &Range<usize>) -> Vec<Vec<f64>> {
        let inputs: Vec<Cow<'_, [f64]>> = self.inputs(program, rows).collect();
        let mut machine = Machine::new(self.library, program, rows.len());
        let results = machine.run(&inputs, rows.len());
        let outputs = 0..program.output_count();
        let columns: Vec<Cow<'_, [f64]>> = outputs.map(|it| results.column(it)).collect();
        let of_row = |row| columns.iter().map(|column| column[row]).collect();
        (0..rows.len()).map(of_row).collect()
    }

    /// A column for each of a program's inputs. A statistic has no value.
    fn inputs(
        &self,
        program: &Program,
        rows: &Range<usize>,
    ) -> impl Iterator<Item = Cow<'a, [f64]>> {
        program
            .inputs
            .iter()
            .map(|&node| match self.plan.graph[node].op {
                Op::Input(leaf) => self.column(leaf, rows),
                _ => vec![f64::NAN; rows.len()].into(),
            })
    }

    /// Leaves out the inputs that no feature gives.
    fn supply(&self, node: NodeId) -> Supply {
        let Op::Input(mut leaf) = self.plan.graph[node].op else {
            return Supply::AsUsual;
        };
        loop {
            match self.plan.leaves[leaf].via {
                _ if self.stored(leaf).is_empty()
                    && !self.library.implicit.contains(self.plan.leaves[leaf].input) =>
                {
                    return Supply::Known(f64::NAN);
                }
                Some(via) => leaf = via,
                None => return Supply::AsUsual,
            }
        }
    }

    /// Decides `rows`. One program gives each rule's outcome. The other says whether
    /// each rule is missing an input, and is made only if one is undecided.
    fn decide<'p>(
        &self,
        rows: Range<usize>,
        outcomes: &Program,
        is_missing: impl Fn() -> &'p Program,
        mut verdicts: Vec<&mut [Verdict]>,
    ) {
        let mut outcomes = self.machine(outcomes, &rows);
        let mut missing = None;
        for start in rows.clone().step_by(GATHERED) {
            let offset = start - rows.start;
            let rows = start..rows.end.min(start + GATHERED);
            self.sweep(&mut outcomes, &rows, |results, done| {
                for (rule, verdicts) in verdicts.iter_mut().enumerate() {
                    fill(&mut verdicts[offset + done..], &results.column(rule));
                }
            });
            let is_decided = |column: &&mut [Verdict]| {
                Verdict::OutOfRange.count_in(&column[offset..][..rows.len()]) == 0
            };
            if verdicts.iter().all(is_decided) {
                continue;
            }
            let missing = missing.get_or_insert_with(|| self.machine(is_missing(), &rows));
            self.sweep(missing, &rows, |results, done| {
                for (rule, verdicts) in verdicts.iter_mut().enumerate() {
                    mark_missing(&mut verdicts[offset + done..], &results.column(rule));
                }
            });
        }
    }

    fn machine<'p>(&'p self, program: &'p Program, rows: &Range<usize>) -> Machine<'p, f64> {
        Machine::new(self.library, program, rows.len().min(STEP)).streaming()
    }

    /// Runs a machine over `rows`, a step at a time. `each` gets a step's results and its offset.
    fn sweep(
        &self,
        machine: &mut Machine<'_, f64>,
        rows: &Range<usize>,
        mut each: impl FnMut(Results<'_, f64, &[f64]>, usize),
    ) {
        let columns: Vec<Cow<'_, [f64]>> = self.inputs(machine.program(), rows).collect();
        let mut inputs: Vec<&[f64]> = Vec::with_capacity(columns.len());
        for done in (0..rows.len()).step_by(STEP) {
            let count = STEP.min(rows.len() - done);
            inputs.clear();
            inputs.extend(columns.iter().map(|column| &column[done..][..count]));
            each(machine.run(&inputs, count), done);
        }
    }

    fn stored(&self, leaf: LeafId) -> &'a [f64] {
        let input = self.plan.leaves[leaf].input;
        self.features
            .column(self.library.defs[input].kind.unwrap_or(self.kind), input)
    }

    /// A leaf's values for some rows. A feature's own input is not copied.
    fn column(&self, leaf: LeafId, rows: &Range<usize>) -> Cow<'a, [f64]> {
        let Leaf {
            via, input, item, ..
        } = self.plan.leaves[leaf];
        let implicit = self.features.implicit(input);
        let stored = self.stored(leaf);
        let at = |row: usize| stored.get(row).copied().unwrap_or(implicit.at(row));
        let mut values: Cow<'_, [f64]> = match via {
            None if let Some(members) = self.members => {
                members[rows.clone()].iter().map(|&row| at(row)).collect()
            }
            None => stored
                .get(rows.clone())
                .map_or_else(|| rows.clone().map(at).collect(), Cow::Borrowed),
            Some(via) => {
                let targets = deeper(|| self.column(via, rows));
                targets
                    .iter()
                    .map(|&row| if row.is_nan() { row } else { at(row as usize) })
                    .collect()
            }
        };
        if let Some(item) = item {
            for value in values.to_mut() {
                *value = self
                    .features
                    .list(*value)
                    .and_then(|list| list.get(item).copied())
                    .unwrap_or(f64::NAN);
            }
        }
        values
    }
}

/// Adds places for so many verdicts to a column, and gives them.
fn extended(column: &mut Vec<Verdict>, rows: usize) -> &mut [Verdict] {
    let start = column.len();
    column.resize(start + rows, Verdict::Inconclusive);
    &mut column[start..]
}

/// Has `decide` fill in the verdicts of `rows`, so many rows to a thread at a time.
fn in_parallel<'v>(
    rows: Range<usize>,
    stride: usize,
    verdicts: Vec<&'v mut [Verdict]>,
    decide: impl Fn(Range<usize>, Vec<&'v mut [Verdict]>) + Sync,
) {
    let mut columns: Vec<_> = verdicts
        .into_iter()
        .map(|it| it.chunks_mut(stride))
        .collect();
    let part = |start: usize| {
        let verdicts = columns.iter_mut().filter_map(Iterator::next).collect();
        (start..rows.end.min(start + stride), verdicts)
    };
    let parts: Vec<_> = rows.clone().step_by(stride).map(part).collect();
    parts
        .into_par_iter()
        .for_each(|(rows, verdicts)| decide(rows, verdicts));
}

vectorised! {
    /// Writes the verdicts of some outcomes. All that are undecided come out as `out_of_range`.
    fn fill(verdicts: &mut [Verdict], outcomes: &[f64]) {
        for (verdict, &outcome) in verdicts.iter_mut().zip(outcomes) {
            *verdict = Verdict::of(outcome, || 0.0);
        }
    }
}

/// Tells `missing` from `out_of_range` among the undecided verdicts.
fn mark_missing(verdicts: &mut [Verdict], is_missing: &[f64]) {
    for (verdict, &is_missing) in verdicts.iter_mut().zip(is_missing) {
        if verdict.is_undecided() {
            *verdict = Verdict::of(f64::NAN, || is_missing);
        }
    }
}
