//! The values of one key that a row covers.

use std::cmp::Ordering;

use super::{Edge, Matching, Table};
use crate::base::math::{agree, at_most};
use crate::base::source::Diagnostic;

/// A stretch of a key's values. An exact key has a single one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Band {
    pub(super) low: f64,
    pub(super) high: f64,
    holds_low: bool,
    holds_high: bool,
}

impl From<f64> for Band {
    fn from(value: f64) -> Self {
        Self::closed(value, value)
    }
}

impl Band {
    pub(super) const ALL: Self = Self::closed(-f64::MAX, f64::MAX);

    pub(super) const fn closed(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            holds_low: true,
            holds_high: true,
        }
    }

    /// Whether some value lies in both.
    pub(super) fn meets(self, other: Self) -> bool {
        self.starts_by_end_of(other) && other.starts_by_end_of(self)
    }

    fn starts_by_end_of(self, other: Self) -> bool {
        if self.holds_low && other.holds_high {
            at_most(self.low, other.high)
        } else {
            !at_most(other.high, self.low)
        }
    }

    pub(super) fn holds(self, value: f64) -> bool {
        self.meets(Self::closed(value, value))
    }

    /// Whether `value` lies in this band or above it.
    pub(super) fn starts_by(self, value: f64) -> bool {
        self.starts_by_end_of(Self::closed(value, value))
    }

    /// Orders bands by their lower edges. One that holds its edge starts before one that does not.
    pub(super) fn cmp_starts(self, other: Self) -> Ordering {
        self.low
            .total_cmp(&other.low)
            .then(other.holds_low.cmp(&self.holds_low))
    }

    /// Orders bands by their lower edges, and then by their upper ones.
    pub(super) fn cmp_edges(self, other: Self) -> Ordering {
        self.cmp_starts(other)
            .then(self.high.total_cmp(&other.high))
            .then(self.holds_high.cmp(&other.holds_high))
    }

    /// Whether `next` begins where this ends, with no value between them.
    pub(super) fn joins(self, next: Self) -> bool {
        agree(self.high, next.low) && (self.holds_high || next.holds_low)
    }
}

/// The band that a row has for one key.
pub(super) fn of_row(table: &Table, row: usize, matching: &Matching) -> Result<Band, Diagnostic> {
    let fault = |column: usize, message: &str, help: &str| {
        Err(Diagnostic::error(message)
            .at(table.cell(row, column).location.clone())
            .with_help(help))
    };
    let edges = match matching {
        Matching::Band(edges) => edges,
        Matching::Exact(column) | Matching::Interpolated(column) => {
            return match table.cell(row, *column).value {
                key if key.is_nan() => fault(
                    *column,
                    "this key is empty",
                    "fill it in, or remove the row",
                ),
                key => Ok(Band::closed(key, key)),
            };
        }
    };
    let mut band = Band::ALL;
    for &(edge, column) in edges {
        let value = table.cell(row, column).value;
        match edge {
            _ if value.is_nan() => {}
            Edge::Over | Edge::From if band.low == Band::ALL.low => {
                band.low = value;
                band.holds_low = edge == Edge::From;
            }
            Edge::UpTo | Edge::Below if band.high == Band::ALL.high => {
                band.high = value;
                band.holds_high = edge == Edge::UpTo;
            }
            _ => {
                return fault(
                    column,
                    "this band has two edges on one side",
                    "leave one of them empty",
                );
            }
        }
        if !band.meets(band) {
            return fault(
                column,
                "this band holds no value",
                "its lower edge must lie below its upper edge",
            );
        }
    }
    Ok(band)
}
