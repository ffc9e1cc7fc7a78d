//! The unit of each number in a row.

use super::ListRow;
use super::cell::RowCell;
use super::result::{CellCallouts, RowProblem};
use crate::base::sheet::Heading;
use crate::readers::callout::{Callout, Shape};
use crate::readers::list::amount::Amount;
use crate::readers::list::unit::ListUnit;
use crate::readers::reading::ColumnRole::*;

impl ListRow<'_> {
    /// The unit in the column of units, or at the end of a description: `Length (in)`.
    pub(super) fn row_unit(&self) -> Option<ListUnit> {
        let in_brackets = |cell: RowCell| {
            let unit = Heading::parse(cell.text()).unit?;
            // In a frame, `(M)` is a modifier.
            ListUnit::named(unit).filter(|_| !unit.eq_ignore_ascii_case("m"))
        };
        let described = || self.all_filled(Description).find_map(in_brackets);
        ListUnit::named(self.text(Unit)).or_else(described)
    }

    /// The unit that the row, the headings or the notes state for the value in `cell`.
    fn stated_unit(&self, cell: RowCell) -> Option<ListUnit> {
        let own = cell.column.unit();
        let roles = [Nominal, Requirement, Upper, Lower, Tolerance].into_iter();
        let mut headings = roles.filter_map(|role| self.header.get(role)?.unit());
        own.filter(|unit| unit.is_micro())
            .or_else(|| self.row_unit())
            .or(own)
            .or_else(|| headings.find(|unit| !unit.is_micro()))
            .or(self.drawing_unit.map(ListUnit::Length))
    }

    pub(super) fn unit_of(&self, cell: RowCell) -> ListUnit {
        self.stated_unit(cell).unwrap_or(ListUnit::MILLIMETRE)
    }

    /// Whether nothing said which unit the lengths in `found` are in.
    pub(crate) fn assumes_unit(&self, found: &CellCallouts) -> bool {
        let has_length = found.callouts.iter().any(|callout| match callout {
            Callout::Size(size) => size.shape != Shape::Angle,
            Callout::Frame(_) => true,
            Callout::Roughness(_) | Callout::Thread(_) => false,
        });
        let cell = self
            .header
            .column(found.column)
            .and_then(|it| self.cell(it));
        let is_bare = |cell: RowCell| {
            ListUnit::shown_in(cell.text())
                .or(self.stated_unit(cell))
                .is_none()
        };
        has_length && cell.is_some_and(is_bare)
    }

    /// Reads a cell that goes with a size in `unit`.
    pub(super) fn amount_beside(
        &self,
        cell: RowCell,
        unit: ListUnit,
    ) -> Result<Amount, RowProblem> {
        let is_own = |own: &ListUnit| {
            unit != ListUnit::Degree && (own.is_micro() || self.row_unit().is_none())
        };
        self.amount(cell, cell.column.unit().filter(is_own).unwrap_or(unit))
    }

    pub(super) fn amount(&self, cell: RowCell, unit: ListUnit) -> Result<Amount, RowProblem> {
        Amount::read(self.sheet, cell.text(), cell.cell.number, unit).map_err(|error| {
            let is_angle = cell.text().ends_with(['°', '\'', '′']);
            if is_angle && unit != ListUnit::Degree {
                return cell.unread(
                    "this is an angle, but the size beside it is a length; \
                     write the whole callout in one cell",
                );
            }
            cell.not_a_number(error)
        })
    }
}
