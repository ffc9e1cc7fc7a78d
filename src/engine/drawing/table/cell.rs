//! Cells that are more than a plain number.

use super::column::TableColumn;
use crate::base::sheet::{NumberError, Row};
use crate::base::source::toml::Scalar;
use crate::base::source::{Diagnostic, Location};
use crate::engine::drawing::binder::Binder;
use crate::engine::drawing::{FeatureId, Origin, Slot};
use crate::language::compile::Type;

impl Binder<'_> {
    pub(super) fn cell(
        &mut self,
        feature: FeatureId,
        row: Row<'_>,
        column: &TableColumn,
    ) -> Result<(), Diagnostic> {
        let text = row.text(column.at);
        if text.is_empty() || column.plain_value(row).is_some() {
            return Ok(());
        }
        let place = row.locate(column.at);
        let slot = self.owner(feature, column, &place).slot(column.input);
        if !column.via.is_empty() {
            self.claim(slot, place.clone())?;
        }
        let number = row.number_in(column.at, &column.unit);
        let given = match (&self.library.defs[column.input].ty, number) {
            (Type::Quantity(_), Ok(Some(number))) => Scalar::Number(number),

            (ty, Err(error)) if is_unusable(&error, ty) => {
                return Err(error.explain(text).at(place));
            }
            (Type::List(_), _) => return self.list(slot, text, column, &place),
            _ => Scalar::Text(text),
        };
        self.give(slot, given, &column.unit, &place)
    }

    /// The feature that a column's input belongs to. One that is referred to is made when first met.
    fn owner(&mut self, row: FeatureId, column: &TableColumn, place: &Location) -> FeatureId {
        column.via.iter().fold(row, |outer, &(input, kind)| {
            let features = &mut self.drawing.features;
            let slot = outer.slot(input);
            let row = features.value(slot);
            if !row.is_nan() {
                return FeatureId::new(kind, row as usize);
            }
            let name = features.slot_name(self.library, slot);
            let inner = features.add(kind, &name, place.clone(), Origin::Import);
            self.store(slot, inner.row.into());
            inner
        })
    }

    fn list(
        &mut self,
        slot: Slot,
        text: &str,
        column: &TableColumn,
        place: &Location,
    ) -> Result<(), Diagnostic> {
        // A bar divides the compartments of a frame.
        let ty = self.library.defs[column.input].ty.element();
        let holds_callouts = matches!(*ty, Type::Feature(kind) if self.library.is_callout(kind));
        let items = text.split(|c| c == ';' || c == '|' && !holds_callouts);
        self.start_list(slot, items.clone().count(), place)?;
        for (index, item) in items.enumerate() {
            let slot = Slot {
                item: Some(index),
                ..slot
            };
            self.give(slot, Scalar::Text(item.trim()), &column.unit, place)?;
        }
        Ok(())
    }
}

/// Whether a cell that is no number cannot be read as text either, for an input of this type.
fn is_unusable(error: &NumberError, ty: &Type) -> bool {
    error.spoils_text() || *error != NumberError::NotANumber && matches!(ty, Type::Quantity(_))
}
