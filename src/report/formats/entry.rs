//! A report as a flat list, which SARIF, JUnit and the sheets are all written from.
//!
//! Whatever keeps a run from passing is an entry, whether or not it is a check. A format that
//! writes every entry therefore cannot look like a pass when the run is none.

use std::borrow::Cow;

use super::Run;
use crate::base::source::{Diagnostic, Location, Severity};
use crate::engine::analysis::Verdict;
use crate::report::{Check, Feature, Report};

/// What is reported beside the checks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(super) enum Trouble {
    Unread,
    Unmatched,
    Unusable,
    Notice,
}

impl Trouble {
    /// What it stands in the way of, worded like a rule's title.
    fn title(self) -> &'static str {
        match self {
            Self::Unread => "Every callout can be read",
            Self::Unmatched => "Some rule applies to the drawing",
            Self::Unusable => "Every file can be used",
            Self::Notice => {
                "The drawing is read without assumptions, and every waiver has an effect"
            }
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Subject<'a> {
    Check(&'a Feature, &'a Check),
    Trouble(Trouble),
}

#[derive(Debug)]
pub(super) struct Entry<'a> {
    /// The drawing, or the file that cannot be used. It is empty if no file is to blame.
    pub(super) file: &'a str,
    pub(super) subject: Subject<'a>,
    pub(super) message: Cow<'a, str>,
    pub(super) remedy: Option<String>,
    pub(super) location: Option<&'a Location>,
}

impl<'a> Entry<'a> {
    pub(super) fn of_feature(file: &'a str, feature: &'a Feature) -> impl Iterator<Item = Self> {
        feature.checks.iter().map(move |check| Self {
            file,
            subject: Subject::Check(feature, check),
            message: check.message.as_str().into(),
            remedy: check.remedy().or_else(|| {
                let cures = check
                    .needs
                    .iter()
                    .map(|it| format!("{}: {}", it.name, it.cure));
                cures.reduce(|all, cure| format!("{all}; {cure}"))
            }),
            location: Some(&check.location),
        })
    }

    /// All that is said of a drawing beside its checks.
    pub(super) fn of_drawing(report: &'a Report) -> impl Iterator<Item = Self> {
        let file = report.file();
        let plain = move |trouble, message: Cow<'a, str>, location| Self {
            file,
            subject: Subject::Trouble(trouble),
            message,
            remedy: None,
            location,
        };
        let unread = report.unread().iter().map(move |it| {
            let message = format!("`{}` cannot be read: {}", it.text, it.reason);
            plain(Trouble::Unread, message.into(), Some(&it.location))
        });
        let unmatched = report
            .why_unchecked()
            .map(|why| plain(Trouble::Unmatched, why.into(), None));
        let notices = report.warnings().iter();
        let notices = notices.map(move |it| Self::of_diagnostic(file, Trouble::Notice, it));
        unread.chain(unmatched).chain(notices)
    }

    /// Why files could not be used.
    pub(super) fn of_run(run: &'a Run) -> impl Iterator<Item = Self> {
        run.errors.iter().map(|error| {
            let file = error.location().map_or("", Location::file);
            Self::of_diagnostic(file, Trouble::Unusable, error)
        })
    }

    fn of_diagnostic(file: &'a str, trouble: Trouble, diagnostic: &'a Diagnostic) -> Self {
        Self {
            file,
            subject: Subject::Trouble(trouble),
            message: diagnostic.message().into(),
            remedy: diagnostic.help().map(String::from),
            location: diagnostic.location(),
        }
    }

    pub(super) fn feature(&self) -> Option<&'a Feature> {
        match self.subject {
            Subject::Check(feature, _) => Some(feature),
            Subject::Trouble(_) => None,
        }
    }

    pub(super) fn check(&self) -> Option<&'a Check> {
        match self.subject {
            Subject::Check(_, check) => Some(check),
            Subject::Trouble(_) => None,
        }
    }

    /// A verdict's name, or a trouble's.
    pub(super) fn verdict(&self) -> &'static str {
        match self.subject {
            Subject::Check(_, check) => check.verdict.into(),
            Subject::Trouble(trouble) => trouble.into(),
        }
    }

    /// A rule's id, or a trouble's name. Only a rule's has a `/`, so the two cannot clash.
    pub(super) fn rule(&self) -> &'a str {
        self.check().map_or(self.verdict(), |check| &check.rule)
    }

    pub(super) fn title(&self) -> &'a str {
        match self.subject {
            Subject::Check(_, check) => &check.title,
            Subject::Trouble(trouble) => trouble.title(),
        }
    }

    pub(super) fn severity(&self) -> Severity {
        match self.subject {
            Subject::Check(_, check) => check.severity,
            Subject::Trouble(Trouble::Notice) => Severity::Warning,
            Subject::Trouble(_) => Severity::Error,
        }
    }

    /// Whether this alone keeps the exit code from being 0.
    pub(super) fn blocks(&self, deny_warnings: bool) -> bool {
        match self.subject {
            Subject::Check(_, check) => {
                (check.verdict == Verdict::Fail || check.verdict.is_undecided())
                    && (check.severity == Severity::Error || deny_warnings)
            }
            Subject::Trouble(trouble) => trouble != Trouble::Notice,
        }
    }

    /// The facts that go with the message, each as `label: text`.
    pub(super) fn particulars(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let mut add =
            |label: &str, text: &dyn std::fmt::Display| lines.push(format!("{label}: {text}"));
        if let Some(check) = self.check() {
            check.finding.iter().for_each(|it| add("found", it));
            if !check.also.is_empty() {
                add("also", &check.also.join(", "));
            }
            check.evidence.iter().for_each(|it| add("evidence", it));
            check.cite.iter().for_each(|it| add("source", it));
            for it in &check.caveats {
                add(
                    "standing",
                    &format_args!("{} ({}): {}", it.standing, it.subject, it.reason),
                );
            }
            for it in &check.overrides {
                add(
                    "override",
                    &format_args!("{} by {}: {}", it.target, it.by, it.reason),
                );
            }
            check.waiver.iter().for_each(|it| add("waiver", it));
        }
        self.remedy.iter().for_each(|it| add("fix", it));
        lines
    }
}
