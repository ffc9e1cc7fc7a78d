//! Divides a sheet into title rows, headers and the rows under each header.

use super::header::ListHeader;
use super::notes::DrawingNotes;
use super::table::{ListTable, RowPurpose};
use super::text::{has_digit, is_callout, one_line};
use crate::base::limits::{HEADER_ROWS, LIST_ROWS};
use crate::base::sheet::{Row, Sheet};
use crate::base::source::Diagnostic;
use crate::readers::reading::ColumnRole::{Balloon, Nominal, Requirement};
use crate::readers::reading::Hints;

/// Finds the tables of a sheet, and scans all its rows for notes.
pub(super) fn tables<'a>(
    sheet: &'a Sheet,
    hints: &Hints,
    notes: &mut DrawingNotes,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<ListTable<'a>>, Diagnostic> {
    let mut tables = Vec::from_iter(headless(hints).map(|it| ListTable::new(sheet, it)));
    let mut above_header = Vec::new();
    let mut rows = sheet.rows();
    let mut ahead = sheet.rows();
    let first = ahead.next_row().map(|row| row.locate(0));
    let mut count = 0;
    while let Some(row) = rows.next_row() {
        count += 1;
        if count > LIST_ROWS {
            return Err(too_long(row));
        }
        let below = ahead.next_row();
        let current = tables.last().map(|table| &table.header);
        if let Some(header) = header_at(sheet, row, below, current, hints) {
            notes.scan(row);
            if header.row != row.id() {
                rows.next_row();
                ahead.next_row();
            }
            match tables.last_mut() {
                Some(table) if table.header.has_same_headings(&header) => {
                    add_header(table, &header)
                }
                _ => tables.push(ListTable::new(sheet, header)),
            }
        } else if let Some(table) = tables.last_mut() {
            table.rows.push((row.id(), purpose(row, notes.scan(row))));
        } else if count >= HEADER_ROWS && hints.header_row.is_none_or(|n| n < row.id().number()) {
            break;
        } else if !notes.scan_title_block(row, below) {
            above_header.extend(callout_above_header(row));
        }
    }

    match (tables.is_empty(), sheet.name().zip(first)) {
        (true, Some((name, first))) => {
            let message = format!("sheet `{name}` has no characteristic list, and was not checked");
            let help = "name the one sheet to read with `--sheet`";
            warnings.push(Diagnostic::warning(message).at(first).with_help(help));
        }
        _ => warnings.extend(above_header),
    }
    let tables = settle_competing(tables, warnings);
    for table in &tables {
        table.header.check(sheet)?;
    }
    Ok(tables)
}

/// The columns that the user chose for a list without a header.
fn headless(hints: &Hints) -> Option<ListHeader> {
    let mut header = ListHeader::default();
    let is_chosen = hints.header_row == Some(0) && header.choose(&hints.columns, true);
    (is_chosen && header.is_list(true)).then_some(header)
}

fn too_long(row: Row) -> Diagnostic {
    Diagnostic::error(format!("the list has more than {LIST_ROWS} rows"))
        .at(row.locate(0))
        .with_help("keep each drawing in a file of its own")
}

/// The header that starts at `row`, which may take in the row below.
fn header_at(
    sheet: &Sheet,
    row: Row,
    below: Option<Row>,
    current: Option<&ListHeader>,
    hints: &Hints,
) -> Option<ListHeader> {
    let is_chosen = hints.header_row == Some(row.id().number());
    let is_trusted = hints.header_row.is_some() || !hints.columns.is_empty();
    match current {
        None if hints.header_row.is_some() && !is_chosen => return None,
        Some(current) if holds_values(row, current) => return None,
        _ => {}
    }
    let single = ListHeader::new(sheet, row);
    let joined = below.and_then(|below| single.joined(sheet, below));
    let is_fit = |header: &ListHeader| match current {
        Some(current) if current.has_same_headings(header) => true,
        // Among the characteristics, a header needs more evidence.
        Some(_) if is_trusted || header.role_count() < 2 || single.role_count() == 0 => false,
        _ => header.is_list(is_trusted) && (is_chosen || !header.holds_callout()),
    };
    let candidates = [Some(single.clone()), joined].into_iter().flatten();
    candidates
        .filter_map(|mut header| header.choose(&hints.columns, is_chosen).then_some(header))
        .rfind(is_fit)
}

/// Whether the row has a balloon's number or a nominal size where `header` expects one.
fn holds_values(row: Row, header: &ListHeader) -> bool {
    let has_balloon = header.get(Balloon).is_some_and(|column| {
        let text = row.text(column.index);
        has_digit(text) && one_line(text) != column.heading
    });
    let nominal = header.get(Nominal).map(|column| row.number(column.index));
    has_balloon || matches!(nominal, Some(Ok(Some(_))))
}

fn purpose(row: Row, is_note: bool) -> RowPurpose {
    // Russian forms number their columns under the header.
    let mut cells = row.cells().zip(1_usize..);
    if row.cells().count() > 2 && cells.all(|((_, text), n)| text.parse() == Ok(n)) {
        RowPurpose::Header
    } else if is_note {
        RowPurpose::DrawingNote
    } else {
        RowPurpose::Characteristic
    }
}

fn add_header(table: &mut ListTable, header: &ListHeader) {
    table.rows.push((header.top, RowPurpose::Header));
    if header.row != header.top {
        table.rows.push((header.row, RowPurpose::Header));
    }
}

fn callout_above_header(row: Row) -> Option<Diagnostic> {
    let (column, text) = row.cells().find(|(_, text)| is_callout(text))?;
    let text = one_line(text);
    let message = format!("`{text}` is above the header, and was not checked");
    Some(Diagnostic::warning(message).at(row.locate(column)))
}

/// Where two headers could stand over the same rows, keeps the one that finds more values in them.
fn settle_competing<'a>(
    tables: Vec<ListTable<'a>>,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<ListTable<'a>> {
    let mut settled: Vec<ListTable> = Vec::new();
    for table in tables {
        let Some(earlier) = settled.last_mut() else {
            settled.push(table);
            continue;
        };
        let is_adjacent = !earlier.has_characteristics();
        let may_be_subheading = is_adjacent || table.header.has(&[Requirement, Nominal]);
        let earlier_values = table.rows_with_values(&earlier.header);
        if may_be_subheading && earlier_values > table.rows_with_values(&table.header) {
            warnings.push(header_taken(table.sheet, &earlier.header, &table.header));
            add_header(earlier, &table.header);
            earlier.rows.extend(table.rows);
            continue;
        }
        if is_adjacent {
            warnings.push(header_taken(table.sheet, &table.header, &earlier.header));
            settled.pop_if(|earlier| earlier.rows.is_empty());
        }
        settled.push(table);
    }
    settled
}

fn header_taken(sheet: &Sheet, taken: &ListHeader, other: &ListHeader) -> Diagnostic {
    let taken_row = taken.top.number();
    let other_row = other.top.number();
    let message = format!("row {taken_row} was taken as the header, and not row {other_row}");
    let help = format!(
        "to read the columns as row {other_row} names them, give `--header-row {other_row}`"
    );
    Diagnostic::warning(message)
        .at(sheet.locate(taken.top, 0))
        .with_help(help)
}
