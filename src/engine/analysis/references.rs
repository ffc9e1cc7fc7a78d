//! Follows references from one feature to another.

use crate::base::stack::deeper;
use crate::engine::drawing::{FeatureId, Features, Slot};
use crate::engine::eval::{Leaf, LeafId, Plan};
use crate::language::compile::{Library, Type};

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
    let &Type::Feature(kind) = library.defs[slot.input].ty.element() else {
        return None;
    };
    let row = features.value(slot);
    (!row.is_nan()).then(|| FeatureId::new(kind, row as usize))
}
