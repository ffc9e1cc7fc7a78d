//! The ZIP archive around an XLSX or ODS workbook.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::error::WorkbookError;
use crate::base::limits::WORKBOOK_BYTES;

pub(super) enum ArchiveFormat {
    Xlsx,
    Ods,
}

/// Tells the workbook's format, once it is sure that the whole unpacks within the limit.
pub(super) fn inspect(bytes: &[u8]) -> Result<ArchiveFormat, WorkbookError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut total = 0_u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index)?.size());
    }
    if total > WORKBOOK_BYTES {
        return Err(WorkbookError::TooLarge);
    }
    // The stated sizes may be false. Unpacking also tests each part against its checksum.
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        let stated = part.size();
        if io::copy(&mut part.take(stated + 1), &mut io::sink())? != stated {
            return Err(WorkbookError::Damaged);
        }
    }
    let has = |part| archive.index_for_name(part).is_some();
    if has("xl/workbook.bin") {
        Err(WorkbookError::Binary)
    } else if has("content.xml") {
        Ok(ArchiveFormat::Ods)
    } else {
        Ok(ArchiveFormat::Xlsx)
    }
}
