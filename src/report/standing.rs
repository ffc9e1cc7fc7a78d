//! What a verdict rests on that is not as published: corrections, assumptions and house rules.

use super::Explainer;
use super::model::{Overridden, Remark};
use crate::engine::drawing::Origin;
use crate::engine::eval::{NodeId, Op, Subject};
use crate::language::compile::{Caveat, OverrideId, TableId};

#[derive(Default)]
pub(super) struct Grounds {
    pub(super) caveats: Vec<Remark>,
    pub(super) overrides: Vec<Overridden>,
}

impl Explainer<'_> {
    /// Only what bore on the value counts. A branch that is not taken does not, nor does the default
    /// of an input that is given.
    pub(super) fn grounds(self, root: NodeId) -> Grounds {
        let (snapshot, mut grounds) = (self.snapshot, Grounds::default());
        for id in snapshot.trail(root) {
            let node = &self.plan.graph[id];
            match node.op {
                Op::Step(step) => {
                    let step = &self.plan.steps[step];
                    let is_given = step
                        .leaf
                        .is_some_and(|leaf| !snapshot.case.input(leaf).is_nan());
                    match step.subject {
                        Subject::Def(def) if !is_given => {
                            let def = &self.library.defs[def];
                            self.note(&mut grounds, &def.name, def.caveat.as_ref(), def.overridden);
                        }
                        Subject::Rule(rule) => {
                            let rule = &self.library.rules[rule];
                            self.note(
                                &mut grounds,
                                &rule.id,
                                rule.clauses.caveat.as_ref(),
                                rule.overridden,
                            );
                        }
                        Subject::Def(_) | Subject::Extra => {}
                    }
                }
                Op::Cell { table, row, column } => {
                    self.note_cells(&mut grounds, table, &[row], column)
                }
                Op::Lookup(table, column) => {
                    let keys: Vec<f64> = node.args.iter().map(|&key| snapshot.value(key)).collect();
                    let rows = self.library.tables[table].find(&keys).map(|hit| hit.rows);
                    self.note_cells(
                        &mut grounds,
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
                        self.note_cells(&mut grounds, table, &[row], column);
                    }
                }
                _ => {}
            }
        }
        grounds
            .caveats
            .sort_by_key(|remark| std::cmp::Reverse(remark.standing));
        grounds
    }

    fn note_cells(self, grounds: &mut Grounds, table: TableId, rows: &[usize], column: usize) {
        let table = &self.library.tables[table];
        self.note(
            grounds,
            &table.name,
            table.caveat.as_ref(),
            table.overridden,
        );
        for &row in rows {
            self.note(grounds, &table.name, table.footnote(row, column), None);
        }
    }

    fn note(
        self,
        grounds: &mut Grounds,
        subject: &str,
        caveat: Option<&Caveat>,
        overridden: Option<OverrideId>,
    ) {
        if let Some(Caveat { standing, reason }) = caveat
            && grounds
                .caveats
                .iter()
                .all(|earlier| earlier.reason != *reason)
        {
            grounds.caveats.push(Remark {
                standing: *standing,
                subject: subject.into(),
                reason: reason.clone(),
            });
        }
        if let Some(house) = overridden.map(|id| &self.library.overrides[id])
            && grounds
                .overrides
                .iter()
                .all(|earlier| earlier.target != house.target)
        {
            let by = self.library.rulesets[house.by].name.clone();
            grounds.overrides.push(Overridden {
                target: house.target.clone(),
                by,
                reason: house.reason.clone(),
            });
        }
    }
}
