//! A file that the page edits as text, and how it is saved.

use std::path::Path;
use std::sync::PoisonError;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Workspace, page_path};
use crate::api::files::{self, Files};
use crate::base::source::{Diagnostic, decode};
use crate::base::{hex, limits};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct TextFile {
    pub(super) path: String,
    /// With Unix line ends, whatever the file has.
    pub(super) text: String,
    /// A digest of the file that the text started from. A file that is still to be made has none.
    pub(super) version: Option<String>,
}

impl TextFile {
    pub(super) fn of(path: &Path, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let version = Some(version_of(&bytes));
        let decoded = decode(&files::name(path), bytes)?;
        Ok(Self {
            path: page_path(path),
            text: decoded.source.text().replace("\r\n", "\n"),
            version,
        })
    }

    /// The text in the encoding and with the line ends of `earlier`, or else in UTF-8.
    fn encoded_like(&self, earlier: Option<&[u8]>) -> Vec<u8> {
        let Some(Ok(earlier)) = earlier.map(|bytes| decode(&self.path, bytes.to_vec())) else {
            return self.text.clone().into_bytes();
        };
        let text = if earlier.source.text().contains("\r\n") {
            self.text.replace('\n', "\r\n")
        } else {
            self.text.clone()
        };
        // A code page is guessed anew each time, and other letters may lead to another guess.
        let reads_back = |bytes: &Vec<u8>| {
            decode(&self.path, bytes.clone()).is_ok_and(|it| it.source.text() == text)
        };
        let bytes = earlier.encoding.encode(&text).filter(reads_back);
        bytes.unwrap_or_else(|| text.into_bytes())
    }

    pub(super) fn changed_meanwhile(&self) -> Diagnostic {
        let error = Diagnostic::error("this file has changed on the disk, so it is not saved");
        error
            .in_file(&self.path)
            .with_help("open it again, and repeat your change")
    }
}

fn version_of(bytes: &[u8]) -> String {
    hex::encode(&Sha256::digest(bytes))
}

impl Workspace {
    pub(super) fn read_text(&self, path: &Path) -> Result<TextFile, Diagnostic> {
        TextFile::of(path, files::read(&self.folder, path, limits::TEXT_BYTES)?)
    }

    /// Saves each text whole. If a file is no longer the one that its text started from, none is saved.
    pub(super) fn save(&self, texts: &[TextFile]) -> Result<(), Diagnostic> {
        let _saving = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = texts.iter().map(|text| self.unchanged_bytes(text));
        let earlier: Vec<_> = earlier.collect::<Result<_, _>>()?;
        for (text, earlier) in texts.iter().zip(earlier) {
            let path = self.on_disk(self.path(&text.path)?)?;
            let bytes = text.encoded_like(earlier.as_deref());
            if !files::replace_unchanged(&path, earlier.as_deref(), &bytes)? {
                return Err(text.changed_meanwhile());
            }
        }
        Ok(())
    }

    fn unchanged_bytes(&self, text: &TextFile) -> Result<Option<Vec<u8>>, Diagnostic> {
        let path = self.path(&text.path)?;
        let read = || files::read(&self.folder, path, limits::TEXT_BYTES);
        let bytes = self.folder.exists(path).then(read).transpose()?;
        if bytes.as_deref().map(version_of) == text.version {
            Ok(bytes)
        } else {
            Err(text.changed_meanwhile())
        }
    }
}
