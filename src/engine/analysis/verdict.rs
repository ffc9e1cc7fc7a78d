//! What can be said of one rule on one feature.

use serde::Serialize;

use crate::base::math::{Interval, count_where, vectorised};
use crate::engine::eval::NOT_APPLICABLE;

/// The outcome of one rule on one feature.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// The requirement is not met.
    Fail,
    /// The rule needs an input or a table's cell that is not there.
    Missing,
    /// A formula does not hold here, or has no finite result.
    OutOfRange,
    /// A range, a search or a simulation could not be settled within its budget.
    Inconclusive,
    /// The rule failed, and a waiver is in force.
    Waived,
    /// The requirement is met.
    Pass,
    /// The rule's `when` is false.
    NotApplicable,
}

impl Verdict {
    /// The verdict for a rule's outcome. `is_missing` is called only if it is undecided.
    #[inline]
    pub(crate) fn of(outcome: f64, is_missing: impl FnOnce() -> f64) -> Self {
        // Written without branches, since a processor cannot predict the verdicts down a column.
        let decided = if outcome == NOT_APPLICABLE {
            Self::NotApplicable
        } else {
            Self::Pass
        };
        let decided = if outcome == 0.0 { Self::Fail } else { decided };
        let undecided = if outcome.is_nan() && is_missing() == 1.0 {
            Self::Missing
        } else {
            Self::OutOfRange
        };
        if outcome.is_nan() { undecided } else { decided }
    }

    /// The verdict for an outcome that is known only to lie in an interval.
    pub(crate) fn of_enclosure(outcome: Interval, is_missing: Interval) -> Self {
        match outcome.as_point() {
            Some(outcome) => Self::of(outcome, || is_missing.low),
            None => Self::Inconclusive,
        }
    }

    /// How often this verdict stands in a column.
    pub(crate) fn count_in(self, column: &[Self]) -> usize {
        vectorised! {
            fn count(wanted: Verdict, column: &[Verdict]) -> usize {
                count_where(column, |&it| it == wanted)
            }
        }
        count(self, column)
    }

    /// Whether the rule applies, and could be neither passed nor failed.
    pub fn is_undecided(self) -> bool {
        matches!(self, Self::Missing | Self::OutOfRange | Self::Inconclusive)
    }

    /// Whether the rule has nothing against the feature.
    pub(crate) fn is_clear(self) -> bool {
        matches!(self, Self::Pass | Self::NotApplicable)
    }
}
