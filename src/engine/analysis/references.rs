//! Follows references from one feature to another.

use crate::base::stack::deeper;
use crate::engine::drawing::{FeatureId, Features, Slot};
use crate::engine::eval::{Leaf, LeafId, Plan};
use crate::language::compile::{DefId, Library, Type};

/// Where a leaf's value is kept for `feature`. None if a reference on the way is not given.
pub(super) fn slot_of(
    library: &Library,
    features: &Features,
    feature: FeatureId,
    plan: &Plan,
    leaf: LeafId,
) -> Option<Slot> {
    let Leaf {
        via, input, item, ..
    } = plan.leaves[leaf];
    let feature = match via {
        Some(via) => {
            let reference = deeper(|| slot_of(library, features, feature, plan, via))?;
            referenced(library, features, reference)?
        }
        None => feature,
    };
    Some(Slot {
        feature,
        input,
        item,
    })
}

/// The feature that the reference in `slot` leads to.
pub(crate) fn referenced(library: &Library, features: &Features, slot: Slot) -> Option<FeatureId> {
    target(library, slot.input, features.value(slot))
}

/// The feature that this value of a reference stands for.
pub(super) fn target(library: &Library, input: DefId, row: f64) -> Option<FeatureId> {
    let &Type::Feature(kind) = library.defs[input].ty.element() else {
        return None;
    };
    (!row.is_nan()).then(|| FeatureId::new(kind, row as usize))
}
