//! Characteristic lists, as on form 3 of AS9102: one ballooned requirement a row.
//!
//! The sheets are first divided into tables, each under its header. Then each row of a table is
//! read, as one callout or as a nominal size with the columns that give its tolerance.

mod amount;
mod column;
mod divide;
mod header;
mod heading;
mod measurand;
mod notes;
mod reader;
mod record;
mod row;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tolerance;
mod unit;
mod unused;
mod words;

use self::notes::DrawingNotes;
use self::reader::ListReader;
use self::text::one_line;
use super::reading::{Hints, Reading, SetAside};
use crate::base::sheet::{Omission, Sheet};
use crate::base::source::{Diagnostic, did_you_mean};

/// Reads the characteristics on every visible sheet, or on the one that the hints name.
pub(crate) fn read(sheets: &[Sheet], hints: &Hints) -> Result<Reading, Diagnostic> {
    let file = sheets.first().map_or("", Sheet::file);
    let mut reading = Reading::default();
    let mut notes = DrawingNotes::default();
    let mut tables = Vec::new();
    let mut omissions = hidden_sheets(sheets, hints);
    reading.warnings = Omission::warnings(&omissions);
    for sheet in chosen(sheets, hints).map_err(|error| error.in_file(file))? {
        reading.warnings.extend(sheet.warnings());
        omissions.extend(sheet.omissions());
        tables.extend(divide::tables(
            sheet,
            hints,
            &mut notes,
            &mut reading.warnings,
        )?);
    }
    if tables.is_empty() {
        return Err(no_list(sheets, hints).in_file(file));
    }
    for table in &tables {
        let unit = match hints.units {
            Some(unit) => Some(unit),
            None => notes.unit(table.sheet)?.or(hints.default_units),
        };
        ListReader::read(table, unit, &mut reading);
    }
    notes.apply(&mut reading);
    let omitted = omissions.into_iter().map(|omission| SetAside {
        text: one_line(&omission.text),
        reason: omission.reason.to_string(),
        location: omission.location,
    });
    reading.set_aside.extend(omitted);
    Ok(reading)
}

/// The hidden sheets, which are read only if the hints name one.
pub(crate) fn hidden_sheets(sheets: &[Sheet], hints: &Hints) -> Vec<Omission> {
    let unnamed = sheets.iter().filter(|_| hints.sheet.is_none());
    unnamed.filter_map(Sheet::as_omission).collect()
}

/// The sheet that the hints name, or else all that are visible.
pub(crate) fn chosen<'a>(sheets: &'a [Sheet], hints: &Hints) -> Result<Vec<&'a Sheet>, Diagnostic> {
    let names: Vec<&str> = sheets.iter().filter_map(Sheet::name).collect();
    let Some(wanted) = hints.sheet.as_deref().filter(|_| !names.is_empty()) else {
        return Ok(sheets.iter().filter(|sheet| !sheet.is_hidden()).collect());
    };
    let is_wanted = |name: &str| name.trim().to_lowercase() == wanted.trim().to_lowercase();
    let sheet = sheets.iter().find(|s| s.name().is_some_and(is_wanted));
    sheet.map(|sheet| vec![sheet]).ok_or_else(|| {
        Diagnostic::error(format!("the workbook has no sheet `{wanted}`"))
            .with_help(did_you_mean(wanted, names))
    })
}

fn no_list(sheets: &[Sheet], hints: &Hints) -> Diagnostic {
    if let Some(hidden) = hidden_sheets(sheets, hints).first() {
        let help = format!("to read the hidden sheet, give `--sheet '{}'`", hidden.text);
        return Diagnostic::error("no visible sheet has a characteristic list").with_help(help);
    }
    if sheets.iter().all(|s| s.rows().next_row().is_none()) {
        return Diagnostic::error("the file has no filled cell").with_help("export it again");
    }
    let named: Vec<String> = hints
        .columns
        .iter()
        .map(|c| format!("`{}`", c.column))
        .collect();
    let message = match named.as_slice() {
        [] => "found no header of a characteristic list, such as `No.` and `Requirement`".into(),
        _ => format!(
            "found no header of a characteristic list with {}",
            named.join(" and ")
        ),
    };
    Diagnostic::error(message).with_help(
        "for a table of one kind of feature, give `--kind KIND`; for a characteristic list, \
         point to it with `--sheet NAME`, `--header-row N` and `--column ROLE=HEADING`",
    )
}
