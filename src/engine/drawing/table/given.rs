//! A table whose columns a program hands over. Every row is a feature, so that verdicts line up.

use std::sync::Arc;

use super::column::TableColumn;
use super::layout::TableLayout;
use super::names::NameHashes;
use crate::base::sheet::{ColumnTable, GivenColumn, RowId, Sheet};
use crate::base::source::{Gather, enough};
use crate::engine::drawing::FeatureId;
use crate::engine::drawing::binder::Binder;
use crate::readers::Hints;

impl Binder<'_> {
    pub(in crate::engine::drawing) fn given_table(
        &mut self,
        table: &Arc<ColumnTable>,
        kind: &str,
        hints: &Hints,
    ) {
        let Some(kind) = self.kind_named(kind).gather(&mut self.errors) else {
            return;
        };
        self.units = hints.units.unwrap_or(self.units);
        let sheet = Arc::new(Sheet::of_columns(Arc::clone(table)));
        let mut rows = sheet.rows();
        let layout = rows.next_row().map(|header| self.layout(kind, header));
        let Some(mut layout) = layout.filter(|_| self.errors.is_empty()) else {
            return;
        };

        let mut has_text = vec![false; table.rows];
        for column in &mut layout.columns {
            take_numbers(column, &table.columns[column.at], &mut has_text);
        }
        let with_text: Vec<_> = (0..table.rows)
            .filter(|&row| has_text[row])
            .map(|row| (FeatureId::new(kind, row), ColumnTable::row(row)))
            .collect();
        self.take_written_numbers(&sheet, &with_text, &mut layout);
        if let Some(at) = layout.name {
            let names = name_hashes(&table.columns[at]);
            let repeats = names.repeats(&sheet, ColumnTable::HEADER, at);
            self.errors.extend(repeats);
        }
        let ids = (0..table.rows).map(ColumnTable::row).collect();
        self.enter(kind, &sheet, ids, &mut layout);
        self.read_cells(&sheet, &with_text, &layout);
    }

    /// Checks the rows that hold more than plain numbers, and takes the numbers that are text.
    fn take_written_numbers(
        &mut self,
        sheet: &Sheet,
        rows: &[(FeatureId, RowId)],
        layout: &mut TableLayout,
    ) {
        for &(feature, id) in rows {
            let mut rows = sheet.rows_from(id);
            let Some(row) = rows.next_row().filter(|_| !enough(&self.errors)) else {
                return;
            };
            layout.check(row).gather(&mut self.errors);
            for column in &mut layout.columns {
                if let Some(value) = column.plain_value(row)
                    && let Some((_, values)) = &mut column.plain
                {
                    values[feature.row as usize] = value;
                }
            }
        }
    }
}

/// Takes a column's plain numbers, and marks the rows in which it holds anything else.
fn take_numbers(column: &mut TableColumn, given: &GivenColumn, has_text: &mut [bool]) {
    let value = |(row, &number): (usize, &f64)| {
        let value = column.in_si(number).filter(|_| given.text(row).is_empty());
        has_text[row] |= value.is_none() && given.is_filled(row);
        value.unwrap_or(f64::NAN)
    };
    let taken = given.numbers.iter().enumerate().map(value).collect();
    if let Some((_, values)) = &mut column.plain {
        *values = taken;
    }
}

fn name_hashes(names: &GivenColumn) -> NameHashes {
    let mut hashes = NameHashes::default();
    for (row, number) in names.numbers.iter().enumerate() {
        match names.text(row) {
            "" if !number.is_nan() => hashes.note(&number.to_string()),
            name => hashes.note(name),
        }
    }
    hashes
}
