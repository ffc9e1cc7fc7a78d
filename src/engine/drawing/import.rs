//! Makes features of the callouts that a reader found.

use rustc_hash::FxHashMap;

use super::binder::Binder;
use super::{BoundCallout, FeatureId, Origin, known, naming};
use crate::base::math::truth;
use crate::base::source::{Diagnostic, Gather};
use crate::readers::callout::{Callout, Shape};
use crate::readers::{Note, PlacedCallout, Reading};

/// The kind of feature that a callout makes, and the input that it fills.
fn kind_and_input(callout: &Callout) -> Option<(&'static str, &'static str)> {
    match callout {
        Callout::Size(size) if size.shape == Shape::Angle => Some((known::ANGLE, "size")),
        Callout::Size(_) => Some((known::SURFACE, "size")),
        Callout::Roughness(_) => Some((known::SURFACE, known::ROUGHNESS)),
        Callout::Frame(_) => Some((known::FRAME, "frame")),
        Callout::Thread(_) => Some((known::THREAD, "designation")),
    }
}

/// For each feature of the part that has just one toleranced size, that size's position.
pub(super) fn sole_sizes(items: &[PlacedCallout]) -> FxHashMap<usize, usize> {
    let mut sizes = FxHashMap::default();
    for (index, item) in items.iter().enumerate() {
        if let Some(feature) = item.feature.filter(|_| item.can_bear_marks()) {
            sizes
                .entry(feature)
                .and_modify(|sole| *sole = None)
                .or_insert(Some(index));
        }
    }
    let sole = |(feature, index): (usize, Option<usize>)| Some((feature, index?));
    sizes.into_iter().filter_map(sole).collect()
}

/// For each roughness that becomes a size's own, the position of that size.
///
/// A size has one roughness in each parameter. Of several it takes the roughest, which is the safe one.
fn hosts(items: &[PlacedCallout], sizes: &[Option<usize>]) -> Vec<Option<usize>> {
    let mut roughest: FxHashMap<(usize, &str), (usize, Option<f64>)> = FxHashMap::default();
    for (index, (item, size)) in items.iter().zip(sizes).enumerate() {
        if let (Callout::Roughness(roughness), Some(size)) = (&item.callout, *size) {
            let own = (index, roughness.max);
            let known = roughest
                .entry((size, roughness.parameter.into()))
                .or_insert(own);
            if roughness.max > known.1 {
                *known = own;
            }
        }
    }
    let mut hosts = vec![None; items.len()];
    for ((size, _), (index, _)) in roughest {
        hosts[index] = Some(size);
    }
    hosts
}

/// Whether a sentence has a roughness in it, as in `SURFACE FINISH AT SHOULDERS: Ra 1.6`.
fn gives_roughness(note: &str) -> bool {
    let has_value = |rest: &str| rest.trim_start().starts_with(|c: char| c.is_ascii_digit());
    let is_in_note = |parameter| note.split(parameter).skip(1).any(has_value);
    ["Ra", "Rz"].into_iter().any(is_in_note)
}

