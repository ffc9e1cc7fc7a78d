//! The cells of one characteristic, which may be spread over several columns and rows.

use std::collections::BTreeMap;

use super::amount::Sign;
use super::column::ListColumn;
use super::header::ListHeader;
use super::text::{has_digit, is_blank};
use crate::base::sheet::{NumberError, Row, RowId};
use crate::readers::reading::ColumnRole::{self, *};

#[derive(Debug, Clone)]
pub(super) struct ListCell {
    pub(super) text: String,
    pub(super) number: Result<f64, NumberError>,
    /// How many columns it spans.
    pub(super) width: usize,
    pub(super) has_hidden_digits: bool,
    continues_above: bool,
}

impl ListCell {
    /// Whether it can be nothing but a deviation.
    fn is_deviation(&self) -> bool {
        has_digit(&self.text) && (Sign::split(&self.text).0 != Sign::None || self.number == Ok(0.0))
    }

    fn append(&mut self, joint: &str, other: &Self) {
        // A spreadsheet drops the plus sign of a number.
        if joint == "/" && self.number.is_ok() && !self.is_deviation() {
            self.text.insert(0, '+');
        }
        self.text.extend([joint, &other.text]);
        let mut errors = [self.number, other.number]
            .into_iter()
            .filter_map(Result::err);
        let error = errors.find(|error| error.spoils_text());
        self.number = Err(error.unwrap_or(NumberError::NotANumber));
    }
}

#[derive(Debug)]
pub(super) struct ListRecord {
    pub(super) row: RowId,
    /// The filled cells, by column.
    pub(super) cells: BTreeMap<usize, ListCell>,
    /// Whether it states something about the whole drawing.
    pub(super) is_drawing_note: bool,
    /// The number of columns up to the last filled cell.
    pub(super) width: usize,
}

impl ListRecord {
    pub(super) fn new(row: Row, header: &ListHeader, is_drawing_note: bool) -> Self {
        let cell = |(column, text): (usize, &str)| {
            let cell = ListCell {
                text: text.into(),
                number: row.number(column).map(Option::unwrap_or_default),
                width: row.width(column),
                has_hidden_digits: row.has_hidden_digits(column),
                continues_above: row.continues_above(column),
            };
            (column, cell)
        };
        let mut record = Self {
            row: row.id(),
            cells: row.cells().map(cell).collect(),
            is_drawing_note,
            width: row.len(),
        };
        for role in [Requirement, Nominal, Tolerance] {
            if let Some(column) = header.get(role) {
                record.join_unheaded(header, column, role);
            }
        }
        record
    }

    /// Joins a value that goes on under no heading, as `Ø │ 25 │ +0.1 │ -0.2` does.
    fn join_unheaded(&mut self, header: &ListHeader, column: &ListColumn, role: ColumnRole) {
        /// A sign, a size, a class and two deviations.
        const MOST_CELLS: usize = 5;
        let next_columns = column.index + 1..column.index + MOST_CELLS;
        for index in next_columns.take_while(|&index| header.column(index).is_none()) {
            let Some(next) = self.cells.get(&index).filter(|cell| !is_blank(&cell.text)) else {
                continue;
            };
            let so_far = self.cells.get(&column.index);
            let follows_sign =
                so_far.is_some_and(|cell| cell.text.chars().count() == 1 && !has_digit(&cell.text));
            let is_under_heading = index < column.index + column.width;
            if !(is_under_heading || follows_sign || next.is_deviation()) {
                return;
            }
            let is_second = role == Tolerance && next.is_deviation() && !follows_sign;
            let Some(next) = self.cells.remove(&index) else {
                return;
            };
            let joint = if is_second { "/" } else { " " };
            let joined = self.cells.entry(column.index);
            joined
                .and_modify(|cell| cell.append(joint, &next))
                .or_insert(next);
        }
    }

    /// Takes in the row below, if that only repeats this one or holds its other deviation.
    pub(super) fn absorb(&mut self, below: &Self, header: &ListHeader) -> bool {
        let describing = header.describing();
        let is_read =
            |index: usize| header.is_used(index) || describing.iter().any(|it| it.index == index);
        let repeats =
            |index: &usize, cell: &ListCell| cell.continues_above && self.cells.contains_key(index);
        let read = || below.cells.iter().filter(|(index, _)| is_read(**index));
        let own: Vec<_> = read()
            .filter(|(index, cell)| !repeats(index, cell))
            .collect();
        let has_role = |index, role| header.get(role).is_some_and(|it| it.index == index);
        match *own.as_slice() {
            [] => read().next().is_some(),
            [(&index, cell)] if has_role(index, Tolerance) && cell.is_deviation() => {
                let is_one_sided = |above: &&mut ListCell| above.number.is_ok();
                let above = self.cells.get_mut(&index).filter(is_one_sided);
                above.map(|above| above.append("/", cell)).is_some()
            }
            [(&index, cell)] if has_role(index, Lower) && !self.cells.contains_key(&index) => {
                self.cells.insert(index, cell.clone());
                true
            }
            _ => false,
        }
    }
}
