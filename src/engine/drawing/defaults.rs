//! What a project file gives to a drawing that does not say it itself.

use std::sync::Arc;

use super::binder::Binder;
use super::parts::Part;
use crate::base::source::toml::{Document, Entry};
use crate::base::source::{Diagnostic, Gather, Source};
use crate::readers::Hints;
use crate::readers::callout::LengthUnit;

/// The table of a project file that gives inputs of the drawing as a whole.
pub(crate) const DEFAULTS: &str = "defaults";

/// The unit of the callouts in specs and tables. The project's does not hold on top of a drawing
/// in another unit.
pub(super) fn unit(parts: &[Part], hints: &Hints) -> LengthUnit {
    let suits = |unit: &LengthUnit| {
        parts.iter().all(|part| match part {
            Part::Imported(reading) => reading.unit.is_none_or(|own| own == *unit),
            Part::Spec(_) | Part::Table(..) | Part::Columns(..) => true,
        })
    };
    hints
        .default_units
        .filter(suits)
        .unwrap_or(LengthUnit::MILLIMETRE)
}

impl Binder<'_> {
    /// This follows the drawing and its specs.
    pub(super) fn defaults(&mut self, project: &Arc<Source>) {
        let Some(document) = Document::parse(project).gather(&mut self.errors) else {
            return;
        };
        let tables = document.root().entries().into_iter().flatten();
        let tables = tables.filter(|table| table.key == DEFAULTS);
        for entry in tables.flat_map(|table| table.entries()).flatten() {
            self.default_input(&entry).gather(&mut self.errors);
        }
    }

    fn default_input(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        let sheet = self.sheet().ok_or_else(|| entry.unknown(&[]))?;
        let input = self.input_named(sheet.kind, entry.key);
        let slot = sheet.slot(input.map_err(|error| error.at(entry.key_location()))?);
        let features = &self.drawing.features;
        // A note that could not be taken, such as an unknown material, has a place and no value.
        if features.places.contains_key(&slot) || !features.value(slot).is_nan() {
            return Ok(());
        }
        let written = features.in_specs.len();
        self.input(sheet, entry, 0)?;
        // A default is not given in vain where this drawing has no use for it.
        self.drawing.features.in_specs.truncate(written);
        self.drawing.defaults.push(entry.key.to_owned());
        Ok(())
    }
}