impl Binder<'_> {
    pub(super) fn import(&mut self, mut reading: Reading) {
        self.settle(&mut reading);
        self.title_block(&mut reading);
        self.drawing.drawn.extend(reading.drawn);
        self.drawing.unread.extend(reading.unread);
        self.drawing.set_aside.extend(reading.set_aside);
        self.drawing.warnings.extend(reading.warnings);
        if !self.checks_threads() {
            self.warn_of_threads(&reading.items);
        }

        // The general roughness is checked as a surface by itself.
        let mut items = reading.items;
        let general = reading.general_roughness.is_some().then_some(items.len());
        items.extend(reading.general_roughness);
        let sole_sizes = sole_sizes(&items);
        let features = self.import_callouts(&items, &sole_sizes);
        if let Some(at) = general {
            self.general_roughness(&items[at], features[at]);
        }
        self.link_fits(&items, &features);
        self.note_loose_marks(&items[..general.unwrap_or(items.len())], &sole_sizes);
        let surface_of = |feature: usize| features[*sole_sizes.get(&feature)?];
        for fact in reading.facts {
            let surface = fact.feature.and_then(surface_of);
            self.drawing.facts.push((fact, surface));
        }
        let mut letters: FxHashMap<FeatureId, Vec<&str>> = FxHashMap::default();
        for (letter, feature) in &reading.datum_features {
            if let Some(surface) = surface_of(*feature) {
                letters.entry(surface).or_default().push(letter);
            }
        }
        for (surface, letters) in letters {
            self.fill_list(surface, "datums", letters.into_iter());
        }
    }

    /// The feature that each callout went into.
    fn import_callouts(
        &mut self,
        items: &[PlacedCallout],
        sole_sizes: &FxHashMap<usize, usize>,
    ) -> Vec<Option<FeatureId>> {
        let size_of = |item: &PlacedCallout| match item.callout {
            Callout::Size(_) => None,
            _ => sole_sizes.get(&item.feature?).copied(),
        };
        let sizes: Vec<Option<usize>> = items.iter().map(size_of).collect();
        let hosts = hosts(items, &sizes);
        // A mark on a sheet keeps its own name as well, by which a spec may know it.
        let is_named =
            |index: usize| hosts[index].is_none() || items[index].location.point().is_some();
        let is_taken = |name: &str| self.drawing.features.names.contains_key(name);
        let names = naming::unique_names(items, is_named, is_taken);

        let mut features = vec![None; items.len()];
        for index in (0..items.len()).filter(|&index| hosts[index].is_none()) {
            features[index] = self.new_feature(&items[index], &names[index]);
        }
        for (index, item) in items.iter().enumerate() {
            let mut item = item.clone();
            item.on = sizes[index].map(|size| names[size].clone());
            let Some(feature) = features[hosts[index].unwrap_or(index)] else {
                self.drawing.characteristics.push(BoundCallout {
                    item,
                    feature: None,
                });
                continue;
            };
            features[index] = Some(feature);
            if hosts[index].is_some() && is_named(index) {
                self.attach(feature, &names[index], &item);
            }
            let surface = sizes[index].and_then(|size| features[size]);
            self.give_callout(feature, item, surface);
        }
        features
    }

    fn new_feature(&mut self, item: &PlacedCallout, name: &str) -> Option<FeatureId> {
        let (kind, _) = kind_and_input(&item.callout)?;
        if kind == known::THREAD && !self.checks_threads() {
            return None;
        }
        let kind = self.kind_named(kind);
        let kind = kind
            .map_err(|error| error.in_file(item.location.file()))
            .gather(&mut self.errors)?;
        let features = &mut self.drawing.features;
        Some(features.add(kind, name, item.location.clone(), Origin::Import))
    }

    pub(super) fn give_callout(
        &mut self,
        feature: FeatureId,
        item: PlacedCallout,
        surface: Option<FeatureId>,
    ) {
        let Some((_, input)) = kind_and_input(&item.callout) else {
            return;
        };
        let location = item.location.clone();
        let input = self.input_named(feature.kind, input);
        let Some(input) = input
            .map_err(|error| error.in_file(location.file()))
            .gather(&mut self.errors)
        else {
            return;
        };
        let slot = feature.slot(input);
        self.drawing.features.places.insert(slot, location.clone());
        let surface = surface.map(|surface| surface.row.into());
        self.fill(
            feature,
            [("measured", item.measured), (known::SURFACE, surface)],
        );
        if let Callout::Roughness(roughness) = &item.callout
            && let Some(text) = roughness.process.clone()
        {
            self.take_note(feature, "process", &Note { text, location });
        }
        self.callout(slot, item);
    }

    /// Where no roughness mark is tied to a size, a size with none may well have one of them.
    fn note_loose_marks(&mut self, items: &[PlacedCallout], sole_sizes: &FxHashMap<usize, usize>) {
        let mut marks = items
            .iter()
            .filter(|it| matches!(it.callout, Callout::Roughness(_)))
            .peekable();
        let is_tied =
            |mark: &PlacedCallout| mark.feature.is_some_and(|it| sole_sizes.contains_key(&it));
        let are_all_loose = marks.peek().is_some() && !marks.any(is_tied);
        let mut notes = self.notes.iter().flatten();
        if (are_all_loose || notes.any(|it| gives_roughness(it)))
            && let Some(sheet) = self.sheet()
        {
            self.fill(sheet, [("has_loose_marks", Some(truth(true)))]);
        }
    }

    /// Tells each part of a fit such as `Ø45 H7/r6` the size of the other.
    fn link_fits(&mut self, items: &[PlacedCallout], features: &[Option<FeatureId>]) {
        for (pair, features) in items.windows(2).zip(features.windows(2)) {
            let (Callout::Size(hole), Callout::Size(shaft)) = (&pair[0].callout, &pair[1].callout)
            else {
                continue;
            };
            let is_fit = pair[0].location.span() == pair[1].location.span()
                && pair[0].text == pair[1].text
                && hole.class.as_ref().is_some_and(|class| class.is_for_hole())
                && shaft
                    .class
                    .as_ref()
                    .is_some_and(|class| !class.is_for_hole());
            if let (true, &[Some(hole), Some(shaft)]) = (is_fit, features) {
                self.fill(hole, [("mating_size", self.value_of(shaft, "size"))]);
                self.fill(shaft, [("mating_size", self.value_of(hole, "size"))]);
                if let Some(sheet) = self.sheet() {
                    self.fill(sheet, [("shows_fit", Some(truth(true)))]);
                }
            }
        }
    }

    /// The value of an input, if the feature's kind has one of this name.
    pub(super) fn value_of(&self, feature: FeatureId, input: &str) -> Option<f64> {
        let input = self.input_named(feature.kind, input).ok()?;
        Some(self.drawing.features.value(feature.slot(input)))
    }

    fn warn_of_threads(&mut self, items: &[PlacedCallout]) {
        let mut threads = items
            .iter()
            .filter(|item| matches!(item.callout, Callout::Thread(_)));
        if let Some(first) = threads.next() {
            let message = match threads.count() {
                0 => "this thread is read, but no rule checks threads".into(),
                more => format!("this thread and {more} more are read, but no rule checks threads"),
            };
            self.drawing.warnings.push(
                Diagnostic::warning(message)
                    .at(first.location.clone())
                    .with_help("check them by hand"),
            );
        }
    }
}
