//! XLSX, XLS and ODS workbooks.

mod archive;
mod ods;
mod sheets;
mod xlsx;

use std::io::Cursor;

use calamine::{Reader, Xls, XlsError, XlsOptions};

use self::archive::Format;
use self::sheets::Sheets;
use super::grid::Grid;
use crate::base::limits::{WORKBOOK_BYTES, WORKBOOK_CELLS};
use crate::base::source::Diagnostic;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/// Why a workbook cannot be read.
#[derive(Debug)]
enum Refusal {
    Damaged,
    Encrypted,
    Binary,
    TooLarge,
    TooManyCells,
}

impl<E: std::error::Error> From<E> for Refusal {
    fn from(_: E) -> Self {
        Self::Damaged
    }
}

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// Reads every worksheet, hidden ones included.
pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Vec<Grid>, Diagnostic> {
    let mut sheets = Sheets::new(name);
    let read = if bytes.starts_with(ZIP) {
        archive::inspect(bytes).and_then(|format| match format {
            Format::Xlsx => xlsx::read(bytes, &mut sheets),
            Format::Ods => ods::read(bytes, &mut sheets),
        })
    } else {
        read_xls(bytes, &mut sheets)
    };
    read.and_then(|()| sheets.finish())
        .map_err(|refusal| refusal.explain().in_file(name))
}

fn read_xls(bytes: &[u8], sheets: &mut Sheets) -> Result<(), Refusal> {
    // An encrypted XLSX is wrapped in the container that XLS uses.
    let package: Vec<u8> = "EncryptedPackage".bytes().flat_map(|b| [b, 0]).collect();
    let mut options = XlsOptions::default();
    options.max_cells = WORKBOOK_CELLS;
    let opened = Xls::new_with_options(Cursor::new(bytes), options);
    let mut workbook = opened.map_err(|error| match error {
        XlsError::Password => Refusal::Encrypted,
        XlsError::CellLimitExceeded { .. } => Refusal::TooManyCells,
        _ if memchr::memmem::find(bytes, &package).is_some() => Refusal::Encrypted,
        _ => Refusal::Damaged,
    })?;
    for name in sheets::worksheet_names(&workbook) {
        let values = workbook.worksheet_range(&name)?;
        sheets.add_range(&name, &values, |_| None)?;
    }
    Ok(())
}

impl Refusal {
    fn explain(self) -> Diagnostic {
        let shrink = "delete the sheets and the far-off cells that are not needed, or save as CSV";
        let (message, help) = match self {
            Self::Damaged => (
                "the file is not a workbook, or is damaged or cut short".into(),
                "open it in a spreadsheet, and save it as XLSX or CSV",
            ),
            Self::Encrypted => (
                "the workbook is protected by a password".into(),
                "save a copy without one",
            ),
            Self::Binary => (
                "binary XLSB workbooks are not read".into(),
                "save it as XLSX or CSV",
            ),
            Self::TooLarge => {
                let size = WORKBOOK_BYTES >> 20;
                let message = format!("the workbook unpacks to more than {size} MiB");
                (message, shrink)
            }
            Self::TooManyCells => {
                let message = format!("the workbook spans more than {WORKBOOK_CELLS} cells");
                (message, shrink)
            }
        };
        Diagnostic::error(message).with_help(help)
    }
}
