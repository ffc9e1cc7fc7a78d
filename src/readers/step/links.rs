//! References followed backwards.
//!
//! In STEP a tolerance points at its dimension and a zone at its tolerance, so what belongs to an
//! instance is found only by looking through everything that might.

use rustc_hash::FxHashMap;

use super::exchange::{Attribute, Exchange, Id, Instance};
use crate::base::source::Diagnostic;

/// The instances of some entities, by what one of their attributes refers to.
pub(super) struct Links {
    instances: Vec<Instance>,
    by_target: FxHashMap<Id, Vec<usize>>,
}

impl Links {
    pub(super) fn new(
        file: &Exchange,
        entities: &[&str],
        target: Attribute,
    ) -> Result<Self, Diagnostic> {
        let instances = file.all(|name| entities.contains(&name))?;
        let mut by_target = FxHashMap::<_, Vec<_>>::default();
        for (position, instance) in instances.iter().enumerate() {
            for id in instance.references(target) {
                by_target.entry(id).or_default().push(position);
            }
        }
        Ok(Self {
            instances,
            by_target,
        })
    }

    pub(super) fn all(&self) -> &[Instance] {
        &self.instances
    }

    pub(super) fn to(&self, target: Id) -> impl Iterator<Item = &Instance> {
        let positions = self.by_target.get(&target).into_iter().flatten();
        positions.filter_map(|&position| self.instances.get(position))
    }
}
