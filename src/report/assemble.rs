//! Decides a drawing, applies its waivers, and counts the verdicts.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::{Report, Summary, waivers};
use crate::base::source::Diagnostic;
use crate::engine::analysis::inverse::Fixer;
use crate::engine::analysis::{Engine, Settings, Verdict, Verdicts};
use crate::engine::drawing::{BoundDrawing, FeatureId};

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
}
