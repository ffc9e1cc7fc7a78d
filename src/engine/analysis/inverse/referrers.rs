//! Which features refer to which.

use indexmap::IndexSet;

use crate::base::limits;
use crate::engine::analysis::case::referenced;
use crate::engine::drawing::{FeatureId, Features, Slot};
use crate::language::compile::{Library, Type};

/// Each reference as its target and its holder, in order.
#[derive(Debug)]
pub(crate) struct Referrers(Vec<(FeatureId, FeatureId)>);

impl Referrers {
    pub(crate) fn of(library: &Library, features: &Features) -> Self {
        let mut references = Vec::new();
        for (kind, count) in features.kinds() {
            for (input, def) in library
                .inputs(kind)
                .filter(|(_, def)| matches!(def.ty.element(), Type::Feature(_)))
            {
                for row in 0..count.min(features.column(kind, input).len()) {
                    let slot = FeatureId {
                        kind,
                        row: row as u32,
                    }
                    .slot(input);
                    let items: Vec<Option<usize>> = match def.ty {
                        Type::List(_) => {
                            (0..features.list(features.value(slot)).map_or(0, <[f64]>::len))
                                .map(Some)
                                .collect()
                        }
                        _ => vec![None],
                    };
                    let targets = items
                        .into_iter()
                        .filter_map(|item| referenced(library, features, Slot { item, ..slot }));
                    references.extend(targets.map(|target| (target, slot.feature)));
                }
            }
        }
        references.sort_unstable();
        Self(references)
    }

    /// The features that hold these slots or can reach them, unless there are too many.
    pub(crate) fn reaching(&self, slots: &[Slot]) -> Option<Vec<FeatureId>> {
        let mut found: IndexSet<FeatureId> = slots.iter().map(|slot| slot.feature).collect();
        let mut next = 0;
        while let Some(&feature) = found.get_index(next) {
            let from = self.0.partition_point(|&(target, _)| target < feature);
            let holders = self.0[from..]
                .iter()
                .take_while(|&&(target, _)| target == feature);
            found.extend(
                holders
                    .map(|&(_, holder)| holder)
                    .take(limits::DEPENDENTS + 1),
            );
            if found.len() > limits::DEPENDENTS {
                return None;
            }
            next += 1;
        }
        Some(found.into_iter().collect())
    }
}
