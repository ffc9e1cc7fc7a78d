//! The records of an XLS file, as in [MS-XLS] 2.1.4.

use crate::base::sheet::workbook::error::WorkbookError;

const CONTINUE: u16 = 0x003c;

/// Reads the fields of one record, and of the records that continue it.
pub(super) struct XlsRecord<'a> {
    pub(super) kind: u16,
    data: &'a [u8],
    /// The stream after `data`.
    pub(super) rest: &'a [u8],
}

impl<'a> XlsRecord<'a> {
    /// The record at the start of `stream`.
    pub(super) fn first(stream: &'a [u8]) -> Result<Self, WorkbookError> {
        let (&[a, b, c, d], rest) = stream.split_first_chunk().ok_or(WorkbookError::Damaged)?;
        let length = u16::from_le_bytes([c, d]).into();
        let (data, rest) = rest
            .split_at_checked(length)
            .ok_or(WorkbookError::Damaged)?;
        let kind = u16::from_le_bytes([a, b]);
        Ok(Self { kind, data, rest })
    }

    /// How many bytes are left before the next record.
    pub(super) fn remaining(&self) -> usize {
        self.data.len()
    }

    pub(super) fn is_finished(&self) -> bool {
        self.data.is_empty() && !self.rest.starts_with(&CONTINUE.to_le_bytes())
    }

    pub(super) fn u8(&mut self) -> Result<u8, WorkbookError> {
        loop {
            if let Some(&byte) = self.data.split_off_first() {
                return Ok(byte);
            }
            if self.is_finished() {
                return Err(WorkbookError::Damaged);
            }
            *self = Self::first(self.rest)?;
        }
    }

    pub(super) fn u16(&mut self) -> Result<u16, WorkbookError> {
        Ok(u16::from_le_bytes([self.u8()?, self.u8()?]))
    }

    pub(super) fn u32(&mut self) -> Result<u32, WorkbookError> {
        Ok(u32::from(self.u16()?) | u32::from(self.u16()?) << 16)
    }

    pub(super) fn skip(&mut self, bytes: u32) -> Result<(), WorkbookError> {
        for _ in 0..bytes {
            self.u8()?;
        }
        Ok(())
    }

    /// Reads UTF-16 units. The lowest bit of `flags` says whether their high bytes are stored.
    pub(super) fn units(&mut self, count: u16, mut flags: u8) -> Result<Vec<u16>, WorkbookError> {
        let mut units = Vec::new();
        for _ in 0..count {
            // A text that goes on in the next record states its flags again.
            if self.data.is_empty() {
                flags = self.u8()?;
            }
            let is_wide = flags & 1 != 0;
            let unit = if is_wide {
                self.u16()?
            } else {
                self.u8()?.into()
            };
            units.push(unit);
        }
        Ok(units)
    }
}
