//! The file system. Nothing outside this module and the command line touches it.

mod drawings;
mod loader;
mod replace;
pub(crate) mod rulesets;

pub(crate) use drawings::{drawings_under, named_by};
pub(crate) use loader::{Loader, Opened};
pub(crate) use replace::{Replacement, create, replace};

use std::io::{self, Read};
use std::path::Path;

use crate::base::source::{Diagnostic, nearest};

/// A path as messages show it.
pub(crate) fn name(path: &Path) -> String {
    path.display().to_string()
}

/// A file's bytes, unless there are more than `limit`.
pub(crate) fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let too_large = || {
        Diagnostic::error(format!("the file is larger than {} MiB", limit >> 20))
            .in_file(&name(path))
            .with_help("split it, or export only the part that is to be checked")
    };
    let unreadable = |error| unreadable(path, &error);
    let metadata = std::fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() {
        let error = Diagnostic::error("this is not a plain file").in_file(&name(path));
        return Err(error.with_help("give the path of a file on disk"));
    }
    if metadata.len() > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    let file = std::fs::File::open(path).map_err(unreadable)?;
    file.take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

/// Why a path cannot be read, and the cure.
pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let diagnostic = match error.kind() {
        io::ErrorKind::NotFound => {
            Diagnostic::error(format!("there is no file or folder `{}`", name(path))).with_help(
                neighbour(path).map_or_else(
                    || "check the path".into(),
                    |near| format!("did you mean `{near}`?"),
                ),
            )
        }
        _ => Diagnostic::error(format!("cannot read `{}`: {}", name(path), cause(error)))
            .with_help("check its permissions, and that no other program has locked it"),
    };
    diagnostic.in_file(&name(path))
}

/// Why a path cannot be written, and the cure.
pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    let help = match error.kind() {
        io::ErrorKind::NotFound => "make its folder first",
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "free some space on the disk",
        _ => "check the path and its permissions, and that no other program has it open",
    };
    Diagnostic::error(format!("cannot write `{}`: {}", name(path), cause(error))).with_help(help)
}

/// The system's own words, without its error number.
pub(crate) fn cause(error: &io::Error) -> String {
    let text = error.to_string().to_lowercase();
    text.split(" (os error")
        .next()
        .unwrap_or_default()
        .to_owned()
}

/// The file beside `path` whose name is most like it.
fn neighbour(path: &Path) -> Option<String> {
    let entries = std::fs::read_dir(folder_of(path)).ok()?.flatten();
    let names: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    let near = nearest(
        path.file_name()?.to_str()?,
        names.iter().map(String::as_str),
    )?;
    Some(name(&path.with_file_name(near)))
}

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The path by which a spec at `spec` names the file or folder at `path`.
pub(crate) fn seen_from(spec: &Path, path: &Path) -> Result<String, Diagnostic> {
    let folder = folder_of(spec)
        .canonicalize()
        .map_err(|error| unwritable(spec, &error))?;
    let real = path
        .canonicalize()
        .map_err(|error| unreadable(path, &error))?;
    let way = pathdiff::diff_paths(&real, folder).unwrap_or(real);
    let way = if way.as_os_str().is_empty() {
        Path::new(".")
    } else {
        &way
    };
    Ok(name(way).replace(std::path::MAIN_SEPARATOR, "/"))
}

/// Whether two paths lead to one existing file.
pub(crate) fn same_file(a: &Path, b: &Path) -> bool {
    same_file::is_same_file(a, b).unwrap_or(false)
}

/// Whether a name is that of a hidden file, or of an office program's lock file.
pub(crate) fn is_hidden(name: &std::ffi::OsStr) -> bool {
    let name = name.to_string_lossy();
    name.starts_with('.') || name.starts_with("~$")
}

/// The files under a folder, in the order of their names. Hidden files, an office program's lock
/// files and the folders that `enter` refuses are left out. A link to a folder is not followed.
fn walk(
    folder: &Path,
    enter: impl Fn(&Path) -> bool,
) -> impl Iterator<Item = Result<walkdir::DirEntry, Diagnostic>> {
    let is_wanted = move |entry: &walkdir::DirEntry| {
        entry.depth() == 0
            || !is_hidden(entry.file_name()) && (!entry.file_type().is_dir() || enter(entry.path()))
    };
    let entries = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_wanted);
    entries
        .map(move |entry| {
            entry.map_err(|error| {
                let path = error.path().unwrap_or(folder).to_owned();
                unreadable(&path, &error.into())
            })
        })
        .filter(|entry| {
            !entry
                .as_ref()
                .is_ok_and(|entry| entry.depth() == 0 || entry.file_type().is_dir())
        })
}
