//! A filled cell of a row, with its column.

use super::result::RowProblem;
use crate::base::sheet::NumberError;
use crate::readers::list::amount::Sign;
use crate::readers::list::column::ListColumn;
use crate::readers::list::record::ListCell;

#[derive(Clone, Copy)]
pub(super) struct RowCell<'a> {
    pub(super) column: &'a ListColumn,
    pub(super) cell: &'a ListCell,
}

impl<'a> RowCell<'a> {
    pub(super) fn index(self) -> usize {
        self.column.index
    }

    pub(super) fn text(self) -> &'a str {
        &self.cell.text
    }

    /// Its value, if it is a number and nothing else.
    pub(super) fn number(self) -> Option<f64> {
        self.cell.number.ok()
    }

    /// Its value without a sign or a unit: 0.2 for `±0.2 mm`.
    pub(super) fn magnitude(self) -> Option<f64> {
        let digits = Sign::split(self.text())
            .1
            .trim_end_matches(char::is_alphabetic);
        let written = || digits.trim().replace(',', ".").parse().ok();
        self.number().map(f64::abs).or_else(written)
    }

    pub(super) fn is_zero(self) -> bool {
        self.magnitude() == Some(0.0)
    }

    /// Its text, with a bare number spelled as the callout grammar reads it.
    pub(super) fn callout_text(self) -> Result<String, RowProblem> {
        // Trailing zeros stay, since a general tolerance may go by them.
        let with_point = self.text().replace(',', ".");
        let is_plain = with_point.chars().all(|c| c.is_ascii_digit() || c == '.');
        match self.cell.number {
            Ok(number) if is_plain && with_point.parse() == Ok(number) => Ok(with_point),
            Ok(number) => Ok(number.to_string()),
            Err(NumberError::NotANumber) => Ok(self.text().into()),
            Err(error) => Err(self.not_a_number(error)),
        }
    }

    pub(super) fn not_a_number(self, error: NumberError) -> RowProblem {
        let problem = error.explain(self.text());
        let cure = problem.help().unwrap_or_default();
        self.unread(format!("{}; {cure}", problem.message()))
    }

    pub(super) fn unread(self, reason: impl Into<String>) -> RowProblem {
        RowProblem::Unread {
            column: self.index(),
            reason: reason.into(),
        }
    }

    /// Says that `other` contradicts this cell.
    pub(super) fn differs(self, other: Self) -> RowProblem {
        self.unread(format!(
            "`{}` does not agree with `{}` under `{}`, or with the cell beside it; \
             correct one of them",
            self.text(),
            other.text(),
            other.column.heading
        ))
    }
}
