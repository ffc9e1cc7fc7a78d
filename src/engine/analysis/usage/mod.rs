//! What a spec or a table gives in vain: inputs that no applying rule uses, and features to which no
//! rule applies.

mod feature;
mod row_groups;

pub(crate) use feature::{FeatureUsage, Obstacle};

use std::cell::LazyCell;

use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::inverse::Referrers;
use super::{Case, Engine, Verdict, Verdicts, referenced};
use crate::base::source::Location;
use crate::engine::drawing::{BoundDrawing, FeatureId, Origin, Slot, known};
use crate::language::compile::{DefId, Library, Term, TermKind, Type};

/// The inputs of one feature that are given, and that no applying rule uses.
pub(crate) struct UnusedInputs {
    pub(crate) slots: Vec<Slot>,
    /// The features whose rules can reach them, starting with their own.
    pub(crate) readers: Vec<FeatureId>,
    /// How many rows of a table this stands for. It is 1 for a feature of a spec.
    pub(crate) rows: usize,
}

/// Finds what one drawing gives in vain.
#[derive(Clone, Copy)]
pub(crate) struct UsageFinder<'a> {
    pub(crate) engine: &'a Engine,
    pub(crate) drawing: &'a BoundDrawing,
    pub(crate) verdicts: &'a Verdicts,
}

impl<'a> UsageFinder<'a> {
    /// The features of a spec or a table whose kind has rules, where no rule applies to them or to
    /// any feature that refers to them. One with an unread callout is reported for that instead.
    pub(crate) fn unasked_features(self) -> Vec<FeatureId> {
        let features = &self.drawing.features;
        let referrers = LazyCell::new(|| Referrers::of(&self.engine.library, features));
        let has_rule = |&feature: &FeatureId| {
            features.is_checked(feature)
                && self
                    .verdicts
                    .on(feature)
                    .any(|it| it != Verdict::NotApplicable)
        };
        let unread = self.drawing.unread.iter();
        let unread: FxHashSet<String> = unread.map(|it| it.location.to_string()).collect();
        let has_unread = |feature: FeatureId| {
            let inputs = self.engine.library.inputs(feature.kind);
            let mut places = inputs.filter_map(|(input, _)| features.place(feature.slot(input)));
            !unread.is_empty() && places.any(|it| unread.contains(&it.to_string()))
        };
        let mut unasked = Vec::new();
        for (kind, columns) in &self.verdicts.columns {
            if self.engine.library.kinds[*kind].name == known::DRAWING {
                continue;
            }
            for row in rows_with_no_rule(columns) {
                let feature = FeatureId::new(*kind, row);
                if matches!(features.origin(feature), Origin::Spec | Origin::Row)
                    && !has_unread(feature)
                    && let Some(readers) = referrers.reaching_features([feature])
                    && !readers.iter().any(has_rule)
                {
                    unasked.push(feature);
                }
            }
        }
        unasked
    }

    /// The unused inputs, in the order of the files.
    pub(crate) fn unused_inputs(self) -> Vec<UnusedInputs> {
        let mut given = self.given();
        // Most inputs are used by their own feature, so referrers are looked for only after that.
        self.remove_used_by_holders(&mut given);
        if given.is_empty() {
            return Vec::new();
        }
        let read = inputs_read(&self.engine.library);
        let referrers = Referrers::of(&self.engine.library, &self.drawing.features);
        given.retain_mut(|inputs| {
            let feature = inputs.slots[0].feature;
            let is_title = |slot: &Slot| {
                self.engine.library.defs[slot.input].ty == Type::Text && !read.contains(&slot.input)
            };
            inputs.slots.retain(|slot| !is_title(slot));
            inputs.readers = referrers.reaching_features([feature]).unwrap_or_default();
            !inputs.slots.is_empty() && !inputs.readers.is_empty()
        });
        self.remove_used_by_referrers(&mut given);
        given
    }

