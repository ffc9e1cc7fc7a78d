//! XLSX, XLS and ODS workbooks, with each cell as it is displayed.
//!
//! calamine gives neither hidden rows nor the fonts within a text, so XLSX and ODS are read here,
//! in one pass. It gives the values of an XLS file, and a second pass finds how they look.

mod archive;
mod builder;
mod error;
mod number_format;
mod ods;
mod rich_text;
#[cfg(test)]
mod tests;
mod xls;
mod xlsx;
mod xml;

use self::archive::Archive;
use self::builder::WorkbookBuilder;
use self::error::WorkbookError;
use super::worksheet::Worksheet;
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
        read_archive(bytes, &mut builder)
    } else {
        xls::read(bytes, &mut builder)
    };
    read.and_then(|()| builder.finish())
        .map_err(|error| error.explain().in_file(name))
}

fn read_archive(bytes: &[u8], builder: &mut WorkbookBuilder) -> Result<(), WorkbookError> {
    let mut archive = Archive::open(bytes)?;
    if archive.has("xl/workbook.bin") {
        Err(WorkbookError::Binary)
    } else if archive.has("META-INF/manifest.xml") || archive.has("content.xml") {
        ods::read(&mut archive, builder)
    } else {
        xlsx::read(&mut archive, builder)
    }
}
