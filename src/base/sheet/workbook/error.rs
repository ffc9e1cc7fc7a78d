//! Why a workbook cannot be read.

use crate::base::limits::{WORKBOOK_BYTES, WORKBOOK_CELLS};
use crate::base::source::Diagnostic;

#[derive(Debug)]
pub(super) enum WorkbookError {
    Damaged,
    Encrypted,
    Binary,
    TooLarge,
    TooManyCells,
}

impl<E: std::error::Error> From<E> for WorkbookError {
    fn from(_: E) -> Self {
        Self::Damaged
    }
}

impl WorkbookError {
    pub(super) fn explain(self) -> Diagnostic {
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
