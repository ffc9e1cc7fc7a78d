//! Groups the rows of a table that must use the same inputs, so that one of each is looked into.
//!
//! Rows are alike if they fill the same cells, make the same choices, and have the same rules
//! apply. Their numbers may differ.

use std::hash::BuildHasher;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::math::count_where;
use crate::engine::analysis::{Verdict, Verdicts};
use crate::engine::drawing::{FeatureId, Features};
use crate::language::compile::{DefId, KindId, Library, Type};

/// The first row of each group, with the number of rows in the group.
pub(super) fn first_rows(
    library: &Library,
    features: &Features,
    verdicts: &Verdicts,
) -> Vec<(FeatureId, usize)> {
    let mut first_rows = Vec::new();
    for (kind, _) in features.kinds() {
        let rows = features.table_rows(kind);
        if rows == 0 {
            continue;
        }
        let mut hasher = RowHasher {
            library,
            features,
            verdicts,
            path: Vec::new(),
            is_cyclic: false,
        };
        let hashes = hasher.hashes(kind);
        if hashes.is_empty() && !hasher.is_cyclic {
            first_rows.push((FeatureId::new(kind, 0), rows));
            continue;
        }
        let mut groups: IndexMap<u64, (FeatureId, usize), FxBuildHasher> = IndexMap::default();
        for row in 0..rows {
            // Where rows refer to rows, each may be used by another in its own way.
            let hash = hashes.get(row).filter(|_| !hasher.is_cyclic);
            let key = hash.copied().unwrap_or(row as u64);
            groups
                .entry(key)
                .or_insert((FeatureId::new(kind, row), 0))
                .1 += 1;
        }
        first_rows.extend(groups.into_values());
    }
    first_rows
}

pub(super) fn always_applies(column: &[Verdict]) -> bool {
    Verdict::NotApplicable.count_in(column) == 0
}

struct RowHasher<'a> {
    library: &'a Library,
    features: &'a Features,
    verdicts: &'a Verdicts,
    /// The kinds whose references are being followed.
    path: Vec<KindId>,
    /// Whether a reference leads back to the table's own kind.
    is_cyclic: bool,
}

impl RowHasher<'_> {
    /// A hash for each feature of `kind`. It is empty if they are all alike.
    fn hashes(&mut self, kind: KindId) -> Vec<u64> {
        if self.path.contains(&kind) {
            self.is_cyclic |= self.path[0] == kind;
            return Vec::new();
        }
        let Some((_, columns)) = self.verdicts.columns.iter().find(|(own, _)| *own == kind) else {
            return Vec::new();
        };
        let mut hashes = Hashes::new(self.features.count(kind));
        for column in columns.iter().filter(|column| !always_applies(column)) {
            hashes.add(|row| u64::from(column[row] == Verdict::NotApplicable));
        }
        self.path.push(kind);
        for (input, _) in self.library.inputs(kind) {
            self.add_input(&mut hashes, kind, input);
        }
        self.path.pop();
        hashes.rows
    }

    fn add_input(&mut self, hashes: &mut Hashes, kind: KindId, input: DefId) {
        let features = self.features;
        let column = features.column(kind, input);
        if column.is_empty() {
            return;
        }
        let ty = &self.library.defs[input].ty;
        let is_choice = matches!(ty.element(), Type::Bool | Type::Enum(_));
        let is_list = matches!(ty, Type::List(_));
        let targets = match *ty.element() {
            Type::Feature(target) => self.hashes(target),
            _ => Vec::new(),
        };
        let is_full = || column.len() == hashes.count && count_where(column, |it| it.is_nan()) == 0;
        if !is_choice && !is_list && targets.is_empty() && is_full() {
            return;
        }
        let of_value = |value: f64| match value {
            _ if value.is_nan() => u64::MAX,
            _ if is_choice => value as u64,
            _ => targets.get(value as usize).copied().unwrap_or(0),
        };
        hashes.add(|row| {
            let value = column.get(row).copied().unwrap_or(f64::NAN);
            match is_list.then(|| features.list(value)).flatten() {
                Some(items) => items.iter().fold(0, |all, &it| mix(all, of_value(it))),
                None => of_value(value),
            }
        });
    }
}

/// A hash for each row, allocated only once something tells rows apart.
struct Hashes {
    count: usize,
    rows: Vec<u64>,
}

impl Hashes {
    fn new(count: usize) -> Self {
        let rows = Vec::new();
        Self { count, rows }
    }

    fn add(&mut self, value: impl Fn(usize) -> u64) {
        self.rows.resize(self.count, 0);
        for (row, hash) in self.rows.iter_mut().enumerate() {
            *hash = mix(*hash, value(row));
        }
    }
}

fn mix(hash: u64, value: u64) -> u64 {
    FxBuildHasher.hash_one((hash, 1_u8, value))
}
