//! The inputs that a search varies.

use crate::base::units::Unit;
use crate::engine::drawing::Slot;

/// An input that is varied.
#[derive(Debug, Clone)]
pub(crate) struct Variable {
    /// As the user names it.
    pub(crate) name: String,
    pub(crate) domain: SearchSpace,
}

#[derive(Debug, Clone)]
pub(crate) enum SearchSpace {
    Range {
        slot: Slot,
        low: f64,
        high: f64,
        unit: Unit,
    },
    /// A choice may set several slots, as a tolerance class does.
    Choices {
        slots: Vec<Slot>,
        choices: Vec<Candidate>,
    },
}

#[derive(Debug, Clone)]
pub(crate) struct Candidate {
    /// One for each slot.
    pub(crate) values: Vec<f64>,
}

impl Variable {
    /// Each of its slots, with a value that it may take.
    pub(crate) fn sample(&self) -> Vec<(Slot, f64)> {
        match &self.domain {
            SearchSpace::Range {
                slot, low, high, ..
            } => vec![(*slot, low.midpoint(*high))],
            SearchSpace::Choices { slots, choices } => {
                let values = choices.first().map_or(&[][..], |first| &first.values);
                slots.iter().copied().zip(values.iter().copied()).collect()
            }
        }
    }
}
