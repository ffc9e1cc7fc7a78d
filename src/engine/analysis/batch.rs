//! The verdicts of all the features of one kind, a block of rows at a time.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::Verdict;
use super::engine::{Engine, PreparedPlan};
use crate::base::limits;
use crate::base::math::Interval;
use crate::base::source::Diagnostic;
use crate::base::stack::deeper;
use crate::engine::drawing::{FeatureId, Features, too_many_pairs};
use crate::engine::eval::{BLOCK, Leaf, LeafId, Machine, NodeId, Op, Program, Results, Supply};
use crate::language::compile::{KindId, Library};

/// The rows that one thread takes at a time.
const STRIDE: usize = 32 * BLOCK;

/// The rows whose inputs are fetched through their references together.
const GATHERED: usize = 4 * BLOCK;

/// The rows that are run together. A large table's columns are not in the cache, and the processor
/// prefetches them only if each one is read again soon.
const STEP: usize = 128;

/// From this many rows on, it pays to build programs without the inputs that no row gives.
const WORTH_FOLDING: usize = BLOCK;

/// A column of verdicts for each rule of `kind` and then for each `unchecked` declaration, and
/// whether any feature needs a simulation.
///
/// A range stands at its middle and a statistic has no value, so features with either must be
/// decided again, one by one.
pub(crate) fn verdicts(
    engine: &Engine,
    features: &Features,
    kind: KindId,
    count: usize,
    budget: &mut Budget,
) -> Result<(Vec<Vec<Verdict>>, bool), Diagnostic> {
    let mut verdicts: Vec<_> = engine.library.kinds[kind]
        .rules
        .iter()
        .chain(&engine.library.kinds[kind].unchecked)
        .map(|_| Vec::with_capacity(count))
        .collect();
    let mut start = 0;
    let mut simulated = false;
    while start < count {
        let plan_of = |row| engine.plan(features, FeatureId::new(kind, row));
        let plan = plan_of(start)?;
        let place = || features.location(FeatureId::new(kind, start));
        budget.spend(&plan).map_err(|error| error.at(place()))?;
        if plan.unjoined_features.saturating_mul(count - start) > limits::LOOP_PAIRS {
            return Err(too_many_pairs(&engine.library, kind).at(place()));
        }
        let differs = |&row: &usize| !plan_of(row).is_ok_and(|other| Arc::ptr_eq(&other, &plan));
        let end = if serves_all(&engine.library, features, &plan) {
            count
        } else {
            (start + 1..count).find(differs).unwrap_or(count)
        };
        let batch = Batch {
            library: &engine.library,
            features,
            kind,
            plan: &plan,
        };
        batch.run(start..end, &mut verdicts);
        start = end;
        simulated |= !plan.statistics.is_empty();
    }
    Ok((verdicts, simulated))
}

/// Whether no list of a plan differs between the features of its kind: none has a column.
fn serves_all(library: &Library, features: &Features, plan: &PreparedPlan) -> bool {
    plan.lengths.iter().all(|&(leaf, _)| {
        let input = plan.leaves[leaf].input;
        library.defs[input]
            .kind
            .is_none_or(|kind| features.column(kind, input).is_empty())
    })
}

/// The plans that one drawing has needed so far. Each is within the limit, and so must their sum be.
#[derive(Default)]
pub(super) struct Budget {
    plans: Vec<Arc<PreparedPlan>>,
    operations: usize,
}

impl Budget {
    fn spend(&mut self, plan: &Arc<PreparedPlan>) -> Result<(), Diagnostic> {
        if self.plans.iter().any(|known| Arc::ptr_eq(known, plan)) {
            return Ok(());
        }
        self.plans.push(Arc::clone(plan));
        self.operations += plan.graph.len();
        let has_loops = self.plans.iter().any(|it| !it.feature_lists.is_empty());
        let limit = limits::EXPANSION
            + if has_loops {
                limits::LOOP_OPERATIONS
            } else {
                0
            };
        if self.plans.len() == 1 || self.operations <= limit {
            return Ok(());
        }
        let message = format!(
            "this drawing's kinds take more than {limit} operations together, once their \
             references and lists are written out"
        );
        Err(Diagnostic::error(message)
            .with_help("split the spec, or use shorter lists and chains of references"))
    }
}

/// Features that share a plan.
struct Batch<'a> {
    library: &'a Library,
    features: &'a Features,
    kind: KindId,
    plan: &'a PreparedPlan,
}

