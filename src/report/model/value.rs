//! The value of an input or a formula.

use std::fmt;

use serde::Serialize;

use crate::base::units::Quantity;

/// The value of an input or a formula.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// A number, with its unit if it has one.
    Quantity(Quantity),
    /// Text, a choice, a callout, or another feature's name.
    Text(String),
    /// A condition.
    Bool(bool),
    /// A list.
    List(Vec<Value>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Quantity(quantity) => quantity.fmt(f),
            Self::Text(text) => f.pad(text),
            Self::Bool(holds) => holds.fmt(f),
            Self::List(items) => {
                let items: Vec<String> = items.iter().map(Self::to_string).collect();
                f.pad(&items.join(", "))
            }
        }
    }
}
