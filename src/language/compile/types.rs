//! The types of the language.

use super::ids::{EnumId, KindId, TableId};
use crate::base::units::Measure;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Type {
    Quantity(Measure),
    Bool,
    Text,
    /// Text with values in it. It can be shown, but not compared.
    Message,
    Enum(EnumId),
    Feature(KindId),
    Row(TableId),
    List(Box<Type>),
    /// The type of `none`, and of whatever has an error already. It fits everywhere.
    Any,
}

impl Type {
    pub(crate) const NUMBER: Self = Self::Quantity(Measure::NUMBER);

    pub(crate) fn list(element: Self) -> Self {
        Self::List(Box::new(element))
    }

    /// The types that every ruleset knows by name.
    pub(crate) fn built_in() -> impl Iterator<Item = (&'static str, Self)> {
        let quantities = Measure::named().map(|(name, measure)| (name, Self::Quantity(measure)));
        quantities.chain([
            ("bool", Self::Bool),
            ("text", Self::Text),
            ("message", Self::Message),
        ])
    }

    pub(crate) fn measure(&self) -> Option<Measure> {
        match self {
            Self::Quantity(measure) => Some(*measure),
            _ => None,
        }
    }

    /// The type of a list's items, or else this type itself.
    pub(crate) fn element(&self) -> &Self {
        match self {
            Self::List(element) => element,
            other => other,
        }
    }
}
