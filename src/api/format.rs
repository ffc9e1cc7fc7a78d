//! Gives a `.rules` file the standard layout.

use std::path::Path;

use super::error::Error;
use super::files::{self, Files};
use crate::authoring::format::format;
use crate::base::limits;
use crate::base::source::{Diagnostic, Encoding, decode};

/// A file's text in the standard layout. Nothing has been written.
pub(crate) struct FormattedFile {
    name: String,
    text: String,
    encoding: Encoding,
}

impl FormattedFile {
    /// The text in the encoding that the file had.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        let encoding = self.encoding;
        encoding.encode(&self.text).ok_or_else(|| {
            Diagnostic::error(format!("the text cannot be saved as {encoding} again"))
                .in_file(&self.name)
                .with_help("save the file as UTF-8")
        })
    }
}

/// Returns nothing for a file that has the standard layout already.
pub(crate) fn format_file(files: &dyn Files, path: &Path) -> Result<Option<FormattedFile>, Error> {
    let name = files::name(path);
    let original = decode(&name, files::read(files, path, limits::TEXT_BYTES)?)?;
    let text = format(&original.source)?;
    Ok((text != original.source.text()).then_some(FormattedFile {
        name,
        text,
        encoding: original.encoding,
    }))
}
