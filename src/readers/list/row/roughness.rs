//! A roughness whose parameter or unit stands in another cell, or in the heading.

use super::ListRow;
use super::cell::RowCell;
use super::result::{CellCallouts, RowResult};
use crate::readers::callout::{self, Callout, Context, Expected, LengthUnit};
use crate::readers::list::unit::ListUnit;

impl ListRow<'_> {
    /// Reads the cell in a column of roughness, where a bare number is the heading's parameter.
    pub(super) fn roughness_column(&self, cell: RowCell) -> RowResult {
        let value = cell.callout_text()?;
        match cell.column.words.parameter {
            Some(name) if !value.starts_with(char::is_alphabetic) => {
                self.roughness(cell, format!("{name} {}", value.trim_start_matches('√')))
            }
            _ => self.roughness(cell, value),
        }
    }

    pub(super) fn roughness(&self, cell: RowCell, mut text: String) -> RowResult {
        /// No surface is this smooth in µm, and many are in millimetres or inches.
        const SUSPICIOUSLY_FINE: f64 = 0.006;
        let stated = [cell.column.unit(), self.row_unit()];
        let micro = stated.into_iter().flatten().find(|unit| unit.is_micro());
        match micro {
            Some(ListUnit::Length(unit))
                if text.ends_with(char::is_numeric) && !text.starts_with('N') =>
            {
                text.extend([" ", unit.symbol]);
            }
            None if cell.number().is_some_and(|it| it < SUSPICIOUSLY_FINE) => {
                return Err(
                    cell.unread("this roughness seems not to be in µm; write it in µm or µin")
                );
            }
            _ => {}
        }
        let is_inch = self.unit_of(cell) == ListUnit::INCH;
        let context = Context {
            unit: if is_inch {
                LengthUnit::INCH
            } else {
                LengthUnit::MILLIMETRE
            },
            expected: Expected::Roughness,
        };
        let callouts = callout::parse(&text, &context).map_err(|it| cell.unread(it.reason))?;
        if !matches!(callouts[..], [Callout::Roughness(_), ..]) {
            return Err(cell.unread("this is not a roughness; write one such as `Ra 1.6`"));
        }
        Ok(CellCallouts {
            callouts,
            text,
            column: cell.index(),
        })
    }

    /// The unit of a bare number that repeats a roughness.
    pub(super) fn roughness_unit(&self, base: RowCell) -> ListUnit {
        let unit = ListUnit::shown_in(base.text()).unwrap_or_else(|| self.unit_of(base));
        if unit == ListUnit::INCH || unit == ListUnit::MICROINCH {
            ListUnit::MICROINCH
        } else {
            ListUnit::MICROMETRE
        }
    }
}
