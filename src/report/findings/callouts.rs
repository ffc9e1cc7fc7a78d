//! The callouts that a check is about.

use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::source::{Location, Span};
use crate::engine::analysis::referenced;
use crate::engine::drawing::{FeatureId, Origin};
use crate::readers::callout::Callout;
use crate::report::model::AtFault;
use crate::report::{Check, Report};

/// One callout as it is drawn.
#[derive(Debug, Clone)]
pub(crate) struct FindingCallout {
    /// As it prints.
    pub(crate) text: String,
    pub(crate) location: Location,
    /// Its sheet and zone, or its place, in words.
    pub(crate) place: String,
    /// Its position among the drawing's characteristics. Of a fit's two, this is the first.
    /// A datum's letter has none.
    pub(crate) index: Option<usize>,
}

/// A file, by the address of its text, and a span in it.
type PlaceKey = (usize, Span);

fn key(location: &Location) -> PlaceKey {
    (Arc::as_ptr(location.source()).addr(), location.span())
}

pub(crate) struct CalloutFinder<'a> {
    pub(super) report: &'a Report,
    /// The characteristics in each place. Most checks are about their own feature's, and need none.
    by_place: OnceLock<FxHashMap<PlaceKey, SmallVec<[usize; 2]>>>,
}

impl<'a> CalloutFinder<'a> {
    pub(crate) fn new(report: &'a Report) -> Self {
        Self {
            report,
            by_place: OnceLock::new(),
        }
    }

    /// Those of a check on `feature`, and of the `others` that are reported with it.
    pub(crate) fn callouts(
        &self,
        feature: FeatureId,
        check: &Check,
        others: &[FeatureId],
    ) -> Vec<FindingCallout> {
        let drawing = &self.report.drawing;
        let own = drawing.positions_of(feature);
        // A loop reads every feature of a kind, and objects to only some.
        let sources = check.sources.iter().filter(|_| check.at_fault.is_empty());
        let places = std::iter::once(&check.location).chain(sources);
        let mut found: Vec<usize> = places.flat_map(|it| self.at(it, own)).collect();
        if !check.at_fault.is_empty() || found.iter().any(|it| own.contains(it)) {
            found.retain(|it| own.contains(it));
        }
        if found.is_empty() {
            found.extend(own);
        }
        let faults = check.at_fault.iter().filter_map(|it| it.location.as_ref());
        found.extend(faults.flat_map(|it| self.at(it, &[])));
        found.extend(others.iter().flat_map(|&it| drawing.positions_of(it)));
        // What a spec gives is nowhere on the drawing, but the surface that it is given to is.
        let is_drawn = |at: &usize| drawing.characteristics[*at].item.location.is_drawn();
        if !found.iter().any(is_drawn) {
            found.extend(self.drawn_for(feature));
        }
        let whole = found.into_iter().map(|it| drawing.first_of_callout(it));
        let whole: IndexSet<usize> = whole.collect();
        let callouts = whole.into_iter().map(|it| self.callout(it));
        let marks = check.at_fault.iter().filter_map(|it| self.other_mark(it));
        callouts.chain(marks).collect()
    }

    /// The drawn size of a feature, and those of the features that a spec makes it refer to.
    fn drawn_for(&self, feature: FeatureId) -> Vec<usize> {
        let library = self.report.library();
        let drawing = &self.report.drawing;
        let features = &drawing.features;
        let mut subjects = vec![feature];
        if features.origin(feature) == Origin::Spec {
            let inputs = library.inputs(feature.kind);
            let slots = inputs.flat_map(|(id, _)| features.value_slots(library, feature.slot(id)));
            subjects.extend(slots.filter_map(|slot| referenced(library, features, slot)));
        }
        let is_drawn_size = |at: &usize| {
            let item = &drawing.characteristics[*at].item;
            item.location.is_drawn() && matches!(item.callout, Callout::Size(_))
        };
        let positions = subjects.into_iter().flat_map(|it| drawing.positions_of(it));
        positions.copied().filter(is_drawn_size).collect()
    }

    /// The characteristics in a place. A note of several lines, or a block that is inserted twice,
    /// has many in one span, so those of the feature's `own` are preferred.
    fn at(&self, place: &Location, own: &[usize]) -> Vec<usize> {
        let characteristics = &self.report.drawing.characteristics;
        let is_there = |at: &usize| characteristics[*at].item.location.is_at(place);
        let found: Vec<usize> = own.iter().copied().filter(is_there).collect();
        if !found.is_empty() {
            return found;
        }
        let by_place = self.by_place.get_or_init(|| {
            let mut by_place = FxHashMap::<_, SmallVec<_>>::default();
            for (at, callout) in characteristics.iter().enumerate() {
                let place = key(&callout.item.location);
                by_place.entry(place).or_default().push(at);
            }
            by_place
        });
        let in_span = by_place.get(&key(place)).into_iter().flatten();
        in_span.copied().filter(is_there).collect()
    }

    fn callout(&self, index: usize) -> FindingCallout {
        let item = &self.report.drawing.characteristics[index].item;
        FindingCallout {
            text: item.text.clone(),
            location: item.location.clone(),
            place: self.report.place_of(&item.location),
            index: Some(index),
        }
    }

    /// What is at fault, if it is drawn and is no characteristic.
    fn other_mark(&self, fault: &AtFault) -> Option<FindingCallout> {
        let location = fault.location.as_ref().filter(|it| it.is_drawn())?;
        self.at(location, &[]).is_empty().then(|| FindingCallout {
            text: fault.name.clone(),
            location: location.clone(),
            place: self.report.place_of(location),
            index: None,
        })
    }
}
