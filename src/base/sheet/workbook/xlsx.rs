//! XLSX workbooks, read cell by cell so that empty ranges cost nothing.

use std::io::Cursor;

use calamine::{Data, DataRef, Reader, Style, Xlsx};
use rustc_hash::FxHashSet;

use super::builder::{CellHint, Position, WorkbookBuilder, worksheet_names};
use super::error::WorkbookError;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read(bytes: &[u8], builder: &mut WorkbookBuilder) -> Result<(), WorkbookError> {
    let mut workbook = Workbook::new(Cursor::new(bytes))?;
    for name in worksheet_names(&workbook) {
        let percentages = percentages(&mut workbook, &name)?;
        builder.start(&name);
        let mut cells = workbook.worksheet_cells_reader(&name)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            let hint = match cell.value {
                DataRef::Empty => cell.formula.map(|_| CellHint::Formula),
                _ => percentages
                    .contains(&cell.pos)
                    .then_some(CellHint::Percentage),
            };
            builder.add(cell.pos, &Data::from(cell.value), hint)?;
        }
    }
    Ok(())
}

/// The cells that are formatted as percentages.
fn percentages(workbook: &mut Workbook, name: &str) -> Result<FxHashSet<Position>, WorkbookError> {
    let mut cells = workbook.worksheet_cells_reader(name)?;
    let styles: Vec<bool> = cells.styles().iter().map(is_percentage).collect();
    let mut found = FxHashSet::default();
    if styles.contains(&true) {
        while let Some((cell, style)) = cells.next_cell_with_style_id()? {
            if styles.get(style) == Some(&true) && *cell.get_value() != DataRef::Empty {
                found.insert(cell.get_position());
            }
        }
    }
    Ok(found)
}

fn is_percentage(style: &Style) -> bool {
    style.number_format.as_ref().is_some_and(|format| {
        // A sign in quotes or after a backslash is only printed, and does not scale the number.
        let mut unquoted = format.format_code.split('"').step_by(2);
        unquoted.any(|code| code.replace("\\%", "").contains('%'))
    })
}
