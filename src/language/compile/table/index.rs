//! Which keys each row answers to.

use smallvec::SmallVec;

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
    const ALL: Self = Self::closed(-f64::MAX, f64::MAX);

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

    /// Whether `next` begins where this ends, with no value between them.
    pub(super) fn joins(self, next: Self) -> bool {
        agree(self.high, next.low) && (self.holds_high || next.holds_low)
    }
}

/// A row, or in an interpolated table the stretch from one row to the next.
#[derive(Debug, Clone)]
pub(super) struct Entry {
    pub(super) bands: SmallVec<[Band; 2]>,
    pub(super) row: usize,
    pub(super) next_row: usize,
    /// The highest value on the index's axis of this entry or any before it.
    reach: f64,
}

/// The entries, sorted along the key that tells them apart best.
#[derive(Debug, Clone, Default)]
pub(super) struct Index {
    entries: Vec<Entry>,
    axis: usize,
}

impl Index {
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
            Some(Entry {
                bands,
                row,
                next_row: row,
                reach: 0.0,
            })
        };
        let index = Self::sorted(table.rows().filter_map(entry).collect(), table.keys.len());
        errors.extend(index.overlaps(table).take(limits::ERRORS));
        match table.interpolated_key() {
            Some(key) => Self::sorted(stretches(index.entries, key), table.keys.len()),
            None => index,
        }
    }

    fn sorted(mut entries: Vec<Entry>, keys: usize) -> Self {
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
    fn near(&self, band: Band) -> &[Entry] {
        let start = self
            .entries
            .partition_point(|entry| !at_most(band.low, entry.reach));
        let end = self
            .entries
            .partition_point(|entry| at_most(entry.bands[self.axis].low, band.high));
        self.entries.get(start..end).unwrap_or_default()
    }

    /// The entries that answer to some of the keys in `wanted`.
    pub(super) fn meeting<'a>(&'a self, wanted: &[Band]) -> impl Iterator<Item = &'a Entry> {
        let near = wanted
            .get(self.axis)
            .map(|&band| self.near(band))
            .unwrap_or_default();
        // These all meet it on the axis or nearly so, and it is the other keys that tell them apart.
        let other = usize::from(self.axis == 0);
        let others_first = move |entry: &&Entry| {
            entry
                .bands
                .get(other)
                .zip(wanted.get(other))
                .is_none_or(|(own, wanted)| own.meets(*wanted))
        };
        near.iter().filter(others_first).filter(move |entry| {
            entry
                .bands
                .iter()
                .zip(wanted)
                .all(|(own, wanted)| own.meets(*wanted))
        })
    }

    pub(super) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    fn overlaps<'a>(&'a self, table: &'a Table) -> impl Iterator<Item = Diagnostic> {
        let place = |entry: &Entry| {
            let cells =
                (0..table.columns.len()).map(|column| &table.cell(entry.row, column).location);
            let first = table.cell(entry.row, 0).location.clone();
            cells
                .zip(0..)
                .find(|&(_, column)| table.is_key(column))
                .map_or(first, |(at, _)| at.clone())
        };
        self.entries.iter().filter_map(move |entry| {
            if self.near(entry.bands[self.axis]).len() > limits::TABLE_ROWS_ALIKE {
                let message = format!("more than {} rows of `{}` share a key", limits::TABLE_ROWS_ALIKE, table.name);
                return Some(Diagnostic::error(message).at(table.location.clone()).with_help("split the table into several"));
            }
            let earlier = self.meeting(&entry.bands).find(|other| other.row < entry.row)?;
            let error = Diagnostic::error(format!("two rows of `{}` overlap", table.name));
            let help = "each value of the keys must find one row; a band runs `over` one edge and `up to` the other";
            Some(error.at(place(entry)).with_related(place(earlier), "this row covers the same").with_help(help))
        })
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
                (band.low, band.holds_low) = (value, edge == Edge::From)
            }
            Edge::UpTo | Edge::Below if band.high == Band::ALL.high => {
                (band.high, band.holds_high) = (value, edge == Edge::UpTo)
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

/// Joins each point of an interpolated table to the next one that has the same other keys.
fn stretches(mut points: Vec<Entry>, key: usize) -> Vec<Entry> {
    sort_along(&mut points, key);
    let lines = points.chunk_by(|a, b| alike_but_for(a, b, key));
    let stretch = |pair: &[Entry]| {
        let mut entry = Entry {
            next_row: pair[1].row,
            ..pair[0].clone()
        };
        entry.bands[key].high = pair[1].bands[key].high;
        entry
    };
    let joined = |line: &[Entry]| {
        if line.len() == 1 {
            line.to_vec()
        } else {
            line.windows(2).map(stretch).collect()
        }
    };
    lines.flat_map(joined).collect()
}

/// Sorts entries so that those that differ only in `key` stand together, in its order.
pub(super) fn sort_along(entries: &mut [Entry], key: usize) {
    entries.sort_by(|a, b| {
        let order = (0..a.bands.len())
            .filter(|&other| other != key)
            .chain([key]);
        let mut orders = order.map(|key| a.bands[key].low.total_cmp(&b.bands[key].low));
        orders
            .find(|order| order.is_ne())
            .unwrap_or(std::cmp::Ordering::Equal)
    });
}

pub(super) fn alike_but_for(a: &Entry, b: &Entry, key: usize) -> bool {
    (0..a.bands.len()).all(|other| other == key || a.bands[other] == b.bands[other])
}
