//! The nearest value of one input at which a failed rule passes.

use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::passing::Line;
use super::{Condition, Problem, Referrers};
use crate::base::source::Severity;
use crate::engine::analysis::{Case, Engine, Settings, Snapshot, Verdict, Verdicts};
use crate::engine::drawing::{Origin, Slot};
use crate::engine::eval::{RulePlan, Value};
use crate::language::compile::{RuleId, Type};

/// The significant digits of a value that is on no series, unless it takes more to pass.
const DIGITS: usize = 3;

/// How far from the present value a fix is looked for, in turn, as multiples of that value.
const REACHES: [f64; 4] = [1.0, 16.0, 1e3, 1e6];

/// A proposal is remembered once this many features can reach its input.
const WIDELY_SHARED: usize = 4;

#[derive(Debug, Clone)]
pub(crate) enum Proposal {
    Change {
        slot: Slot,
        value: f64,
        /// The rule that sets the value, where several bound it.
        governs: Option<RuleId>,
        /// The warnings that the value does not satisfy.
        despite: Vec<RuleId>,
    },
    /// The rule could pass, but not together with these, of which it is the first.
    Conflict(Slot, Vec<RuleId>),
}

/// Finds the fixes of one drawing.
#[derive(Debug, Default)]
pub(crate) struct Fixer {
    referrers: OnceLock<Referrers>,
    known: Mutex<FxHashMap<(Slot, RuleId), Option<Proposal>>>,
}

/// The input that a rule's `fix` varies, and the list that it chooses from.
///
/// That is the first whose value the drawing writes, or else simply the first.
fn target<'p>(snapshot: &Snapshot<'_>, rule: &'p RulePlan) -> Option<(Slot, Option<&'p Value>)> {
    let Case {
        library, drawing, ..
    } = snapshot.case;
    let origin = |slot: &Slot| drawing.features.origin(slot.feature);
    let is_drawn = |slot: &Slot| !matches!(origin(slot), Origin::Catalogue(..));
    let written = rule.fixes.iter().find_map(|(node, choices)| {
        Some((
            snapshot.written_slot(*node).filter(is_drawn)?,
            choices.as_ref(),
        ))
    });
    written.or_else(|| {
        let (node, choices) = rule.fixes.first()?;
        let own = snapshot.own_slot(*node).filter(is_drawn)?;
        // A value that is converted from a callout is written in that callout, if it has such a part.
        let mut given = snapshot
            .given_inputs(*node)
            .filter_map(|leaf| snapshot.case.slot(leaf));
        let callout = given
            .find(|slot| matches!(origin(slot), Origin::Callout(_)))
            .map(|slot| slot.feature);
        let part = callout.and_then(|callout| {
            Some(callout.slot(library.member(callout.kind, &library.defs[own.input].name)?))
        });
        Some((part.unwrap_or(own), choices.as_ref()))
    })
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
    ) -> Option<Proposal> {
        let (case, rule) = (&snapshot.case, &snapshot.case.plan.rules[at]);
        let (slot, choices) = target(snapshot, rule)
            .filter(|(slot, _)| !case.drawing.features.spreads.contains_key(slot))?;
        let features = self.referrers(case).reaching(&[slot])?;
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(proposal) = known().get(&(slot, rule.rule)) {
            return proposal.clone();
        }
        let given = case.drawing.features.value(slot);
        let mut named = rule.fixes.iter().map(|&(node, _)| snapshot.value(node));
        let present = Some(given)
            .filter(|given| !given.is_nan())
            .or_else(|| named.next())?;
        let problem = Problem::new(
            engine,
            case.drawing,
            &features,
            &[(slot, present)],
            settings,
        )
        .ok()?;
        let choices = listed(snapshot, slot, choices);
        let is_shareable = choices.is_none()
            || rule
                .fixes
                .iter()
                .flat_map(|(_, list)| list)
                .all(|list| case.plan.graph[list.node].constant.is_some());
        let proposal = Search {
            slot,
            present,
            choices,
            rule: rule.rule,
        }
        .run(&bounding(problem, verdicts, slot));
        if is_shareable && features.len() >= WIDELY_SHARED && !given.is_nan() {
            known().insert((slot, rule.rule), proposal.clone());
        }
        proposal
    }
}

