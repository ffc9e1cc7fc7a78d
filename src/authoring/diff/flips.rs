//! The verdicts on a drawing that differ between two versions.

use indexmap::IndexMap;
use serde::Serialize;

use super::side::Side;
use crate::base::source::{Location, Severity};
use crate::base::units::Quantity;
use crate::engine::analysis::Verdict;
use crate::engine::drawing::FeatureId;
use crate::language::compile::Rule;
use crate::report::{Detail, Report};

#[derive(Debug, Serialize)]
pub(crate) struct Flip {
    pub(super) file: String,
    pub(super) feature: String,
    pub(super) rule: String,
    pub(super) location: Location,
    pub(super) before: VersionVerdict,
    pub(super) after: VersionVerdict,
}

/// A rule's verdict on a feature in one version.
#[derive(Debug, Serialize)]
pub(super) struct VersionVerdict {
    pub(super) verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) severity: Option<Severity>,
    pub(super) message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    actual: Option<Quantity>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<Quantity>,
}

/// A verdict, with what is needed to put it into words.
#[derive(Clone, Copy)]
struct RuleVerdict<'a> {
    report: &'a Report,
    feature: FeatureId,
    rule: &'a Rule,
    /// The rule's position in its kind.
    at: usize,
    verdict: Verdict,
}

pub(crate) fn flips(sides: [Side<'_>; 2], reports: [&Report; 2]) -> Vec<Flip> {
    let mut pairs: IndexMap<_, [Option<RuleVerdict<'_>>; 2]> = IndexMap::new();
    for (version, (side, report)) in sides.iter().zip(reports).enumerate() {
        let features = &report.drawing.features;
        for found in features.order.iter().flat_map(|&it| verdicts(report, it)) {
            let owner = &report.library().rulesets[found.rule.owner].name;
            if side.alias != Some(owner) {
                let key = (features.name(found.feature), side.rule_key(&found.rule.id));
                pairs.entry(key).or_default()[version] = Some(found);
            }
        }
    }
    let flip = |[before, after]: [Option<RuleVerdict<'_>>; 2]| {
        let RuleVerdict {
            report,
            feature,
            rule,
            ..
        } = after.or(before)?;
        let features = &report.drawing.features;
        (consequence(before) != consequence(after)).then(|| Flip {
            file: report.file().to_owned(),
            feature: features.name(feature).into_owned(),
            rule: rule.id.clone(),
            location: features.location(feature),
            before: version_verdict(before),
            after: version_verdict(after),
        })
    };
    pairs.into_values().filter_map(flip).collect()
}

fn verdicts(report: &Report, feature: FeatureId) -> impl Iterator<Item = RuleVerdict<'_>> {
    let found = move |(at, (rule, verdict))| RuleVerdict {
        report,
        feature,
        rule: &report.library().rules[rule],
        at,
        verdict,
    };
    report.verdicts_on(feature).enumerate().map(found)
}

/// What a verdict means for the exit code: a failure that becomes a warning has flipped.
fn consequence(found: Option<RuleVerdict<'_>>) -> (Verdict, Option<Severity>) {
    found.map_or(
        (Verdict::NotApplicable, None),
        |RuleVerdict { verdict, rule, .. }| {
            (verdict, (!verdict.is_clear()).then(|| rule.severity()))
        },
    )
}

fn version_verdict(found: Option<RuleVerdict<'_>>) -> VersionVerdict {
    let check = found.and_then(|it| {
        let checker = it.report.checker(it.feature)?;
        Some(checker.check(it.at, it.verdict, Detail::Working))
    });
    let Some(check) = check else {
        return VersionVerdict {
            verdict: Verdict::NotApplicable,
            severity: None,
            message: "this version has no such rule".into(),
            actual: None,
            limit: None,
        };
    };
    let compared = check.actual.as_ref().zip(check.limit.as_ref());
    let message = compared.map_or(check.message, |(actual, limit)| {
        let digits = actual.digits_apart(limit).max(actual.digits());
        let [actual, limit] = [actual, limit].map(|it| it.clone().with_digits(digits));
        format!("{actual} against a limit of {limit}")
    });
    VersionVerdict {
        verdict: check.verdict,
        severity: Some(check.severity),
        message,
        actual: check.actual,
        limit: check.limit,
    }
}
