//! Finds the sheet that holds the table, and its header.

use super::column::words;
use super::layout::{is_name, is_remark};
use crate::base::sheet::{Row, RowId, Sheet};
use crate::base::source::Diagnostic;
use crate::language::compile::{KindId, Library};
use crate::readers::{Hints, list};

/// The one sheet whose header names inputs of `kind`, and that header.
pub(super) fn table(
    library: &Library,
    mut sheets: Vec<Sheet>,
    kind: KindId,
    hints: &Hints,
) -> Result<(Sheet, RowId), Diagnostic> {
    let inputs = library.inputs(kind).map(|(_, input)| input.name.as_str());
    let inputs: Vec<&str> = inputs.collect();
    let lower_case: Vec<String> = inputs.iter().map(|name| name.to_lowercase()).collect();
    let is_input = |text: &str| {
        let path = words(text).to_lowercase();
        let first = path.split('.').next().unwrap_or_default();
        lower_case.iter().any(|input| input == first)
    };
    let chosen = list::chosen(&sheets, hints)?.into_iter();
    let names: Vec<_> = chosen.map(|it| it.name().map(String::from)).collect();
    sheets.retain(|sheet| names.iter().any(|name| name.as_deref() == sheet.name()));
    let mut tables: Vec<(Sheet, RowId)> = sheets
        .into_iter()
        .filter_map(|sheet| header(&sheet, hints, is_input).map(|header| (sheet, header)))
        .collect();
    // A cover sheet may well have a cell that says `Name`.
    if tables.len() > 1 {
        tables.retain(|(sheet, header)| {
            let mut rows = sheet.rows_from(*header);
            (rows.next_row()).is_some_and(|row| row.cells().any(|(_, text)| is_input(text)))
        });
    }
    if tables.len() > 1 {
        let names = tables.iter().filter_map(|(sheet, _)| sheet.name());
        let names = names.collect::<Vec<_>>().join("`, `");
        let error = Diagnostic::error(format!("more than one sheet holds such a table: `{names}`"));
        return Err(error.with_help("name one with `--sheet`"));
    }
    tables.pop().ok_or_else(|| {
        let kind = &library.kinds[kind].name;
        Diagnostic::error(format!("no row names the inputs of a `{kind}`")).with_help(format!(
            "start with a header of `name` and some of: {}; give units as in `ra [µm]`",
            inputs.join(", ")
        ))
    })
}

fn header(sheet: &Sheet, hints: &Hints, is_input: impl Fn(&str) -> bool) -> Option<RowId> {
    if let Some(number) = hints.header_row {
        return first_row(sheet, |row| row.id().number() >= number);
    }
    let is_known = |text: &str| is_input(text) || is_name(text);
    let best = sheet.find_header(|text| usize::from(is_known(text)))?;
    // Rows above the header are passed over, so a narrower table above must not be taken for titles.
    first_row(sheet, |row| {
        let texts = || row.cells().map(|(_, text)| text);
        let is_header = texts().count() > 1
            && texts().any(&is_input)
            && texts().all(|text| is_known(text) || is_remark(text));
        is_header || row.id() == best
    })
}

fn first_row(sheet: &Sheet, is_wanted: impl Fn(Row<'_>) -> bool) -> Option<RowId> {
    let mut rows = sheet.rows();
    while let Some(row) = rows.next_row() {
        if is_wanted(row) {
            return Some(row.id());
        }
    }
    None
}
