//! Writes a file whole, or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{folder_of, unwritable};
use crate::base::source::Diagnostic;

/// A file's next contents. The file stays as it is unless they are committed.
pub(crate) struct Replacement {
    writer: BufWriter<File>,
    /// The draft and the file that it replaces. A device or a pipe is written directly.
    draft: Option<(TempPath, PathBuf)>,
}

impl Replacement {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if let Some(metadata) = &existing {
            // This refuses a folder and a read-only file, which a rename would not.
            let file = File::options().write(true).open(path)?;
            if !metadata.is_file() {
                return Ok(Self {
                    writer: BufWriter::new(file),
                    draft: None,
                });
            }
        }
        // A link stays a link.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let draft = tempfile::Builder::new()
            .prefix(".drawcheck")
            .make_in(folder_of(&target), |draft| File::create_new(draft));
        let (file, draft) = draft?.into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self {
            writer: BufWriter::new(file),
            draft: Some((draft, target)),
        })
    }

    pub(crate) fn commit(self) -> io::Result<()> {
        let file = self.writer.into_inner()?;
        let Some((draft, target)) = self.draft else {
            return Ok(());
        };
        file.sync_all()?;
        drop(file);
        Ok(draft.persist(target)?)
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Replaces a file's contents, or makes the file.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let written = Replacement::of(path).and_then(|mut file| {
        file.write_all(bytes)?;
        file.commit()
    });
    written.map_err(|error| unwritable(path, &error))
}

/// Makes a file where there is none.
pub(crate) fn create(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let mut file = File::create_new(path).map_err(|error| uncreatable(path, &error))?;
    file.write_all(bytes).map_err(|error| {
        fs::remove_file(path).ok();
        unwritable(path, &error)
    })
}

/// Why a new file or folder cannot be made, and the cure.
pub(super) fn uncreatable(path: &Path, error: &io::Error) -> Diagnostic {
    if error.kind() != io::ErrorKind::AlreadyExists {
        return unwritable(path, error);
    }
    Diagnostic::error(format!("`{}` exists already", super::name(path)))
        .with_help("nothing is overwritten; move it away, or name another place to write to")
}
