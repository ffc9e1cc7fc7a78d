//! A check or a diagnostic, as the templates take it.

use minijinja::{Value, context};

use super::{gauge, mathml, plots, working};
use crate::base::source::{Diagnostic, Location, Severity};
use crate::engine::drawing::FeatureId;
use crate::report::{Check, Finding, Need, Report, VerdictMark};

pub(super) fn badge(mark: VerdictMark) -> Value {
    context! { class => mark.class(), word => mark.word() }
}

/// A finding's first check, with what the others add to it.
pub(super) fn whole(report: &Report, finding: &Finding, id: &str) -> Value {
    let features = &report.drawing.features;
    let also = finding.others.iter().map(|&it| features.name(it));
    context! {
        number => finding.number,
        message => finding.message(),
        rule => finding.rules(),
        title => finding.titles().into_iter().collect::<Vec<_>>().join("; "),
        cases => finding.cases(),
        also => also.collect::<Value>(),
        ..of(report, finding.feature, &finding.check, id)
    }
}

/// `id` names it on its page.
pub(crate) fn of(report: &Report, feature: FeatureId, check: &Check, id: &str) -> Value {
    let mark = VerdictMark::of(check.verdict, check.severity);
    let explanation = check.explanation.as_ref();
    let comparison = explanation.and_then(|it| it.comparison.as_ref());
    let comparison = comparison.filter(|_| !check.reasons.measures.is_empty());
    let interval = check
        .simulation
        .as_ref()
        .and_then(|it| it.interval.as_ref());
    let caveats = check.caveats.iter().map(|it| {
        let standing = it.standing.to_string();
        context! { standing, subject => &it.subject, reason => &it.reason }
    });
    let overrides = check.overrides.iter().map(|it| {
        context! { target => &it.target, by => &it.by, reason => &it.reason }
    });
    let waiver = check.waiver.as_ref().map(|it| {
        context! { reason => &it.reason, by => it.by.as_deref(), until => it.until.as_deref() }
    });
    let plots = explanation.iter().flat_map(|it| &it.plots);
    context! {
        id,
        mark => badge(mark),
        is_clear => mark.is_clear(),
        is_mild => check.severity == Severity::Warning && check.verdict.is_undecided(),
        rule => &check.rule,
        title => &check.title,
        message => &check.message,
        feature => report.drawing.features.name(feature),
        kind => &report.library().kinds[feature.kind].name,
        place => report.place_of(&check.location),
        measures => check.reasons.measures.iter().collect::<Value>(),
        fact => comparison.map(|it| mathml::typeset(&it.fact())),
        working => working::of(check),
        gauge => comparison.and_then(|it| gauge::of(it, interval)),
        plots => plots.map(plots::figure).collect::<Value>(),
        evidence => check.evidence.iter().collect::<Value>(),
        needs => check.needs.iter().map(need).collect::<Value>(),
        remedy => check.remedy().filter(|_| check.waiver.is_none()),
        cite => check.cite.as_deref(),
        standing => check.standing.to_string(),
        caveats => caveats.collect::<Value>(),
        overrides => overrides.collect::<Value>(),
        waiver,
    }
}

pub(super) fn need(need: &Need) -> Value {
    context! { name => &need.name, cure => &need.cure, doc => &need.doc }
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic) -> Value {
    context! {
        message => diagnostic.message(),
        help => diagnostic.help(),
        place => diagnostic.location().map(Location::for_people),
    }
}
