//! Verifies a file's checksums, which `acadrust` does not. One wrong bit can change a size.

use std::io::{Read, Seek};

use acadrust::DwgReader;
use acadrust::io::dwg::crc::{CRC16_SEED, crc16};
use acadrust::io::dwg::dwg_stream_readers::handle_reader::read_handles;

use super::refusals::{damaged, unreadable};
use crate::base::source::Diagnostic;

/// The first version in which an object's length is followed by that of its handles: 2010.
const FIRST_WITH_HANDLE_LENGTH: &str = "AC1024";
/// The bytes that mark the start of the header and of the classes.
const SENTINEL_BYTES: usize = 16;

/// Fails unless the header, the classes, the objects and their index are as they were saved.
pub(super) fn verify(reader: &mut DwgReader<impl Read + Seek>) -> Result<(), Diagnostic> {
    let file = reader
        .read_file_header()
        .map_err(|error| unreadable(&error))?;
    let mut section = |name| {
        reader
            .get_section_buffer(name, &file)
            .map_err(|it| unreadable(&it))
    };
    for name in ["AcDb:Header", "AcDb:Classes"] {
        whole_section(&section(name)?).ok_or_else(damaged)?;
    }
    let index = section("AcDb:Handles")?;
    whole_index(&index).ok_or_else(damaged)?;
    let objects = section("AcDb:AcDbObjects")?;
    let has_handle_length = file.version_string.as_str() >= FIRST_WITH_HANDLE_LENGTH;
    // Objects do not overlap, so together they are no longer than their section.
    let mut room = objects.len();
    for offset in read_handles(&index).map_err(|_| damaged())?.into_values() {
        let start = usize::try_from(offset.saturating_sub(file.objects_base_offset)).ok();
        let object = start.and_then(|start| objects.get(start..));
        let length = object.and_then(|object| whole_object(object, has_handle_length));
        room = length
            .and_then(|length| room.checked_sub(length))
            .ok_or_else(damaged)?;
    }
    Ok(())
}

/// A sentinel, a length, the data and a checksum. Some versions have four more bytes of length.
fn whole_section(section: &[u8]) -> Option<()> {
    let section = section.get(SENTINEL_BYTES..)?;
    let length = usize::try_from(u32::from_le_bytes(*section.first_chunk()?)).ok()?;
    let is_whole = |head: usize| checked(section, length.checked_add(head)?, u16::from_le_bytes);
    is_whole(4).or_else(|| is_whole(8))
}

/// Pages that each have a big-endian length and checksum, up to an empty one.
fn whole_index(mut index: &[u8]) -> Option<()> {
    loop {
        let length = usize::from(u16::from_be_bytes(*index.first_chunk()?));
        checked(index, length, u16::from_be_bytes)?;
        if length <= 2 {
            return Some(());
        }
        index = index.get(length + 2..)?;
    }
}

/// The length of the object that the bytes start with, if its checksum holds.
fn whole_object(bytes: &[u8], has_handle_length: bool) -> Option<usize> {
    // Both lengths go on for as long as the top bit of a word, or of a byte, is set.
    let low = usize::from(u16::from_le_bytes(*bytes.first_chunk()?));
    let mut length = low & 0x7fff;
    let mut head = 2;
    if low & 0x8000 != 0 {
        length |= usize::from(u16::from_le_bytes(*bytes.get(2..)?.first_chunk()?)) << 15;
        head = 4;
    }
    if has_handle_length {
        head += bytes
            .get(head..)?
            .iter()
            .position(|byte| byte & 0x80 == 0)?
            + 1;
    }
    checked(bytes, head + length, u16::from_le_bytes)?;
    Some(head + length)
}

/// Whether the first `length` bytes are followed by their checksum.
fn checked(bytes: &[u8], length: usize, decode: fn([u8; 2]) -> u16) -> Option<()> {
    let (data, rest) = bytes.split_at_checked(length)?;
    (decode(*rest.first_chunk()?) == crc16(CRC16_SEED, data)).then_some(())
}
