//! Reads the rows of one table, and accounts for each of them.

use super::record::ListRecord;
use super::row::{CellCallouts, ListRow, RowExclusion, RowProblem};
use super::table::{ListTable, RowPurpose};
use super::text::one_line;
use super::tolerance::SignConvention;
use super::unused::UnusedColumns;
use crate::base::sheet::{Row, RowId};
use crate::base::source::{Diagnostic, Location};
use crate::readers::callout::{Callout, LengthUnit};
use crate::readers::reading::{PlacedCallout, Reading, SetAside, Unread};

pub(super) struct ListReader<'a> {
    table: &'a ListTable<'a>,
    reading: &'a mut Reading,
    /// The unit that the whole drawing is said to be in.
    unit: Option<LengthUnit>,
    signs: SignConvention,
    unused: UnusedColumns,
    /// The first length whose unit nothing states.
    assumed_unit: Option<Location>,
    /// The first number that has more decimals than its cell shows.
    hidden_digits: Option<Location>,
}

impl<'a> ListReader<'a> {
    pub(super) fn read(table: &'a ListTable, unit: Option<LengthUnit>, reading: &'a mut Reading) {
        let mut reader = Self {
            table,
            reading,
            unit,
            signs: SignConvention::survey(table),
            unused: UnusedColumns::default(),
            assumed_unit: None,
            hidden_digits: None,
        };
        let headers = table.rows.iter().filter(|it| it.1 == RowPurpose::Header);
        for &(row, _) in headers {
            reader.set_row_aside(row, "header");
        }
        table.for_each_record(|record, absorbed| {
            reader.read_record(record);
            for &row in absorbed {
                reader.set_row_aside(row, "part of the row above");
            }
        });
        reader.warn();
    }

    fn read_record(&mut self, record: &ListRecord) {
        let row = ListRow::new(self.table, record, self.unit, self.signs);
        let mut found = Vec::new();
        let mut read_columns = Vec::new();
        for result in row.read() {
            match result {
                Ok(callouts) => found.push(callouts),
                Err(RowProblem::SetAside { .. }) if record.is_drawing_note => {
                    return self.set_row_aside(record.row, "note on the whole drawing");
                }
                Err(problem) => read_columns.push(self.report(problem, record)),
            }
        }
        read_columns.extend(found.iter().map(|found| found.column));
        self.unused.scan(&self.table.header, record, &read_columns);
        if self.assumed_unit.is_none() {
            let first = found.iter().find(|found| row.assumes_unit(found));
            self.assumed_unit = first.map(|found| self.locate(record, found.column));
        }
        if self.hidden_digits.is_none() {
            let mut cells = record.cells.iter();
            let first =
                cells.find(|(at, it)| it.has_hidden_digits && self.table.header.is_used(**at));
            self.hidden_digits = first.map(|(&column, _)| self.locate(record, column));
        }
        self.add(found, row.balloon(), record);
    }

    fn add(&mut self, found: Vec<CellCallouts>, balloon: &str, record: &ListRecord) {
        let callouts = || found.iter().flat_map(|found| &found.callouts);
        // Whatever shares a row with a single size lies on the feature of that size.
        let sizes = callouts().filter(|it| matches!(it, Callout::Size(_)));
        let is_one_feature = sizes.count() == 1 && callouts().count() > 1;
        let feature = is_one_feature.then_some(self.reading.items.len());
        for found in found {
            let location = self.locate(record, found.column);
            for callout in found.callouts {
                self.reading.items.push(PlacedCallout {
                    label: (!balloon.is_empty()).then(|| one_line(balloon)),
                    feature,
                    ..PlacedCallout::new(callout, one_line(&found.text), location.clone())
                });
            }
        }
    }

    /// Lists a problem, and returns its column.
    fn report(&mut self, problem: RowProblem, record: &ListRecord) -> usize {
        match problem {
            RowProblem::Unread { column, reason } => {
                let text = record.cells.get(&column).map(|cell| one_line(&cell.text));
                self.reading.unread.push(Unread {
                    text: text.unwrap_or_default(),
                    reason: one_line(&reason),
                    location: self.locate(record, column),
                });
                column
            }
            RowProblem::SetAside {
                column,
                text,
                reason,
            } => {
                let text = one_line(&text);
                let location = self.locate(record, column);
                let message = match reason {
                    RowExclusion::NoRequirement => "this balloon has no requirement".into(),
                    RowExclusion::Struck => format!("`{text}` is struck out, and was set aside"),
                    _ => format!("`{text}` is not a callout, and was not checked"),
                };
                let warning = Diagnostic::warning(message).at(location.clone());
                self.reading.warnings.push(warning);
                self.reading.set_aside.push(SetAside {
                    text,
                    reason: reason.to_string(),
                    location,
                });
                column
            }
        }
    }

    fn set_row_aside(&mut self, id: RowId, reason: &str) {
        let set_aside = |row: Row| {
            let own = || {
                row.cells()
                    .filter(|&(column, _)| !row.continues_above(column))
            };
            let texts: Vec<&str> = own().map(|(_, text)| text).collect();
            SetAside {
                text: one_line(&texts.join(" │ ")),
                reason: reason.into(),
                location: row.locate(own().next().map_or(0, |(column, _)| column)),
            }
        };
        let mut rows = self.table.sheet.rows_from(id);
        self.reading
            .set_aside
            .extend(rows.next_row().map(set_aside));
    }

    fn locate(&self, record: &ListRecord, column: usize) -> Location {
        self.table.sheet.locate(record.row, column)
    }

    fn warn(self) {
        let warnings = &mut self.reading.warnings;
        if self.table.rows.is_empty() {
            let header = self.table.sheet.locate(self.table.header.top, 0);
            warnings.push(Diagnostic::warning("the list has no rows under its header").at(header));
        }
        warnings.extend(self.signs.warning(self.table));
        warnings.extend(self.unused.warnings(self.table));
        warnings.extend(self.assumed_unit.map(|location| {
            let help = "write the unit in the heading, as in `Requirement [mm]`, or give `--units`";
            Diagnostic::warning("the list states no unit, so its lengths were read as millimetres")
                .at(location)
                .with_help(help)
        }));
        warnings.extend(self.hidden_digits.map(|location| {
            Diagnostic::warning("this cell shows fewer decimals than it has, and all were read")
                .at(location)
                .with_help("round such numbers, or give their cells a format with more decimals")
        }));
    }
}
