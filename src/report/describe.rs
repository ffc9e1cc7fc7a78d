//! Puts a report's features into words, as they are asked for.

use rayon::prelude::*;

use super::checker::FeatureChecker;
use super::{Detail, Report, Selection, model};
use crate::engine::analysis::{Case, NamedValues, Verdict};
use crate::engine::drawing::FeatureId;

/// The features that are put into words together, on all threads.
const CHUNK: usize = 512;

impl Report {
    /// Each feature, with the checks that apply to it. They are worked out as they are asked for.
    pub fn features(&self) -> impl Iterator<Item = model::Feature> {
        self.select(Selection::listed(false, Detail::Values))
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
            let describe_together = |some: &[FeatureId]| -> Vec<T> {
                let named = self.named_values(some);
                let describe = |&feature: &FeatureId| {
                    let checker = self.checker(feature)?.starting_from(&named);
                    Some(then(self.described(&checker, selection)))
                };
                some.par_iter().filter_map(describe).collect()
            };
            let parts = wanted.par_chunks(NamedValues::TOGETHER);
            parts.flat_map_iter(describe_together).collect::<Vec<_>>()
        })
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

    pub(super) fn named_values(&self, features: &[FeatureId]) -> NamedValues {
        NamedValues::of(&self.engine, &self.drawing.features, features)
    }
}
