//! What a reviewer must look into. Every report for people shows these, so that a finding has one
//! number and one wording everywhere.

mod callouts;
mod group;
mod mark;
mod order;

use indexmap::IndexSet;
use rayon::prelude::*;

pub(crate) use self::callouts::{CalloutFinder, FindingCallout};
pub(crate) use self::mark::VerdictMark;
use self::order::CheckSite;
use super::{Check, Detail, Report, counted, listed};
use crate::base::limits;
use crate::base::source::Location;
use crate::engine::analysis::NamedValues;
use crate::engine::drawing::FeatureId;

/// The checks of a long list that are put into words together, on all threads.
const CHUNK: usize = 512;

/// A check that fails, is undecided or is waived, with the others that have the same cause.
#[derive(Debug, Clone)]
pub(crate) struct Finding {
    /// Counted from 1 in each drawing.
    pub(crate) number: usize,
    pub(crate) mark: VerdictMark,
    pub(crate) feature: FeatureId,
    /// The first of its checks. They all have this one's remedy, needs and waiver.
    pub(crate) check: Check,
    /// The other features that it is about.
    pub(crate) others: Vec<FeatureId>,
    /// Every callout that it is about. A finding about a whole drawing may have none.
    pub(crate) callouts: Vec<FindingCallout>,
    /// Where `check` points, in words.
    pub(crate) place: String,
    /// Its other checks. Failures have one rule, and undecided checks may have several.
    pub(crate) grouped: Vec<GroupedCheck>,
    /// Names the subject of `check`: its callout, or else its feature.
    subject: String,
}

/// A check that is reported under another's number.
#[derive(Debug, Clone)]
pub(crate) struct GroupedCheck {
    pub(crate) feature: FeatureId,
    pub(crate) rule: String,
    title: String,
    pub(crate) message: String,
    pub(crate) location: Location,
    subject: String,
}

impl Finding {
    /// A finding of one check.
    pub(crate) fn new(
        number: usize,
        feature: FeatureId,
        check: Check,
        finder: &CalloutFinder<'_>,
    ) -> Self {
        let report = finder.report;
        let others = report.merged_with(&check).to_vec();
        let callouts = finder.callouts(feature, &check, &others);
        let name = || report.drawing.features.name(feature).into_owned();
        Self {
            number,
            mark: VerdictMark::of(check.verdict, check.severity),
            feature,
            subject: callouts.first().map_or_else(name, |it| it.text.clone()),
            place: report.place_of(&check.location),
            grouped: Vec::new(),
            check,
            others,
            callouts,
        }
    }

    /// The finding in one sentence. Show this, and not the message of its first check.
    pub(crate) fn message(&self) -> String {
        let title = &self.check.title;
        if self.has_one_message() {
            return self.check.message.clone();
        }
        let features = counted(1 + self.others.len(), "feature");
        format!("not met by {features}: {title}")
    }

    /// Why, a line for each fact. There may be none, where the message says it all.
    pub(crate) fn reasons(&self) -> Vec<String> {
        [self.cases(), self.check.reasons.lines()].concat()
    }

    /// What is wrong with each feature, if that differs among them.
    pub(crate) fn cases(&self) -> Vec<String> {
        if self.has_one_message() {
            return Vec::new();
        }
        let others = self.grouped.iter().map(|it| (&it.subject, &it.message));
        let all = std::iter::once((&self.subject, &self.check.message)).chain(others);
        let cases = all.map(|(subject, message)| format!("{subject}: {message}"));
        cases.collect::<IndexSet<_>>().into_iter().collect()
    }

    /// The ids of its rules, in words.
    pub(crate) fn rules(&self) -> String {
        let others = self.grouped.iter().map(|it| &it.rule);
        let ids: IndexSet<_> = std::iter::once(&self.check.rule).chain(others).collect();
        listed(&ids.into_iter().cloned().collect::<Vec<_>>(), "and")
    }

    /// What each of its rules demands.
    pub(crate) fn titles(&self) -> IndexSet<&str> {
        let others = self.grouped.iter().map(|it| it.title.as_str());
        std::iter::once(self.check.title.as_str())
            .chain(others)
            .collect()
    }

    fn has_one_message(&self) -> bool {
        let mut messages = self.grouped.iter().map(|it| &it.message);
        messages.all(|message| *message == self.check.message)
    }
}

impl Report {
    /// The findings, the gravest first. Their numbers do not depend on `detail`, and they always
    /// have their reasons and their fixes.
    ///
    /// A drawing with more than [`limits::GROUPED_CHECKS`] has a finding for each check, and each is
    /// worked out only when it is asked for.
    pub(crate) fn findings(&self, detail: Detail) -> impl Iterator<Item = Finding> {
        self.findings_with(move |_| detail, |finding| finding)
    }

    /// Like [`Self::findings`], with a detail for each check by its position. Does `then` to each
    /// finding on all threads.
    pub(crate) fn findings_with<T: Send>(
        &self,
        detail: impl Fn(usize) -> Detail + Sync,
        then: impl Fn(Finding) -> T + Sync,
    ) -> impl Iterator<Item = T> {
        let count = VerdictMark::count_findings(self.summary());
        let is_grouped = count <= limits::GROUPED_CHECKS;
        let finder = CalloutFinder::new(self);
        let mut sites = order::sites(self);
        let next_chunk = move || {
            let size = if is_grouped { count } else { CHUNK };
            let chunk: Vec<CheckSite> = sites.by_ref().take(size).collect();
            (!chunk.is_empty()).then_some(chunk)
        };
        std::iter::from_fn(next_chunk).flat_map(move |chunk| {
            let parts = chunk.par_chunks(NamedValues::TOGETHER);
            let findings = parts.flat_map_iter(|it| self.ungrouped(it, &finder, &detail));
            if is_grouped {
                let findings = group::by_cause(findings.collect());
                findings.into_par_iter().map(&then).collect::<Vec<_>>()
            } else {
                findings.map(&then).collect()
            }
        })
    }

    /// A finding for each of some checks.
    fn ungrouped(
        &self,
        sites: &[CheckSite],
        finder: &CalloutFinder<'_>,
        detail: impl Fn(usize) -> Detail + Sync,
    ) -> Vec<Finding> {
        let mut features: Vec<FeatureId> = sites.iter().map(|it| it.feature).collect();
        features.dedup();
        let named = self.named_values(&features);
        let of_feature = |sites: &[CheckSite]| -> Option<Vec<Finding>> {
            let checker = self.checker(sites.first()?.feature)?.starting_from(&named);
            let finding = |site: &CheckSite| {
                let detail = detail(site.position).for_finding();
                let check = checker.check(site.at, site.verdict, detail);
                Finding::new(site.position + 1, site.feature, check, finder)
            };
            Some(sites.iter().map(finding).collect())
        };
        let by_feature = sites.par_chunk_by(|a, b| a.feature == b.feature);
        by_feature.filter_map(of_feature).flatten_iter().collect()
    }

    /// A place as a person finds it. Its file is named unless it is the drawing's own.
    pub(crate) fn place_of(&self, location: &Location) -> String {
        location.seen_from(self.file())
    }

    /// The other features that fail a check's rule, if that is reported once.
    fn merged_with(&self, check: &Check) -> &[FeatureId] {
        if check.also.is_empty() {
            return &[];
        }
        let rule = self.library().rule_named(&check.rule);
        let failures = rule.and_then(|rule| self.merged.get(&rule)?.get(1..));
        failures.unwrap_or_default()
    }
}