/// The values that an input may take, unless it is a quantity that may take any.
fn listed(snapshot: &Snapshot<'_>, slot: Slot, choices: Option<&Value>) -> Option<Vec<f64>> {
    let library = snapshot.case.library;
    let values = |list: &Value| {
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

/// The rules that a fix must satisfy: those that fail and would vary this same input, and those that
/// have nothing against the drawing now.
fn bounding<'a>(mut problem: Problem<'a>, verdicts: &Verdicts, slot: Slot) -> Problem<'a> {
    problem.conditions.retain_mut(|condition| {
        let verdict = condition.verdict_in(verdicts);
        let names_it = || {
            let drawn = condition
                .case
                .at(&[(slot, condition.case.drawing.features.value(slot))]);
            target(&Snapshot::new(drawn, None), condition.plan())
                .is_some_and(|(own, _)| own == slot)
        };
        condition.must_apply =
            verdict == Some(Verdict::Fail) && !condition.plan().fixes.is_empty() && names_it();
        condition.must_apply || verdict.is_some_and(Verdict::is_clear)
    });
    problem
}

struct Search {
    slot: Slot,
    present: f64,
    choices: Option<Vec<f64>>,
    rule: RuleId,
}

impl Search {
    /// Warnings give way to errors where the two cannot both be met.
    fn run(&self, all: &Problem<'_>) -> Option<Proposal> {
        let is_own =
            |condition: &Condition<'_>| condition.must_apply && condition.plan().rule == self.rule;
        let errors = all
            .only(|condition| is_own(condition) || condition.rule().severity() == Severity::Error);
        let own = all.only(is_own);
        let objectors = |problem: &Problem<'_>, x: f64| {
            let rules: indexmap::IndexSet<RuleId> =
                problem.objectors(&[x]).map(|it| it.plan().rule).collect();
            Vec::from_iter(rules)
        };
        let fewer = |problem: &Problem<'_>, than: &Problem<'_>| {
            problem.conditions.len() < than.conditions.len()
        };
        let found = self.nearest(all).map(|found| (found, all));
        let found = found.or_else(|| {
            Some((
                self.nearest(Some(&errors).filter(|it| fewer(it, all))?)?,
                &errors,
            ))
        });
        let Some(((value, beyond), met)) = found else {
            let (value, _) = self.nearest(Some(&own).filter(|it| fewer(it, &errors))?)?;
            return Some(Proposal::Conflict(
                self.slot,
                [self.rule]
                    .into_iter()
                    .chain(objectors(&errors, value))
                    .collect(),
            ));
        };
        let failing: indexmap::IndexSet<RuleId> = met
            .conditions
            .iter()
            .filter(|it| it.must_apply)
            .map(|it| it.plan().rule)
            .collect();
        let binding = if fewer(&own, met) {
            objectors(&met.scouting(), beyond)
        } else {
            Vec::new()
        };
        let governs = binding
            .into_iter()
            .min_by_key(|&rule| all.library.rules[rule].severity());
        Some(Proposal::Change {
            slot: self.slot,
            value,
            governs: governs.filter(|&rule| rule != self.rule || failing.len() > 1),
            despite: if fewer(met, all) {
                objectors(all, value)
            } else {
                Vec::new()
            },
        })
    }

    /// The passing value that is nearest, and a value just short of it.
    fn nearest(&self, problem: &Problem<'_>) -> Option<(f64, f64)> {
        let condition = problem.conditions.first()?;
        let is_quantity = condition.case.library.defs[self.slot.input]
            .ty
            .element()
            .measure()
            .is_some();
        let Some(choices) = &self.choices else {
            let unit = condition.case.drawing.features.unit(
                condition.case.library,
                self.slot,
                self.present,
            );
            let (edge, other) = self.nearest_edge(&problem.scouting())?;
            let value = Line {
                problem,
                through: &[edge],
                axis: 0,
            }
            .tidy(edge, other, &unit, DIGITS)?;
            let blur = if problem.is_simulated() { 0.2 } else { 1e-4 };
            return Some((value, edge + (self.present - edge) * blur));
        };
        let mut choices = choices.clone();
        if is_quantity {
            choices.sort_by(|&a, &b| self.distance(a).total_cmp(&self.distance(b)));
        }
        let scouting = problem.scouting();
        let at = choices.iter().position(|&x| {
            scouting.passes_at(&[x]) && (!problem.is_simulated() || problem.passes_at(&[x]))
        })?;
        let is_between =
            |&&x: &&f64| is_quantity && (x > self.present) == (choices[at] > self.present);
        Some((
            choices[at],
            *choices[..at]
                .iter()
                .rev()
                .find(is_between)
                .unwrap_or(&self.present),
        ))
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
        let (x, line) = (
            self.present,
            Line {
                problem,
                through: &[self.present],
                axis: 0,
            },
        );
        let scale = if x == 0.0 { 1e-3 } else { x.abs() };
        let floor = if x > 0.0 { x * 1e-9 } else { f64::NEG_INFINITY };
        let reaches = &REACHES[..if problem.is_simulated() {
            1
        } else {
            REACHES.len()
        }];
        reaches.iter().find_map(|reach| {
            let ranges = line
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
