//! The cells of a row that say what is measured.

use super::ListRow;
use super::cell::RowCell;
use super::result::RowProblem;
use crate::readers::list::measurand::Measurand;
use crate::readers::list::text::is_prose;
use crate::readers::list::words::HeadingKeyword::{Balloon, Inspection, Number, Symbol, Type};
use crate::readers::reading::ColumnRole;

impl ListRow<'_> {
    /// What the cells other than `base` say is measured.
    pub(super) fn measurand(&self, base: Option<RowCell>) -> Result<Measurand, RowProblem> {
        let mut measurand = Measurand::default();
        if let Some(axis) = self.filled(ColumnRole::Axis) {
            if !measurand.add_axis(axis.text()) {
                let reason = "this axis is not known; write `X`, `Y`, `Z`, `D`, `R`, `A` or `M`";
                return Err(axis.unread(reason));
            }
            // The diameter and the coordinates of a hole are listed under the name of its position.
            if measurand.is_typed {
                return Ok(measurand);
            }
        }
        // A frame beside a size is a requirement of its own.
        let is_name = |cell: &RowCell| {
            base.is_none_or(|base| base.index() != cell.index()) && !self.holds_callout(*cell)
        };
        let describing = self.header.describing().into_iter();
        for cell in describing.filter_map(|it| self.cell(it)).filter(is_name) {
            let words = &cell.column.words;
            if words.has(Symbol) {
                measurand.add_symbol(cell.text());
            } else if !words.has_any(&[Number, Balloon]) || is_prose(cell.text()) {
                measurand.add(cell.text(), words.has(Type));
            }
        }
        let columns = self
            .record
            .cells
            .keys()
            .filter_map(|&it| self.header.column(it));
        let unknown = columns.filter(|it| it.words.role().is_none() && !it.words.has(Inspection));
        let cells = unknown.filter_map(|column| self.cell(column));
        for cell in cells
            .filter(|cell| cell.number().is_none() && !self.header.is_used(cell.index()))
            .filter(is_name)
        {
            measurand.add_if_name(cell.text());
        }
        Ok(measurand)
    }
}
