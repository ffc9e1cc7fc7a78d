//! A report as a flat list, which SARIF, JUnit and the sheets are all written from.
//!
//! Whatever keeps a run from passing is an entry, whether or not it is a check. So a format that
//! writes every entry cannot make a failed run look like a pass.

use std::borrow::Cow;
use std::fmt::Display;

use super::Run;
use crate::base::source::{Diagnostic, Location, Severity};
use crate::engine::analysis::Verdict;
use crate::report::{Check, Feature, Report};

/// An entry that is not a check.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(super) enum RunIssue {
    Unread,
    Unasked,
    Unmatched,
    Unusable,
    Notice,
}

impl RunIssue {
    /// A title like a rule's: what should have been true.
    fn title(self) -> &'static str {
        match self {
            Self::Unread => "Every callout can be read",
            Self::Unasked => "Some rule applies to each feature",
            Self::Unmatched => "Some rule applies to the drawing",
            Self::Unusable => "Every file can be used",
            Self::Notice => {
                "The drawing is read without assumptions, and every input and waiver has an effect"
            }
        }
    }

    /// What it means, and what to do about it.
    pub(super) fn help(self) -> &'static str {
        match self {
            Self::Unread => {
                "Text that looks like a callout cannot be read, so it is not checked. Write it in \
                 a standard form, or check it by hand."
            }
            Self::Unasked => {
                "No rule applies to a feature of a spec or a table. Give the inputs that a rule \
                 needs, or remove the feature."
            }
            Self::Unmatched => {
                "Nothing on the drawing is checked. `drawcheck read` shows what was found on it."
            }
            Self::Unusable => "A file cannot be used, so it is not checked. The message says why.",
            Self::Notice => {
                "Something was assumed in reading the drawing, or an input or a waiver has no \
                 effect. It does not change the exit code."
            }
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum EntryKind<'a> {
    Check(&'a Feature, &'a Check),
    Issue(RunIssue),
}

#[derive(Debug)]
pub(super) struct ReportEntry<'a> {
    /// The drawing, or the file that cannot be used. It is empty if no file is to blame.
    pub(super) file: &'a str,
    pub(super) kind: EntryKind<'a>,
    pub(super) message: Cow<'a, str>,
    pub(super) remedy: Option<String>,
    pub(super) location: Option<&'a Location>,
}

impl<'a> ReportEntry<'a> {
    pub(super) fn of_feature(file: &'a str, feature: &'a Feature) -> impl Iterator<Item = Self> {
        feature.checks.iter().map(move |check| Self {
            file,
            kind: EntryKind::Check(feature, check),
            message: check.message.as_str().into(),
            remedy: check.remedy().or_else(|| missing_inputs(check)),
            location: Some(&check.location),
        })
    }

    /// A drawing's entries that are not checks.
    pub(super) fn of_drawing(report: &'a Report) -> impl Iterator<Item = Self> {
        let file = report.file();
        let plain = move |issue, message: Cow<'a, str>, location| Self {
            file,
            kind: EntryKind::Issue(issue),
            message,
            remedy: None,
            location,
        };
        let unread = report.unread().iter().map(move |it| {
            let message = format!("`{}` cannot be read: {}", it.text, it.reason);
            plain(RunIssue::Unread, message.into(), Some(&it.location))
        });
        let unmatched = report
            .why_unchecked()
            .map(|why| plain(RunIssue::Unmatched, why.into(), None));
        let notices = report.warnings().iter();
        let notices = notices.map(move |it| Self::of_diagnostic(file, RunIssue::Notice, it));
        let unasked = report.unasked().iter();
        let unasked = unasked.map(move |it| Self::of_diagnostic(file, RunIssue::Unasked, it));
        unread.chain(unasked).chain(unmatched).chain(notices)
    }

    /// Why files could not be used.
    pub(super) fn of_run(run: &'a Run) -> impl Iterator<Item = Self> {
        run.errors.iter().map(|error| {
            let file = error.location().map_or("", Location::file);
            Self::of_diagnostic(file, RunIssue::Unusable, error)
        })
    }

    fn of_diagnostic(file: &'a str, issue: RunIssue, diagnostic: &'a Diagnostic) -> Self {
        Self {
            file,
            kind: EntryKind::Issue(issue),
            message: diagnostic.message().into(),
            remedy: diagnostic.help().map(String::from),
            location: diagnostic.location(),
        }
    }

    pub(super) fn feature(&self) -> Option<&'a Feature> {
        match self.kind {
            EntryKind::Check(feature, _) => Some(feature),
            EntryKind::Issue(_) => None,
        }
    }

    pub(super) fn check(&self) -> Option<&'a Check> {
        match self.kind {
            EntryKind::Check(_, check) => Some(check),
            EntryKind::Issue(_) => None,
        }
    }

    /// A verdict's name, or an issue's.
    pub(super) fn verdict(&self) -> &'static str {
        match self.kind {
            EntryKind::Check(_, check) => check.verdict.into(),
            EntryKind::Issue(issue) => issue.into(),
        }
    }

    /// A rule's id, or an issue's name. Only a rule's has a `/`, so the two cannot clash.
    pub(super) fn rule(&self) -> &'a str {
        self.check().map_or(self.verdict(), |check| &check.rule)
    }

    pub(super) fn title(&self) -> &'a str {
        match self.kind {
            EntryKind::Check(_, check) => &check.title,
            EntryKind::Issue(issue) => issue.title(),
        }
    }

    pub(super) fn severity(&self) -> Severity {
        match self.kind {
            EntryKind::Check(_, check) => check.severity,
            EntryKind::Issue(RunIssue::Notice) => Severity::Warning,
            EntryKind::Issue(_) => Severity::Error,
        }
    }

    /// Whether this alone keeps the exit code from being 0.
    pub(super) fn blocks(&self, deny_warnings: bool) -> bool {
        match self.kind {
            EntryKind::Check(_, check) => {
                (check.verdict == Verdict::Fail || check.verdict.is_undecided())
                    && (check.severity == Severity::Error || deny_warnings)
            }
            EntryKind::Issue(issue) => issue != RunIssue::Notice,
        }
    }

    /// The facts that go with the message, each as `label: text`.
    pub(super) fn details(&self) -> Vec<String> {
        let drawn = self.location.filter(|it| it.is_drawn());
        let mut lines: Vec<_> =
            labelled("place", drawn.map(|it| it.seen_from(self.file))).collect();
        if let Some(check) = self.check() {
            lines.extend(labelled("found", &check.finding));
            if !check.also.is_empty() {
                lines.push(format!("also: {}", check.also.join(", ")));
            }
            lines.extend(labelled("evidence", &check.evidence));
            lines.extend(labelled("source", &check.cite));
            lines.extend(labelled("standing", check.caveat_lines()));
            lines.extend(labelled("override", check.override_lines()));
            lines.extend(labelled("waiver", &check.waiver));
        }
        lines.extend(labelled("fix", &self.remedy));
        lines
    }
}

fn labelled(label: &str, texts: impl IntoIterator<Item: Display>) -> impl Iterator<Item = String> {
    let texts = texts.into_iter();
    texts.map(move |text| format!("{label}: {text}"))
}

/// Each missing input, with where to write it.
fn missing_inputs(check: &Check) -> Option<String> {
    let needs = check.needs.iter();
    let cures: Vec<_> = needs
        .map(|it| format!("{}: {}", it.name, it.cure))
        .collect();
    (!cures.is_empty()).then(|| cures.join("; "))
}
