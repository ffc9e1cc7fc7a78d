//! The general tolerance, as inputs of the drawing and of its sizes.

use super::binder::Binder;
use super::{FeatureId, Slot};
use crate::base::math::truth;
use crate::base::source::{Diagnostic, Location};
use crate::readers::callout::{Callout, GeneralTolerance};

impl Binder<'_> {
    /// Takes all that `text` says of general tolerances. `slot` holds only a class of ISO 2768-1.
    ///
    /// Gives the text to store in `slot`, or `None` if the rulesets have other inputs for it all.
    pub(super) fn general_tolerance(
        &mut self,
        slot: Slot,
        text: &str,
        place: &Location,
    ) -> Option<String> {
        let found = GeneralTolerance::find(text).filter(|found| found.contradiction().is_none());
        let Some(general) = found else {
            return Some(text.to_owned());
        };
        let sheet = slot.feature;
        self.fill_general_inputs(sheet, &general);
        let class = general.linear_class();
        if class.is_none() {
            if self.input_named(sheet.kind, "general_standard").is_err() {
                return Some(text.to_owned());
            }
            // A spec that imports the drawing may still give a class.
            self.unused_notes.insert(slot);
        }
        if let Some(letter) = general
            .geometric_class()
            .filter(|_| !general.covers_lengths())
        {
            let warning = Diagnostic::warning(format!(
                "`{letter}` is a class of ISO 2768-2, for form and position, \
                 and gives sizes no tolerance"
            ));
            let help = format!("add a class of ISO 2768-1, as in `ISO 2768-m{letter}`");
            self.drawing
                .warnings
                .push(warning.at(place.clone()).with_help(help));
        }
        self.general = Some(general);
        class
    }

    fn fill_general_inputs(&mut self, sheet: FeatureId, general: &GeneralTolerance) {
        let symbols = &self.library.symbols;
        let geometric_class = general.geometric_class().map(String::from);
        let inputs = [
            (
                "geometric_class",
                geometric_class.map(|letter| symbols.number(&letter)),
            ),
            ("general_grade", general.grade().map(f64::from)),
            (
                "general_standard",
                general.other_standard().map(|name| symbols.number(name)),
            ),
            (
                "has_tolerance_block",
                general.has_length_rows().then(|| truth(true)),
            ),
            ("block_angle", general.angle_deviation()),
        ];
        self.fill(sheet, inputs);
    }

    /// Gives each size the row of the title block that is for sizes written as it is.
    pub(super) fn apply_tolerance_block(&mut self) {
        let Some(general) = self
            .general
            .take()
            .filter(GeneralTolerance::has_length_rows)
        else {
            return;
        };
        let mut deviations = Vec::new();
        for bound in &self.drawing.characteristics {
            if let (Callout::Size(size), Some(feature)) = (&bound.item.callout, bound.feature) {
                deviations.push((feature, general.length_deviation(size)));
            }
        }
        for (feature, deviation) in deviations {
            self.fill(feature, [("block_deviation", deviation)]);
        }
    }
}
