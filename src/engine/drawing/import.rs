//! Makes features of the callouts that a reader found.

use rustc_hash::FxHashMap;

use super::binder::Binder;
use super::{BoundCallout, FeatureId, Origin, known, naming};
use crate::base::source::toml::Scalar;
use crate::base::source::{Diagnostic, Gather};
use crate::base::units::Unit;
use crate::language::compile::Type;
use crate::readers::callout::{Callout, Role, Shape};
use crate::readers::{Note, PlacedCallout, Reading};

/// The kind of feature that a callout makes, and the input that it fills.
fn home(callout: &Callout) -> Option<(&'static str, &'static str)> {
    match callout {
        Callout::Size(size) if size.shape == Shape::Angle => Some((known::ANGLE, "size")),
        Callout::Size(_) => Some((known::SURFACE, "size")),
        Callout::Roughness(_) => Some((known::SURFACE, "roughness")),
        Callout::Frame(_) => Some((known::FRAME, "frame")),
        Callout::Thread(_) => None,
    }
}

/// For each feature of the part that has just one toleranced size, that size's item.
fn sole_sizes(items: &[PlacedCallout]) -> FxHashMap<usize, Option<usize>> {
    let mut sizes = FxHashMap::default();
    for (index, item) in items.iter().enumerate() {
        if let (Callout::Size(size), Some(feature)) = (&item.callout, item.feature)
            && size.shape != Shape::Angle
            && size.role == Role::Toleranced
        {
            sizes
                .entry(feature)
                .and_modify(|sole| *sole = None)
                .or_insert(Some(index));
        }
    }
    sizes
}

