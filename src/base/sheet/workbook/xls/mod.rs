//! XLS workbooks.

mod appearance;
mod record;

use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions};

use self::appearance::{SheetAppearance, XlsGlobals};
use super::builder::{CellPosition, CellStyle, SavedValue, WorkbookBuilder};
use super::error::WorkbookError;
use super::number_format::NumberFormat;
use crate::base::limits::WORKBOOK_CELLS;
use crate::base::sheet::cell::CellContent;
use crate::base::sheet::merge::MergedArea;

pub(super) fn read(bytes: &[u8], builder: &mut WorkbookBuilder) -> Result<(), WorkbookError> {
    let stream = workbook_stream(bytes)?;
    let mut options = XlsOptions::default();
    options.max_cells = WORKBOOK_CELLS;
    let opened = Xls::new_with_options(Cursor::new(bytes), options);
    let mut workbook = opened.map_err(|error| match error {
        XlsError::Password => WorkbookError::Encrypted,
        XlsError::CellLimitExceeded { .. } => WorkbookError::TooManyCells,
        _ => WorkbookError::Damaged,
    })?;
    builder.is_1904 = workbook.has_1904_epoch();
    let globals = XlsGlobals::read(&stream)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    for sheet in sheets {
        builder.start_sheet(&sheet.name, sheet.visible != SheetVisible::Visible);
        let appearance = globals.sheet(&stream, &sheet.name)?;
        let values = workbook.worksheet_range(&sheet.name)?;
        let (top, left) = values.start().unwrap_or_default();
        for (row, column, value) in values.used_cells() {
            let position = (top + row as u32, left + column as u32);
            add(builder, position, value, &appearance)?;
        }
        for row in appearance.hidden_rows {
            builder.hide_row(row);
        }
        for columns in appearance.hidden_columns {
            builder.hide_columns(columns);
        }
        for area in workbook.merge_cells_by_sheet_name(&sheet.name)? {
            builder.merge(MergedArea::new(area.start, area.end));
        }
        builder.end_sheet()?;
    }
    Ok(())
}

/// The stream that Excel 97 and later write, or nothing.
fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, WorkbookError> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    // An encrypted XLSX is wrapped in the container that XLS uses.
    if file.exists("EncryptedPackage") {
        return Err(WorkbookError::Encrypted);
    }
    let mut stream = Vec::new();
    if let Ok(workbook) = file.open_stream("Workbook") {
        workbook.take(bytes.len() as u64).read_to_end(&mut stream)?;
    }
    Ok(stream)
}

fn add(
    builder: &mut WorkbookBuilder,
    position: CellPosition,
    data: &Data,
    appearance: &SheetAppearance,
) -> Result<(), WorkbookError> {
    let style = appearance.styles.get(&position).copied();
    let mut style: CellStyle = style.cloned().unwrap_or_default();
    let value = match (data, appearance.rich_texts.get(&position)) {
        (_, Some(text)) => SavedValue::Text(text),
        (Data::Float(number), _) => SavedValue::Number(*number),
        (Data::Int(number), _) => SavedValue::Number(*number as f64),
        (Data::DateTime(moment), _) => {
            style.format = NumberFormat::parse("yyyy").into();
            SavedValue::Number(moment.as_f64())
        }
        (Data::Error(error), _) => SavedValue::Shown(&error.to_string(), CellContent::Error),
        _ => SavedValue::Text(&data.to_string().as_str().into()),
    };
    builder.add(position, value, &style)
}
