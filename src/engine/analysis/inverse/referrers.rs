//! Which features refer to which.

use indexmap::IndexSet;

use crate::base::limits;
use crate::engine::analysis::referenced;
use crate::engine::drawing::{FeatureId, Features, Slot};
use crate::language::compile::{Library, Type};

/// Each reference as its target and its holder, in order.
#[derive(Debug)]
pub(crate) struct Referrers(Vec<(FeatureId, FeatureId)>);

impl Referrers {
    pub(crate) fn of(library: &Library, features: &Features) -> Self {
        let mut references = Vec::new();
        for (kind, count) in features.kinds() {
            for (input, def) in library.inputs(kind) {
                if !matches!(def.ty.element(), Type::Feature(_)) {
                    continue;
                }
                for row in 0..count.min(features.column(kind, input).len()) {
                    let holder = FeatureId::new(kind, row);
                    let slots = features.value_slots(library, holder.slot(input));
                    let targets = slots.filter_map(|slot| referenced(library, features, slot));
                    references.extend(targets.map(|target| (target, holder)));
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
