//! References followed backwards.
//!
//! In STEP a tolerance points at its dimension and a zone at its tolerance, so what belongs to an
//! instance is found only by looking through everything that might.

use rustc_hash::FxHashMap;

use super::exchange::{Attribute, ExchangeFile, Instance, InstanceId};
use crate::base::source::Diagnostic;

/// The instances of some entities, by what one of their attributes refers to.
pub(super) struct Backlinks {
    instances: Vec<Instance>,
    by_target: FxHashMap<InstanceId, Vec<usize>>,
}

impl Backlinks {
    pub(super) fn new(
        file: &ExchangeFile,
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

    pub(super) fn has(&self, target: InstanceId) -> bool {
        self.by_target.contains_key(&target)
    }

    /// The instances that refer to `target`.
    pub(super) fn to(&self, target: InstanceId) -> impl Iterator<Item = &Instance> {
        let positions = self.by_target.get(&target).into_iter().flatten();
        positions.filter_map(|&position| self.instances.get(position))
    }
}
