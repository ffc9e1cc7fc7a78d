//! Dividing a sheet into title rows, headers and the rows under each header.

use std::collections::BTreeMap;

use super::header::ListHeader;
use super::notes::DrawingNotes;
use super::text::{has_digit, one_line};
use crate::base::limits::{HEADER_ROWS, LIST_ROWS};
use crate::base::sheet::{Row, RowId, Sheet};
use crate::base::source::Diagnostic;
use crate::readers::callout;
use crate::readers::reading::{ColumnRole, Hints};

/// The rows under one header, however often it is repeated.
pub(super) struct ListTable<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) header: ListHeader,
    /// Each row, and whether it states a fact about the whole drawing.
    rows: Vec<(RowId, bool)>,
}

/// Finds the tables of a sheet, and notes the facts on all its rows.
pub(super) fn find<'a>(
    sheet: &'a Sheet,
    hints: &Hints,
    notes: &mut DrawingNotes,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<ListTable<'a>>, Diagnostic> {
    let mut tables: Vec<ListTable> = Vec::new();
    let mut above = Vec::new();
    let mut rows = sheet.rows();
    let mut ahead = sheet.rows();
    let first = ahead.next_row().map(|row| row.locate(0));
    let mut headless = ListHeader::default();
    if hints.header_row == Some(0)
        && headless.choose(&hints.columns, true)
        && headless.is_list(true)
    {
        tables.push(ListTable::new(sheet, headless)?);
    }

    let mut count = 0;
    while let Some(row) = rows.next_row() {
        count += 1;
        let below = ahead.next_row();
        let current = tables.last().map(|table| &table.header);
        let has_note = notes.scan(row);
        if count > LIST_ROWS {
            return Err(
                Diagnostic::error(format!("the list has more than {LIST_ROWS} rows"))
                    .at(row.locate(0))
                    .with_help("keep each drawing in a file of its own"),
            );
        } else if let Some(header) = header_at(row, below, current, hints) {
            if header.row != row.id() {
                rows.next_row();
                ahead.next_row();
            }
            if !current.is_some_and(|current| current.has_same_headings(&header)) {
                tables.push(ListTable::new(sheet, header)?);
            }
        } else if let Some(table) = tables.last_mut() {
            if !numbers_the_columns(row) {
                table.rows.push((row.id(), has_note));
            }
        } else if count >= HEADER_ROWS && hints.header_row.is_none_or(|n| n < row.id().number()) {
            break;
        } else if !has_note {
            above.extend(callout_above_header(row));
        }
    }

    match (tables.is_empty(), sheet.name().zip(first)) {
        (true, Some((name, first))) => {
            let message = format!("sheet `{name}` has no characteristic list, and was not checked");
            let help = "name the one sheet to read with `--sheet`";
            warnings.push(Diagnostic::warning(message).at(first).with_help(help));
        }
        _ => warnings.extend(above),
    }
    Ok(tables)
}

/// The header that starts at `row`, which may take in the row below.
fn header_at(
    row: Row,
    below: Option<Row>,
    current: Option<&ListHeader>,
    hints: &Hints,
) -> Option<ListHeader> {
    let is_chosen = hints.header_row == Some(row.id().number());
    let is_trusted = hints.header_row.is_some() || !hints.columns.is_empty();
    if current.is_none() && hints.header_row.is_some() && !is_chosen {
        return None;
    }
    let balloon = current.and_then(|header| header.get(ColumnRole::Balloon));
    if balloon
        .is_some_and(|c| has_digit(row.text(c.index)) && one_line(row.text(c.index)) != c.heading)
    {
        return None;
    }
    let single = ListHeader::new(row);
    let joined = below.and_then(|below| single.joined(below));
    let is_fit = |header: &ListHeader| match current {
        Some(current) if current.has_same_headings(header) => true,
        // Among the characteristics, it takes more to be believed.
        Some(_) if is_trusted || header.role_count() < 2 || single.role_count() == 0 => false,
        _ => header.is_list(is_trusted) && (is_chosen || !header.holds_callout()),
    };
    let candidates = [Some(single.clone()), joined].into_iter().flatten();
    candidates
        .filter_map(|mut header| header.choose(&hints.columns, is_chosen).then_some(header))
        .rfind(is_fit)
}

/// Whether the row reads `1 2 3 …`, as Russian forms have under the header.
fn numbers_the_columns(row: Row) -> bool {
    let mut cells = row.cells().zip(1_usize..);
    row.cells().count() > 2 && cells.all(|((_, text), n)| text.parse() == Ok(n))
}

fn callout_above_header(row: Row) -> Option<Diagnostic> {
    let (column, text) = row.cells().find(|(_, text)| is_callout(text))?;
    let message = format!(
        "`{}` is above the header, and was not checked",
        one_line(text)
    );
    Some(Diagnostic::warning(message).at(row.locate(column)))
}

fn is_callout(text: &str) -> bool {
    has_digit(text) && callout::looks_like_callout(text)
}

impl<'a> ListTable<'a> {
    fn new(sheet: &'a Sheet, header: ListHeader) -> Result<Self, Diagnostic> {
        header.check(sheet)?;
        Ok(Self {
            sheet,
            header,
            rows: Vec::new(),
        })
    }

    /// Visits each row, telling whether it states a fact about the whole drawing.
    pub(super) fn for_each_row(&self, mut visit: impl FnMut(Row, bool)) {
        let mut rows = self.sheet.rows_from(self.header.row);
        let mut wanted = self.rows.iter().peekable();
        while let Some(row) = rows.next_row().filter(|_| wanted.peek().is_some()) {
            if let Some(&(_, has_note)) = wanted.next_if(|(id, _)| *id == row.id()) {
                visit(row, has_note);
            }
        }
    }

    /// A warning for each column that is not read, though it seems to hold requirements.
    pub(super) fn unused_columns(&self) -> impl Iterator<Item = Diagnostic> {
        let mut suspects = BTreeMap::new();
        self.for_each_row(|row, _| {
            for (index, text) in row.cells().filter(|cell| !self.header.is_used(cell.0)) {
                let words = self.header.column(index).map(|column| &column.words);
                if suspects.contains_key(&index) || words.is_some_and(|t| t.is_about_inspection()) {
                    continue;
                }
                if has_digit(text) && words.is_some_and(|t| t.hints_at_tolerance())
                    || is_callout(text)
                {
                    suspects.insert(index, row.locate(index));
                }
            }
        });
        suspects.into_iter().map(|(index, location)| {
            let message = match self.header.column(index) {
                Some(column) => format!("the column `{}` was not read", column.heading),
                None => "this column has no heading, and was not read".into(),
            };
            Diagnostic::warning(message)
                .at(location)
                .with_help("if it holds requirements, give its role with `--column ROLE=HEADING`")
        })
    }
}
