//! Dimensions, units, and numbers as people write and read them.
//!
//! Inside the engine every quantity is a plain `f64` in SI units. This module is the border.

use crate::base::source::{Diagnostic, Location};

mod catalogue;
mod dimension;
mod number;
mod quantity;
mod scale;
mod spelling;
mod unit;

pub(crate) use catalogue::COMMON as COMMON_UNITS;
pub(crate) use dimension::{Dimension, Measure};
pub(crate) use number::{ALL_DIGITS, DIGITS, format_number, round_to_digits, split_number};
pub use quantity::Quantity;
pub(crate) use quantity::{Written, turn_factor, with_unit};
pub(crate) use unit::Unit;

/// Why some text is not a number, a unit or a quantity, and what to write.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Misspelling {
    pub(crate) message: String,
    pub(crate) help: String,
}

impl Misspelling {
    pub(crate) fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            help: help.into(),
        }
    }

    pub(crate) fn at(self, location: Location) -> Diagnostic {
        Diagnostic::from(self).at(location)
    }
}

impl From<Misspelling> for Diagnostic {
    fn from(mistake: Misspelling) -> Self {
        Self::error(mistake.message).with_help(mistake.help)
    }
}

/// A name with its unit, as the heading of a column or an axis: `ra [µm]`.
pub(crate) fn headed(name: &str, unit: &str) -> String {
    match unit {
        "" => name.to_owned(),
        _ => format!("{name} [{unit}]"),
    }
}
