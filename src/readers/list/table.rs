//! The rows under one header.

use super::header::ListHeader;
use super::record::ListRecord;
use super::text::has_digit;
use crate::base::sheet::{Row, RowId, Sheet};
use crate::readers::reading::ColumnRole::{Nominal, Requirement};

/// The rows under one header, however often it is repeated.
pub(super) struct ListTable<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) header: ListHeader,
    pub(super) rows: Vec<(RowId, RowPurpose)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum RowPurpose {
    Characteristic,
    /// It states something about the whole drawing, and may hold a characteristic too.
    DrawingNote,
    /// A header again, or the numbers of the columns.
    Header,
}

impl<'a> ListTable<'a> {
    pub(super) fn new(sheet: &'a Sheet, header: ListHeader) -> Self {
        Self {
            sheet,
            header,
            rows: Vec::new(),
        }
    }

    pub(super) fn for_each_row(&self, mut visit: impl FnMut(Row, RowPurpose)) {
        let mut rows = self.sheet.rows_from(self.header.row);
        let mut wanted = self.rows.iter().peekable();
        while let Some(row) = rows.next_row().filter(|_| wanted.peek().is_some()) {
            if let Some(&(_, purpose)) = wanted.next_if(|(id, _)| *id == row.id()) {
                visit(row, purpose);
            }
        }
    }

    /// Visits each record, with the further rows that it has taken in.
    pub(super) fn for_each_record(&self, mut visit: impl FnMut(&ListRecord, &[RowId])) {
        let mut current: Option<ListRecord> = None;
        let mut absorbed = Vec::new();
        self.for_each_row(|row, purpose| {
            if purpose == RowPurpose::Header {
                return;
            }
            let next = ListRecord::new(row, &self.header, purpose == RowPurpose::DrawingNote);
            if current
                .as_mut()
                .is_some_and(|it| it.absorb(&next, &self.header))
            {
                absorbed.push(row.id());
            } else if let Some(finished) = current.replace(next) {
                visit(&finished, &std::mem::take(&mut absorbed));
            }
        });
        if let Some(last) = current {
            visit(&last, &absorbed);
        }
    }

    /// How many of the rows would have a requirement or a nominal size under `header`.
    pub(super) fn rows_with_values(&self, header: &ListHeader) -> usize {
        let columns = [Requirement, Nominal].map(|role| header.get(role));
        let mut count = 0;
        self.for_each_row(|row, purpose| {
            let has_value = columns
                .iter()
                .flatten()
                .any(|it| has_digit(row.text(it.index)));
            count += usize::from(has_value && purpose != RowPurpose::Header);
        });
        count
    }

    pub(super) fn has_characteristics(&self) -> bool {
        let mut purposes = self.rows.iter().map(|&(_, purpose)| purpose);
        purposes.any(|purpose| purpose == RowPurpose::Characteristic)
    }
}
