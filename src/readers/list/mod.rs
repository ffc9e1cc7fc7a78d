//! Characteristic lists, as on form 3 of AS9102: one ballooned requirement a row.
//!
//! The sheets are first divided into tables, each under its header. Then each row of a table is
//! read, as one callout or as a nominal size with the columns that give its tolerance.

mod amount;
mod header;
mod heading;
mod measurand;
mod notes;
mod row;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tolerance;

use self::notes::DrawingNotes;
use self::row::{ListRow, RowProblem};
use self::table::ListTable;
use self::text::one_line;
use super::reading::{ColumnRole, Hints, PlacedCallout, Reading, Unread};
use crate::base::sheet::{Row, Sheet};
use crate::base::source::{Diagnostic, did_you_mean};
use crate::readers::callout::{Callout, LengthUnit};

/// Reads the characteristics on every sheet, or on the one that the hints name.
pub(crate) fn read(sheets: &[Sheet], hints: &Hints) -> Result<Reading, Diagnostic> {
    let file = sheets.first().map_or("", Sheet::file);
    let mut reading = Reading::default();
    let mut notes = DrawingNotes::default();
    let mut tables = Vec::new();
    for sheet in chosen(sheets, hints).map_err(|error| error.in_file(file))? {
        reading.warnings.extend(sheet.warning().cloned());
        tables.extend(table::find(
            sheet,
            hints,
            &mut notes,
            &mut reading.warnings,
        )?);
    }
    if tables.is_empty() {
        return Err(no_list(sheets, hints).in_file(file));
    }
    let unit = notes.apply(hints, &mut reading)?;
    for table in &tables {
        read_table(table, unit, &mut reading);
    }
    Ok(reading)
}

/// The sheet that the hints name, or else all of them.
pub(crate) fn chosen<'a>(sheets: &'a [Sheet], hints: &Hints) -> Result<Vec<&'a Sheet>, Diagnostic> {
    let names: Vec<&str> = sheets.iter().filter_map(Sheet::name).collect();
    let Some(wanted) = hints.sheet.as_deref().filter(|_| !names.is_empty()) else {
        return Ok(sheets.iter().collect());
    };
    let is_wanted = |name: &str| name.trim().to_lowercase() == wanted.trim().to_lowercase();
    let sheet = sheets.iter().find(|s| s.name().is_some_and(is_wanted));
    sheet.map(|sheet| vec![sheet]).ok_or_else(|| {
        Diagnostic::error(format!("the workbook has no sheet `{wanted}`"))
            .with_help(did_you_mean(wanted, names))
    })
}

fn no_list(sheets: &[Sheet], hints: &Hints) -> Diagnostic {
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

fn read_table(table: &ListTable, unit: Option<LengthUnit>, reading: &mut Reading) {
    let signs = tolerance::SignConvention::survey(table);
    let mut assumed = None;
    table.for_each_row(|row, has_note| {
        let list_row = ListRow::new(table, row, unit, signs);
        let mut found = Vec::new();
        for result in list_row.read() {
            match result {
                Ok(callouts) => found.push(callouts),
                Err(RowProblem::Note { .. }) if has_note => {}
                Err(problem) => report(problem, row, reading),
            }
        }
        if let Some(first) = found.iter().find(|found| list_row.assumes_unit(found)) {
            assumed.get_or_insert_with(|| row.locate(first.column));
        }
        add(&found, &list_row, row, reading);
    });
    reading.warnings.extend(signs.warning(table));
    reading.warnings.extend(table.unused_columns());
    reading.warnings.extend(assumed.map(|location| {
        Diagnostic::warning("the list states no unit, so its lengths were read as millimetres")
            .at(location)
            .with_help("write the unit in the heading, as in `Requirement [mm]`, or give `--units`")
    }));
}

fn add(found: &[row::CellCallouts], list_row: &ListRow, row: Row, reading: &mut Reading) {
    let callouts = || found.iter().flat_map(|found| &found.callouts);
    // Whatever shares a row with a single size lies on the feature of that size.
    let sizes = callouts().filter(|c| matches!(c, Callout::Size(_))).count();
    let feature = (sizes == 1 && callouts().count() > 1).then_some(reading.items.len());
    let balloon = list_row.text(ColumnRole::Balloon).trim_end_matches('.');
    for found in found {
        reading
            .items
            .extend(found.callouts.iter().map(|callout| PlacedCallout {
                callout: callout.clone(),
                text: one_line(&found.text),
                location: row.locate(found.column),
                label: (!balloon.is_empty()).then(|| one_line(balloon)),
                feature,
                measured: None,
                on: None,
            }));
    }
}

fn report(problem: RowProblem, row: Row, reading: &mut Reading) {
    match problem {
        RowProblem::Unread { column, reason } => reading.unread.push(Unread {
            text: one_line(row.text(column)),
            reason: one_line(&reason),
            location: row.locate(column),
        }),
        RowProblem::Note { column, text } => {
            let message = format!(
                "`{}` is not a callout, and was not checked",
                one_line(&text)
            );
            let warning = Diagnostic::warning(message).at(row.locate(column));
            reading.warnings.push(warning);
        }
        RowProblem::Blank { column } => {
            let warning = Diagnostic::warning("this balloon has no requirement");
            reading.warnings.push(warning.at(row.locate(column)));
        }
    }
}
