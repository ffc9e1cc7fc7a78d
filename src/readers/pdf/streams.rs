//! Tries a file's compressed streams before they are interpreted.
//!
//! The parser unpacks a stream of any size, and takes what it can from a damaged one.

use std::borrow::Cow;
use std::io::{ErrorKind, Read};

use flate2::read::ZlibDecoder;
use hayro_interpret::hayro_syntax::object::dict::keys::{IMAGE, METADATA, SUBTYPE, TYPE, XREF};
use hayro_interpret::hayro_syntax::object::{Name, Stream};
use hayro_interpret::hayro_syntax::{Filter, Pdf};

use super::{damaged, too_large};
use crate::base::limits;
use crate::base::source::Diagnostic;

pub(super) fn check(pdf: &Pdf) -> Result<(), Diagnostic> {
    let mut room = limits::PDF_UNPACKED_BYTES;
    for object in pdf.objects() {
        if let Some(stream) = object.into_stream().filter(is_interpreted) {
            unpack(&stream, &mut room)?;
        }
    }
    Ok(())
}

/// Images and metadata are never unpacked, and cross-references have been already. The last two may
/// be plain in an encrypted file, where the parser would garble them by decrypting them.
fn is_interpreted(stream: &Stream) -> bool {
    let has = |key, name: &[u8]| {
        stream
            .dict()
            .get::<Name>(key)
            .is_some_and(|it| *it == *name)
    };
    !(has(SUBTYPE, IMAGE) || has(TYPE, METADATA) || has(TYPE, XREF))
}

fn unpack(stream: &Stream, room: &mut u64) -> Result<(), Diagnostic> {
    let mut data = stream.raw_data();
    let filters = stream.filters();
    for _ in filters.iter().take_while(|it| **it == Filter::FlateDecode) {
        let mut unpacked = Vec::new();
        let result = ZlibDecoder::new(&*data)
            .take(*room + 1)
            .read_to_end(&mut unpacked);
        *room = room.checked_sub(unpacked.len() as u64).ok_or_else(|| {
            let limit = limits::PDF_UNPACKED_BYTES >> 20;
            too_large(&format!("more than {limit} MiB of contents once unpacked"))
        })?;
        // Some programs leave out the checksum at a stream's end.
        if result.is_err_and(|error| error.kind() != ErrorKind::UnexpectedEof) {
            let number = stream.obj_id().obj_number;
            return Err(damaged(&format!("object {number} cannot be unpacked")));
        }
        data = Cow::Owned(unpacked);
    }
    Ok(())
}
