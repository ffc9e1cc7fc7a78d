//! The nearest value of one input at which a failed rule passes.

use std::cell::LazyCell;
use std::sync::{Mutex, OnceLock, PoisonError};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::fix_target::{FixTarget, fix_targets};
use super::slice::Slice;
use super::{Condition, Problem, Referrers};
use crate::base::source::Severity;
use crate::engine::analysis::{Case, Engine, Settings, Snapshot, Verdict, Verdicts};
use crate::engine::drawing::Slot;
use crate::engine::eval::{Lowered, RulePlan};
use crate::language::compile::{RuleId, Type};

/// The significant digits of a value that is on no series, unless it takes more to pass.
const DIGITS: usize = 3;

/// How far from the present value a fix is looked for, in turn, as multiples of that value.
const REACHES: [f64; 4] = [1.0, 16.0, 1e3, 1e6];

/// A proposal is remembered once this many features can reach its input.
const WIDELY_SHARED: usize = 4;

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

/// Finds the fixes of one drawing.
#[derive(Debug, Default)]
pub(crate) struct Fixer {
    referrers: OnceLock<Referrers>,
    known: Mutex<FxHashMap<(Slot, RuleId), Option<FixProposal>>>,
}

impl Fixer {
    pub(crate) fn referrers(&self, case: &Case<'_>) -> &Referrers {
        self.referrers
            .get_or_init(|| Referrers::of(case.library, &case.drawing.features))
    }

    /// The fix for the rule at this position, which fails for the snapshot's feature.
    pub(crate) fn propose(
        &self,
        engine: &Engine,
        verdicts: &Verdicts,
        snapshot: &Snapshot<'_>,
        at: usize,
        settings: &Settings,
    ) -> Option<FixProposal> {
        let targets = fix_targets(snapshot, &snapshot.case.plan.rules[at]);
        let vary = |target| self.vary(engine, verdicts, snapshot, at, target, settings);
        targets.into_iter().find_map(vary)
    }

    fn vary(
        &self,
        engine: &Engine,
        verdicts: &Verdicts,
        snapshot: &Snapshot<'_>,
        at: usize,
        target: FixTarget<'_>,
        settings: &Settings,
    ) -> Option<FixProposal> {
        let case = &snapshot.case;
        let rule = &case.plan.rules[at];
        let FixTarget { slot, present, .. } = target;
        if case.drawing.features.spreads.contains_key(&slot) {
            return None;
        }
        let features = self.referrers(case).reaching(&[slot])?;
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(proposal) = known().get(&(slot, rule.rule)) {
            return proposal.clone();
        }
        let given = case.drawing.features.value(slot);
        let present = if given.is_nan() { present } else { given };
        let mut conditions = Vec::new();
        for &feature in &features {
            // The feature at hand has worked out most of its values already.
            if Some(feature) == case.feature && !given.is_nan() && case.plan.statistics.is_empty() {
                conditions.extend(rules_to_satisfy(snapshot, verdicts, slot));
            } else if engine
                .is_checked_on(&case.drawing.features, feature, &[slot])
                .ok()?
            {
                let case = Case::new(engine, case.drawing, feature).ok()?;
                let snapshot = Snapshot::new(case.at(&[(slot, present)]), None);
                conditions.extend(rules_to_satisfy(&snapshot, verdicts, slot));
            }
        }
        let problem = Problem::of(case.library, vec![slot], conditions, settings);
        let choices = listed(snapshot, slot, target.choices);
        let is_shareable = choices.is_none()
            || rule
                .fixes
                .iter()
                .flat_map(|(_, list)| list)
                .all(|list| case.plan.graph[list.node].constant.is_some());
        let search = FixSearch {
            slot,
            present,
            choices,
            is_chosen: target.is_chosen,
            rule: rule.rule,
        };
        let proposal = search.run(&problem);
        if is_shareable && features.len() >= WIDELY_SHARED && !given.is_nan() {
            known().insert((slot, rule.rule), proposal.clone());
        }
        proposal
    }
}

/// The values that an input may take, unless it is a quantity that may take any.
fn listed(snapshot: &Snapshot<'_>, slot: Slot, choices: Option<&Lowered>) -> Option<Vec<f64>> {
    let library = snapshot.case.library;
    let values = |list: &Lowered| {
        let present = list
            .items()
            .iter()
            .filter(|item| snapshot.value(item.present) == 1.0);
        present
            .map(|item| snapshot.value(item.value.node))
            .filter(|value| !value.is_nan())
            .collect()
    };
    choices
        .map(values)
        .or_else(|| match *library.defs[slot.input].ty.element() {
            Type::Quantity(_) => None,
            Type::Bool => Some(vec![0.0, 1.0]),
            Type::Enum(id) => Some(
                library.enums[id]
                    .variants
                    .iter()
                    .map(|it| library.symbols.number(it))
                    .collect(),
            ),
            _ => Some(Vec::new()),
        })
}

/// The rules of one feature that a fix must satisfy: those that fail and would vary this same input,
/// and those that have nothing against the drawing now.
fn rules_to_satisfy<'a>(
    snapshot: &Snapshot<'a>,
    verdicts: &Verdicts,
    slot: Slot,
) -> Vec<Condition<'a>> {
    let case = &snapshot.case;
    // The snapshot has a value even for an input that the drawing leaves to its default.
    let is_given = !case.drawing.features.value(slot).is_nan();
    let without_it = LazyCell::new(|| Snapshot::new(case.at(&[(slot, f64::NAN)]), None));
    let names_it = |rule: &RulePlan| {
        let as_drawn = if is_given { snapshot } else { &*without_it };
        fix_targets(as_drawn, rule).iter().any(|it| it.slot == slot)
    };
    let mut conditions = Condition::depending_on(snapshot, &[slot]);
    conditions.retain_mut(|condition| {
        let verdict = condition.verdict_in(verdicts);
        let rule = condition.plan();
        condition.must_apply =
            verdict == Some(Verdict::Fail) && !rule.fixes.is_empty() && names_it(rule);
        condition.must_apply || verdict.is_some_and(Verdict::is_clear)
    });
    conditions
}

struct FixSearch {
    slot: Slot,
    present: f64,
    choices: Option<Vec<f64>>,
    is_chosen: bool,
    rule: RuleId,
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

fn violated_rules(problem: &Problem<'_>, value: f64) -> IndexSet<RuleId> {
    problem
        .violated(&[value])
        .map(|it| it.plan().rule)
        .collect()
}

impl FixSearch {
    /// Warnings give way to errors where the two cannot both be met.
    fn run(&self, all: &Problem<'_>) -> Option<FixProposal> {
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
        let failing: IndexSet<RuleId> = failing.map(|it| it.plan().rule).collect();
        let mut governed_by = None;
        if is_smaller(own, met) {
            governed_by = violated_rules(&met.coarse(), nearest.just_short)
                .into_iter()
                .min_by_key(|&rule| all.library.rules[rule].severity())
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
