//! How a verdict dealt with ranges, distributions and simulation.

use super::model::{Bounds, Share, SimulationSummary};
use super::{Check, Comparison, Explainer, Value, listed};
use crate::base::math::Interval;
use crate::base::units::{DIGITS, Quantity, format_number};
use crate::engine::analysis::simulation::{Confidence, Simulation};
use crate::engine::analysis::{Decision, Evidence, Settings, Tally, Verdict};
use crate::engine::drawing::{Slot, Spread};
use crate::engine::eval::{NodeId, Op, StepId, StepKind};
use crate::language::compile::{Formula, Term};

fn percent(share: f64) -> String {
    format!("{} %", format_number(100.0 * share, 3))
}

impl<'a> Explainer<'a> {
    /// An input's value as a report shows it, in the unit that suits `like`.
    fn input_quantity(self, slot: Slot, si: f64, like: f64) -> Quantity {
        Quantity::new(si, &self.library.defs[slot.input].unit_for(like))
    }

    /// Records the point that a decision is shown at, and how far it holds beyond that.
    pub(super) fn add_spreads(self, check: &mut Check, decision: &Decision, settings: &Settings) {
        let name = |slot| self.features.slot_name(self.library, slot);
        // A failure can be narrow, so its point is shown with enough digits to reproduce it.
        let digits = if matches!(decision.evidence, Evidence::Direct) {
            12
        } else {
            DIGITS
        };
        let shown = |&(slot, si): &(Slot, f64)| {
            (
                name(slot),
                self.input_quantity(slot, si, si).with_digits(digits),
            )
        };
        check.point = decision.point.iter().map(shown).collect();
        if check.point.is_empty() {
            return;
        }
        let at: Vec<String> = check
            .point
            .iter()
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        let range = |&(slot, _): &(Slot, f64)| match *self.features.spreads.get(&slot)? {
            Spread::Range(low, high) => {
                let [low, high] = [low, high].map(|end| self.input_quantity(slot, end, high));
                Some(format!("{} from {}", name(slot), Bounds { low, high }))
            }
            _ => None,
        };
        let ranges: Vec<String> = decision.point.iter().filter_map(range).collect();
        let at = listed(&at, "and");
        let over = listed(&ranges, "and");
        let sentence = match (&decision.evidence, decision.verdict) {
            (Evidence::Sampled(tally), _) => {
                let allowed = self.snapshot.case.drawing.allowed_failures;
                add_tally(check, tally, allowed, settings.seed);
                format!("shown at {at}")
            }
            (Evidence::Unprovable(_), Verdict::Inconclusive) => format!("simulated at {at}"),
            (Evidence::OutOfBudget, _) => {
                format!("no failing point was found for {over}; shown at {at}")
            }
            (_, Verdict::Pass) => format!("proved for {over}; shown at {at}"),
            (_, Verdict::NotApplicable) => return,
            _ if over.is_empty() => format!("at {at}"),
            _ => format!("at {at}, of {over}"),
        };
        check.evidence.push(sentence);
    }

    /// Why an outcome could not be settled, and what would help.
    pub(super) fn unsettled(
        self,
        outcome: NodeId,
        decision: Option<&Decision>,
    ) -> (String, &'static str) {
        if let Some((search, enclosure)) = self.snapshot.open_search(outcome) {
            let cure = "narrow the range of the search, simplify its formula, or leave more margin";
            return (self.open_search(search, enclosure), cure);
        }
        let (why, cure) = unsettled_spread(decision);
        (why.into(), cure)
    }

    /// What is known of a search whose proof stayed open.
    fn open_search(self, search: NodeId, enclosure: Interval) -> String {
        let Some((step, term)) = self.term_of(search) else {
            return "a search could not be proved within the budget".into();
        };
        let opening = format!(
            "a search in `{}` could not be proved within the budget",
            self.path(step)
        );
        let end = |si: f64| self.number(si, &term.ty, term.unit(self.library));
        let is_bounded = enclosure.low > -f64::MAX && enclosure.high < f64::MAX;
        match (end(enclosure.low), end(enclosure.high)) {
            _ if enclosure.gappy => format!("{opening}: it may have no result"),
            (Some(Value::Quantity(low)), Some(Value::Quantity(high))) if is_bounded => {
                let digits = low.digits_apart(&high);
                let [low, high] = [low, high].map(|it| it.with_digits(digits));
                format!("{opening}: its result lies between {low} and {high}")
            }
            _ => format!("{opening}: its result may be of any size"),
        }
    }

