//! The system's errors as diagnostics, each with its cure.

use std::io;
use std::path::Path;

use super::Files;
use super::confined::OutsideFolder;
use super::paths::{folder_of, name};
use crate::base::source::{Diagnostic, nearest};

pub(in crate::api) fn unreadable(files: &dyn Files, path: &Path, error: &io::Error) -> Diagnostic {
    let shown = name(path);
    // On Windows, a wildcard that matches nothing is left over as a name that no file can have.
    let is_absent = [io::ErrorKind::NotFound, io::ErrorKind::InvalidFilename];
    if !is_absent.contains(&error.kind()) {
        let help = if error.get_ref().is_some_and(|it| it.is::<OutsideFolder>()) {
            "copy it into the folder, or start the workbench in a folder that holds it"
        } else {
            "check its permissions, and that no other program has locked it"
        };
        return Diagnostic::error(format!("cannot read `{shown}`: {}", cause(error)))
            .in_file(&shown)
            .with_help(help);
    }
    let help = match similar_path(files, path) {
        Some(similar) => format!("did you mean `{similar}`?"),
        None => "check the path".into(),
    };
    Diagnostic::error(format!("there is no file or folder `{shown}`"))
        .in_file(&shown)
        .with_help(help)
}

pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    let help = match error.kind() {
        io::ErrorKind::NotFound => "make its folder first",
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "free some space on the disk",
        _ => "check the path and its permissions, and that no other program has it open",
    };
    Diagnostic::error(format!("cannot write `{}`: {}", name(path), cause(error))).with_help(help)
}

pub(super) fn exists_already(path: &Path) -> Diagnostic {
    Diagnostic::error(format!("`{}` exists already", name(path)))
        .with_help("nothing is overwritten; move it away, or name another place to write to")
}

/// The system's own words, without its error number.
fn cause(error: &io::Error) -> String {
    let text = error.to_string().to_lowercase();
    let words = text.split(" (os error").next();
    words.unwrap_or_default().to_owned()
}

/// The file beside `path` whose name is most like it.
fn similar_path(files: &dyn Files, path: &Path) -> Option<String> {
    let entries = files.entries(folder_of(path)).ok()?;
    let names = entries.iter().filter_map(|entry| entry.name.to_str());
    let similar = nearest(path.file_name()?.to_str()?, names)?;
    Some(name(&path.with_file_name(similar)))
}
