//! Puts one feature's verdicts into words.

use indexmap::IndexMap;

use super::causes::Cause;
use super::model::Waived;
use super::{Check, Comparison, Detail, Explainer, Need, Reasons, Report, Value, digits};
use crate::engine::analysis::simulation::Simulation;
use crate::engine::analysis::{Case, FeatureDecisions, NamedValues, Snapshot, Verdict};
use crate::engine::drawing::FeatureId;
use crate::engine::eval::RulePlan;
use crate::language::compile::{Library, Rule};

/// Makes the checks of one feature.
pub(crate) struct FeatureChecker<'a> {
    pub(super) report: &'a Report,
    pub(super) feature: FeatureId,
    pub(super) decided: Option<&'a FeatureDecisions>,
    pub(super) named: Option<&'a NamedValues>,
    /// With each range at its middle.
    pub(crate) snapshot: Snapshot<'a>,
}

impl<'a> FeatureChecker<'a> {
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
            named: None,
            snapshot,
        }
    }

    /// The same for one of many features, whose values have been worked out together.
    pub(super) fn starting_from(mut self, named: &'a NamedValues) -> Self {
        named.give_to(&self.snapshot);
        self.named = Some(named);
        self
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
        let mut values = IndexMap::with_capacity(explainer.plan.members.len());
        for (def, value) in members {
            if let Some(value) = explainer.value(value, &def.ty, def.unit.as_ref()) {
                values.insert(def.name.clone(), value);
            }
        }
        values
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
        if detail != Detail::Values {
            check.finding = comparison.as_ref().map(Comparison::finding);
        }
        match verdict {
            Verdict::Pass => {}
            Verdict::NotApplicable => {
                let when = explainer.in_words(&explainer.false_whens(plan));
                check.message = format!("the rule does not apply here: it applies when {when}");
            }
            Verdict::Fail | Verdict::Waived => {
                self.add_failure(&mut check, explainer, plan, comparison.as_ref())
            }
            Verdict::Missing | Verdict::OutOfRange => add_causes(&mut check, explainer, plan),
            Verdict::Inconclusive if self.report.verdicts.awaits_unread(self.feature, at) => {
                self.add_failure(&mut check, explainer, plan, comparison.as_ref());
                check.message = format!("as far as the drawing could be read, {}", check.message);
                check.advice = Some("what is lacking may be among the unread callouts".into());
            }
            Verdict::Inconclusive => {
                let (why, cure) = explainer.unsettled(plan.outcome, decision);
                check.message = why;
                check.advice = Some(cure.into());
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
        if detail >= Detail::Reasons && verdict.is_clear() {
            check.brief = explainer.brief(plan, verdict, comparison.as_ref());
        }
        let least_for_reasons = if verdict.is_clear() {
            Detail::Working
        } else {
            Detail::Reasons
        };
        if detail >= least_for_reasons && is_compared {
            check.reasons = explainer.reasons(plan, &check);
        }
        if detail >= Detail::Reasons {
            // What is counted is not at fault for being there.
            let actual = comparison
                .iter()
                .filter(|it| !it.is_count)
                .map(|it| it.nodes[0]);
            check.sources = actual.flat_map(|it| explainer.places(it)).collect();
        }
        if detail >= Detail::Working {
            let conditions = if verdict == Verdict::NotApplicable {
                explainer.false_whens(plan)
            } else {
                rule.clauses.require.iter().collect()
            };
            let root = if is_compared {
                plan.holds
            } else {
                plan.outcome
            };
            let mut explanation = explainer.explanation(plan.step, &conditions, root, comparison);
            if detail >= Detail::Plots && is_compared {
                explanation.plots = self.plots(explainer, at);
            }
            check.explanation = Some(explanation);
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
        let provenance = explainer.provenance(plan.outcome);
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
            standing: provenance.standing(),
            cite: cite(explainer.library, rule),
            missing: Vec::new(),
            fix: None,
            advice: None,
            location: place.unwrap_or_else(|| explainer.features.location(self.feature)),
            conflict: None,
            caveats: provenance.caveats,
            overrides: provenance.overrides,
            waiver: None,
            point: IndexMap::new(),
            simulation: None,
            share: None,
            also: Vec::new(),
            at_fault: Vec::new(),
            needs: Vec::new(),
            finding: None,
            evidence: Vec::new(),
            brief: None,
            reasons: Reasons::default(),
            sources: Vec::new(),
            explanation: None,
        }
    }

    fn add_failure(
        &self,
        check: &mut Check,
        explainer: Explainer<'_>,
        plan: &RulePlan,
        comparison: Option<&Comparison>,
    ) {
        check.message = failure_message(explainer, plan, comparison);
        check.advice = explainer.text_of(plan.advice);
        explainer.add_at_fault(check, plan);
        if let Some(&index) = self.report.waived.get(&(self.feature, plan.rule)) {
            let waiver = &self.report.drawing.waivers[index];
            check.waiver = Some(Waived {
                reason: waiver.reason.clone(),
                by: waiver.by.clone(),
                until: waiver.until.map(|date| date.to_string()),
            });
        } else if let Some(failures) = self.report.merged.get(&plan.rule) {
            let name = |&other: &FeatureId| explainer.features.name(other).into_owned();
            check.also = failures.iter().skip(1).map(name).collect();
        }
    }
}

/// A failed rule's `message` or, if it has none, what it requires.
fn failure_message(
    explainer: Explainer<'_>,
    plan: &RulePlan,
    comparison: Option<&Comparison>,
) -> String {
    let clauses = &explainer.library.rules[plan.rule].clauses;
    if let Some(message) = explainer.message(plan.message, &digits::sides(comparison)) {
        return message;
    }
    let required = || explainer.in_words(&clauses.require.iter().collect::<Vec<_>>());
    format!(
        "not met: {}",
        clauses.title.clone().unwrap_or_else(required)
    )
}

fn add_causes(check: &mut Check, explainer: Explainer<'_>, plan: &RulePlan) {
    let mut causes = explainer.causes(plan.outcome);
    let is_missing = check.verdict == Verdict::Missing;
    causes.retain(|cause| cause.is_missing() == is_missing);
    if let Some(place) = causes
        .iter()
        .find_map(|cause| explainer.place_of_cause(cause, plan.outcome))
    {
        check.location = place;
    }
    check.needs = explainer.needs(&causes);
    check.missing = check.needs.iter().map(|need| need.name.clone()).collect();
    check.message = if is_missing {
        Need::in_words(&check.needs)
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
