//! The verdict of every rule on every feature of a drawing.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Case, Engine, FeatureDecisions, Settings, Verdict, batch, decide};
use crate::base::source::Diagnostic;
use crate::engine::drawing::{BoundDrawing, FeatureId};
use crate::language::compile::KindId;

#[derive(Debug, Default)]
pub(crate) struct Verdicts {
    /// For each kind, a column for each of its rules.
    pub(crate) columns: Vec<(KindId, Vec<Vec<Verdict>>)>,
    /// The features that rest on a range, a distribution or a simulation.
    decided: FxHashMap<FeatureId, FeatureDecisions>,
}

impl Verdicts {
    /// Features are decided by columns. Only those that are more than one point are then decided
    /// again, one by one.
    pub(crate) fn of(
        engine: &Engine,
        drawing: &BoundDrawing,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        let features = &drawing.features;
        let mut verdicts = Self::default();
        let mut budget = batch::Budget::default();
        for (kind, count) in features.kinds() {
            let (columns, simulated) = batch::verdicts(engine, features, kind, count, &mut budget)?;
            verdicts.columns.push((kind, columns));
            if !simulated && features.spreads.is_empty() {
                continue;
            }
            let one_by_one = |&feature: &FeatureId| {
                let case = Case::new(engine, drawing, feature)?;
                let is_point = case.spreads.is_empty() && case.plan.statistics.is_empty();
                Ok((!is_point).then(|| (feature, decide(&case, settings))))
            };
            let of_kind = features
                .order
                .par_iter()
                .filter(|feature| feature.kind == kind);
            let decided: Vec<_> = of_kind.map(one_by_one).collect::<Result<_, Diagnostic>>()?;
            for (feature, decided) in decided.into_iter().flatten() {
                for (rule, decision) in decided.rules.iter().enumerate() {
                    verdicts.set(feature, rule, decision.verdict);
                }
                verdicts.decided.insert(feature, decided);
            }
        }
        Ok(verdicts)
    }

    /// A feature's verdicts, in the order of its kind's rules.
    pub(crate) fn on(&self, feature: FeatureId) -> impl Iterator<Item = Verdict> {
        let of_kind = self
            .columns
            .iter()
            .filter(move |(kind, _)| *kind == feature.kind);
        of_kind
            .flat_map(|(_, columns)| columns)
            .map(move |column| column[feature.row as usize])
    }

    pub(crate) fn set(&mut self, feature: FeatureId, rule: usize, verdict: Verdict) {
        if let Some((_, columns)) = self
            .columns
            .iter_mut()
            .find(|(kind, _)| *kind == feature.kind)
        {
            columns[rule][feature.row as usize] = verdict;
        }
    }

    pub(crate) fn decided(&self, feature: FeatureId) -> Option<&FeatureDecisions> {
        self.decided.get(&feature)
    }
}
