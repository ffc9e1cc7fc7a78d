//! The values of a table's keys that no row answers to.

use super::band::Band;
use super::row_keys::RowKeys;
use super::{Matching, Table};

/// A stretch of a banded key that lies between two rows, and that no row covers.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct TableGap {
    pub(crate) key: usize,
    pub(crate) row_after: usize,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Table {
    /// The gaps along each banded key, at any values of the other keys.
    pub(crate) fn gaps(&self) -> Vec<TableGap> {
        let entries: Vec<&RowKeys> = self.index().entries().iter().collect();
        let mut gaps = Vec::new();
        for (along, key) in self.keys.iter().enumerate() {
            if matches!(key.matching, Matching::Band(_)) {
                let others: Vec<usize> = (0..self.keys.len()).filter(|&it| it != along).collect();
                find_gaps(&entries, along, &others, &mut gaps);
            }
        }
        // One gap is met once for each slice of the other keys that it runs through.
        gaps.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        gaps.dedup();
        gaps
    }
}

fn find_gaps(entries: &[&RowKeys], along: usize, others: &[usize], gaps: &mut Vec<TableGap>) {
    if let Some((&key, rest)) = others.split_first() {
        for slice in slices(entries, key, Band::ALL) {
            find_gaps(&slice, along, rest, gaps);
        }
        return;
    }
    for [before, after] in sorted_along(entries, along).array_windows() {
        if !before.bands[along].joins(after.bands[along]) {
            gaps.push(TableGap {
                key: along,
                row_after: after.row(),
                low: before.bands[along].high,
                high: after.bands[along].low,
            });
        }
    }
}

/// Whether the entries leave no keys in `wanted` without a row. The keys before `key` are settled.
pub(super) fn covers(entries: &[&RowKeys], wanted: &[Band], key: usize) -> bool {
    !entries.is_empty()
        && wanted.get(key).is_none_or(|&band| {
            slices(entries, key, band).all(|slice| covers(&slice, wanted, key + 1))
        })
}

/// Each different set of entries that some value of `key` inside `within` finds, in rising order.
/// Where a value finds none, the set is empty.
fn slices<'e>(
    entries: &[&'e RowKeys],
    key: usize,
    within: Band,
) -> impl Iterator<Item = Vec<&'e RowKeys>> {
    let mut waiting = sorted_along(entries, key).into_iter().peekable();
    let mut slice: Vec<&RowKeys> = Vec::new();
    let probes = probes(entries, key, within).into_iter().enumerate();
    probes.filter_map(move |(step, value)| {
        let before = slice.len();
        slice.retain(|entry| entry.bands[key].holds(value));
        let kept = slice.len();
        while let Some(entry) = waiting.next_if(|entry| entry.bands[key].starts_by(value)) {
            if entry.bands[key].holds(value) {
                slice.push(entry);
            }
        }
        (step == 0 || kept != before || kept != slice.len()).then(|| slice.clone())
    })
}

/// Every edge inside `within`, and a value between each two.
fn probes(entries: &[&RowKeys], key: usize, within: Band) -> Vec<f64> {
    let bands = entries.iter().map(|entry| entry.bands[key]).chain([within]);
    let edges = bands.flat_map(|band| [band.low, band.high]);
    let mut edges: Vec<f64> = edges
        .map(|edge| edge.clamp(within.low, within.high))
        .collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    let pairs = edges.array_windows();
    pairs
        .flat_map(|&[a, b]| [a, a.midpoint(b)])
        .chain([within.high])
        .collect()
}

fn sorted_along<'e>(entries: &[&'e RowKeys], key: usize) -> Vec<&'e RowKeys> {
    let mut sorted = entries.to_vec();
    sorted.sort_by(|a, b| a.bands[key].cmp_starts(b.bands[key]));
    sorted
}
