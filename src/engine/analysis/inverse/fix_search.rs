//! The search for the passing value that is nearest to the present one.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::slice::Slice;
use super::{Condition, Problem};
use crate::base::source::Severity;
use crate::engine::drawing::Slot;
use crate::language::compile::RuleId;

/// The significant digits of a value that is on no series, unless it takes more to pass.
const DIGITS: usize = 3;

/// How far from the present value a fix is looked for, in turn, as multiples of that value.
const REACHES: [f64; 4] = [1.0, 16.0, 1e3, 1e6];

#[derive(Debug, Clone)]
pub(crate) enum FixProposal {
    Change {
        slot: Slot,
        value: f64,
        /// The input's value now.
        present: f64,
        permission: Permission,
        /// The rule that sets the value, where several bound it.
        governed_by: Option<RuleId>,
        /// The warnings that the value does not satisfy.
        unmet_warnings: Vec<RuleId>,
    },
    /// The rule could pass, but not together with these, of which it is the first.
    Conflict(Slot, Vec<RuleId>),
}

/// Whether a value that passes may be written on the drawing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Permission {
    Granted,
    /// The input is a load, a measurement or a requirement, which no designer chooses.
    NotChosen,
    /// The value contradicts this other limit of its own callout.
    Contradicts(f64),
}

pub(super) struct FixSearch {
    pub(super) slot: Slot,
    pub(super) present: f64,
    pub(super) choices: Option<Vec<f64>>,
    pub(super) is_chosen: bool,
    pub(super) rule: RuleId,
}

/// The passing value that a search found.
#[derive(Clone, Copy)]
struct Nearest {
    value: f64,
    /// A value a little nearer to the present one. The rule that fails there sets `value`.
    just_short: f64,
}

fn is_smaller(problem: &Problem<'_>, than: &Problem<'_>) -> bool {
    problem.conditions.len() < than.conditions.len()
}

/// The position of the first value that passes.
fn first_passing(problem: &Problem<'_>, values: &[f64]) -> Option<usize> {
    if problem.is_plain() {
        let (points, _) = values.as_chunks::<1>();
        return problem.passes(points).into_iter().position(|passes| passes);
    }
    let coarse = problem.coarse();
    let passes =
        |&x: &f64| coarse.passes_at(&[x]) && (!problem.is_simulated() || problem.passes_at(&[x]));
    values.iter().position(passes)
}

fn violated_rules(problem: &Problem<'_>, value: f64) -> IndexSet<RuleId, FxBuildHasher> {
    problem
        .violated(&[value])
        .map(|it| it.plan().rule)
        .collect()
}

/// The first error that a value violates, or else the first warning.
fn gravest_violated(problem: &Problem<'_>, value: f64) -> Option<RuleId> {
    let mut conditions = Vec::from_iter(&problem.conditions);
    conditions.sort_by_key(|it| it.rule().severity());
    let mut violated = conditions
        .into_iter()
        .filter(|it| problem.violates(it, &[value]));
    violated.next().map(|it| it.plan().rule)
}

impl FixSearch {
    /// Warnings give way to errors where the two cannot both be met.
    pub(super) fn run(&self, all: &Problem<'_>) -> Option<FixProposal> {
        let is_own = |it: &Condition<'_>| it.must_apply && it.plan().rule == self.rule;
        let own = all.only(is_own);
        if let Some(nearest) = self.nearest(all) {
            return Some(self.change(nearest, &own, all, all));
        }
        let errors = all.only(|it| is_own(it) || it.rule().severity() == Severity::Error);
        if is_smaller(&errors, all)
            && let Some(nearest) = self.nearest(&errors)
        {
            return Some(self.change(nearest, &own, &errors, all));
        }
        if !is_smaller(&own, &errors) {
            return None;
        }
        let mut rules = vec![self.rule];
        rules.extend(violated_rules(&errors, self.nearest(&own)?.value));
        Some(FixProposal::Conflict(self.slot, rules))
    }

