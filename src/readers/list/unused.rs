//! Columns that are not read, though they seem to hold requirements.

use std::collections::BTreeMap;

use super::header::ListHeader;
use super::record::{ListCell, ListRecord};
use super::table::ListTable;
use super::text::{has_digit, is_callout};
use super::words::HeadingKeyword;
use crate::base::sheet::RowId;
use crate::base::source::Diagnostic;

/// The first row that raises suspicion, for each such column.
#[derive(Default)]
pub(super) struct UnusedColumns(BTreeMap<usize, RowId>);

impl UnusedColumns {
    /// Looks at the cells of a record, other than those in the columns that were `read`.
    pub(super) fn scan(&mut self, header: &ListHeader, record: &ListRecord, read: &[usize]) {
        for (&index, cell) in &record.cells {
            let is_settled = self.0.contains_key(&index) || read.contains(&index);
            if !is_settled && !header.is_used(index) && may_be_requirement(header, index, cell) {
                self.0.insert(index, record.row);
            }
        }
    }

    pub(super) fn warnings(self, table: &ListTable) -> impl Iterator<Item = Diagnostic> {
        self.0.into_iter().map(|(index, row)| {
            let message = match table.header.column(index) {
                Some(column) => format!("the column `{}` was not read", column.heading),
                None => "this column has no heading, and was not read".into(),
            };
            Diagnostic::warning(message)
                .at(table.sheet.locate(row, index))
                .with_help("if it holds requirements, give its role with `--column ROLE=HEADING`")
        })
    }
}

fn may_be_requirement(header: &ListHeader, index: usize, cell: &ListCell) -> bool {
    let words = header.column(index).map(|column| &column.words);
    if words.is_some_and(|words| words.has(HeadingKeyword::Inspection)) {
        return false;
    }
    // Where the tolerances have their columns, a signed number is a measured deviation.
    let is_measured = header.has_tolerances() && cell.number.is_ok();
    has_digit(&cell.text) && words.is_some_and(|words| words.hints_at_tolerance())
        || !is_measured && is_callout(&cell.text)
}
