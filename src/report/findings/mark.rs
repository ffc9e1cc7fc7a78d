//! How a verdict is marked. Each mark has a word and a shape, so colour is never the only signal.

use crate::base::source::Severity;
use crate::engine::analysis::Verdict;
use crate::report::Summary;

/// In order of severity, the most severe first.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum VerdictMark {
    Fail,
    Missing,
    OutOfRange,
    Inconclusive,
    /// A failure of a rule whose severity is `warning`.
    Warning,
    Waived,
    Pass,
    NotApplicable,
}

impl VerdictMark {
    pub(crate) fn of(verdict: Verdict, severity: Severity) -> Self {
        match verdict {
            Verdict::Fail if severity == Severity::Warning => Self::Warning,
            Verdict::Fail => Self::Fail,
            Verdict::Missing => Self::Missing,
            Verdict::OutOfRange => Self::OutOfRange,
            Verdict::Inconclusive => Self::Inconclusive,
            Verdict::Waived => Self::Waived,
            Verdict::Pass => Self::Pass,
            Verdict::NotApplicable => Self::NotApplicable,
        }
    }

    pub(crate) fn class(self) -> &'static str {
        self.into()
    }

    pub(crate) fn word(self) -> String {
        self.class().replace('_', " ")
    }

    /// Whether a reviewer has nothing to look into.
    pub(crate) fn is_clear(self) -> bool {
        self >= Self::Pass
    }

    /// The checks that bear this mark.
    pub(crate) fn count(self, summary: &Summary) -> usize {
        let verdicts = <Verdict as strum::VariantArray>::VARIANTS.iter();
        verdicts
            .flat_map(|&verdict| [(verdict, Severity::Error), (verdict, Severity::Warning)])
            .filter(|&(verdict, severity)| Self::of(verdict, severity) == self)
            .map(|(verdict, severity)| summary.of_severity(severity, verdict))
            .sum()
    }

    /// The checks that a reviewer must look into.
    pub(crate) fn count_findings(summary: &Summary) -> usize {
        summary.applying() - summary.count(Verdict::Pass)
    }
}