    /// What one feature's rules use. `rows` is the number of rows that it stands for.
    pub(crate) fn of_feature(self, feature: FeatureId, rows: usize) -> Option<FeatureUsage<'a>> {
        if !self.drawing.features.is_checked(feature) {
            return None;
        }
        let case = Case::new(self.engine, self.drawing, feature).ok()?;
        Some(FeatureUsage::new(case, self.verdicts.on(feature), rows > 1))
    }

    /// Every input that should be used, by feature. One row stands for each group of a table's rows.
    fn given(self) -> Vec<UnusedInputs> {
        let features = &self.drawing.features;
        let in_specs = features
            .in_specs
            .iter()
            .filter(|&&slot| self.should_be_used(slot));
        let mut slots: Vec<(Slot, usize)> = in_specs.map(|&slot| (slot, 1)).collect();
        for (row, rows) in row_groups::first_rows(&self.engine.library, features, self.verdicts) {
            slots.extend(self.cells(row).into_iter().map(|slot| (slot, rows)));
        }
        let mut given = IndexMap::with_hasher(FxBuildHasher);
        for (slot, rows) in slots {
            let none = || UnusedInputs {
                slots: Vec::new(),
                readers: Vec::new(),
                rows,
            };
            given
                .entry(slot.feature)
                .or_insert_with(none)
                .slots
                .push(slot);
        }
        given.into_values().collect()
    }

    /// A title block holds for whatever needs it. So does an imported list of materials, or of
    /// anything else that has no rules of its own.
    fn should_be_used(self, slot: Slot) -> bool {
        let library = &self.engine.library;
        let features = &self.drawing.features;
        let kind = &library.kinds[slot.feature.kind];
        let is_bundled = library.rulesets[library.defs[slot.input].owner]
            .files
            .bundled;
        let is_title_block = kind.name == known::DRAWING && is_bundled;
        let is_imported = |place: Location| place.file() != self.drawing.file;
        let is_catalogue = kind.rules.is_empty() && features.place(slot).is_some_and(is_imported);
        !is_title_block && !is_catalogue && !features.value(slot).is_nan()
    }

    /// The inputs that a row's cells give: its own, and those of the features written inside it.
    fn cells(self, feature: FeatureId) -> Vec<Slot> {
        let library = &self.engine.library;
        let features = &self.drawing.features;
        let mut cells = Vec::new();
        for (input, _) in library.inputs(feature.kind) {
            let slot = feature.slot(input);
            if features.value(slot).is_nan() {
                continue;
            }
            match referenced(library, features, slot) {
                Some(inner) if features.origin(inner) == Origin::Import => {
                    cells.extend(self.cells(inner))
                }
                _ if features.place(slot).is_some() => cells.push(slot),
                _ => {}
            }
        }
        cells
    }

    fn used_by(self, feature: FeatureId, rows: usize) -> Vec<Slot> {
        let usage = self.of_feature(feature, rows);
        usage.map_or_else(Vec::new, |usage| usage.used_slots())
    }

    /// Removes the inputs that are used by the features which hold any of `given`.
    fn remove_used_by_holders(self, given: &mut Vec<UnusedInputs>) {
        let used_of_others = |inputs: &mut UnusedInputs| {
            let feature = inputs.slots[0].feature;
            let mut used = self.used_by(feature, inputs.rows);
            used.sort_unstable();
            inputs.slots.retain(|it| used.binary_search(it).is_err());
            used.retain(|slot| slot.feature != feature);
            used
        };
        let used = given.par_iter_mut().flat_map_iter(used_of_others).collect();
        remove(given, &used);
    }

    /// Removes the inputs that are used by the features which can reach them.
    fn remove_used_by_referrers(self, given: &mut Vec<UnusedInputs>) {
        let mut referrers = IndexSet::new();
        for inputs in given.iter() {
            referrers.extend(inputs.readers[1..].iter().map(|&it| (it, inputs.rows)));
        }
        let used = Vec::from_iter(referrers)
            .into_par_iter()
            .flat_map_iter(|(referrer, rows)| self.used_by(referrer, rows))
            .collect();
        remove(given, &used);
    }
}

fn remove(given: &mut Vec<UnusedInputs>, used: &FxHashSet<Slot>) {
    given.retain_mut(|inputs| {
        inputs.slots.retain(|slot| !used.contains(slot));
        !inputs.slots.is_empty()
    });
}

/// The rows to which none of a kind's rules applies. There are none if the kind has no rules.
fn rows_with_no_rule(columns: &[Vec<Verdict>]) -> Vec<usize> {
    let Some(first) = columns.first() else {
        return Vec::new();
    };
    if columns
        .iter()
        .any(|column| row_groups::always_applies(column))
    {
        return Vec::new();
    }
    let has_no_rule = |&row: &usize| columns.iter().all(|it| it[row] == Verdict::NotApplicable);
    (0..first.len()).filter(has_no_rule).collect()
}

/// The inputs that some formula or condition names. A text that none names is only a title.
fn inputs_read(library: &Library) -> FxHashSet<DefId> {
    let formulas = library.defs.values().flat_map(|def| &def.formula);
    let rules = library.verdict_rules();
    let conditions = rules.flat_map(|it| it.clauses.deciding());
    let named = |term: &Term| match term.what {
        TermKind::Def(def) | TermKind::Field(_, def) => Some(def),
        _ => None,
    };
    let terms = formulas
        .chain(conditions)
        .flat_map(|it| it.term.descendants());
    terms.filter_map(named).collect()
}
