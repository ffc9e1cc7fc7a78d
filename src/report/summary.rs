//! The counts of a report, and the one outcome that they come to.

use std::fmt;
use std::ops::AddAssign;

use serde::ser::{Serialize, Serializer};
use strum::VariantArray;

use crate::base::source::Severity;
use crate::engine::analysis::Verdict;

/// The outcome of a whole run. A later variant is worse than an earlier one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// Every rule that applies passes or is waived.
    Passed,
    /// A rule is undecided, a callout is unread, or no rule applies to a feature or to the drawing.
    Undecided,
    /// A rule failed.
    Failed,
    /// A file or an argument cannot be used.
    Unusable,
}

impl Status {
    /// The exit code of `drawcheck check`.
    pub fn exit_code(self) -> u8 {
        match self {
            Self::Passed => 0,
            Self::Failed => 1,
            Self::Unusable => 2,
            Self::Undecided => 3,
        }
    }
}

/// How many checks came to each verdict.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Summary {
    /// By severity, then by verdict.
    counts: [[usize; Verdict::VARIANTS.len()]; 2],
    pub(crate) unread: usize,
    /// The drawings on which nothing is checked.
    pub(crate) unmatched: usize,
    /// The features of which nothing is asked.
    pub(crate) unasked: usize,
    /// The files that could not be used.
    pub(crate) unusable: usize,
}

impl Summary {
    /// The checks with this verdict, errors and warnings together.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.counts
            .iter()
            .map(|counts| counts[verdict as usize])
            .sum()
    }

    pub(crate) fn of_severity(&self, severity: Severity, verdict: Verdict) -> usize {
        self.counts[severity as usize][verdict as usize]
    }

    pub(super) fn add(&mut self, severity: Severity, verdicts: &[Verdict]) {
        let mut left = verdicts.len();
        // Passes are counted first, since they often leave nothing else to count.
        let others = Verdict::VARIANTS.iter().filter(|&&it| it != Verdict::Pass);
        for &verdict in [Verdict::Pass].iter().chain(others) {
            if left == 0 {
                break;
            }
            let count = verdict.count_in(verdicts);
            self.counts[severity as usize][verdict as usize] += count;
            left -= count;
        }
    }

    pub(super) fn remove(&mut self, severity: Severity, verdict: Verdict, count: usize) {
        self.counts[severity as usize][verdict as usize] -= count;
    }

    /// Every count, under its name in data.
    pub(crate) fn named(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let verdicts = Verdict::VARIANTS
            .iter()
            .map(|&it| (it.into(), self.count(it)));
        let others = [
            ("unread", self.unread),
            ("unmatched", self.unmatched),
            ("unusable", self.unusable),
        ];
        let unasked = (self.unasked > 0).then_some(("unasked", self.unasked));
        verdicts.chain(others).chain(unasked)
    }

    /// The counts that are not of checks, in words: `2 callouts unread`.
    pub(crate) fn others(&self) -> impl Iterator<Item = String> {
        let others = [
            (self.unread, "callout", "unread"),
            (self.unasked, "feature", "with nothing asked"),
            (self.unmatched, "drawing", "with nothing checked"),
            (self.unusable, "file", "unusable"),
        ];
        let others = others.into_iter().filter(|&(count, ..)| count > 0);
        others.map(|(count, noun, state)| format!("{} {state}", super::counted(count, noun)))
    }

    /// `2 missing (1 warning)`. Passes and failures are always shown, and others only if they occur.
    fn in_words(&self, verdict: Verdict) -> Option<String> {
        let count = self.count(verdict);
        if count == 0 && !matches!(verdict, Verdict::Pass | Verdict::Fail) {
            return None;
        }
        let name = verdict.to_string().replace('_', " ");
        let warnings = self.of_severity(Severity::Warning, verdict);
        let warned = super::counted(warnings, "warning");
        Some(if warnings > 0 && verdict == Verdict::Fail {
            format!("{} {name}, {warned}", count - warnings)
        } else if warnings > 0 && verdict.is_undecided() {
            format!("{count} {name} ({warned})")
        } else {
            format!("{count} {name}")
        })
    }

    /// The checks whose rule applies.
    pub(crate) fn applying(&self) -> usize {
        self.counts.as_flattened().iter().sum::<usize>() - self.count(Verdict::NotApplicable)
    }

    /// The outcome, where only rules of severity `error` count.
    pub fn status(&self) -> Status {
        self.status_with(false)
    }

    pub(crate) fn status_with(&self, deny_warnings: bool) -> Status {
        let any = |&verdict: &Verdict| {
            self.of_severity(Severity::Error, verdict) > 0
                || deny_warnings && self.count(verdict) > 0
        };
        let is_undecided = Verdict::VARIANTS
            .iter()
            .filter(|it| it.is_undecided())
            .any(any);
        if self.unusable > 0 {
            Status::Unusable
        } else if any(&Verdict::Fail) {
            Status::Failed
        } else if is_undecided || self.unread + self.unasked + self.unmatched > 0 {
            Status::Undecided
        } else {
            Status::Passed
        }
    }
}

impl AddAssign<&Self> for Summary {
    fn add_assign(&mut self, other: &Self) {
        let own = self.counts.as_flattened_mut();
        for (own, other) in own.iter_mut().zip(other.counts.as_flattened()) {
            *own += other;
        }
        self.unread += other.unread;
        self.unmatched += other.unmatched;
        self.unasked += other.unasked;
        self.unusable += other.unusable;
    }
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.named())
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdicts = Verdict::VARIANTS.iter().filter_map(|&it| self.in_words(it));
        let parts: Vec<String> = verdicts.chain(self.others()).collect();
        f.write_str(&parts.join(", "))
    }
}
