//! Rows whose numbers must not be taken for sizes.

use super::{ListRow, RowProblem};
use crate::base::units::{self, Measure};
use crate::readers::callout;
use crate::readers::list::amount::ListUnit;
use crate::readers::reading::ColumnRole::{self, Nominal, Requirement};

const TOTALS: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "sum",
    "average",
    "итого",
    "всего",
];

/// How the units of hardness and of counts start. They are no physical units.
const SCALES: &[&str] = &[
    "hr", "hb", "hv", "hk", "shore", "нв", "pc", "piece", "ea", "qty", "count", "шт",
];

/// Whether a unit is known to be one of something else than a length or an angle.
fn measures_no_size(unit: &str) -> bool {
    let lower_case = unit.to_lowercase();
    let known = [unit, &lower_case]
        .into_iter()
        .find_map(|it| units::Unit::parse(&it.replace('-', "*")).ok());
    match known {
        Some(unit) => ![Measure::LENGTH, Measure::ANGLE].contains(&unit.measure()),
        None => SCALES.iter().any(|scale| lower_case.starts_with(scale)),
    }
}

impl ListRow<'_> {
    pub(super) fn exclusion(&self) -> Option<RowProblem> {
        (self.total())
            .or_else(|| self.split_number())
            .or_else(|| self.other_quantity())
    }

    /// Finds a row that adds up the ones above it.
    fn total(&self) -> Option<RowProblem> {
        let (column, text) = self.row.cells().next()?;
        let is_total = TOTALS.contains(&text.trim_end_matches(':').to_lowercase().as_str());
        is_total.then(|| RowProblem::Note {
            column,
            text: text.into(),
        })
    }

    /// Finds a row that an unquoted decimal comma has made longer than the header.
    fn split_number(&self) -> Option<RowProblem> {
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
        let reason = "the row has more cells than the header, \
                      as if a decimal comma had split a number; put such cells in quotes";
        Some(RowProblem::unread(column, reason))
    }

    /// Finds a row whose unit is not one of length or angle.
    fn other_quantity(&self) -> Option<RowProblem> {
        let column = self.filled(ColumnRole::Unit)?.index;
        let unit = self.row.text(column);
        let value = self.filled(Requirement).or(self.filled(Nominal));
        if ListUnit::named(unit).is_some() {
            return None;
        }
        let value = value.map_or("", |c| self.row.text(c.index));
        let text = format!("{value} {unit}");
        // A size whose unit is mistyped must not slip through as a note.
        let may_be_size = value.contains(char::is_numeric) && !measures_no_size(unit);
        if !may_be_size && !callout::looks_like_callout(&text) {
            return Some(RowProblem::Note { column, text });
        }
        let reason = format!(
            "`{unit}` is not a unit that sizes are read in; write `mm`, `in`, `µm` or `deg`"
        );
        Some(RowProblem::unread(column, reason))
    }
}
