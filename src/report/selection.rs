//! Which checks are wanted, and in how much detail.

use crate::base::source::Severity;
use crate::engine::analysis::Verdict;

/// How much is worked out for a check.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    /// All that JSON holds of a check.
    Checks,
    /// That, and each feature's values.
    Values,
    /// Checks with their reasons and fixes, which is what the text report shows.
    Reasons,
    /// Checks with their formulas and derivations, but with no fix.
    Working,
    /// Checks with their formulas, derivations and fixes.
    Formulas,
    /// All of these, and the data for pictures.
    Plots,
}

impl Detail {
    /// Findings are grouped by their reasons and their fixes, and so always have both.
    pub(super) fn for_finding(self) -> Self {
        match self {
            Self::Checks | Self::Values => Self::Reasons,
            Self::Working => Self::Formulas,
            _ => self,
        }
    }
}

/// Which checks are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Selection<'a> {
    pub(crate) keep: &'a (dyn Fn(Verdict, Severity) -> bool + Sync),
    pub(crate) detail: Detail,
    /// Whether a feature is wanted although none of its checks is.
    pub(crate) every_feature: bool,
}

impl Selection<'static> {
    /// Every feature. `all` keeps the checks that are `not_applicable` too.
    pub(crate) fn listed(all: bool, detail: Detail) -> Self {
        Self {
            keep: if all {
                &|_, _| true
            } else {
                &|verdict, _| verdict != Verdict::NotApplicable
            },
            detail,
            every_feature: true,
        }
    }
}
