//! Decides one feature's rules, where they rest on ranges, distributions or a simulation.

use super::function::Function;
use super::range::{Proof, Region, corners_and_middle, prove};
use super::simulation::{Confidence, Simulation, simulate, simulate_all, verdict_at_point};
use super::tally::{Tally, tally};
use super::{Case, Point, Settings, Snapshot, Verdict};
use crate::base::math::Interval;
use crate::engine::drawing::{Slot, Spread};
use crate::engine::eval::{NOT_APPLICABLE, RulePlan};

/// Beside a range, a normal distribution is proved out to so many standard deviations. That is
/// about as far as the default budget of samples reaches.
const NORMAL_DEVIATIONS: f64 = 5.0;

/// A simulated rule is tried at the corners of up to so many ranges.
const MOST_SIMULATED_RANGES: usize = 3;

/// The decisions on all the rules of one feature.
#[derive(Debug, Clone)]
pub(crate) struct FeatureDecisions {
    pub(crate) rules: Vec<Decision>,
    /// The simulation with each range at its middle.
    pub(crate) simulation: Option<Simulation>,
}

#[derive(Debug, Clone)]
pub(crate) struct Decision {
    pub(crate) verdict: Verdict,
    pub(crate) evidence: Evidence,
    /// The ranges and distributions that the rule depends on, each at the value to show it at.
    pub(crate) point: Point,
}

#[derive(Debug, Clone)]
pub(crate) enum Evidence {
    /// It is evaluated at one point, or simulated there.
    Direct,
    Proved,
    OutOfBudget,
    /// It rests on a simulation and on a range. This is the simulation at its point.
    Unprovable(Simulation),
    Sampled(Tally),
}

pub(crate) fn decide(case: &Case<'_>, settings: &Settings) -> FeatureDecisions {
    let simulation = simulate_all(case, settings);
    let rules = case
        .plan
        .rules
        .iter()
        .map(|rule| decide_rule(case, rule, simulation.as_ref(), settings))
        .collect();
    FeatureDecisions { rules, simulation }
}

/// Decides one rule, given the simulation that it may rest on.
pub(super) fn decide_rule(
    case: &Case<'_>,
    rule: &RulePlan,
    simulation: Option<&Simulation>,
    settings: &Settings,
) -> Decision {
    let all: Vec<Slot> = case.spreads.iter().map(|&(slot, _)| slot).collect();
    let probe = Function::new(case, &[rule.outcome], &all);
    let bears = |&(at, &(slot, _)): &(usize, &(Slot, Spread))| {
        probe.uses(at) || probe.is_simulated() && case.mentions(rule.outcome, &[slot])
    };
    let (slots, spreads): (Vec<Slot>, Vec<Spread>) = case
        .spreads
        .iter()
        .enumerate()
        .filter(bears)
        .map(|(_, &spread)| spread)
        .unzip();
    if slots.is_empty() {
        return Decision {
            verdict: verdict_at_point(case, rule, simulation),
            evidence: Evidence::Direct,
            point: Vec::new(),
        };
    }
    let outcome = Function::new(case, &[rule.outcome], &slots);
    let over = SpreadRule {
        case,
        rule,
        outcome,
        slots,
        spreads,
        settings,
    };
    if over.outcome.is_simulated() {
        over.simulated()
    } else if over.spreads.iter().all(Spread::is_range) {
        over.proved()
    } else {
        over.sampled()
    }
}

/// A rule with the ranges and distributions that it depends on.
struct SpreadRule<'a> {
    case: &'a Case<'a>,
    rule: &'a RulePlan,
    outcome: Function<'a>,
    slots: Vec<Slot>,
    spreads: Vec<Spread>,
    settings: &'a Settings,
}

