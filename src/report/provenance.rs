//! What a verdict rests on that is not as published: corrections, assumptions and house rules.

use super::model::{CaveatNote, Overridden};
use super::{Explainer, Report};
use crate::engine::analysis::Verdict;
use crate::engine::drawing::{FeatureId, Origin};
use crate::engine::eval::{NodeId, Op, StepId, StepKind};
use crate::language::compile::{Caveat, OverrideId, Standing, TableId};

#[derive(Default)]
pub(super) struct Provenance {
    pub(super) caveats: Vec<CaveatNote>,
    pub(super) overrides: Vec<Overridden>,
}

impl Provenance {
    /// The weakest standing of all that a verdict rests on. No source vouches for an override.
    pub(super) fn standing(&self) -> Standing {
        let of_caveats = self.caveats.iter().map(|it| it.standing);
        let of_overrides = self.overrides.iter().map(|_| Standing::Assumed);
        of_caveats.chain(of_overrides).max().unwrap_or_default()
    }
}

impl Report {
    /// The house rules in any branch of a rule that passes. The cost does not grow with the passes.
    pub(crate) fn overrides_behind_passes(&self) -> Vec<Overridden> {
        let mut provenance = Provenance::default();
        if self.library().overrides.values().next().is_none() {
            return provenance.overrides;
        }
        for (kind, columns) in &self.verdicts.columns {
            for (at, column) in columns.iter().enumerate() {
                let passes = |feature: &FeatureId| column[feature.row as usize] == Verdict::Pass;
                let feature = self.drawing.features.checked(*kind).find(passes);
                if let Some(checker) = feature.and_then(|it| self.checker(it)) {
                    Explainer::new(&checker.snapshot).note_overrides(&mut provenance, at);
                }
            }
        }
        provenance.overrides
    }
}

impl Explainer<'_> {
    /// Notes the overrides in every branch of the rule at this position.
    fn note_overrides(self, provenance: &mut Provenance, at: usize) {
        let library = self.library;
        for id in self.plan.graph.under(&[self.plan.rules[at].outcome]) {
            let overridden = match self.plan.graph[id].op {
                Op::Step(step) => match self.plan.steps[step].kind {
                    StepKind::Def(def) => library.defs[def].overridden,
                    StepKind::Rule(rule) => library.rules[rule].overridden,
                    StepKind::Extra => None,
                },
                Op::Cell { table, .. } | Op::Lookup(table, _) => library.tables[table].overridden,
                _ => None,
            };
            self.note(provenance, "", None, overridden);
        }
    }

    /// Only what affected the value counts. A branch that is not taken does not, nor does the default
    /// of an input that is given.
    pub(super) fn provenance(self, root: NodeId) -> Provenance {
        let snapshot = self.snapshot;
        let mut provenance = Provenance::default();
        let suspects = snapshot.case.plan.resting_on_caveats(self.library);
        for id in snapshot.dependencies_where(root, |id| suspects.contains(id)) {
            let node = &self.plan.graph[id];
            match node.op {
                Op::Step(step) => self.note_step(&mut provenance, step),
                Op::Cell { table, row, column } => {
                    self.note_cells(&mut provenance, table, &[row], column)
                }
                Op::Lookup(table, column) => {
                    let keys = snapshot.arguments(id);
                    let rows = self.library.tables[table].find(&keys).map(|hit| hit.rows);
                    self.note_cells(
                        &mut provenance,
                        table,
                        rows.as_ref().map_or(&[], |rows| rows),
                        column,
                    );
                }
                Op::Input(leaf) if !snapshot.is_void(id) => {
                    if let Some(slot) = snapshot.case.slot(leaf)
                        && let Origin::Catalogue(table, row) = self.features.origin(slot.feature)
                        && let Some(column) = self.library.tables[table]
                            .column_named(&self.library.defs[slot.input].name)
                    {
                        self.note_cells(&mut provenance, table, &[row], column);
                    }
                }
                _ => {}
            }
        }
        provenance
            .caveats
            .sort_by_key(|remark| std::cmp::Reverse(remark.standing));
        provenance
    }

    fn note_step(self, provenance: &mut Provenance, step: StepId) {
        let step = &self.plan.steps[step];
        let case = &self.snapshot.case;
        let is_given = step.leaf.is_some_and(|leaf| !case.input(leaf).is_nan());
        match step.kind {
            StepKind::Def(def) if !is_given => {
                let def = &self.library.defs[def];
                self.note(provenance, &def.name, def.caveat.as_ref(), def.overridden);
            }
            StepKind::Rule(rule) => {
                let rule = &self.library.rules[rule];
                let caveat = rule.clauses.caveat.as_ref();
                self.note(provenance, &rule.id, caveat, rule.overridden);
            }
            StepKind::Def(_) | StepKind::Extra => {}
        }
    }

    fn note_cells(
        self,
        provenance: &mut Provenance,
        table: TableId,
        rows: &[usize],
        column: usize,
    ) {
        let table = &self.library.tables[table];
        self.note(
            provenance,
            &table.name,
            table.caveat.as_ref(),
            table.overridden,
        );
        for &row in rows {
            self.note(provenance, &table.name, table.footnote(row, column), None);
        }
    }

    fn note(
        self,
        provenance: &mut Provenance,
        subject: &str,
        caveat: Option<&Caveat>,
        overridden: Option<OverrideId>,
    ) {
        if let Some(Caveat { standing, reason }) = caveat
            && provenance
                .caveats
                .iter()
                .all(|earlier| earlier.reason != *reason)
        {
            provenance.caveats.push(CaveatNote {
                standing: *standing,
                subject: subject.into(),
                reason: reason.clone(),
            });
        }
        if let Some(house) = overridden.map(|id| &self.library.overrides[id])
            && provenance
                .overrides
                .iter()
                .all(|earlier| earlier.target != house.target)
        {
            let by = self.library.rulesets[house.by].name.clone();
            provenance.overrides.push(Overridden {
                target: house.target.clone(),
                by,
                reason: house.reason.clone(),
            });
        }
    }
}
