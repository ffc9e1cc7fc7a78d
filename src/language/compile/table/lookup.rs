//! Looking values up, at a point and over intervals.

use super::band::Band;
use super::coverage::covers;
use super::interpolation::{self};
use super::row_keys::{Corners, MOST_KEYS, RowKeys};
use super::{Matching, Table};
use crate::base::math::{Interval, agree, truth};

/// Where a look-up lands: on a row, or between neighbouring rows.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Hit {
    /// The rows that bear on the value. Some may repeat.
    pub(crate) rows: Corners,
    /// How far it lies towards the upper rows, along each interpolated key.
    shares: [f64; MOST_KEYS],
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
    pub(super) fn interpolated_keys(&self) -> impl Iterator<Item = usize> {
        (0..self.keys.len())
            .filter(|&key| matches!(self.keys[key].matching, Matching::Interpolated(_)))
    }

    pub(crate) fn find(&self, keys: &[f64]) -> Option<Hit> {
        if keys.iter().any(|key| key.is_nan()) {
            return None;
        }
        let entry = self.index().find(keys, |_| true)?;
        Some(self.hit(entry, |key, _| keys[key]))
    }

    /// `key_value` is given a key, and its position among the interpolated ones.
    fn hit(&self, entry: &RowKeys, key_value: impl Fn(usize, usize) -> f64) -> Hit {
        let mut hit = Hit {
            rows: entry.corners,
            shares: [0.0; MOST_KEYS],
        };
        for (nth, key) in self.interpolated_keys().enumerate() {
            let at = key_value(key, nth);
            let Band { low, high, .. } = entry.bands[key];
            if at < low || agree(at, low) {
                hit.rows = interpolation::side(hit.rows, nth, false);
            } else if at > high || agree(at, high) {
                hit.rows = interpolation::side(hit.rows, nth, true);
            } else {
                hit.shares[nth] = (at - low) / (high - low);
            }
        }
        hit
    }

    fn value_at(&self, hit: Hit, column: usize) -> f64 {
        let is_quantity = self.columns[column].ty.measure().is_some();
        let between = |from: f64, to: f64, share: f64| {
            if is_quantity || from == to {
                from + share * (to - from)
            } else {
                f64::NAN
            }
        };
        let [a, b, c, d] = hit.rows.map(|row| self.cell(row, column).value);
        let [first, second] = hit.shares;
        between(between(a, b, first), between(c, d, first), second)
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

    fn any_empty(&self, rows: Corners, column: usize) -> bool {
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
        let entries = self.index().meeting(&wanted);
        let answers = entries.iter().map(|entry| match question {
            Question::Value(column) => self.enclose_entry(entry, keys, column),
            Question::Found => Interval::point(1.0),
            Question::Vacant(column) => {
                Interval::new(0.0, truth(self.any_empty(entry.corners, column)))
            }
        });
        match (question, answers.reduce(Interval::hull)) {
            (Question::Vacant(_), hull) => hull.unwrap_or(Interval::point(0.0)),
            (_, hull) => {
                let whole = !keys.iter().any(|key| key.gappy) && covers(&entries, &wanted, 0);
                hull.unwrap_or(Interval::VOID).gappy_if(!whole)
            }
        }
    }

    /// Within a cell the value is linear in each key, so its extremes lie at corners.
    fn enclose_entry(&self, entry: &RowKeys, keys: &[Interval], column: usize) -> Interval {
        let values: [f64; 1 << MOST_KEYS] = std::array::from_fn(|corner| {
            let end = |key: usize, nth: usize| {
                if corner >> nth & 1 == 0 {
                    keys[key].low
                } else {
                    keys[key].high
                }
            };
            self.value_at(self.hit(entry, end), column)
        });
        let is_one_row = entry.corners.iter().all(|&row| row == entry.row());
        if is_one_row || values.iter().all(|&value| value == values[0]) {
            Interval::point(values[0])
        } else if self.columns[column].ty.measure().is_some() {
            Interval::around(values)
        } else {
            let points = values.into_iter().map(Interval::point);
            points.fold(Interval::VOID, Interval::hull)
        }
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