impl Binder<'_> {
    pub(super) fn import(&mut self, reading: Reading) {
        self.drawing.title = self.drawing.title.take().or(reading.title);
        self.drawing.drawn.extend(reading.drawn);
        self.drawing.unread.extend(reading.unread);
        self.drawing.set_aside.extend(reading.set_aside);
        self.drawing.warnings.extend(reading.warnings);
        self.title_block(reading.material, reading.general_tolerance, reading.datums);
        self.warn_of_threads(&reading.items);

        // A roughness joins the size that it shares a feature with. All else is a feature of its own.
        let (items, sizes) = (&reading.items, sole_sizes(&reading.items));
        let size_of = |item: &PlacedCallout| *sizes.get(&item.feature?)?;
        let mut joined = rustc_hash::FxHashSet::default();
        let mut host = |item: &PlacedCallout| {
            size_of(item).filter(|&size| {
                matches!(item.callout, Callout::Roughness(_)) && joined.insert(size)
            })
        };
        let hosts: Vec<Option<usize>> = items.iter().map(&mut host).collect();
        let names = self.unique_names(items, &hosts);
        let mut features: Vec<Option<FeatureId>> = Vec::new();
        for ((item, name), host) in items.iter().zip(&names).zip(&hosts) {
            let kind = home(&item.callout)
                .filter(|_| host.is_none())
                .map(|(kind, _)| self.kind_named(kind));
            let kind = kind.and_then(|kind| {
                kind.map_err(|error| error.in_file(item.location.file()))
                    .gather(&mut self.errors)
            });
            features.push(kind.map(|kind| {
                self.drawing
                    .features
                    .add(kind, name, item.location.clone(), Origin::Import)
            }));
        }
        for (index, item) in items.iter().enumerate() {
            match features[hosts[index].unwrap_or(index)] {
                Some(feature) => {
                    self.item(feature, item, size_of(item).and_then(|size| features[size]))
                }
                None => self.drawing.characteristics.push(BoundCallout {
                    item: item.clone(),
                    feature: None,
                }),
            }
        }
    }

    fn unique_names(&self, items: &[PlacedCallout], hosts: &[Option<usize>]) -> Vec<String> {
        let mut names: Vec<String> = items.iter().map(naming::name).collect();
        let mut order: Vec<usize> = (0..items.len())
            .filter(|&index| hosts[index].is_none())
            .collect();
        order.sort_by(|&a, &b| naming::precedence(&items[a], &items[b]));
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        for index in order {
            let (stem, count) = (
                names[index].clone(),
                counts.entry(names[index].clone()).or_default(),
            );
            loop {
                *count += 1;
                // A hyphen, which no stem holds, keeps the second `l6` apart from `l6_2`.
                names[index] = if *count == 1 {
                    stem.clone()
                } else {
                    format!("{stem}-{count}")
                };
                if !self
                    .drawing
                    .features
                    .names
                    .contains_key(names[index].as_str())
                {
                    break;
                }
            }
        }
        names
    }

    fn item(&mut self, feature: FeatureId, item: &PlacedCallout, surface: Option<FeatureId>) {
        let Some((_, input)) = home(&item.callout) else {
            return;
        };
        let input = self
            .input_named(feature.kind, input)
            .map_err(|error| error.in_file(item.location.file()));
        let Some(slot) = input
            .gather(&mut self.errors)
            .map(|input| feature.slot(input))
        else {
            return;
        };
        self.drawing
            .features
            .places
            .insert(slot, item.location.clone());
        self.callout(slot, item.clone());
        self.fill(
            feature,
            [
                ("measured", item.measured),
                (known::SURFACE, surface.map(|surface| surface.row.into())),
            ],
        );
        if let Callout::Roughness(roughness) = &item.callout
            && let Some(text) = roughness.process.clone()
        {
            self.noted(
                feature,
                "process",
                &Note {
                    text,
                    location: item.location.clone(),
                },
            );
        }
    }

    fn title_block(
        &mut self,
        material: Option<Note>,
        general_tolerance: Option<Note>,
        datums: Option<Vec<String>>,
    ) {
        let Some(sheet) = self.sheet() else { return };
        for (input, note) in [
            ("material", material),
            (known::GENERAL_TOLERANCE, general_tolerance),
        ] {
            note.iter().for_each(|note| self.noted(sheet, input, note));
        }
        if let Some(datums) = datums {
            // Where two models are imported, a datum that either defines counts as defined.
            let (features, symbols) = (&self.drawing.features, &self.library.symbols);
            let earlier = self
                .input_named(sheet.kind, "datums")
                .ok()
                .and_then(|input| features.list(features.value(sheet.slot(input))));
            let earlier: Vec<_> = earlier
                .unwrap_or_default()
                .iter()
                .map(|&datum| symbols.text(datum))
                .collect();
            self.fill_list(
                sheet,
                "datums",
                earlier
                    .iter()
                    .map(|datum| &**datum)
                    .chain(datums.iter().map(String::as_str)),
            );
        }
    }

    /// Takes a note on the drawing as an input, or warns that the rulesets do not know it.
    fn noted(&mut self, feature: FeatureId, input: &str, note: &Note) {
        let Ok(id) = self.input_named(feature.kind, input) else {
            return;
        };
        let (slot, earlier) = (
            feature.slot(id),
            self.drawing.features.value(feature.slot(id)),
        );
        let taken = match self.library.defs[id].ty {
            Type::Feature(kind) => self
                .catalogue_entry(kind, &note.text)
                .map(|entry| self.store(slot, entry.row.into())),
            _ => self
                .give(slot, Scalar::Text(&note.text), &Unit::NONE, &note.location)
                .ok(),
        };
        let name = input.replace('_', " ");
        let message = match (
            self.drawing
                .features
                .places
                .insert(slot, note.location.clone()),
            taken,
        ) {
            (None, Some(())) => return,
            (Some(_), Some(())) if self.drawing.features.value(slot) == earlier => return,
            (Some(_), _) => {
                format!("the imported drawings differ in their {name}, so none is taken")
            }
            (None, None) => format!("the rulesets do not know the {name} `{}`", note.text),
        };
        self.store(slot, f64::NAN);
        self.unused_notes.insert(slot);
        let help = format!("give `{input}` in a spec that imports the drawing");
        self.drawing.warnings.push(
            Diagnostic::warning(message)
                .at(note.location.clone())
                .with_help(help),
        );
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
