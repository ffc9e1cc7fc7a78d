//! One drawing's verdicts.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use strum::VariantArray;

use super::checker::FeatureChecker;
use super::{Summary, model, unused, waivers};
use crate::base::source::{Diagnostic, Severity};
use crate::engine::analysis::inverse::Fixer;
use crate::engine::analysis::usage::UsageFinder;
use crate::engine::analysis::{Case, Engine, NamedValues, Settings, Verdict, Verdicts};
use crate::engine::drawing::{BoundDrawing, FeatureId};
use crate::language::compile::{Library, Rule, RuleId};
use crate::readers::Unread;

/// The features that are put into words together, on all threads.
const CHUNK: usize = 256;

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
    all_warnings: OnceLock<Vec<Diagnostic>>,
    /// The features of which nothing is asked.
    pub(super) unasked: Vec<FeatureId>,
    /// The same in words.
    unasked_notes: OnceLock<Vec<Diagnostic>>,
    summary: Summary,
    by_rule: Vec<(RuleId, Summary)>,
}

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

impl Report {
    pub(crate) fn new(
        engine: &Arc<Engine>,
        drawing: &Arc<BoundDrawing>,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        let mut report = Self {
            verdicts: Verdicts::of(engine, drawing, settings)?,
            engine: Arc::clone(engine),
            drawing: Arc::clone(drawing),
            settings: settings.clone(),
            waived: FxHashMap::default(),
            merged: FxHashMap::default(),
            fixer: Fixer::default(),
            warnings: drawing.warnings.clone(),
            all_warnings: OnceLock::new(),
            unasked: Vec::new(),
            unasked_notes: OnceLock::new(),
            summary: Summary::default(),
            by_rule: Vec::new(),
        };
        waivers::apply(&mut report);
        report.unasked = report.usage().unasked_features();
        report.count();
        Ok(report)
    }

    fn count(&mut self) {
        let library = &self.engine.library;
        let features = &self.drawing.features;
        for (kind, columns) in &self.verdicts.columns {
            for (&id, column) in library.kinds[*kind].rules.iter().zip(columns) {
                let severity = library.rules[id].severity();
                let mut counts = Summary::default();
                counts.add(severity, column);
                for feature in features.unchecked(*kind) {
                    counts.remove(severity, column[feature.row as usize], 1);
                }
                if library.rules[id].clauses.once {
                    let fails = |feature: &FeatureId| {
                        feature.kind == *kind && column[feature.row as usize] == Verdict::Fail
                    };
                    let failures: Vec<FeatureId> =
                        features.order.iter().copied().filter(fails).collect();
                    counts.remove(severity, Verdict::Fail, failures.len().saturating_sub(1));
                    self.merged.insert(id, failures);
                }
                self.summary += &counts;
                self.by_rule.push((id, counts));
            }
        }
        self.summary.unread = self.drawing.unread.len();
        self.summary.unasked = self.unasked.len();
        self.summary.unmatched = usize::from(self.why_unchecked().is_some());
    }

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

    /// What was assumed in reading the drawing, the waivers that have no effect, and the inputs that
    /// no applying rule uses.
    pub fn warnings(&self) -> &[Diagnostic] {
        let all = || [self.warnings.clone(), unused::warnings(self, &self.unasked)].concat();
        self.all_warnings.get_or_init(all)
    }

    /// Says of which features nothing is asked. Each leaves the drawing undecided.
    pub(crate) fn unasked(&self) -> &[Diagnostic] {
        self.unasked_notes
            .get_or_init(|| unused::unasked_features(self, &self.unasked))
    }

    pub(super) fn usage(&self) -> UsageFinder<'_> {
        UsageFinder {
            engine: &self.engine,
            drawing: &self.drawing,
            verdicts: &self.verdicts,
        }
    }

    /// Each feature, with the checks that apply to it. They are worked out as they are asked for.
    pub fn features(&self) -> impl Iterator<Item = model::Feature> {
        self.select(Selection::listed(false, Detail::Values))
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

    /// The features in the order of the drawing, with some of their checks.
    pub(crate) fn select(&self, selection: Selection<'_>) -> impl Iterator<Item = model::Feature> {
        self.select_with(selection, |feature| feature)
    }

    /// Like [`Self::select`], and does `then` to each feature on the thread that made it.
    pub(crate) fn select_with<T: Send>(
        &self,
        selection: Selection<'_>,
        then: impl Fn(model::Feature) -> T + Sync,
    ) -> impl Iterator<Item = T> {
        let chunks = self.drawing.features.order.chunks(CHUNK);
        chunks.flat_map(move |chunk| {
            let mut wanted = chunk.to_vec();
            wanted.retain(|&feature| self.selects(feature, selection));
            let named = self.named_values(&wanted);
            let describe = |&feature: &FeatureId| {
                let checker = self.checker_with(feature, &named)?;
                Some(then(self.described(&checker, selection)))
            };
            wanted.par_iter().filter_map(describe).collect::<Vec<_>>()
        })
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

    pub(crate) fn feature(
        &self,
        feature: FeatureId,
        selection: Selection<'_>,
    ) -> Option<model::Feature> {
        if !self.selects(feature, selection) {
            return None;
        }
        Some(self.described(&self.checker(feature)?, selection))
    }

    fn selects(&self, feature: FeatureId, selection: Selection<'_>) -> bool {
        selection.every_feature || self.kept(feature, selection).next().is_some()
    }

    /// The position and the verdict of each check that is wanted.
    fn kept(
        &self,
        feature: FeatureId,
        selection: Selection<'_>,
    ) -> impl Iterator<Item = (usize, Verdict)> {
        let rules = &self.library().rules;
        self.reported_on(feature)
            .filter(move |&(_, rule, verdict)| (selection.keep)(verdict, rules[rule].severity()))
            .map(|(at, _, verdict)| (at, verdict))
    }

    fn described(&self, checker: &FeatureChecker<'_>, selection: Selection<'_>) -> model::Feature {
        let feature = checker.feature;
        let features = &self.drawing.features;
        model::Feature {
            name: features.name(feature).into_owned(),
            kind: self.library().kinds[feature.kind].name.clone(),
            location: features.location(feature),
            values: if matches!(selection.detail, Detail::Values | Detail::Plots) {
                checker.values()
            } else {
                indexmap::IndexMap::new()
            },
            checks: self
                .kept(feature, selection)
                .map(|(at, verdict)| checker.check(at, verdict, selection.detail))
                .collect(),
            id: feature,
        }
    }

    pub(crate) fn checker(&self, feature: FeatureId) -> Option<FeatureChecker<'_>> {
        // This cannot fail, since the feature's plan was made for its verdicts.
        let case = Case::new(&self.engine, &self.drawing, feature).ok()?;
        Some(FeatureChecker::new(self, feature, case))
    }

    /// The same for one of many features, whose values have been worked out together.
    pub(super) fn checker_with(
        &self,
        feature: FeatureId,
        named: &NamedValues,
    ) -> Option<FeatureChecker<'_>> {
        self.checker(feature)
            .inspect(|checker| named.give_to(&checker.snapshot))
    }

    pub(super) fn named_values(&self, features: &[FeatureId]) -> NamedValues {
        NamedValues::of(&self.engine, &self.drawing.features, features)
    }
}
