//! Tables: keyed, banded and interpolated.

mod band;
mod coverage;
mod index;
mod interpolation;
mod lookup;
mod row_keys;

pub(crate) use lookup::Question;

use std::sync::OnceLock;

pub(super) use self::index::RowIndex;
pub(super) use self::row_keys::MOST_KEYS;
use super::ids::{KindId, OverrideId, RulesetId};
use super::standing::Caveat;
use super::types::Type;
use crate::base::source::Location;
use crate::base::units::Unit;

#[derive(Debug, Clone)]
pub(crate) struct Table {
    pub(crate) name: String,
    pub(crate) owner: RulesetId,
    pub(crate) title: String,
    pub(crate) cite: Option<String>,
    pub(crate) caveat: Option<Caveat>,
    /// What an empty cell means, if it means that there is no such value. Otherwise it is unknown.
    pub(crate) empty: Option<String>,
    /// The kind that each row is a feature of, in a catalogue.
    pub(crate) catalogue: Option<KindId>,
    pub(crate) columns: Vec<Column>,
    pub(crate) keys: Vec<Key>,
    pub(crate) location: Location,
    pub(crate) overridden: Option<OverrideId>,
    /// Row after row.
    pub(super) cells: Vec<TableCell>,
    /// What each footnote mark says.
    pub(super) marks: Vec<Caveat>,
    /// That of a bundled table is built when it is first used.
    pub(super) index: OnceLock<RowIndex>,
}

#[derive(Debug, Clone)]
pub(crate) struct Column {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) unit: Unit,
}

#[derive(Debug, Clone)]
pub(crate) struct Key {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) unit: Unit,
    pub(crate) matching: Matching,
}

/// How a key finds its row, and the columns that it does so by.
#[derive(Debug, Clone)]
pub(crate) enum Matching {
    Exact(usize),
    Interpolated(usize),
    Band(Vec<(Edge, usize)>),
}

/// The word after a key's name in the heading of a band's column.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Edge {
    Over,
    From,
    UpTo,
    Below,
}

#[derive(Debug, Clone)]
pub(crate) struct TableCell {
    /// NaN if the cell is empty.
    pub(crate) value: f64,
    pub(super) mark: Option<usize>,
    pub(crate) location: Location,
}

impl Key {
    pub(super) fn uses(&self, column: usize) -> bool {
        match &self.matching {
            Matching::Exact(own) | Matching::Interpolated(own) => *own == column,
            Matching::Band(edges) => edges.iter().any(|&(_, own)| own == column),
        }
    }
}

impl Table {
    /// The name of a column of remarks, which a report quotes beside an empty cell.
    const NOTE: &str = "note";

    pub(crate) fn rows(&self) -> std::ops::Range<usize> {
        0..self
            .cells
            .len()
            .checked_div(self.columns.len())
            .unwrap_or(0)
    }

    fn index(&self) -> &RowIndex {
        self.index.get_or_init(|| RowIndex::of_sound(self))
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> &TableCell {
        &self.cells[row * self.columns.len() + column]
    }

    /// A cell's value, to change. It must not be a key's, since rows are indexed by those.
    pub(crate) fn value_mut(&mut self, row: usize, column: usize) -> &mut f64 {
        &mut self.cells[row * self.columns.len() + column].value
    }

    /// What the footnote on a cell, its row or its column says.
    pub(crate) fn footnote(&self, row: usize, column: usize) -> Option<&Caveat> {
        self.cell(row, column).mark.map(|mark| &self.marks[mark])
    }

    /// Whether any of it is not as published.
    pub(crate) fn has_caveats(&self) -> bool {
        self.caveat.is_some() || self.overridden.is_some() || !self.marks.is_empty()
    }

    pub(crate) fn column_named(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == name)
    }

    /// The remark on a row, as the index of its text.
    pub(crate) fn note(&self, row: usize) -> Option<f64> {
        Some(self.cell(row, self.column_named(Self::NOTE)?).value).filter(|note| !note.is_nan())
    }

    pub(crate) fn is_key(&self, column: usize) -> bool {
        self.keys.iter().any(|key| key.uses(column))
    }

    /// The column that a look-up gives, where there is just one beside the keys and the note.
    pub(crate) fn sole_value(&self) -> Option<usize> {
        let is_value =
            |&column: &usize| !self.is_key(column) && self.columns[column].name != Self::NOTE;
        let mut values = (0..self.columns.len()).filter(is_value);
        values.next().filter(|_| values.next().is_none())
    }

    /// The column that a loop over the table runs through, where the table is a plain list.
    pub(crate) fn listed_column(&self) -> Option<usize> {
        self.sole_value().filter(|_| self.keys.is_empty())
    }

    /// Whether the table could not be read. Its error is reported once, and not at each use.
    pub(super) fn is_broken(&self) -> bool {
        self.columns.is_empty()
    }
}
