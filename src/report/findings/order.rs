//! The order of the findings, from the verdicts alone.

use crate::base::source::Severity;
use crate::engine::analysis::Verdict;
use crate::engine::drawing::FeatureId;
use crate::report::Report;

/// The gravest first. What decides the exit code comes before what does not.
const GRAVITY: [(Severity, Verdict); 10] = [
    (Severity::Error, Verdict::Fail),
    (Severity::Error, Verdict::Missing),
    (Severity::Error, Verdict::OutOfRange),
    (Severity::Error, Verdict::Inconclusive),
    (Severity::Warning, Verdict::Fail),
    (Severity::Warning, Verdict::Missing),
    (Severity::Warning, Verdict::OutOfRange),
    (Severity::Warning, Verdict::Inconclusive),
    (Severity::Error, Verdict::Waived),
    (Severity::Warning, Verdict::Waived),
];

/// A check that is not yet put into words.
#[derive(Clone, Copy)]
pub(super) struct CheckSite {
    /// Among all the drawing's checks that are findings.
    pub(super) position: usize,
    pub(super) feature: FeatureId,
    /// The rule's position in its kind.
    pub(super) at: usize,
    pub(super) verdict: Verdict,
}

/// Each check that is a finding: by gravity, and then in the order of the drawing.
pub(super) fn sites(report: &Report) -> impl Iterator<Item = CheckSite> {
    let occurs = |&(severity, verdict): &_| report.summary().of_severity(severity, verdict) > 0;
    let grades = GRAVITY.into_iter().filter(occurs);
    let all = grades.flat_map(|(severity, verdict)| of_grade(report, severity, verdict));
    all.enumerate()
        .map(|(position, site)| CheckSite { position, ..site })
}

fn of_grade(
    report: &Report,
    severity: Severity,
    verdict: Verdict,
) -> impl Iterator<Item = CheckSite> {
    let library = report.library();
    // Most rules have no such verdict, and a table's rows are many.
    let mut columns = Vec::new();
    for (kind, of_kind) in &report.verdicts.columns {
        for (at, (&rule, column)) in library.kinds[*kind].rules.iter().zip(of_kind).enumerate() {
            if library.rules[rule].severity() == severity && column.contains(&verdict) {
                let merged = report
                    .merged
                    .get(&rule)
                    .filter(|_| verdict == Verdict::Fail);
                columns.push((*kind, at, column, merged.map(|it| it.first())));
            }
        }
    }
    report
        .drawing
        .features
        .order
        .iter()
        .flat_map(move |&feature| {
            let mut sites = Vec::new();
            for &(kind, at, column, sole) in &columns {
                if kind == feature.kind
                    && column[feature.row as usize] == verdict
                    && sole.is_none_or(|first| first == Some(&feature))
                {
                    sites.push(CheckSite {
                        position: 0,
                        feature,
                        at,
                        verdict,
                    });
                }
            }
            sites
        })
}
