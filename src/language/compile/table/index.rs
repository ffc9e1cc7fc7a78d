//! Finds the rows that answer to some keys.

use std::cmp::{Ordering, Reverse};
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Table;
use super::band::{self, Band};
use super::interpolation::{self};
use super::row_keys::RowKeys;
use crate::base::limits;
use crate::base::math::at_most;
use crate::base::source::Diagnostic;

/// The most keys that the index branches by. Any others are compared entry by entry.
const DEPTH: usize = 3;

/// A tree of entries, which branches by one key after another.
#[derive(Debug, Clone, Default)]
pub(in crate::language::compile) struct RowIndex {
    /// The keys in the order that the tree asks them. The first tells the entries apart best.
    keys: Vec<usize>,
    entries: Vec<RowKeys>,
    branches: Vec<KeyBranch>,
}

/// The entries that have one band of a key, and the same bands of the keys before it.
#[derive(Debug, Clone)]
struct KeyBranch {
    band: Band,
    /// The highest value in this branch or any before it. Branches are sorted by their lowest.
    reach: f64,
    entries: Range<usize>,
    /// How the next key divides them.
    branches: Vec<Self>,
}

impl KeyBranch {
    /// Divides sorted entries, of which the first is at `start` in the index.
    fn divide(entries: &[RowKeys], mut start: usize, keys: &[usize]) -> Vec<Self> {
        let Some((&key, later_keys)) = keys.split_first() else {
            return Vec::new();
        };
        let mut branches = Vec::new();
        let mut reach = -f64::MAX;
        for alike in entries.chunk_by(|a, b| a.bands[key].cmp_edges(b.bands[key]).is_eq()) {
            let band = alike[0].bands[key];
            reach = reach.max(band.high);
            branches.push(Self {
                band,
                reach,
                entries: start..start + alike.len(),
                branches: Self::divide(alike, start, later_keys),
            });
            start += alike.len();
        }
        branches
    }

    /// The branches that could meet `band`.
    #[inline]
    fn near(branches: &[Self], band: Band) -> impl Iterator<Item = &Self> {
        let start = branches.partition_point(|it| !at_most(band.low, it.reach));
        let rest = branches[start..].iter();
        rest.take_while(move |it| at_most(it.band.low, band.high))
    }
}

impl RowIndex {
    /// The index of a table that is known to have no faults.
    pub(super) fn of_sound(table: &Table) -> Self {
        match table.interpolated_keys().next() {
            Some(_) => Self::build(table, &mut Vec::new()),
            None => Self::of_rows(table, &mut Vec::new()),
        }
    }

    /// An entry for each row, if the table has keys.
    fn of_rows(table: &Table, errors: &mut Vec<Diagnostic>) -> Self {
        if table.keys.is_empty() {
            return Self::default();
        }
        let entry = |row| {
            let bands = table
                .keys
                .iter()
                .map(|key| band::of_row(table, row, &key.matching))
                .collect::<Result<_, _>>();
            let bands = bands.map_err(|error| errors.push(error)).ok()?;
            Some(RowKeys {
                bands,
                corners: [row; _],
            })
        };
        Self::sorted(table.rows().filter_map(entry).collect(), table.keys.len())
    }

    /// Also checks that each value of the keys finds at most one row.
    pub(in crate::language::compile) fn build(table: &Table, errors: &mut Vec<Diagnostic>) -> Self {
        let index = Self::of_rows(table, errors);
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
        let distinct = |key: usize| {
            let lows = entries.iter().map(|entry| entry.bands[key].low.to_bits());
            lows.collect::<FxHashSet<_>>().len()
        };
        let mut keys: Vec<usize> = (0..keys).collect();
        keys.sort_by_cached_key(|&key| Reverse((distinct(key), key)));
        keys.truncate(DEPTH);
        entries.sort_by(|a, b| {
            let mut orders = keys.iter().map(|&key| a.bands[key].cmp_edges(b.bands[key]));
            orders.find(|it| it.is_ne()).unwrap_or(Ordering::Equal)
        });
        Self {
            branches: KeyBranch::divide(&entries, 0, &keys),
            keys,
            entries,
        }
    }

    /// The first entry that answers to some of the keys in `wanted`, and that `accept` takes.
    pub(super) fn find<'a>(
        &'a self,
        wanted: &[impl Into<Band> + Copy],
        mut accept: impl FnMut(&'a RowKeys) -> bool,
    ) -> Option<&'a RowKeys> {
        self.find_in(&self.branches, &self.keys, wanted, &mut accept)
    }

    fn find_in<'a>(
        &'a self,
        branches: &[KeyBranch],
        keys: &[usize],
        wanted: &[impl Into<Band> + Copy],
        accept: &mut impl FnMut(&'a RowKeys) -> bool,
    ) -> Option<&'a RowKeys> {
        let (&key, later_keys) = keys.split_first()?;
        let band = (*wanted.get(key)?).into();
        for branch in KeyBranch::near(branches, band) {
            let found = match later_keys {
                _ if !branch.band.meets(band) => None,
                [] => self.entries[branch.entries.clone()]
                    .iter()
                    .find(|it| it.meets(wanted) && accept(it)),
                _ => self.find_in(&branch.branches, later_keys, wanted, accept),
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// All the entries that answer to some of the keys in `wanted`.
    pub(super) fn meeting(&self, wanted: &[Band]) -> Vec<&RowKeys> {
        let mut all = Vec::new();
        self.find(wanted, |entry| {
            all.push(entry);
            false
        });
        all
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
        let near = KeyBranch::near(&self.branches, entry.bands[*self.keys.first()?]);
        if near.map(|it| it.entries.len()).sum::<usize>() > most {
            let error = Diagnostic::error(format!("more than {most} rows of `{name}` share a key"))
                .at(table.location.clone())
                .with_help("split the table into several");
            return Some(error);
        }
        let earlier = self.find(&entry.bands, |it| it.row() < entry.row())?;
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
