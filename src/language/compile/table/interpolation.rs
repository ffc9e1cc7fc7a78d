//! The cells of an interpolated table: the stretches between its points, along one key or two.

use rustc_hash::FxHashSet;

use super::Table;
use super::row_keys::{Corners, RowKeys};
use crate::base::source::Diagnostic;
use crate::base::units::{ALL_DIGITS, Quantity};

/// The corners of a cell whose lower end along the key numbered `nth` is taken from `lower`, and
/// whose upper end is taken from `upper`.
fn spanning(lower: Corners, upper: Corners, nth: usize) -> Corners {
    std::array::from_fn(|at| {
        if at >> nth & 1 == 0 {
            lower[at]
        } else {
            upper[at]
        }
    })
}

/// The corners on one side of a cell, along the key numbered `nth`.
pub(super) fn side(corners: Corners, nth: usize, is_upper: bool) -> Corners {
    std::array::from_fn(|at| corners[at & !(1 << nth) | usize::from(is_upper) << nth])
}

/// Joins each entry to the next one along `key` that has the same other keys.
pub(super) fn stretches(mut entries: Vec<RowKeys>, key: usize, nth: usize) -> Vec<RowKeys> {
    sort_along(&mut entries, &[key]);
    let mut stretches = Vec::with_capacity(entries.len());
    for line in entries.chunk_by(|a, b| alike_but_for(a, b, &[key])) {
        if let [point] = line {
            stretches.push(point.clone());
        }
        for [lower, upper] in line.array_windows() {
            let mut stretch = lower.clone();
            stretch.corners = spanning(lower.corners, upper.corners, nth);
            stretch.bands[key].high = upper.bands[key].high;
            stretches.push(stretch);
        }
    }
    stretches
}

/// Checks that the points have a row for each pair of values of two interpolated keys.
pub(super) fn check_grid(
    table: &Table,
    points: &mut [RowKeys],
    keys: [usize; 2],
) -> Result<(), Diagnostic> {
    sort_along(points, &keys);
    let pair = |point: &RowKeys| keys.map(|key| point.bands[key].low.to_bits());
    for grid in points.chunk_by(|a, b| alike_but_for(a, b, &keys)) {
        let pairs: FxHashSet<[u64; 2]> = grid.iter().map(pair).collect();
        let first_line = grid
            .iter()
            .take_while(|it| pair(it)[0] == pair(&grid[0])[0]);
        let [start, _] = pair(&grid[0]);
        // The grid is full if each line has every value of the first line, and no other.
        let lines = grid.chunk_by(|a, b| pair(a)[0] == pair(b)[0]);
        let in_lines = lines.flat_map(|line| {
            first_line
                .clone()
                .map(move |it| (&line[0], [pair(&line[0])[0], pair(it)[1]]))
        });
        let in_first = grid.iter().map(|it| (it, [start, pair(it)[1]]));
        if let Some((near, lacking)) = in_first.chain(in_lines).find(|(_, it)| !pairs.contains(it))
        {
            return Err(no_row(table, near.row(), keys, lacking.map(f64::from_bits)));
        }
    }
    Ok(())
}

fn no_row(table: &Table, near: usize, keys: [usize; 2], values: [f64; 2]) -> Diagnostic {
    let [first, second] = [0, 1].map(|at| {
        let key = &table.keys[keys[at]];
        let value = Quantity::new(values[at], &key.unit).with_digits(ALL_DIGITS);
        format!("`{}` {value}", key.name)
    });
    let help = "to interpolate along two keys, give each pair of their values a row; its cells may be empty";
    Diagnostic::error(format!(
        "the table `{}` has no row for {first} and {second}",
        table.name
    ))
    .at(table.cell(near, 0).location.clone())
    .with_help(help)
}

/// Sorts entries so that those that differ only in `keys` stand together, in the order of those.
fn sort_along(entries: &mut [RowKeys], keys: &[usize]) {
    entries.sort_by(|a, b| {
        let others = (0..a.bands.len()).filter(|key| !keys.contains(key));
        let mut orders = others.chain(keys.iter().copied()).map(|key| {
            let ends = a.bands[key].high.total_cmp(&b.bands[key].high);
            a.bands[key].cmp_starts(b.bands[key]).then(ends)
        });
        orders
            .find(|order| order.is_ne())
            .unwrap_or(std::cmp::Ordering::Equal)
    });
}

fn alike_but_for(a: &RowKeys, b: &RowKeys, keys: &[usize]) -> bool {
    (0..a.bands.len()).all(|key| keys.contains(&key) || a.bands[key] == b.bands[key])
}
