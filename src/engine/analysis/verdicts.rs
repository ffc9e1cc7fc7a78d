//! The verdict of every rule on every feature of a drawing.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Case, Engine, FeatureDecisions, Settings, Verdict, decide, plan_groups, unread};
use crate::base::source::Diagnostic;
use crate::engine::drawing::{BoundDrawing, FeatureId};
use crate::language::compile::{KindId, RuleId};

#[derive(Debug, Default)]
pub(crate) struct Verdicts {
    /// For each kind, a column for each of its rules.
    pub(crate) columns: Vec<(KindId, Vec<Vec<Verdict>>)>,
    /// The `unchecked` declarations that name some feature, each with a column that has
    /// [`Verdict::Fail`] for those.
    pub(crate) unchecked: Vec<(RuleId, Vec<Verdict>)>,
    /// The features that rest on a range, a distribution or a simulation.
    decided: FxHashMap<FeatureId, FeatureDecisions>,
    /// The rules, by their positions, that fail only for the lack of something that may be unread.
    awaiting_unread: FxHashSet<(FeatureId, usize)>,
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
        let mut budget = plan_groups::Budget::default();
        for (kind, _) in features.kinds() {
            let (mut columns, simulated) =
                plan_groups::verdicts(engine, drawing, kind, &mut budget)?;
            let declared = &engine.library.kinds[kind];
            let unchecked = columns.split_off(declared.rules.len());
            let unchecked = declared.unchecked.iter().copied().zip(unchecked);
            let names_some = |(_, column): &(_, Vec<Verdict>)| column.contains(&Verdict::Fail);
            verdicts.unchecked.extend(unchecked.filter(names_some));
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
        if !drawing.unread.is_empty() {
            verdicts.allow_for_unread(engine, drawing)?;
        }
        Ok(verdicts)
    }

    fn allow_for_unread(
        &mut self,
        engine: &Engine,
        drawing: &BoundDrawing,
    ) -> Result<(), Diagnostic> {
        for &feature in &drawing.features.order {
            let verdicts = self.on(feature).enumerate();
            let failed: Vec<usize> = verdicts
                .filter_map(|(at, it)| (it == Verdict::Fail).then_some(at))
                .collect();
            if failed.is_empty() {
                continue;
            }
            let case = Case::new(engine, drawing, feature)?;
            for at in failed {
                let decision = self.decided(feature).map(|it| &it.rules[at]);
                if unread::may_overturn(&case, &case.plan.rules[at], decision) {
                    self.set(feature, at, Verdict::Inconclusive);
                    self.awaiting_unread.insert((feature, at));
                }
            }
        }
        Ok(())
    }

    /// Whether the rule at this position would fail, had every callout been read.
    pub(crate) fn awaits_unread(&self, feature: FeatureId, at: usize) -> bool {
        self.awaiting_unread.contains(&(feature, at))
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
