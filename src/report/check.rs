//! Puts one feature's verdicts into words.

use indexmap::IndexMap;

use super::causes::Cause;
use super::comparison::Comparison;
use super::model::Waived;
use super::plot::Plot;
use super::{Check, Derivation, Detail, Explainer, Math, Report, Value, evidence, listed};
use crate::engine::analysis::simulation::Simulation;
use crate::engine::analysis::{Case, Decided, Snapshot, Verdict};
use crate::engine::drawing::FeatureId;
use crate::engine::eval::RulePlan;
use crate::language::compile::{Formula, Library, Rule};

/// The working behind a check.
#[derive(Debug, Clone)]
pub(crate) struct Explanation {
    /// Each requirement with its names, and then with its numbers. Where the rule does not apply,
    /// these are its `when` clauses.
    pub(crate) conditions: Vec<(Math, Math)>,
    pub(crate) comparison: Option<Comparison>,
    /// The values in the conditions.
    pub(crate) parts: Vec<Derivation>,
    pub(crate) plots: Vec<Plot>,
}

pub(crate) struct Checker<'a> {
    pub(super) report: &'a Report,
    pub(super) feature: FeatureId,
    pub(super) decided: Option<&'a Decided>,
    /// With each range at its middle.
    pub(crate) snapshot: Snapshot<'a>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(report: &'a Report, feature: FeatureId, case: Case<'a>) -> Self {
        let decided = report.verdicts.decided(feature);
        let snapshot = Snapshot::new(
            case,
            decided.and_then(|decided| decided.simulation.as_ref()),
        );
        Self {
            report,
            feature,
            decided,
            snapshot,
        }
    }

    pub(crate) fn simulation(&self) -> Option<&'a Simulation> {
        self.decided?.simulation.as_ref()
    }

    pub(super) fn values(&self) -> IndexMap<String, Value> {
        let explainer = Explainer::new(&self.snapshot);
        let members = explainer
            .plan
            .members
            .iter()
            .map(|(id, value)| (&explainer.library.defs[*id], value));
        members
            .filter_map(|(def, value)| {
                let value = explainer.value(value, &def.ty, def.unit.as_ref())?;
                Some((def.name.clone(), value))
            })
            .collect()
    }

    /// The check of the kind's rule at this position.
    pub(crate) fn check(&self, at: usize, verdict: Verdict, detail: Detail) -> Check {
        let decision = self.decided.map(|decided| &decided.rules[at]);
        let elsewhere = decision.filter(|decision| !decision.point.is_empty());
        let elsewhere =
            elsewhere.map(|decision| decision.snapshot(&self.snapshot.case, self.simulation()));
        let explainer = Explainer::new(elsewhere.as_ref().unwrap_or(&self.snapshot));
        let plan = &explainer.plan.rules[at];
        let rule = &explainer.library.rules[plan.rule];
        let is_compared = !matches!(
            verdict,
            Verdict::NotApplicable | Verdict::Missing | Verdict::OutOfRange
        );
        let comparison = is_compared
            .then(|| explainer.governing(plan.step, &rule.clauses.require))
            .flatten();
        let mut check = self.outline(explainer, plan, verdict, comparison.as_ref());
        match verdict {
            Verdict::Pass => {}
            Verdict::NotApplicable => check.message = "the rule does not apply here".into(),
            Verdict::Fail | Verdict::Waived => self.add_failure(&mut check, explainer, at),
            Verdict::Missing | Verdict::OutOfRange => add_causes(&mut check, explainer, plan),
            Verdict::Inconclusive => {
                let (why, cure) = evidence::unsettled(decision);
                (check.message, check.advice) = (why.into(), Some(cure.into()));
            }
        }
        if let Some(decision) = decision {
            explainer.add_spreads(&mut check, decision, &self.report.settings);
            if let Some(simulation) = decision.simulation(self.simulation()) {
                explainer.add_simulation(&mut check, plan.outcome, comparison.as_ref(), simulation);
            }
        }
        if verdict == Verdict::Fail && detail != Detail::Working {
            self.add_fix(&mut check, at);
        }
        if detail >= Detail::Working {
            let conditions = if verdict == Verdict::NotApplicable {
                &rule.clauses.when
            } else {
                &rule.clauses.require
            };
            let both = |it: &Formula| {
                (
                    explainer.symbols(it, &it.term),
                    explainer.numbers(plan.step, it, &it.term),
                )
            };
            let is_plotted = detail >= Detail::Plots && is_compared;
            check.explanation = Some(Explanation {
                conditions: conditions.iter().map(both).collect(),
                comparison,
                parts: explainer.parts(
                    if is_compared {
                        plan.holds
                    } else {
                        plan.outcome
                    },
                    &conditions
                        .iter()
                        .map(|it| it.source.slice(it.term.span))
                        .collect::<Vec<_>>()
                        .join(" "),
                ),
                plots: if is_plotted {
                    self.plots(explainer, at)
                } else {
                    Vec::new()
                },
            });
        }
        check
    }

    /// What every check has, whatever its verdict.
    fn outline(
        &self,
        explainer: Explainer<'_>,
        plan: &RulePlan,
        verdict: Verdict,
        comparison: Option<&Comparison>,
    ) -> Check {
        let rule = &explainer.library.rules[plan.rule];
        let grounds = explainer.grounds(plan.outcome);
        let written = plan
            .fixes
            .iter()
            .map(|&(node, _)| node)
            .filter(|&node| explainer.snapshot.written_slot(node).is_some());
        let mut about = plan
            .at
            .into_iter()
            .chain(written)
            .chain(comparison.map(|it| it.nodes[0]))
            .chain([plan.outcome]);
        let place = about.find_map(|node| explainer.place(node));
        Check {
            rule: rule.id.clone(),
            title: rule.title().to_owned(),
            verdict,
            severity: rule.severity(),
            message: rule.title().to_owned(),
            actual: comparison.map(|it| it.actual.clone()),
            limit: comparison.map(|it| it.limit.clone()),
            margin: comparison.and_then(|it| it.margin.clone()),
            standing: grounds
                .caveats
                .iter()
                .map(|remark| remark.standing)
                .max()
                .unwrap_or_default(),
            cite: cite(explainer.library, rule),
            missing: Vec::new(),
            fix: None,
            advice: None,
            location: place.unwrap_or_else(|| explainer.features.location(self.feature)),
            conflict: None,
            caveats: grounds.caveats,
            overrides: grounds.overrides,
            waiver: None,
            point: IndexMap::new(),
            simulation: None,
            share: None,
            also: Vec::new(),
            needs: Vec::new(),
            finding: comparison.map(Comparison::finding),
            evidence: Vec::new(),
            explanation: None,
        }
    }

    fn add_failure(&self, check: &mut Check, explainer: Explainer<'_>, at: usize) {
        let (report, plan) = (self.report, &explainer.plan.rules[at]);
        check.message = explainer.text_of(plan.message).unwrap_or_else(|| {
            let clauses = &explainer.library.rules[plan.rule].clauses;
            let required = clauses
                .require
                .iter()
                .map(|it| explainer.symbols(it, &it.term).to_string());
            format!(
                "not met: {}",
                clauses
                    .title
                    .clone()
                    .unwrap_or_else(|| listed(&required.collect::<Vec<_>>(), "and"))
            )
        });
        check.advice = explainer.text_of(plan.advice);
        match report
            .waived
            .get(&(self.feature, plan.rule))
            .map(|&index| &report.drawing.waivers[index])
        {
            Some(waiver) => {
                let until = waiver.until.map(|date| date.to_string());
                check.waiver = Some(Waived {
                    reason: waiver.reason.clone(),
                    by: waiver.by.clone(),
                    until,
                });
            }
            None => {
                let others = report.merged.get(&plan.rule).into_iter().flatten().skip(1);
                check.also = others
                    .map(|&other| explainer.features.name(other).into_owned())
                    .collect();
            }
        }
    }
}

fn add_causes(check: &mut Check, explainer: Explainer<'_>, plan: &RulePlan) {
    let mut causes = explainer.causes(plan.outcome);
    let is_missing = check.verdict == Verdict::Missing;
    causes.retain(|cause| cause.is_lack() == is_missing);
    if let Some(place) = causes
        .iter()
        .find_map(|cause| explainer.place_of_cause(cause))
    {
        check.location = place;
    }
    check.needs = explainer.needs(&causes);
    check.missing = check.needs.iter().map(|need| need.name.clone()).collect();
    check.message = if is_missing {
        format!("needs {}", listed(&check.missing, "and"))
    } else {
        Cause::reasons(&causes)
    };
}

/// A rule's place in its source, after the source's own name.
pub(crate) fn cite(library: &Library, rule: &Rule) -> Option<String> {
    let source =
        Some(library.rulesets[rule.owner].source.as_str()).filter(|source| !source.is_empty());
    let parts: Vec<&str> = source
        .into_iter()
        .chain(rule.clauses.cite.as_deref())
        .collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}
