//! What an imported file says of the drawing as a whole.

use super::binder::Binder;
use super::{FeatureId, Slot, known};
use crate::base::math::truth;
use crate::base::source::Diagnostic;
use crate::base::source::toml::Scalar;
use crate::base::units::Unit;
use crate::language::compile::Type;
use crate::readers::callout::LengthUnit;
use crate::readers::{Note, PlacedCallout, Reading};

/// These facts as they are written, whether or not the rulesets know them.
#[derive(Debug, Default)]
pub(crate) struct TitleBlock {
    pub(crate) material: Option<String>,
    pub(crate) general_tolerance: Option<String>,
    pub(crate) general_roughness: Option<PlacedCallout>,
    pub(crate) scale: Option<String>,
    pub(crate) unit: Option<LengthUnit>,
    /// The letters that are defined, where a reader can tell.
    pub(crate) datums: Option<Vec<String>>,
}

impl TitleBlock {
    pub(crate) fn is_general_roughness(&self, item: &PlacedCallout) -> bool {
        let place = |item: &PlacedCallout| (item.location.point(), item.location.span());
        let general = self.general_roughness.as_ref();
        general.is_some_and(|it| it.callout == item.callout && place(it) == place(item))
    }
}

/// A grade without the number of its standard, as in `Сталь 45 ГОСТ 1050-88`.
fn grade(material: &str) -> &str {
    let cuts = [" ГОСТ", " GOST"].map(|word| material.find(word));
    cuts.into_iter()
        .flatten()
        .next()
        .map_or(material, |end| &material[..end])
}

impl Binder<'_> {
    pub(super) fn title_block(&mut self, reading: &mut Reading) {
        self.drawing.title = self.drawing.title.take().or(reading.title.take());
        if let Some(notes) = reading.notes.take() {
            self.notes.get_or_insert_default().extend(notes);
        }
        let text = |note: &Option<Note>| note.as_ref().map(|note| note.text.clone());
        let facts = &mut self.drawing.title_block;
        facts.material = facts.material.take().or(text(&reading.material));
        facts.general_tolerance = facts
            .general_tolerance
            .take()
            .or(text(&reading.general_tolerance));
        facts.scale = facts.scale.take().or(reading.scale.take());
        facts.unit = facts.unit.or(reading.unit);
        // Where two files are imported, a datum that either defines counts as defined.
        if let Some(letters) = reading.datums.take() {
            facts.datums.get_or_insert_default().extend(letters);
        }

        let Some(sheet) = self.sheet() else { return };
        if let Some(note) = &reading.material {
            self.take_note(sheet, "material", note);
            self.fill(
                sheet,
                [(
                    "material_note",
                    Some(self.library.symbols.number(&note.text)),
                )],
            );
        }
        if let Some(note) = &reading.general_tolerance {
            self.take_note(sheet, known::GENERAL_TOLERANCE, note);
        }
        self.fill(
            sheet,
            [
                (
                    "has_title_block",
                    reading.has_title_block.then(|| truth(true)),
                ),
                (
                    "has_tolerance_table",
                    reading.has_tolerance_table.then(|| truth(true)),
                ),
            ],
        );
        if let Some(letters) = self.drawing.title_block.datums.clone() {
            self.fill_list(sheet, "datums", letters.iter().map(String::as_str));
            self.place_datums(sheet, &letters, &reading.datum_marks);
        }
    }

    /// Lets a finding about a datum point at its letter.
    fn place_datums(&mut self, sheet: FeatureId, letters: &[String], marks: &[Note]) {
        let Ok(input) = self.input_named(sheet.kind, "datums") else {
            return;
        };
        for mark in marks {
            if let item @ Some(_) = letters.iter().position(|it| *it == mark.text) {
                let slot = Slot {
                    item,
                    ..sheet.slot(input)
                };
                let place = self.drawing.features.places.entry(slot);
                place.or_insert_with(|| mark.location.clone());
            }
        }
    }

    /// Makes the roughness of `surface` that of every surface with none of its own.
    pub(super) fn general_roughness(&mut self, item: &PlacedCallout, surface: Option<FeatureId>) {
        self.drawing
            .title_block
            .general_roughness
            .get_or_insert_with(|| item.clone());
        if let Some((sheet, surface)) = self.sheet().zip(surface) {
            let callout = self.value_of(surface, known::ROUGHNESS);
            self.fill(sheet, [("general_roughness", callout)]);
        }
    }

    /// Takes a note on the drawing as an input, or warns that the rulesets do not know it.
    pub(super) fn take_note(&mut self, feature: FeatureId, input: &str, note: &Note) {
        let Ok(id) = self.input_named(feature.kind, input) else {
            return;
        };
        let slot = feature.slot(id);
        let earlier = self.drawing.features.value(slot);
        let is_known = self.store_note(slot, note).is_some();
        let places = &mut self.drawing.features.places;
        let is_second = places.insert(slot, note.location.clone()).is_some();
        if is_known && (!is_second || self.drawing.features.value(slot) == earlier) {
            return;
        }
        let name = input.replace('_', " ");
        let message = if is_second {
            format!("the imported drawings differ in their {name}, so none is taken")
        } else {
            format!("the rulesets do not know the {name} `{}`", note.text)
        };
        self.store(slot, f64::NAN);
        self.unused_notes.insert(slot);
        let help = format!("give `{input}` in a spec that imports the drawing");
        let warning = Diagnostic::warning(message).at(note.location.clone());
        self.drawing.warnings.push(warning.with_help(help));
    }

    fn store_note(&mut self, slot: Slot, note: &Note) -> Option<()> {
        if let Type::Feature(kind) = self.library.defs[slot.input].ty {
            let entry = self.catalogue_entry(kind, &note.text);
            let entry = entry.or_else(|| self.catalogue_entry(kind, grade(&note.text)))?;
            self.store(slot, entry.row.into());
            return Some(());
        }
        let text = Scalar::Text(&note.text);
        self.give(slot, text, &Unit::NONE, &note.location).ok()
    }
}
