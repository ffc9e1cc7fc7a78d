//! Puts waivers in force, and says which have no effect.

use super::Report;
use crate::base::source::{Diagnostic, did_you_mean};
use crate::engine::analysis::Verdict;
use crate::engine::drawing::Waiver;

pub(super) fn apply(report: &mut Report) {
    let drawing = std::sync::Arc::clone(&report.drawing);
    // Those in force come first, so that an expired one knows whether it has been renewed.
    let mut waivers: Vec<_> = drawing.waivers.iter().enumerate().collect();
    waivers.sort_by_key(|(_, waiver)| expiry(report, waiver).is_some());
    for (index, waiver) in waivers {
        if let Err((message, help)) = waive(report, waiver, index) {
            report.warnings.push(
                Diagnostic::warning(message)
                    .at(waiver.location.clone())
                    .with_help(help),
            );
        }
    }
}

/// A waiver's last day, if that is past.
fn expiry(report: &Report, waiver: &Waiver) -> Option<jiff::civil::Date> {
    waiver.until.filter(|&until| report.settings.is_past(until))
}

/// On failure, says why the waiver has no effect and what to do.
fn waive(report: &mut Report, waiver: &Waiver, index: usize) -> Result<(), (String, String)> {
    let library = &report.engine.library;
    let features = &report.drawing.features;
    let Waiver {
        feature: name,
        rule: id,
        ..
    } = waiver;
    let feature = features.named(name).ok_or_else(|| {
        let names: Vec<_> = features
            .order
            .iter()
            .map(|&feature| features.name(feature))
            .collect();
        (
            format!("this waiver matches nothing: there is no feature `{name}`"),
            did_you_mean(name, names.iter().map(AsRef::as_ref)),
        )
    })?;
    if library.is_off(id) {
        let message = format!("this waiver has no effect: the project file turns `{id}` off");
        return Err((message, "remove it, unless the rule may come back".into()));
    }
    let found = report
        .verdicts_on(feature)
        .enumerate()
        .find(|(_, (rule, _))| library.rules[*rule].id == *id);
    let (at, (rule, verdict)) = found.ok_or_else(|| {
        let ids = library.kinds[feature.kind]
            .rules
            .iter()
            .map(|&rule| library.rules[rule].id.as_str());
        (
            format!("this waiver matches nothing: `{name}` has no rule `{id}`"),
            did_you_mean(id, ids),
        )
    })?;
    let (message, help) = match (verdict, expiry(report, waiver)) {
        (Verdict::Fail, None) => {
            report.verdicts.set(feature, at, Verdict::Waived);
            report.waived.insert((feature, rule), index);
            return Ok(());
        }
        (Verdict::Fail, Some(until)) => (
            format!("this waiver expired on {until}, so the failure stands"),
            "mend the drawing, or have the waiver renewed",
        ),
        (Verdict::Waived, _) => (
            format!("`{id}` is waived for `{name}` already"),
            "remove one of the two waivers",
        ),
        (verdict, _) if verdict.is_clear() => (
            format!("this waiver is no longer needed: `{name}` does not fail `{id}`"),
            "remove it",
        ),
        (verdict, _) => (
            format!("this waiver has no effect: `{id}` is `{verdict}` for `{name}`"),
            "only a failure can be waived; settle the rule first",
        ),
    };
    Err((message, help.into()))
}