    /// The term that was lowered to `node`, with its step. None for a term inside a loop.
    fn term_of(self, node: NodeId) -> Option<(StepId, &'a Term)> {
        self.plan.steps.iter().find_map(|(id, step)| {
            let formulas: Vec<&Formula> = match step.kind {
                StepKind::Def(def) => self.library.defs[def].formula.iter().collect(),
                StepKind::Rule(rule) => {
                    let clauses = &self.library.rules[rule].clauses;
                    clauses.when.iter().chain(&clauses.require).collect()
                }
                StepKind::Extra => Vec::new(),
            };
            let mut terms = formulas.into_iter().flat_map(|it| it.term.descendants());
            let is_it = |term: &&Term| step.value_of(term).is_some_and(|it| it.node == node);
            Some((id, terms.find(is_it)?))
        })
    }

    /// Records the simulation that an outcome rests on, if it does.
    pub(super) fn add_simulation(
        self,
        check: &mut Check,
        outcome: NodeId,
        comparison: Option<&Comparison>,
        simulation: &Simulation,
    ) {
        let is_statistic = |node: NodeId| {
            matches!(self.plan.graph[node].op, Op::Statistic { .. }) && !self.snapshot.is_void(node)
        };
        if !self.snapshot.dependencies(outcome).any(is_statistic) {
            return;
        }
        let interval = comparison.and_then(|comparison| {
            let interval = comparison
                .nodes
                .iter()
                .find_map(|&node| simulation.interval(&self.snapshot.case, node))?;
            let [low, high] =
                [interval.low, interval.high].map(|end| Quantity::new(end, &comparison.unit));
            Some(Bounds { low, high })
        });
        let Simulation { samples, seed, .. } = *simulation;
        let simulated = SimulationSummary {
            samples,
            seed,
            interval,
        };
        check.evidence.push(simulated.to_string());
        check.simulation = Some(simulated);
    }
}

/// Records the share of sampled parts that fail.
fn add_tally(check: &mut Check, tally: &Tally, allowed: f64, seed: u64) {
    let share = tally.share(Confidence::Reported);
    let samples = tally.samples;
    check.share = Some(Share {
        failing: share.value,
        low: share.low,
        high: share.high,
        samples,
        seed,
    });
    let [failing, low, high] = [share.value, share.low, share.high].map(percent);
    let allowed = if allowed > 0.0 {
        percent(allowed)
    } else {
        "none".into()
    };
    check.evidence.push(format!(
        "{failing} of parts would fail (95 % interval {low} to {high}; {samples} samples, \
         seed {seed}), and {allowed} may"
    ));
    if tally.undecided > 0 {
        let undecided = percent(tally.undecided as f64 / samples as f64);
        check
            .evidence
            .push(format!("it is undecided for {undecided} of parts"));
    }
}

/// Why ranges, distributions or a simulation left a rule unsettled, and what would help.
fn unsettled_spread(decision: Option<&Decision>) -> (&'static str, &'static str) {
    match decision.map(|decision| &decision.evidence) {
        Some(Evidence::OutOfBudget) => (
            "the ranges could not be proved within the budget",
            "narrow the ranges, or leave more margin",
        ),
        Some(Evidence::Unprovable(_)) => (
            "a rule that rests on a simulation cannot be proved over a range or a distribution",
            "give single values, and check the worst case yourself",
        ),
        Some(Evidence::Sampled(_)) => (
            "the samples cannot show that few enough parts fail",
            "leave more margin, raise `--samples`, or give a distribution in the place of \
             each range",
        ),
        _ => (
            "the simulated value is too near its limit to be settled",
            "leave more margin, or raise `--samples`",
        ),
    }
}
