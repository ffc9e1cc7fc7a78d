//! Rows whose numbers must not be taken for sizes.

use super::ListRow;
use super::cell::RowCell;
use super::result::{RowExclusion, RowProblem};
use crate::base::sheet::NumberError;
use crate::base::units::{self, Measure};
use crate::readers::callout::{self, Callout, Context, Shape};
use crate::readers::list::measurand::Measurand;
use crate::readers::list::text::has_digit;
use crate::readers::list::unit::ListUnit;
use crate::readers::list::words::{NOTES, tokens};
use crate::readers::reading::ColumnRole::*;

impl ListRow<'_> {
    pub(super) fn exclusion(&self) -> Option<RowProblem> {
        self.total()
            .or_else(|| self.struck())
            .or_else(|| self.spoilt_cell())
            .or_else(|| self.split_number())
            .or_else(|| self.other_unit())
    }

    /// Finds a row that adds up the ones above it.
    fn total(&self) -> Option<RowProblem> {
        let (&column, cell) = self.record.cells.first_key_value()?;
        let is_total = NOTES.totals.matches(&tokens(&cell.text));
        is_total.then(|| RowExclusion::Total.of(column, &cell.text))
    }

    /// Finds a row whose requirement is struck out.
    fn struck(&self) -> Option<RowProblem> {
        let is_struck = |cell: &RowCell| cell.cell.number == Err(NumberError::Struck);
        let roles = [Requirement, Nominal, Upper, Lower, Tolerance, Description];
        let cells = || roles.iter().filter_map(|&role| self.filled(role));
        let first = cells().find(|cell| has_digit(cell.text()))?;
        let is_replaced = self.filled(Nominal).is_some_and(|cell| !is_struck(&cell));
        let is_whole = self
            .first_filled(&[Requirement, Nominal])
            .is_some_and(|it| is_struck(&it))
            || cells()
                .filter(|cell| has_digit(cell.text()))
                .all(|cell| is_struck(&cell));
        (is_whole && !is_replaced).then(|| RowExclusion::Struck.of(first.index(), first.text()))
    }

    /// Finds a cell that is needed, and is struck out, an error or a formula without a result.
    fn spoilt_cell(&self) -> Option<RowProblem> {
        let values = [
            Requirement,
            Nominal,
            Upper,
            Lower,
            Tolerance,
            Class,
            Unit,
            Axis,
            Modifier,
        ];
        let values = values.into_iter().filter_map(|role| self.filled(role));
        // In German, a column headed `Datum` holds dates.
        let words = self.all_filled(Description).chain(self.all_filled(Datums));
        let words = words.filter(|cell| cell.cell.number != Err(NumberError::Date));
        values.chain(words).find_map(|cell| {
            let error = cell.cell.number.err().filter(|error| error.spoils_text())?;
            Some(cell.not_a_number(error))
        })
    }

    /// Finds a row that an unquoted decimal comma has made longer than the header.
    fn split_number(&self) -> Option<RowProblem> {
        let is_long = (1..self.record.width).contains(&self.header.width());
        if !is_long || self.sheet.name().is_some() {
            return None;
        }
        let cells = &self.record.cells;
        let (&column, _) = cells.iter().rfind(|&(column, cell)| {
            let next = cells.get(&(column + 1));
            cell.text.ends_with(char::is_numeric)
                && next.is_some_and(|next| next.text.starts_with(char::is_numeric))
        })?;
        let reason = "the row has more cells than the header, as if a decimal comma had split a \
                      number; put such cells in quotes";
        Some(RowProblem::Unread {
            column,
            reason: reason.into(),
        })
    }

    /// Finds a row whose unit is not one of length or angle.
    fn other_unit(&self) -> Option<RowProblem> {
        let cell = self.filled(Unit)?;
        let unit = cell.text();
        if ListUnit::named(unit).is_some() {
            return None;
        }
        let value = self.first_filled(&[Nominal, Requirement, Upper, Lower]);
        let value = value.map_or("", RowCell::text);
        let text = format!("{value} {unit}");
        // A size whose unit is mistyped must not slip through as a note.
        let may_be_size = has_digit(value) && !measures_no_size(unit);
        if !may_be_size && !callout::looks_like_callout(&text) {
            return Some(RowExclusion::OtherQuantity.of(cell.index(), text));
        }
        Some(cell.unread(format!(
            "`{unit}` is not a unit that sizes are read in; write `mm`, `in`, `µm` or `deg`"
        )))
    }

    /// Finds bare numbers in a row that is named for a quantity such as hardness.
    pub(super) fn other_quantity(
        &self,
        base: Option<RowCell>,
        measurand: &Measurand,
    ) -> Option<RowProblem> {
        let other = measurand.other.as_ref()?;
        let cell = base.or_else(|| self.first_filled(&[Upper, Lower]))?;
        let is_bare = match callout::parse(cell.text(), &Context::default()).as_deref() {
            Ok([Callout::Size(size)]) => size.shape == Shape::Linear && size.class.is_none(),
            _ => cell.number().is_some(),
        };
        let unit = ListUnit::shown_in(cell.text()).or(self.row_unit());
        if !is_bare || measurand.shape().is_some() || unit.is_some() {
            return None;
        }
        let name = &other.written;
        if other.is_last {
            let text = format!("{name} {}", cell.text());
            return Some(RowExclusion::OtherQuantity.of(cell.index(), text));
        }
        Some(cell.unread(format!(
            "`{name}` may mean that this is no length; write its unit"
        )))
    }
}

/// Whether a unit is known to be one of something else than a length or an angle.
fn measures_no_size(unit: &str) -> bool {
    let lower_case = unit.to_lowercase();
    let known = [unit, &lower_case]
        .into_iter()
        .find_map(|it| units::Unit::parse(&it.replace('-', "*")).ok());
    match known {
        Some(unit) => ![Measure::LENGTH, Measure::ANGLE].contains(&unit.measure()),
        None => NOTES.scales.length_at(&tokens(unit)).is_some(),
    }
}
