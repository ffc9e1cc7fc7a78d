//! The ZIP archive around an XLSX or ODS workbook.

use std::io::{Cursor, Read};

use rustc_hash::FxHashMap;
use zip::ZipArchive;

use super::error::WorkbookError;
use crate::base::limits::WORKBOOK_BYTES;

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The index of each part, by the `key` of its name.
    parts: FxHashMap<String, usize>,
    /// Several sheets may name the same part, so each reading counts.
    bytes_read: u64,
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, WorkbookError> {
        let mut zip = ZipArchive::new(Cursor::new(bytes))?;
        let mut parts = FxHashMap::default();
        let mut total = 0_u64;
        for index in 0..zip.len() {
            let part = zip.by_index_raw(index)?;
            total = total.saturating_add(part.size());
            parts.insert(key(&String::from_utf8_lossy(part.name_raw())), index);
        }
        if total > WORKBOOK_BYTES {
            return Err(WorkbookError::TooLarge);
        }
        Ok(Self {
            zip,
            parts,
            bytes_read: 0,
        })
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.parts.contains_key(&key(name))
    }

    /// Unpacks a part, which also tests it against its checksum.
    pub(super) fn text(&mut self, name: &str) -> Result<String, WorkbookError> {
        let index = self.parts.get(&key(name)).ok_or(WorkbookError::Damaged)?;
        let part = self.zip.by_index(*index)?;
        let stated = part.size();
        self.bytes_read += stated;
        if self.bytes_read > WORKBOOK_BYTES {
            return Err(WorkbookError::TooLarge);
        }
        // The stated size may be false.
        let mut bytes = Vec::new();
        if part.take(stated + 1).read_to_end(&mut bytes)? as u64 != stated {
            return Err(WorkbookError::Damaged);
        }
        match encoding_rs::Encoding::for_bom(&bytes) {
            Some((encoding, _)) => Ok(encoding.decode(&bytes).0.into_owned()),
            None => Ok(String::from_utf8(bytes)?),
        }
    }
}

/// Programs differ in the letter case and the slashes of a part's name.
fn key(name: &str) -> String {
    let name = name.replace('\\', "/");
    name.trim_start_matches('/').to_lowercase()
}
