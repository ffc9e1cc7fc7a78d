//! XLSX, XLS and ODS workbooks.

mod archive;
mod builder;
mod error;
mod ods;
mod xlsx;

use std::io::Cursor;

use calamine::{Reader, Xls, XlsError, XlsOptions};

use self::archive::ArchiveFormat;
use self::builder::WorkbookBuilder;
use self::error::WorkbookError;
use super::worksheet::Worksheet;
use crate::base::limits::WORKBOOK_CELLS;
use crate::base::source::Diagnostic;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// Reads every worksheet, hidden ones included.
pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Vec<Worksheet>, Diagnostic> {
    let mut builder = WorkbookBuilder::new(name);
    let read = if bytes.starts_with(ZIP) {
        archive::inspect(bytes).and_then(|format| match format {
            ArchiveFormat::Xlsx => xlsx::read(bytes, &mut builder),
            ArchiveFormat::Ods => ods::read(bytes, &mut builder),
        })
    } else {
        read_xls(bytes, &mut builder)
    };
    read.and_then(|()| builder.finish())
        .map_err(|error| error.explain().in_file(name))
}

fn read_xls(bytes: &[u8], builder: &mut WorkbookBuilder) -> Result<(), WorkbookError> {
    // An encrypted XLSX is wrapped in the container that XLS uses.
    let package: Vec<u8> = "EncryptedPackage".bytes().flat_map(|b| [b, 0]).collect();
    let mut options = XlsOptions::default();
    options.max_cells = WORKBOOK_CELLS;
    let opened = Xls::new_with_options(Cursor::new(bytes), options);
    let mut workbook = opened.map_err(|error| match error {
        XlsError::Password => WorkbookError::Encrypted,
        XlsError::CellLimitExceeded { .. } => WorkbookError::TooManyCells,
        _ if memchr::memmem::find(bytes, &package).is_some() => WorkbookError::Encrypted,
        _ => WorkbookError::Damaged,
    })?;
    for name in builder::worksheet_names(&workbook) {
        let values = workbook.worksheet_range(&name)?;
        builder.add_range(&name, &values, |_| None)?;
    }
    Ok(())
}