impl<'a> Batch<'a> {
    fn run(&self, rows: Range<usize>, verdicts: &mut [Vec<Verdict>]) {
        if verdicts.is_empty() {
            return;
        }
        if self.plan.has_searches && self.plan.outcomes(self.library).has_searches() {
            return in_parallel(rows, STEP, verdicts, |rows, part| self.prove(rows, part));
        }
        if rows.len() < WORTH_FOLDING {
            let program = self.plan.outcomes(self.library);
            return self.decide(rows, [program; 2], verdicts.len(), verdicts);
        }
        let fold = |outputs: Vec<NodeId>| {
            Program::new(self.library, &self.plan.graph, &outputs, &|node| {
                self.supply(node)
            })
        };
        let outcomes = fold(self.plan.outcome_nodes());
        let is_missing = fold(self.plan.is_missing_nodes());
        in_parallel(rows, STRIDE, verdicts, |rows, part| {
            self.decide(rows, [&outcomes, &is_missing], 0, part);
        });
    }

    /// Appends the verdicts of `rows` by interval arithmetic, which can say that the proof of a
    /// search stayed open.
    fn prove(&self, rows: Range<usize>, verdicts: &mut [Vec<Verdict>]) {
        let program = self.plan.outcomes(self.library);
        let exactly = |column: Cow<'_, [f64]>| column.iter().map(|&x| Interval::point(x)).collect();
        let inputs: Vec<Vec<Interval>> = self.inputs(program, &rows).map(exactly).collect();
        let mut machine = Machine::new(self.library, program, rows.len());
        let results = machine.run(&inputs, rows.len());
        let count = verdicts.len();
        for (rule, verdicts) in verdicts.iter_mut().enumerate() {
            verdicts.extend((0..rows.len()).map(|row| {
                Verdict::of_enclosure(results.get(rule, row), results.get(count + rule, row))
            }));
        }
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

    /// Appends the verdicts of `rows`. The first program gives each rule's outcome. The second says
    /// whether each rule is missing an input, in its outputs from `missing_from` on.
    fn decide(
        &self,
        rows: Range<usize>,
        programs: [&Program; 2],
        missing_from: usize,
        verdicts: &mut [Vec<Verdict>],
    ) {
        let machine = |program| Machine::<f64>::new(self.library, program, rows.len().min(STEP));
        let mut outcomes = machine(programs[0]);
        let mut missing = None;
        for start in rows.clone().step_by(GATHERED) {
            let rows = start..rows.end.min(start + GATHERED);
            let mut undecided = false;
            self.sweep(&mut outcomes, &rows, |results, _| {
                for (rule, verdicts) in verdicts.iter_mut().enumerate() {
                    undecided |= append(verdicts, &results.column(rule));
                }
            });
            if !undecided {
                continue;
            }
            let missing = missing.get_or_insert_with(|| machine(programs[1]));
            self.sweep(missing, &rows, |results, done| {
                for (rule, verdicts) in verdicts.iter_mut().enumerate() {
                    let from = verdicts.len() - rows.len() + done;
                    mark_missing(&mut verdicts[from..], &results.column(missing_from + rule));
                }
            });
        }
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
            inputs.clear();
            inputs.extend(columns.iter().map(|column| &column[done..]));
            each(machine.run(&inputs, STEP.min(rows.len() - done)), done);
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

/// Has `decide` append the verdicts of `rows`, so many rows to a thread at a time.
fn in_parallel(
    rows: Range<usize>,
    stride: usize,
    verdicts: &mut [Vec<Verdict>],
    decide: impl Fn(Range<usize>, &mut [Vec<Verdict>]) + Sync,
) {
    let rules = verdicts.len();
    let part = |start: usize| {
        let rows = start..rows.end.min(start + stride);
        let mut part: Vec<_> = (0..rules).map(|_| Vec::with_capacity(rows.len())).collect();
        decide(rows, &mut part);
        part
    };
    let starts = rows.clone().into_par_iter().step_by(stride);
    let parts: Vec<_> = starts.map(part).collect();
    for part in parts {
        for (all, more) in verdicts.iter_mut().zip(part) {
            all.extend(more);
        }
    }
}

/// Appends the verdicts of some outcomes, and says whether any is undecided.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn append(verdicts: &mut Vec<Verdict>, outcomes: &[f64]) -> bool {
    verdicts.extend(outcomes.iter().map(|&outcome| Verdict::of(outcome, || 0.0)));
    verdicts[verdicts.len() - outcomes.len()..]
        .iter()
        .fold(false, |any, &verdict| {
            any | (verdict == Verdict::OutOfRange)
        })
}

/// Tells `missing` from `out_of_range` among the undecided verdicts.
fn mark_missing(verdicts: &mut [Verdict], is_missing: &[f64]) {
    for (verdict, &is_missing) in verdicts.iter_mut().zip(is_missing) {
        if verdict.is_undecided() {
            *verdict = Verdict::of(f64::NAN, || is_missing);
        }
    }
}
