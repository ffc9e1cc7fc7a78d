//! Looking values up, at a point and over intervals.

use smallvec::SmallVec;

use super::index::{Band, RowKeys, alike_but_for, sort_along};
use super::{Matching, Table};
use crate::base::math::{Interval, agree, truth};

/// Where a look-up lands: on a row, or some share of the way from it to another.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Hit {
    pub(crate) rows: [usize; 2],
    share: f64,
}

/// What is asked of the row that some keys find.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    /// Its value in a column.
    Value(usize),
    /// Any value, if there is such a row.
    Found,
    /// Whether its cell in a column is empty.
    Vacant(usize),
}

impl Table {
    pub(super) fn interpolated_key(&self) -> Option<usize> {
        self.keys
            .iter()
            .position(|key| matches!(key.matching, Matching::Interpolated(_)))
    }

    pub(crate) fn find(&self, keys: &[f64]) -> Option<Hit> {
        if keys.iter().any(|key| key.is_nan()) {
            return None;
        }
        let wanted: SmallVec<[Band; 4]> = keys.iter().map(|&key| Band::closed(key, key)).collect();
        let entry = self.index.meeting(&wanted).next()?;
        Some(self.hit(entry, |key| keys[key]))
    }

    fn hit(&self, entry: &RowKeys, key_value: impl Fn(usize) -> f64) -> Hit {
        let on = |row| Hit {
            rows: [row; 2],
            share: 0.0,
        };
        let Some(key) = self.interpolated_key() else {
            return on(entry.row);
        };
        let at = key_value(key);
        let Band { low, high, .. } = entry.bands[key];
        match at {
            _ if at < low || agree(at, low) => on(entry.row),
            _ if at > high || agree(at, high) => on(entry.next_row),
            _ => Hit {
                rows: [entry.row, entry.next_row],
                share: (at - low) / (high - low),
            },
        }
    }

    fn value_at(&self, hit: Hit, column: usize) -> f64 {
        let [from, to] = hit.rows.map(|row| self.cell(row, column).value);
        match self.columns[column].ty.measure() {
            None if from != to => f64::NAN,
            _ => from + hit.share * (to - from),
        }
    }

    /// The value in `column` for these keys. NaN in a gap, and for an empty cell.
    pub(crate) fn value(&self, keys: &[f64], column: usize) -> f64 {
        self.find(keys)
            .map_or(f64::NAN, |hit| self.value_at(hit, column))
    }

    pub(crate) fn answer(&self, question: Question, keys: &[f64]) -> f64 {
        match question {
            Question::Value(column) => self.value(keys, column),
            Question::Found => self.find(keys).map_or(f64::NAN, |_| 1.0),
            Question::Vacant(column) => truth(
                self.find(keys)
                    .is_some_and(|hit| self.any_empty(hit.rows, column)),
            ),
        }
    }

    fn any_empty(&self, rows: [usize; 2], column: usize) -> bool {
        rows.iter()
            .any(|&row| self.cell(row, column).value.is_nan())
    }

    /// Encloses [`Self::answer`] for all keys in these intervals.
    pub(crate) fn enclose(&self, question: Question, keys: &[Interval]) -> Interval {
        if let Some(points) = keys
            .iter()
            .map(|key| key.as_point())
            .collect::<Option<Vec<f64>>>()
        {
            return Interval::point(self.answer(question, &points));
        }
        let wanted = bands(keys);
        let mut entries: Vec<RowKeys> = self.index.meeting(&wanted).cloned().collect();
        let answers = entries.iter().map(|entry| match question {
            Question::Value(column) => self.enclose_entry(entry, keys, column),
            Question::Found => Interval::point(1.0),
            Question::Vacant(column) => Interval::new(
                0.0,
                truth(self.any_empty([entry.row, entry.next_row], column)),
            ),
        });
        match (question, answers.reduce(Interval::hull)) {
            (Question::Vacant(_), hull) => hull.unwrap_or(Interval::point(0.0)),
            (_, hull) => {
                let whole = !keys.iter().any(|key| key.gappy) && cover(&mut entries, &wanted);
                hull.unwrap_or(Interval::VOID).gappy_if(!whole)
            }
        }
    }

    fn enclose_entry(&self, entry: &RowKeys, keys: &[Interval], column: usize) -> Interval {
        let ends = [
            self.hit(entry, |key| keys[key].low),
            self.hit(entry, |key| keys[key].high),
        ];
        match ends.map(|hit| self.value_at(hit, column)) {
            [from, to] if from == to || entry.row == entry.next_row => Interval::point(from),
            ends if self.columns[column].ty.measure().is_some() => Interval::around(ends),
            [from, to] => Interval::point(from)
                .hull(Interval::point(to))
                .gappy_if(true),
        }
    }

    /// Each stretch of a banded key between two rows that no row covers: the key, the two edges,
    /// and the row after the gap.
    pub(crate) fn gaps(&self) -> Vec<(usize, f64, f64, usize)> {
        let mut gaps = Vec::new();
        let mut entries = self.index.entries().to_vec();
        for key in
            (0..self.keys.len()).filter(|&key| matches!(self.keys[key].matching, Matching::Band(_)))
        {
            sort_along(&mut entries, key);
            for pair in entries
                .windows(2)
                .filter(|pair| alike_but_for(&pair[0], &pair[1], key))
            {
                let before = pair[0].bands[key];
                let after = pair[1].bands[key];
                let mut between = pair[0].bands.clone();
                let middle = before.high.midpoint(after.low);
                between[key] = Band::closed(middle, middle);
                if !before.joins(after) && self.index.meeting(&between).next().is_none() {
                    gaps.push((key, before.high, after.low, pair[1].row));
                }
            }
        }
        gaps
    }
}

fn bands(keys: &[Interval]) -> Vec<Band> {
    if keys.iter().any(|key| key.is_void()) {
        return Vec::new();
    }
    keys.iter()
        .map(|key| Band::closed(key.low, key.high))
        .collect()
}

/// Whether the entries are sure to leave no key in `wanted` without a row.
fn cover(entries: &mut [RowKeys], wanted: &[Band]) -> bool {
    let holds = |own: Band, wanted: Band| own.holds(wanted.low) && own.holds(wanted.high);
    let partly_held = |&key: &usize| {
        entries
            .iter()
            .any(|entry| !holds(entry.bands[key], wanted[key]))
    };
    let mut open = (0..wanted.len()).filter(partly_held);
    let key = match (open.next(), open.next()) {
        (None, _) => return !entries.is_empty(),
        (Some(key), None) => key,
        (Some(_), Some(_)) => return false,
    };
    entries.sort_by(|a, b| a.bands[key].low.total_cmp(&b.bands[key].low));
    entries
        .first()
        .is_some_and(|first| first.bands[key].holds(wanted[key].low))
        && entries
            .last()
            .is_some_and(|last| last.bands[key].holds(wanted[key].high))
        && entries
            .windows(2)
            .all(|pair| pair[0].bands[key].joins(pair[1].bands[key]))
}
