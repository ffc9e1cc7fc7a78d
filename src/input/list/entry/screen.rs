//! Rows whose numbers must not be taken for sizes.

use super::{Entry, Problem};
use crate::callout;
use crate::input::list::amount::Unit;
use crate::input::reading::ColumnRole::{self, Nominal, Requirement};

const TOTALS: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "sum",
    "average",
    "итого",
    "всего",
];

impl Entry<'_> {
    pub(super) fn screen(&self) -> Option<Problem> {
        (self.total())
            .or_else(|| self.split_number())
            .or_else(|| self.other_quantity())
    }

    /// Finds a row that adds up the ones above it.
    fn total(&self) -> Option<Problem> {
        let (column, text) = self.row.cells().next()?;
        let is_total = TOTALS.contains(&text.trim_end_matches(':').to_lowercase().as_str());
        is_total.then(|| Problem::Note {
            column,
            text: text.into(),
        })
    }

    /// Finds a row that an unquoted decimal comma has made longer than the header.
    fn split_number(&self) -> Option<Problem> {
        let is_split = |&column: &usize| {
            self.row.text(column).ends_with(char::is_numeric)
                && self.row.text(column + 1).starts_with(char::is_numeric)
        };
        let header = &self.table.header;
        let has_headings = header
            .column(header.width().checked_sub(1)?)
            .is_some_and(|c| !c.heading.is_empty());
        let is_long =
            self.table.sheet.name().is_none() && has_headings && self.row.len() > header.width();
        let column = (0..self.row.len()).filter(|_| is_long).rfind(is_split)?;
        let reason = "the row has more cells than the header, as if a decimal comma had split a number; put such cells in quotes";
        Some(Problem::unread(column, reason))
    }

    /// Finds a row whose unit is not one of length or angle.
    fn other_quantity(&self) -> Option<Problem> {
        let column = self.filled(ColumnRole::Unit)?.index;
        let (unit, value) = (
            self.row.text(column),
            self.filled(Requirement).or(self.filled(Nominal)),
        );
        if Unit::named(unit).is_some() {
            return None;
        }
        let value = value.map_or("", |c| self.row.text(c.index));
        let text = format!("{value} {unit}");
        Some(match callout::looks_like_callout(&text) {
            true => Problem::unread(
                column,
                format!(
                    "`{unit}` is not a unit of length or angle; write `mm`, `in`, `µm` or `deg`"
                ),
            ),
            false => Problem::Note { column, text },
        })
    }
}
