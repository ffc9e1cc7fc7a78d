//! A compressed STEP file, `.stpZ`. Some systems write a ZIP archive, and others a gzip stream.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;
use zip::result::ZipError;

use crate::base::source::Diagnostic;

const ENDINGS: [&str; 3] = [".stp", ".step", ".p21"];

enum UnpackError {
    Damaged,
    TooLarge,
    /// The number of STEP files in an archive, which is not one.
    Models(usize),
    /// It has a password, or a method of compression that is not read.
    Unsupported,
}

impl From<io::Error> for UnpackError {
    fn from(_: io::Error) -> Self {
        Self::Damaged
    }
}

impl From<ZipError> for UnpackError {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::Io(_) | ZipError::InvalidArchive(_) => Self::Damaged,
            _ => Self::Unsupported,
        }
    }
}

/// The STEP file in `bytes`, which may be compressed or not. It unpacks to at most `limit` bytes.
pub(super) fn unpack(name: &str, bytes: Vec<u8>, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let unpacked = match bytes.as_slice() {
        [b'P', b'K', 3, 4, ..] => from_zip(&bytes, limit),
        [0x1f, 0x8b, ..] => from_gzip(&bytes, limit),
        _ => return Ok(bytes),
    };
    unpacked.map_err(|error| {
        let (message, help) = match error {
            UnpackError::Damaged => (
                "the compressed STEP file is damaged or cut short".to_owned(),
                "copy or export it again",
            ),
            UnpackError::TooLarge => (
                format!("the STEP file unpacks to more than {} MiB", limit >> 20),
                "export each part to a file of its own",
            ),
            UnpackError::Models(count) => (
                format!("the archive holds {count} STEP files, and one is needed"),
                "unpack it, and check the models in it",
            ),
            UnpackError::Unsupported => (
                "the archive has a password, or is compressed by an unusual method".to_owned(),
                "unpack it first",
            ),
        };
        Diagnostic::error(message).in_file(name).with_help(help)
    })
}

fn from_zip(bytes: &[u8], limit: u64) -> Result<Vec<u8>, UnpackError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let index = model_index(&archive)?;
    if archive.by_index(index)?.size() > limit {
        return Err(UnpackError::TooLarge);
    }
    // The stated size may be false.
    let size = unpacked_size(archive.by_index(index)?, limit)?;
    read_all(archive.by_index(index)?, size)
}

fn from_gzip(bytes: &[u8], limit: u64) -> Result<Vec<u8>, UnpackError> {
    let size = unpacked_size(MultiGzDecoder::new(bytes), limit)?;
    read_all(MultiGzDecoder::new(bytes), size)
}

/// The only file in the archive, or else the only one that is named as a STEP file.
fn model_index(archive: &ZipArchive<Cursor<&[u8]>>) -> Result<usize, UnpackError> {
    let is_model = |&index: &usize| {
        let name = archive
            .name_for_index(index)
            .and_then(Result::ok)
            .unwrap_or_default()
            .to_lowercase();
        // macOS stores each file's attributes under the same name in this folder.
        !name.starts_with("__macosx/") && ENDINGS.iter().any(|ending| name.ends_with(ending))
    };
    let models: Vec<usize> = (0..archive.len()).filter(is_model).collect();
    match *models {
        [index] => Ok(index),
        [] if archive.len() == 1 => Ok(0),
        _ => Err(UnpackError::Models(models.len())),
    }
}

/// Counts the bytes without keeping them, so that a file past the limit takes no memory.
fn unpacked_size(reader: impl Read, limit: u64) -> Result<usize, UnpackError> {
    let size = io::copy(&mut reader.take(limit + 1), &mut io::sink())?;
    usize::try_from(size)
        .ok()
        .filter(|_| size <= limit)
        .ok_or(UnpackError::TooLarge)
}

fn read_all(mut reader: impl Read, size: usize) -> Result<Vec<u8>, UnpackError> {
    let mut bytes = Vec::with_capacity(size);
    reader.read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::Compression;
    use flate2::write::GzEncoder;
    use zip::ZipWriter;
    use zip::write::SimpleFileOptions;

    use super::*;

    const MODEL: &[u8] = b"ISO-10303-21; and so on";

    fn zipped(names: &[&str]) -> Vec<u8> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for name in names {
            zip.start_file(*name, SimpleFileOptions::default()).unwrap();
            zip.write_all(MODEL).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    fn gzipped() -> Vec<u8> {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
        gzip.write_all(MODEL).unwrap();
        gzip.finish().unwrap()
    }

    fn error(bytes: Vec<u8>, limit: usize) -> String {
        unpack("part.stpZ", bytes, limit as u64)
            .unwrap_err()
            .to_string()
    }

    #[test]
    fn the_one_model_is_unpacked_up_to_the_limit() {
        let with_others = zipped(&["readme.txt", "__MACOSX/._a.STEP", "a.STEP"]);
        for bytes in [zipped(&["part"]), with_others, gzipped()] {
            assert_eq!(
                unpack("part.stpZ", bytes.clone(), MODEL.len() as u64).unwrap(),
                MODEL
            );
            assert!(error(bytes, MODEL.len() - 1).contains("unpacks to more than"));
        }
    }

    #[test]
    fn an_archive_that_is_cut_short_or_has_two_models_is_refused() {
        for mut bytes in [zipped(&["a.stp"]), gzipped()] {
            bytes.truncate(bytes.len() - 6);
            assert!(error(bytes, 100).contains("damaged or cut short"));
        }
        assert!(error(zipped(&["a.stp", "b.stp"]), 100).contains("holds 2 STEP files"));
    }
}