impl SpreadRule<'_> {
    fn point(&self, values: Vec<f64>) -> Point {
        self.slots.iter().copied().zip(values).collect()
    }

    fn middle(&self) -> Vec<f64> {
        self.spreads.iter().map(|spread| spread.middle()).collect()
    }

    fn region(&self) -> Region {
        let any_number = Interval {
            gappy: false,
            ..Interval::ANYTHING
        };
        let range = |spread: &Spread| match spread.ends() {
            Some((low, high)) => Interval::new(low, high),
            None => any_number,
        };
        self.spreads.iter().map(range).collect()
    }

    fn decision(&self, verdict: Verdict, evidence: Evidence, values: Vec<f64>) -> Decision {
        Decision {
            verdict,
            evidence,
            point: self.point(values),
        }
    }

    fn undecided_at(&self, values: Vec<f64>, evidence: Evidence) -> Decision {
        let point = self.point(values);
        Decision {
            verdict: verdict_at_point(&self.case.at(&point), self.rule, None),
            evidence,
            point,
        }
    }

    fn proved(&self) -> Decision {
        let region = self.region();
        match prove(&self.outcome, &region) {
            Proof::Passes => self.decision(
                Verdict::Pass,
                Evidence::Proved,
                self.tightest(corners_and_middle(&region)),
            ),
            Proof::NeverApplies => {
                self.decision(Verdict::NotApplicable, Evidence::Proved, self.middle())
            }
            Proof::FailsAt(values) => {
                // Where a corner fails, show the one that fails worst.
                let worst = self.tightest(corners_and_middle(&region));
                let fails = self.outcome.verdicts(&[&worst]) == [Verdict::Fail];
                let shown = if fails { worst } else { values };
                self.decision(Verdict::Fail, Evidence::Direct, shown)
            }
            Proof::UndecidedAt(values) => self.undecided_at(values, Evidence::Direct),
            Proof::OutOfBudget => {
                self.decision(Verdict::Inconclusive, Evidence::OutOfBudget, self.middle())
            }
        }
    }

    /// The point with the least margin, of those where the rule applies.
    fn tightest(&self, mut points: Vec<Vec<f64>>) -> Vec<f64> {
        let margins = super::margin::margins(self.case, self.rule, &self.slots, &points);
        let outcomes = self.outcome.column(&points);
        let applying = (0..points.len()).filter(|&at| outcomes[at] <= 1.0);
        let least = applying.min_by(|&a, &b| margins[a].total_cmp(&margins[b]));
        points.swap_remove(least.unwrap_or(points.len() - 1))
    }

    /// Simulation can find a failing point, but cannot show that there is none.
    fn simulated(&self) -> Decision {
        if self.outcome.column(&[self.region()])[0] == Interval::point(NOT_APPLICABLE) {
            return self.decision(Verdict::NotApplicable, Evidence::Proved, self.middle());
        }
        let points = if self.slots.len() <= MOST_SIMULATED_RANGES && self.is_bounded() {
            corners_and_middle(&self.region())
        } else {
            vec![self.middle()]
        };
        let mut decisions = Vec::new();
        for values in points.into_iter().rev() {
            let decision = self.simulated_at(values);
            if decision.verdict == Verdict::Fail {
                return decision;
            }
            decisions.push(decision);
        }
        let worst = decisions.into_iter().min_by_key(|it| it.verdict);
        worst.unwrap_or_else(|| {
            self.decision(Verdict::Inconclusive, Evidence::OutOfBudget, self.middle())
        })
    }

    /// A pass at one point says nothing of the others, so it counts as inconclusive.
    fn simulated_at(&self, values: Vec<f64>) -> Decision {
        let point = self.point(values);
        let case = self.case.at(&point);
        let simulation = simulate(&case, &[self.rule], self.settings);
        let verdict = match verdict_at_point(&case, self.rule, Some(&simulation)) {
            Verdict::Pass | Verdict::NotApplicable => Verdict::Inconclusive,
            other => other,
        };
        Decision {
            verdict,
            evidence: Evidence::Unprovable(simulation),
            point,
        }
    }

    fn is_bounded(&self) -> bool {
        self.spreads.iter().all(|spread| spread.ends().is_some())
    }

    fn sampled(&self) -> Decision {
        let drawing = self.case.drawing;
        let name = |&slot: &Slot| drawing.features.slot_name(self.case.library, slot);
        let names = self.slots.iter().map(name);
        let inputs: Vec<(String, Spread)> = names.zip(self.spreads.iter().copied()).collect();
        let allowed = drawing.allowed_failures;
        let tally = tally(&self.outcome, &inputs, allowed, self.settings);
        let evidence = Evidence::Sampled(tally.clone());
        let few_enough_fail = if allowed > 0.0 {
            tally.worst_share() <= allowed
        } else {
            tally.failing + tally.undecided == 0
        };
        let too_many_fail = tally.failing > 0
            && (allowed == 0.0 || tally.share(Confidence::Settling).low > allowed);
        if too_many_fail && let Some(values) = tally.first_failing {
            return self.decision(Verdict::Fail, evidence, values);
        }
        if !few_enough_fail && let Some(values) = tally.first_undecided {
            return self.undecided_at(values, evidence);
        }
        // Samples do not prove a range. Where no part may fail, a bounded distribution is a range.
        if self.spreads.iter().any(Spread::is_range) || allowed == 0.0 && self.is_bounded() {
            let mut decision = self.bounded().proved();
            if decision.verdict == Verdict::Fail && allowed > 0.0 {
                decision.verdict = Verdict::Inconclusive;
            }
            decision.evidence = evidence;
            return decision;
        }
        let verdict = if tally.applying == 0 {
            Verdict::NotApplicable
        } else if few_enough_fail && !self.samples_miss_something() {
            Verdict::Pass
        } else {
            Verdict::Inconclusive
        };
        self.decision(verdict, evidence, self.middle())
    }

    /// The searches of sampled parts are not proved. That of the middle part is, as a check on them.
    fn samples_miss_something(&self) -> bool {
        self.outcome.has_searches() && !self.outcome.verdicts(&[self.middle()])[0].is_clear()
    }

    /// The same rule with a range in the place of each normal distribution.
    fn bounded(&self) -> Self {
        let bound = |spread: &Spread| match *spread {
            Spread::Normal { mean, sd } => {
                Spread::Range(mean - NORMAL_DEVIATIONS * sd, mean + NORMAL_DEVIATIONS * sd)
            }
            bounded => bounded,
        };
        Self {
            outcome: Function::new(self.case, &[self.rule.outcome], &self.slots),
            slots: self.slots.clone(),
            spreads: self.spreads.iter().map(bound).collect(),
            ..*self
        }
    }
}

impl Decision {
    /// The feature's values at the point that this decision is shown at.
    pub(crate) fn snapshot<'a>(
        &self,
        case: &Case<'a>,
        simulation: Option<&Simulation>,
    ) -> Snapshot<'a> {
        Snapshot::new(case.at(&self.point), self.simulation(simulation))
    }

    pub(crate) fn simulation<'s>(
        &'s self,
        usual: Option<&'s Simulation>,
    ) -> Option<&'s Simulation> {
        match &self.evidence {
            Evidence::Unprovable(own) => Some(own),
            _ => usual,
        }
    }
}
