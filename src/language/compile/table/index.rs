//! Which keys each row answers to.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::interpolation::{self, Corners};
use super::{Edge, Matching, Table};
use crate::base::limits;
use crate::base::math::{agree, at_most};
use crate::base::source::Diagnostic;

/// The values of one key that a row covers. An exact key covers a single one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Band {
    pub(super) low: f64,
    pub(super) high: f64,
    holds_low: bool,
    holds_high: bool,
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

    /// Whether `next` begins where this ends, with no value between them.
    pub(super) fn joins(self, next: Self) -> bool {
        agree(self.high, next.low) && (self.holds_high || next.holds_low)
    }
}

/// A row, or in an interpolated table the cell between neighbouring rows.
#[derive(Debug, Clone)]
pub(super) struct RowKeys {
    pub(super) bands: SmallVec<[Band; 2]>,
    pub(super) corners: Corners,
    /// The highest value on the index's axis of this entry or any before it.
    reach: f64,
}

impl RowKeys {
    /// The row itself, or the one at the lower ends of a cell.
    pub(super) fn row(&self) -> usize {
        self.corners[0]
    }
}

/// The entries, sorted along the key that tells them apart best.
#[derive(Debug, Clone, Default)]
pub(super) struct RowIndex {
    entries: Vec<RowKeys>,
    axis: usize,
}

impl RowIndex {
    pub(super) fn build(table: &Table, errors: &mut Vec<Diagnostic>) -> Self {
        if table.keys.is_empty() {
            return Self::default();
        }
        let entry = |row| {
            let bands = table
                .keys
                .iter()
                .map(|key| band(table, row, &key.matching))
                .collect::<Result<_, _>>();
            let bands = bands.map_err(|error| errors.push(error)).ok()?;
            Some(RowKeys {
                bands,
                corners: [row; _],
                reach: 0.0,
            })
        };
        let index = Self::sorted(table.rows().filter_map(entry).collect(), table.keys.len());
        errors.extend(index.overlaps(table).take(limits::ERRORS));
        let interpolated: Vec<usize> = table.interpolated_keys().collect();
        if interpolated.is_empty() {
            return index;
        }
        let mut entries = index.entries;
        if let [first, second] = interpolated[..]
            && errors.is_empty()
        {
            errors.extend(interpolation::check_grid(table, &mut entries, [first, second]).err());
        }
        for (nth, key) in interpolated.into_iter().enumerate() {
            entries = interpolation::stretches(entries, key, nth);
        }
        Self::sorted(entries, table.keys.len())
    }

    fn sorted(mut entries: Vec<RowKeys>, keys: usize) -> Self {
        let distinct = |&key: &usize| {
            let lows = entries.iter().map(|entry| entry.bands[key].low.to_bits());
            lows.collect::<rustc_hash::FxHashSet<_>>().len()
        };
        let axis = (0..keys).max_by_key(distinct).unwrap_or(0);
        entries.sort_by(|a, b| a.bands[axis].low.total_cmp(&b.bands[axis].low));
        let mut reach = -f64::MAX;
        for entry in &mut entries {
            reach = reach.max(entry.bands[axis].high);
            entry.reach = reach;
        }
        Self { entries, axis }
    }

    /// The entries that could meet `band` on the axis.
    fn near(&self, band: Band) -> &[RowKeys] {
        let start = self
            .entries
            .partition_point(|entry| !at_most(band.low, entry.reach));
        let end = self
            .entries
            .partition_point(|entry| at_most(entry.bands[self.axis].low, band.high));
        self.entries.get(start..end).unwrap_or_default()
    }

    /// The entries that answer to some of the keys in `wanted`.
    pub(super) fn meeting<'a>(&'a self, wanted: &[Band]) -> impl Iterator<Item = &'a RowKeys> {
        let near = wanted
            .get(self.axis)
            .map(|&band| self.near(band))
            .unwrap_or_default();
        near.iter().filter(move |entry| {
            entry
                .bands
                .iter()
                .zip(wanted)
                .all(|(own, wanted)| own.meets(*wanted))
        })
    }

    pub(super) fn entries(&self) -> &[RowKeys] {
        &self.entries
    }

    /// An error for each row that answers to the same keys as an earlier one.
    fn overlaps<'a>(&'a self, table: &'a Table) -> impl Iterator<Item = Diagnostic> {
        self.entries
            .iter()
            .filter_map(|entry| self.overlap(table, entry))
    }

    fn overlap(&self, table: &Table, entry: &RowKeys) -> Option<Diagnostic> {
        let name = &table.name;
        let most = limits::TABLE_ROWS_ALIKE;
        if self.near(entry.bands[self.axis]).len() > most {
            let error = Diagnostic::error(format!("more than {most} rows of `{name}` share a key"))
                .at(table.location.clone())
                .with_help("split the table into several");
            return Some(error);
        }
        let earlier = self
            .meeting(&entry.bands)
            .find(|it| it.row() < entry.row())?;
        let first_key = (0..table.columns.len()).find(|&column| table.is_key(column));
        let place = |row| table.cell(row, first_key.unwrap_or(0)).location.clone();
        let help = "each value of the keys must find one row; \
                    a band runs `over` one edge and `up to` the other";
        let error = Diagnostic::error(format!("two rows of `{name}` overlap"))
            .at(place(entry.row()))
            .with_related(place(earlier.row()), "this row covers the same")
            .with_help(help);
        Some(error)
    }
}

fn band(table: &Table, row: usize, matching: &Matching) -> Result<Band, Diagnostic> {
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