    /// Describes a value that passes `met`. That problem contains `own`, and is a part of `all`.
    fn change(
        &self,
        nearest: Nearest,
        own: &Problem<'_>,
        met: &Problem<'_>,
        all: &Problem<'_>,
    ) -> FixProposal {
        let failing = met.conditions.iter().filter(|it| it.must_apply);
        let failing: IndexSet<RuleId, FxBuildHasher> = failing.map(|it| it.plan().rule).collect();
        let mut governed_by = None;
        if is_smaller(own, met) {
            governed_by = gravest_violated(&met.coarse(), nearest.just_short)
                .filter(|&rule| rule != self.rule || failing.len() > 1);
        }
        let mut unmet_warnings = Vec::new();
        if is_smaller(met, all) {
            unmet_warnings.extend(violated_rules(all, nearest.value));
        }
        FixProposal::Change {
            slot: self.slot,
            value: nearest.value,
            present: self.present,
            permission: self.permission(all, nearest.value),
            governed_by,
            unmet_warnings,
        }
    }

    fn permission(&self, problem: &Problem<'_>, value: f64) -> Permission {
        let contradicted = |it: &Condition<'_>| {
            it.case
                .drawing
                .contradicted_limit(problem.library, self.slot, value)
        };
        match problem.conditions.first().and_then(contradicted) {
            Some(limit) => Permission::Contradicts(limit),
            None if self.is_chosen => Permission::Granted,
            None => Permission::NotChosen,
        }
    }

    /// The passing value that is nearest to the present one.
    fn nearest(&self, problem: &Problem<'_>) -> Option<Nearest> {
        let case = &problem.conditions.first()?.case;
        if let Some(choices) = &self.choices {
            return self.nearest_choice(problem, choices.clone());
        }
        let unit = case
            .drawing
            .features
            .unit(case.library, self.slot, self.present);
        let (edge, other) = self.nearest_edge(&problem.coarse())?;
        let slice = Slice {
            problem,
            through: &[edge],
            axis: 0,
        };
        let blur = if problem.is_simulated() { 0.2 } else { 1e-4 };
        Some(Nearest {
            value: slice.round_inwards(edge, other, &unit, DIGITS)?,
            just_short: edge + (self.present - edge) * blur,
        })
    }

    fn nearest_choice(&self, problem: &Problem<'_>, mut choices: Vec<f64>) -> Option<Nearest> {
        let ty = problem.library.defs[self.slot.input].ty.element();
        let is_quantity = ty.measure().is_some();
        if is_quantity {
            // Numbers that are not negative are in the order of their bits.
            choices.sort_by_cached_key(|&it| self.distance(it).to_bits());
        }
        let at = first_passing(problem, &choices)?;
        let value = choices[at];
        let is_between = |x: &f64| is_quantity && (*x > self.present) == (value > self.present);
        let just_short = choices[..at].iter().copied().rfind(is_between);
        Some(Nearest {
            value,
            just_short: just_short.unwrap_or(self.present),
        })
    }

    /// A series rises by ratios, so nearness is by ratio too.
    fn distance(&self, x: f64) -> f64 {
        if x > 0.0 && self.present > 0.0 {
            (x / self.present).ln().abs()
        } else {
            (x - self.present).abs() + f64::from(self.present > 0.0) * 1e3
        }
    }

    /// The nearest end of a passing range, and that range's other end. A positive value stays so.
    fn nearest_edge(&self, problem: &Problem<'_>) -> Option<(f64, f64)> {
        let x = self.present;
        let slice = Slice {
            problem,
            through: &[self.present],
            axis: 0,
        };
        let scale = if x == 0.0 { 1e-3 } else { x.abs() };
        let floor = if x > 0.0 { x * 1e-9 } else { f64::NEG_INFINITY };
        let reaches = if problem.is_simulated() {
            &REACHES[..1]
        } else {
            &REACHES[..]
        };
        reaches.iter().find_map(|reach| {
            let ranges = slice
                .ranges((x - reach * scale).max(floor), x + reach * scale)
                .ranges;
            let edges = ranges
                .into_iter()
                .map(|(low, high)| if high < x { (high, low) } else { (low, high) });
            edges
                .filter(|&(edge, _)| edge > 4.0 * floor)
                .min_by(|a, b| (a.0 - x).abs().total_cmp(&(b.0 - x).abs()))
        })
    }
}
