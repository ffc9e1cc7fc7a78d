//! Decides one feature's rules, where they rest on ranges, distributions or a simulation.

use super::function::Function;
use super::range::{Proof, Region, landmarks, prove};
use super::share::{Tally, tally};
use super::simulation::{Confidence, Simulation, simulate};
use super::{Case, Point, Settings, Snapshot, Verdict};
use crate::base::math::Interval;
use crate::engine::drawing::{Slot, Spread};
use crate::engine::eval::{NOT_APPLICABLE, NodeId, RulePlan};

/// The decisions on all the rules of one feature.
#[derive(Debug, Clone)]
pub(crate) struct Decided {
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

pub(crate) fn decide(case: &Case<'_>, settings: &Settings) -> Decided {
    let simulation = (!case.plan.statistics.is_empty())
        .then(|| simulate(case, &case.plan.rules.iter().collect::<Vec<_>>(), settings));
    let rules = case
        .plan
        .rules
        .iter()
        .map(|rule| decide_rule(case, rule, simulation.as_ref(), settings))
        .collect();
    Decided { rules, simulation }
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
            verdict: at_a_point(case, rule, simulation),
            evidence: Evidence::Direct,
            point: Vec::new(),
        };
    }
    let outcome = Function::new(case, &[rule.outcome], &slots);
    let over = Over {
        case,
        rule,
        outcome,
        slots,
        spreads,
        settings,
    };
    match over
        .spreads
        .iter()
        .all(|spread| matches!(spread, Spread::Range(..)))
    {
        _ if over.outcome.is_simulated() => over.simulated(),
        true => over.proved(),
        false => over.sampled(),
    }
}

/// The verdict where the only doubt is that of a simulation's estimates.
pub(super) fn at_a_point(
    case: &Case<'_>,
    rule: &RulePlan,
    simulation: Option<&Simulation>,
) -> Verdict {
    let estimate = |node: NodeId| {
        simulation.map_or(Interval::VOID, |simulation| {
            simulation.settling_interval(node)
        })
    };
    let outputs = Function::new(case, &[rule.outcome, rule.lacks], &[]).columns(&[[]], estimate);
    outputs[0][0]
        .as_point()
        .map_or(Verdict::Inconclusive, |outcome| {
            Verdict::of(outcome, || outputs[1][0].low)
        })
}

/// A rule with the ranges and distributions that it depends on.
struct Over<'a> {
    case: &'a Case<'a>,
    rule: &'a RulePlan,
    outcome: Function<'a>,
    slots: Vec<Slot>,
    spreads: Vec<Spread>,
    settings: &'a Settings,
}

