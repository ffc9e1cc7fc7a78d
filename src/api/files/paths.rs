//! What a path says by itself, with no look at a file.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use crate::engine::drawing::FileFormat;
use crate::readers::Note;

/// A path as messages show it.
pub(crate) fn name(path: &Path) -> String {
    path.display().to_string()
}

/// The format that a file's name claims.
pub(crate) fn format_of(path: &Path) -> Option<FileFormat> {
    FileFormat::named(&name(path))
}

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Where a path that is written in a spec leads. It starts at the spec's own folder.
pub(crate) fn resolve(written: &Note) -> PathBuf {
    let spec = Path::new(written.location.file());
    let folder = spec.parent().unwrap_or(Path::new(""));
    folder.join(written.text.replace('\\', "/"))
}

/// A path from `folder` on, with `/` between its parts.
pub(crate) fn path_within(folder: &Path, path: &Path) -> String {
    let inner = path.strip_prefix(folder).unwrap_or(path);
    let parts: Vec<_> = inner.iter().map(OsStr::to_string_lossy).collect();
    parts.join("/")
}

/// Whether a name is that of a hidden file, or of an office program's lock file.
pub(crate) fn is_hidden(name: &OsStr) -> bool {
    let name = name.to_string_lossy();
    name.starts_with('.') || name.starts_with("~$")
}
