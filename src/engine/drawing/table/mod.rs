//! A sheet with one feature of one kind in each row.

mod cell;
mod column;
mod find;
mod given;
mod layout;
mod names;

use std::sync::Arc;

use self::layout::TableLayout;
use self::names::NameHashes;
use super::FeatureId;
use super::binder::Binder;
use super::features::SheetRows;
use crate::base::limits;
use crate::base::sheet::{Omission, Row, RowId, Sheet};
use crate::base::source::{Diagnostic, Gather, enough};
use crate::language::compile::KindId;
use crate::readers::{Hints, list};

const TOTALS: [&str; 5] = ["total", "totals", "sum", "итого", "всего"];

/// The rows that are features.
#[derive(Default)]
struct TableRows {
    ids: Vec<RowId>,
    /// Which of them hold more than plain numbers.
    with_text: Vec<u32>,
    names: NameHashes,
}

impl Binder<'_> {
    pub(super) fn table(&mut self, sheets: Vec<Sheet>, kind: &str, hints: &Hints) {
        let hidden = list::hidden_sheets(&sheets, hints);
        self.drawing.warnings.extend(Omission::warnings(&hidden));
        let found = self.kind_named(kind).and_then(|kind| {
            find::table(self.library, sheets, kind, hints).map(|table| (kind, table))
        });
        let found = found.map_err(|error| error.in_file(&self.drawing.file));
        let Some((kind, (sheet, header))) = found.gather(&mut self.errors) else {
            return;
        };
        self.drawing.warnings.extend(sheet.warnings());
        self.units = hints.units.unwrap_or(self.units);
        self.rows(kind, &Arc::new(sheet), header);
    }

    fn rows(&mut self, kind: KindId, sheet: &Arc<Sheet>, header: RowId) {
        let mut rows = sheet.rows_from(header);
        let layout = rows.next_row().map(|header| self.layout(kind, header));
        let Some(mut layout) = layout.filter(|_| self.errors.is_empty()) else {
            return;
        };

        // Plain numbers go straight into their columns. Any other cell waits until the rows are in.
        let mut body = TableRows::default();
        while let Some(row) = rows.next_row().filter(|_| !enough(&self.errors)) {
            if body.ids.len() == limits::KIND_ROWS {
                let message = format!("the table has more than {} rows", limits::KIND_ROWS);
                let error = Diagnostic::error(message).at(row.locate(0));
                self.errors
                    .push(error.with_help("split it into several files"));
                return;
            }
            if layout.is_repeated_by(row) || self.is_total(row, &layout) {
                continue;
            }
            layout.check(row).gather(&mut self.errors);
            let index = body.ids.len() as u32;
            if !layout.take_numbers(row) {
                body.with_text.push(index);
            }
            if let Some(at) = layout.name {
                body.names.note(row.text(at));
            }
            body.ids.push(row.id());
        }
        if body.ids.is_empty() {
            let warning = Diagnostic::warning("the table has no rows under its header");
            self.drawing
                .warnings
                .push(warning.at(sheet.locate(header, 0)));
        }
        if let Some(at) = layout.name {
            self.errors.extend(body.names.repeats(sheet, header, at));
        }
        let with_text: Vec<_> = (body.with_text.iter())
            .map(|&row| (FeatureId { kind, row }, body.ids[row as usize]))
            .collect();
        self.enter(kind, sheet, body.ids, &mut layout);
        self.read_cells(sheet, &with_text, &layout);
    }

    /// Makes a feature of each row, with the numbers that `layout` has taken.
    fn enter(
        &mut self,
        kind: KindId,
        sheet: &Arc<Sheet>,
        rows: Vec<RowId>,
        layout: &mut TableLayout,
    ) {
        let features = &mut self.drawing.features;
        let all = (0..rows.len() as u32).map(|row| FeatureId { kind, row });
        features.order.extend(all.clone());
        let group = features.group(kind);
        let own = layout.columns.iter().filter(|column| column.via.is_empty());
        group.sheet = Some(SheetRows {
            sheet: Arc::clone(sheet),
            rows,
            name: layout.name,
            columns: own.map(|column| (column.input, column.at)).collect(),
        });
        for column in &mut layout.columns {
            if let Some((_, values)) = &mut column.plain {
                group.columns.insert(column.input, std::mem::take(values));
            }
        }
        // Names take more memory than numbers, so they are kept only where rows refer to rows.
        if layout.refers_to(self.library, kind) {
            for feature in all {
                let name = features.name(feature).as_ref().into();
                features.names.insert(name, feature);
            }
        }
    }

    fn read_cells(&mut self, sheet: &Sheet, rows: &[(FeatureId, RowId)], layout: &TableLayout) {
        // A heading that lacks its unit is one mistake, however many rows stand under it.
        let mut columns: Vec<_> = layout.columns.iter().collect();
        for &(feature, id) in rows {
            let mut rows = sheet.rows_from(id);
            let Some(row) = rows.next_row().filter(|_| !enough(&self.errors)) else {
                return;
            };
            columns.retain(|column| {
                let has_unit = column.check_unit(self.library, row);
                let has_unit = has_unit.gather(&mut self.errors).is_some();
                if has_unit {
                    self.cell(feature, row, column).gather(&mut self.errors);
                }
                has_unit
            });
        }
    }

    /// Whether a row sums up others. If so, says that it is passed over.
    fn is_total(&mut self, row: Row<'_>, layout: &TableLayout) -> bool {
        // Most names end in a digit, and are spared the comparison.
        let is_total = |name: &str| {
            !name.ends_with(|c: char| c.is_ascii_digit())
                && TOTALS.contains(&name.trim_end_matches(':').to_lowercase().as_str())
        };
        let Some(at) = layout.name.filter(|&at| is_total(row.text(at))) else {
            return false;
        };
        let warning = Diagnostic::warning("this row is taken for a total, and is not checked")
            .at(row.locate(at))
            .with_help("if it is a feature, give it another name");
        self.drawing.warnings.push(warning);
        true
    }
}
