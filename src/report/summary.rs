//! The counts of a report, and the one outcome that they come to.

use std::fmt;
use std::ops::AddAssign;

use serde::ser::{Serialize, Serializer};
use strum::VariantArray;

use crate::base::source::Severity;
use crate::engine::analysis::Verdict;

/// The outcome of a whole run. The later, the graver.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// Every rule that applies passes or is waived.
    Passed,
    /// A rule is undecided, a callout is unread, or no rule applied at all.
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
        // The usual verdicts come first, so that the rest need no pass of their own.
        for &verdict in [Verdict::Pass]
            .iter()
            .chain(Verdict::VARIANTS.iter().filter(|&&it| it != Verdict::Pass))
        {
            if left > 0 {
                // Sums of bytes, which the compiler does many at a time.
                let among =
                    |chunk: &[Verdict]| chunk.iter().map(|&it| u8::from(it == verdict)).sum::<u8>();
                let count: usize = verdicts
                    .chunks(128)
                    .map(|chunk| usize::from(among(chunk)))
                    .sum();
                self.counts[severity as usize][verdict as usize] += count;
                left -= count;
            }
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
        verdicts.chain([
            ("unread", self.unread),
            ("unmatched", self.unmatched),
            ("unusable", self.unusable),
        ])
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
        let any = |&verdict: &Verdict| match deny_warnings {
            true => self.count(verdict) > 0,
            false => self.of_severity(Severity::Error, verdict) > 0,
        };
        let is_undecided = Verdict::VARIANTS
            .iter()
            .filter(|it| it.is_undecided())
            .any(any);
        if self.unusable > 0 {
            Status::Unusable
        } else if any(&Verdict::Fail) {
            Status::Failed
        } else if is_undecided || self.unread + self.unmatched > 0 {
            Status::Undecided
        } else {
            Status::Passed
        }
    }
}

impl AddAssign<&Self> for Summary {
    fn add_assign(&mut self, other: &Self) {
        let pairs = self
            .counts
            .as_flattened_mut()
            .iter_mut()
            .zip(other.counts.as_flattened());
        pairs.for_each(|(own, other)| *own += other);
        self.unread += other.unread;
        self.unmatched += other.unmatched;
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
        let of_verdict = |&verdict: &Verdict| {
            let name = verdict.to_string().replace('_', " ");
            match (
                self.count(verdict),
                self.of_severity(Severity::Warning, verdict),
            ) {
                (0, _) if !matches!(verdict, Verdict::Pass | Verdict::Fail) => None,
                (count, warnings) if verdict == Verdict::Fail && warnings > 0 => Some(format!(
                    "{} {name}, {}",
                    count - warnings,
                    super::counted(warnings, "warning")
                )),
                (count, warnings)
                    if warnings == 0 || verdict.is_clear() || verdict == Verdict::Waived =>
                {
                    Some(format!("{count} {name}"))
                }
                (count, warnings) => Some(format!(
                    "{count} {name} ({})",
                    super::counted(warnings, "warning")
                )),
            }
        };
        let others = [
            (self.unread, "callout", "unread"),
            (self.unmatched, "drawing", "with nothing checked"),
            (self.unusable, "file", "unusable"),
        ];
        let others = others.into_iter().filter(|&(count, ..)| count > 0);
        let others =
            others.map(|(count, noun, state)| format!("{} {state}", super::counted(count, noun)));
        f.write_str(
            &Verdict::VARIANTS
                .iter()
                .filter_map(of_verdict)
                .chain(others)
                .collect::<Vec<_>>()
                .join(", "),
        )
    }
}
