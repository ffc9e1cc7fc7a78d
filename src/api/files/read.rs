//! Reads files and walks folders, with diagnostics for what goes wrong.

use std::path::{Path, PathBuf};

use super::errors::unreadable;
use super::paths::{is_hidden, name};
use super::{Files, PathKind};
use crate::base::source::Diagnostic;

/// A file's bytes, unless there are more than `limit`.
pub(crate) fn read(files: &dyn Files, path: &Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let too_large = || {
        Diagnostic::error(format!("the file is larger than {} MiB", limit >> 20))
            .in_file(&name(path))
            .with_help("split it, or export only the part that is to be checked")
    };
    let PathKind::File { bytes } = kind(files, path)? else {
        let error = Diagnostic::error("this is not a plain file").in_file(&name(path));
        return Err(error.with_help("give the path of a file on disk"));
    };
    if bytes > limit {
        return Err(too_large());
    }
    // The file may have grown since it was measured.
    let contents = files.read(path, limit + 1);
    let contents = contents.map_err(|error| unreadable(files, path, &error))?;
    if contents.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(contents)
}

pub(super) fn kind(files: &dyn Files, path: &Path) -> Result<PathKind, Diagnostic> {
    let kind = files.kind(path);
    kind.map_err(|error| unreadable(files, path, &error))
}

pub(crate) fn identity(files: &dyn Files, path: &Path) -> Result<PathBuf, Diagnostic> {
    let identity = files.identity(path);
    identity.map_err(|error| unreadable(files, path, &error))
}

/// A file or a link that [`walk`] has come to.
pub(in crate::api) struct FoundFile {
    pub(in crate::api) path: PathBuf,
    pub(super) is_link: bool,
}

enum Unvisited {
    File(FoundFile),
    Folder(PathBuf),
}

/// The files at any depth in a folder, in the order of their names.
///
/// Hidden files and the folders that `enter` refuses are left out. No link is followed.
pub(in crate::api) fn walk(
    files: &dyn Files,
    root: &Path,
    enter: impl Fn(&Path) -> bool,
) -> impl Iterator<Item = Result<FoundFile, Diagnostic>> {
    let mut stack = vec![Unvisited::Folder(root.to_owned())];
    std::iter::from_fn(move || {
        loop {
            let folder = match stack.pop()? {
                Unvisited::File(file) => return Some(Ok(file)),
                Unvisited::Folder(folder) => folder,
            };
            let entries = match files.entries(&folder) {
                Ok(entries) => entries,
                Err(error) => return Some(Err(unreadable(files, &folder, &error))),
            };
            for entry in entries.iter().rev().filter(|it| !is_hidden(&it.name)) {
                let path = folder.join(&entry.name);
                if !entry.is_folder {
                    let is_link = entry.is_link;
                    stack.push(Unvisited::File(FoundFile { path, is_link }));
                } else if enter(&path) {
                    stack.push(Unvisited::Folder(path));
                }
            }
        }
    })
}