impl Over<'_> {
    fn point(&self, values: Vec<f64>) -> Point {
        self.slots.iter().copied().zip(values).collect()
    }

    fn middle(&self) -> Vec<f64> {
        self.spreads.iter().map(|spread| spread.middle()).collect()
    }

    fn region(&self) -> Region {
        let range = |spread: &Spread| {
            spread.ends().map_or(
                Interval {
                    gappy: false,
                    ..Interval::ANYTHING
                },
                |(low, high)| Interval::new(low, high),
            )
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
            verdict: at_a_point(&self.case.at(&point), self.rule, None),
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
                self.tightest(landmarks(&region)),
            ),
            Proof::NeverApplies => {
                self.decision(Verdict::NotApplicable, Evidence::Proved, self.middle())
            }
            Proof::FailsAt(values) => {
                // Where a corner fails, show the one that fails worst.
                let worst = self.tightest(landmarks(&region));
                self.decision(
                    Verdict::Fail,
                    Evidence::Direct,
                    if self.outcome.column(&[&worst]) == [0.0] {
                        worst
                    } else {
                        values
                    },
                )
            }
            Proof::UndecidedAt(values) => self.undecided_at(values, Evidence::Direct),
            Proof::OutOfBudget => {
                self.decision(Verdict::Inconclusive, Evidence::OutOfBudget, self.middle())
            }
        }
    }

    /// The point with the least margin, of those where the rule applies.
    fn tightest(&self, mut points: Vec<Vec<f64>>) -> Vec<f64> {
        let (margins, outcomes) = (
            super::margin::margins(self.case, self.rule, &self.slots, &points),
            self.outcome.column(&points),
        );
        let applying = (0..points.len()).filter(|&at| outcomes[at] <= 1.0);
        let least = applying.min_by(|&a, &b| margins[a].total_cmp(&margins[b]));
        points.swap_remove(least.unwrap_or(points.len() - 1))
    }

    /// Simulation can find a failing point, but cannot show that there is none.
    fn simulated(&self) -> Decision {
        const MOST_RANGES_CORNERED: usize = 3;
        if self.outcome.column(&[self.region()])[0] == Interval::point(NOT_APPLICABLE) {
            return self.decision(Verdict::NotApplicable, Evidence::Proved, self.middle());
        }
        let cornered = self.slots.len() <= MOST_RANGES_CORNERED
            && self.spreads.iter().all(|spread| spread.ends().is_some());
        let mut points = if cornered {
            landmarks(&self.region())
        } else {
            vec![self.middle()]
        };
        let mut trial = || {
            let point = self.point(points.pop()?);
            let case = self.case.at(&point);
            let simulation = simulate(&case, &[self.rule], self.settings);
            let verdict = at_a_point(&case, self.rule, Some(&simulation));
            Some(Decision {
                verdict: if verdict.is_clear() {
                    Verdict::Inconclusive
                } else {
                    verdict
                },
                evidence: Evidence::Unprovable(simulation),
                point,
            })
        };
        let mut worst: Option<Decision> = None;
        while let Some(next) = trial() {
            if next.verdict == Verdict::Fail {
                return next;
            }
            worst = worst
                .into_iter()
                .chain([next])
                .min_by_key(|decision| decision.verdict);
        }
        worst.unwrap_or_else(|| {
            self.decision(Verdict::Inconclusive, Evidence::OutOfBudget, self.middle())
        })
    }

    fn sampled(&self) -> Decision {
        let drawing = self.case.drawing;
        let names = self
            .slots
            .iter()
            .map(|&slot| drawing.features.slot_name(self.case.library, slot));
        let inputs: Vec<(String, Spread)> = names.zip(self.spreads.iter().copied()).collect();
        let (allowed, is_range) = (drawing.allowed_failures, |spread: &Spread| {
            matches!(spread, Spread::Range(..))
        });
        let tally = tally(&self.outcome, &inputs, allowed, self.settings);
        let evidence = Evidence::Sampled(tally.clone());
        let within = if allowed > 0.0 {
            tally.worst_share() <= allowed
        } else {
            tally.failing + tally.undecided == 0
        };
        let beyond = tally.failing > 0
            && (allowed == 0.0 || tally.share(Confidence::Settling).low > allowed);
        match (tally.first_failing, tally.first_undecided) {
            (Some(values), _) if beyond => self.decision(Verdict::Fail, evidence, values),
            (_, Some(values)) if !within => self.undecided_at(values, evidence),
            // Samples do not prove a range, and a bounded distribution can be held to its whole width.
            _ if self.spreads.iter().any(is_range)
                || allowed == 0.0 && self.spreads.iter().all(|spread| spread.ends().is_some()) =>
            {
                let reach = |spread: &Spread| match *spread {
                    Spread::Normal { mean, sd } => {
                        Spread::Range(mean - NORMAL_REACH * sd, mean + NORMAL_REACH * sd)
                    }
                    bounded => bounded,
                };
                let outcome = Function::new(self.case, &[self.rule.outcome], &self.slots);
                let proof = Over {
                    outcome,
                    slots: self.slots.clone(),
                    spreads: self.spreads.iter().map(reach).collect(),
                    ..*self
                }
                .proved();
                let verdict = if proof.verdict == Verdict::Fail && allowed > 0.0 {
                    Verdict::Inconclusive
                } else {
                    proof.verdict
                };
                Decision {
                    verdict,
                    evidence,
                    ..proof
                }
            }
            _ if tally.applying == 0 => {
                self.decision(Verdict::NotApplicable, evidence, self.middle())
            }
            _ => self.decision(
                if within {
                    Verdict::Pass
                } else {
                    Verdict::Inconclusive
                },
                evidence,
                self.middle(),
            ),
        }
    }
}

/// Beside a range, a normal distribution is proved out to so many standard deviations. That is
/// about as far as the default budget of samples reaches.
const NORMAL_REACH: f64 = 5.0;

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
