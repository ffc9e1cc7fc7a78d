//! The ZIP archive around an XLSX or ODS workbook.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::Refusal;
use crate::base::limits::WORKBOOK_BYTES;

pub(super) enum Format {
    Xlsx,
    Ods,
}

/// Tells the workbook's format, once it is sure that the whole unpacks within the limit.
pub(super) fn inspect(bytes: &[u8]) -> Result<Format, Refusal> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut total = 0_u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index)?.size());
    }
    if total > WORKBOOK_BYTES {
        return Err(Refusal::TooLarge);
    }
    // The stated sizes may be false. Unpacking also tests each part against its checksum.
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        let stated = part.size();
        if io::copy(&mut part.take(stated + 1), &mut io::sink())? != stated {
            return Err(Refusal::Damaged);
        }
    }
    let has = |part| archive.index_for_name(part).is_some();
    if has("xl/workbook.bin") {
        Err(Refusal::Binary)
    } else if has("content.xml") {
        Ok(Format::Ods)
    } else {
        Ok(Format::Xlsx)
    }
}
