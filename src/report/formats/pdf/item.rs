//! A finding or an unread callout, in the words that its comment and the listing share.

use super::badge::Badge;
use super::document::PdfDestination;
use crate::base::limits;
use crate::base::source::{Location, Severity};
use crate::engine::drawing::known;
use crate::readers::Unread;
use crate::report::formats::style::safe;
use crate::report::formats::text::shortened;
use crate::report::{Finding, FindingCallout, Report};

pub(super) struct MarkupItem {
    pub(super) badge: Badge,
    /// Such as `FAIL`.
    pub(super) verdict: String,
    pub(super) message: String,
    /// Each label, with its lines.
    pub(super) fields: Vec<(&'static str, Vec<String>)>,
    /// What is to be marked.
    pub(super) locations: Vec<Location>,
    /// Its first mark, once that is made.
    pub(super) target: Option<PdfDestination>,
}

impl MarkupItem {
    pub(super) fn of_finding(report: &Report, finding: &Finding) -> Self {
        let check = &finding.check;
        let mut verdict = finding.mark.word().to_uppercase();
        if check.verdict.is_undecided() && check.severity == Severity::Warning {
            verdict += " (warning)";
        }
        // The rule is reported once, since one remedy cures all. A mark on each would bury the rest.
        let (marked, others) = match finding.callouts.split_at_checked(1) {
            Some(parts) if !check.also.is_empty() => parts,
            _ => (&finding.callouts[..], &[][..]),
        };
        let shown = |it: &FindingCallout| format!("{}  —  {}", it.text, it.place);
        let needs = check.needs.iter();
        let needs = needs.map(|it| format!("{}: {}", it.name, it.cure));
        let remedy = check.remedy().filter(|_| check.waiver.is_none());
        let mut fields = vec![
            ("Callout", marked.iter().map(shown).collect()),
            ("Also", Vec::from_iter(in_brief(others))),
            ("Feature", Vec::from_iter(feature(report, finding))),
            ("Supply", needs.collect()),
            ("Fix", Vec::from_iter(remedy)),
            (
                "Waiver",
                check.waiver.iter().map(ToString::to_string).collect(),
            ),
            ("Because", finding.reasons()),
            ("Evidence", check.evidence.clone()),
            ("Source", Vec::from_iter(check.cite.clone())),
            ("Standing", check.caveat_lines().collect()),
            ("Override", check.override_lines().collect()),
            ("Rule", vec![finding.rules()]),
        ];
        fields.retain(|(_, lines)| !lines.is_empty());
        let mut locations: Vec<_> = marked.iter().map(|it| it.location.clone()).collect();
        if locations.is_empty() {
            locations.push(check.location.clone());
        }
        Self {
            badge: Badge::Finding(finding.number, finding.mark),
            verdict,
            message: finding.message(),
            fields,
            locations,
            target: None,
        }
    }

    pub(super) fn of_unread(report: &Report, number: usize, unread: &Unread) -> Self {
        Self {
            badge: Badge::Unread(number),
            verdict: "UNREAD".into(),
            message: unread.text.clone(),
            fields: vec![
                ("Place", vec![report.place_of(&unread.location)]),
                ("Because", vec![unread.reason.clone()]),
            ],
            locations: vec![unread.location.clone()],
            target: None,
        }
    }

    /// `3 FAIL`
    pub(super) fn subject(&self) -> String {
        format!("{} {}", self.badge.label(), self.verdict)
    }

    /// The text of its comment. Its marks show the callouts, which may be many.
    pub(super) fn comment(&self) -> String {
        let mut lines = vec![format!("{}: {}", self.subject(), printable(&self.message))];
        for (label, texts) in self.fields.iter().filter(|it| it.0 != "Callout") {
            let texts = first_lines(texts);
            let texts: Vec<String> = texts.map(|it| printable(&it)).collect();
            lines.push(format!("{label}: {}", texts.join("\r    ")));
        }
        // Of the two line ends, this is the one that the format prescribes between paragraphs.
        lines.join("\r")
    }
}

/// `2 more, not marked: 35; Ø8`
fn in_brief(callouts: &[FindingCallout]) -> Option<String> {
    let texts: Vec<&str> = callouts.iter().map(|it| it.text.as_str()).collect();
    (!texts.is_empty()).then(|| format!("{} more, not marked: {}", texts.len(), texts.join("; ")))
}

/// The features by name, where a spec declares them or no callout stands for them.
fn feature(report: &Report, finding: &Finding) -> Option<String> {
    let features = &report.drawing.features;
    let is_whole = report.library().kinds[finding.feature.kind].name == known::DRAWING;
    let is_drawn = features.location(finding.feature).is_drawn();
    if is_whole || is_drawn && !finding.callouts.is_empty() {
        return None;
    }
    let all = std::iter::once(&finding.feature).chain(&finding.others);
    let names: Vec<_> = all.map(|&it| features.name(it)).collect();
    let names = names.join(", ");
    if finding.callouts.is_empty() {
        Some(format!("{names}  —  {}", finding.place))
    } else {
        Some(names)
    }
}

/// A user's text on one line, and of a length that a page can take.
pub(super) fn printable(text: &str) -> String {
    safe(&shortened(text, limits::MESSAGE_CHARACTERS)).into_owned()
}

/// The first of some lines, and one that counts the rest.
pub(super) fn first_lines(lines: &[String]) -> impl Iterator<Item = String> {
    let most = limits::MARKUP_LINES;
    let rest = (lines.len() > most).then(|| format!("and {} more", lines.len() - most));
    lines.iter().take(most).cloned().chain(rest)
}
