//! A formula's value, or why it has none.

use std::fmt;

use super::causes::Cause;
use super::{Explainer, Need, Value, needs};
use crate::base::units::Unit;
use crate::engine::eval::Lowered;
use crate::language::compile::Type;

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
            Self::Missing(needs) => write!(f, "missing: it {}", needs::in_words(needs)),
            Self::OutOfRange(why) => write!(f, "out of range: {why}"),
            Self::Varies => f.write_str("a random value"),
        }
    }
}

impl Explainer<'_> {
    pub(crate) fn outcome(self, value: &Lowered, ty: &Type, unit: Option<&Unit>) -> Evaluated {
        if let Some(value) = self.value(value, ty, unit) {
            return Evaluated::Value(value);
        }
        let items = value.items().iter();
        let present = items.filter(|item| self.snapshot.value(item.present) != 0.0);
        let item_nodes = present.flat_map(|item| [item.present, item.value.node]);
        let mut nodes = std::iter::once(value.node).chain(item_nodes);
        match nodes.find(|&node| self.snapshot.is_void(node)) {
            Some(void) => {
                let causes = self.causes(void);
                if causes.iter().any(Cause::is_missing) {
                    Evaluated::Missing(self.needs(&causes))
                } else {
                    Evaluated::OutOfRange(Cause::reasons(&causes))
                }
            }
            None if self.plan.graph[value.node].is_fixed() => {
                Evaluated::Value(Value::Text(ty.described(self.library)))
            }
            None => Evaluated::Varies,
        }
    }
}
