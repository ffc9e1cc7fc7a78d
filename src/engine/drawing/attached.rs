//! Lets a spec speak of a roughness mark that has been tied to a size, as if it had not been.

use super::binder::Binder;
use super::{FeatureId, Origin, Slot, known};
use crate::readers::PlacedCallout;

impl Binder<'_> {
    /// Makes a mark's own name a second name of the surface that it lies on.
    pub(super) fn attach(&mut self, surface: FeatureId, name: &str, mark: &PlacedCallout) {
        self.drawing.features.names.insert(name.into(), surface);
        self.attached.insert(name.into(), mark.clone());
        if let Ok(input) = self.input_named(surface.kind, known::ROUGHNESS) {
            self.tied_slots.insert(surface.slot(input));
        }
    }

    /// A spec that gives a mark a size of its own makes a surface of it again.
    pub(super) fn detach(&mut self, name: &str) {
        let Some(mark) = self.attached.remove(name) else {
            return;
        };
        let features = &mut self.drawing.features;
        if let Some(host) = features.names.remove(name) {
            let surface = features.add(host.kind, name, mark.location.clone(), Origin::Import);
            self.give_callout(surface, mark, None);
        }
    }

    /// Moves a tied mark out of the way of the roughness that a spec gives. A rule compares the two.
    pub(super) fn make_way(&mut self, slot: Slot) {
        if self.tied_slots.remove(&slot) {
            let drawn = self.drawing.features.value(slot);
            self.fill(slot.feature, [("replaced_mark", Some(drawn))]);
            self.store(slot, f64::NAN);
            self.drawing.features.places.remove(&slot);
        }
    }
}
