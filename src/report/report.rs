//! One drawing's verdicts.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use strum::VariantArray;

use super::Summary;
use crate::base::source::{Diagnostic, Severity};
use crate::engine::analysis::inverse::Fixer;
use crate::engine::analysis::usage::UsageFinder;
use crate::engine::analysis::{Engine, Settings, Verdict, Verdicts};
use crate::engine::drawing::{BoundDrawing, FeatureId};
use crate::language::compile::{Library, Rule, RuleId};
use crate::readers::Unread;

/// The verdicts on one drawing.
#[derive(Debug)]
pub struct Report {
    pub(crate) engine: Arc<Engine>,
    pub(crate) drawing: Arc<BoundDrawing>,
    pub(super) settings: Settings,
    pub(super) verdicts: Verdicts,
    /// The waiver that is in force, by its position in the drawing.
    pub(super) waived: FxHashMap<(FeatureId, RuleId), usize>,
    /// The failures of each rule that is reported once. The first stands for them all.
    pub(super) merged: FxHashMap<RuleId, Vec<FeatureId>>,
    pub(super) fixer: Fixer,
    /// The warnings from reading the drawing, and about its waivers.
    pub(super) warnings: Vec<Diagnostic>,
    /// Those, and the warnings of unused inputs, which are worked out when they are first asked for.
    pub(super) all_warnings: OnceLock<Vec<Diagnostic>>,
    /// The features of which nothing is asked.
    pub(super) unasked: Vec<FeatureId>,
    /// The same in words.
    pub(super) unasked_notes: OnceLock<Vec<Diagnostic>>,
    pub(super) summary: Summary,
    pub(super) by_rule: Vec<(RuleId, Summary)>,
}

impl Report {
    /// Why nothing on the drawing is checked, if so. It has then not passed, although no rule objects.
    pub(crate) fn why_unchecked(&self) -> Option<&'static str> {
        let undecided = Verdict::VARIANTS
            .iter()
            .filter(|verdict| verdict.is_undecided());
        let warnings: usize = undecided
            .map(|&it| self.summary.of_severity(Severity::Warning, it))
            .sum();
        match self.summary.applying() {
            0 => Some("no rule applies to this drawing, so nothing is checked"),
            all if all == warnings => {
                Some("only warnings apply to this drawing, and none of them is decided")
            }
            _ => None,
        }
    }

    /// The drawing's file.
    pub fn file(&self) -> &str {
        &self.drawing.file
    }

    /// The counts, and the outcome that they come to.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The text that looks like a callout and could not be read.
    pub fn unread(&self) -> &[Unread] {
        &self.drawing.unread
    }

    pub(super) fn usage(&self) -> UsageFinder<'_> {
        UsageFinder {
            engine: &self.engine,
            drawing: &self.drawing,
            verdicts: &self.verdicts,
        }
    }

    /// The counts of each rule that has a feature to be checked on.
    pub(crate) fn by_rule(&self) -> impl Iterator<Item = (&Rule, &Summary)> {
        self.by_rule
            .iter()
            .map(|(rule, counts)| (&self.library().rules[*rule], counts))
    }

    pub(crate) fn library(&self) -> &Library {
        &self.engine.library
    }

    /// Each rule of a feature's kind, with its verdict. Failures that are reported once are all here.
    pub(crate) fn verdicts_on(
        &self,
        feature: FeatureId,
    ) -> impl Iterator<Item = (RuleId, Verdict)> {
        let rules = &self.library().kinds[feature.kind].rules;
        rules.iter().copied().zip(self.verdicts.on(feature))
    }

    /// The same with each rule's position, and with only the first failure of a rule that is reported once.
    pub(crate) fn reported_on(
        &self,
        feature: FeatureId,
    ) -> impl Iterator<Item = (usize, RuleId, Verdict)> {
        let is_merged = move |rule| {
            self.merged
                .get(&rule)
                .is_some_and(|failures| failures.first() != Some(&feature))
        };
        self.verdicts_on(feature)
            .enumerate()
            .map(|(at, (rule, verdict))| (at, rule, verdict))
            .filter(move |&(_, rule, verdict)| !(verdict == Verdict::Fail && is_merged(rule)))
    }
}
