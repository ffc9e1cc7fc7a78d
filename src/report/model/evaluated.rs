//! A formula's value, or why it has none.

use std::fmt;

use super::{Need, Value};

/// What a formula comes to.
#[derive(Debug, Clone)]
pub(crate) enum Evaluated {
    Value(Value),
    Missing(Vec<Need>),
    OutOfRange(String),
    /// It has another value in each sample, or at each step of a search.
    Varies,
}

impl fmt::Display for Evaluated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Missing(needs) if needs.is_empty() => f.write_str("missing"),
            Self::Missing(needs) => write!(f, "missing: it {}", Need::in_words(needs)),
            Self::OutOfRange(why) => write!(f, "out of range: {why}"),
            Self::Varies => f.write_str("a random value"),
        }
    }
}
