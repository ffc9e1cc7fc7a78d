//! Every read goes through [`Files`], from the disk or from memory. Every write is in `write`.

mod confined;
mod disk;
mod drawings;
mod errors;
mod inputs;
mod memory;
mod paths;
mod project;
mod read;
pub(crate) mod rulesets;
mod write;

pub(crate) use self::confined::Confined;
pub(crate) use self::disk::Disk;
pub(crate) use self::drawings::{find_drawings, named_by_specs};
pub(super) use self::errors::unreadable;
pub(crate) use self::errors::unwritable;
pub(crate) use self::inputs::InputPaths;
pub use self::memory::Memory;
pub(crate) use self::paths::{folder_of, format_of, is_hidden, name, path_within, resolve};
pub(crate) use self::project::{PROJECT_FILE, is_project, project_text};
pub(super) use self::read::walk;
pub(crate) use self::read::{identity, read};
pub(crate) use self::write::{
    OutputFile, create, create_folder, create_ruleset, path_from_spec, replace, replace_unchanged,
};

use std::ffi::OsString;
use std::fmt::Debug;
use std::io;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};

/// A tree of files to read from.
pub(crate) trait Files: Debug + Send + Sync + RefUnwindSafe {
    /// A file's bytes, up to `limit` of them.
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>>;

    /// What a path leads to, through any links.
    fn kind(&self, path: &Path) -> io::Result<PathKind>;

    /// A folder's entries, in the order of their names.
    fn entries(&self, folder: &Path) -> io::Result<Vec<FolderEntry>>;

    /// The path with no link, `.` or `..` in it.
    fn identity(&self, path: &Path) -> io::Result<PathBuf>;

    /// Whether two paths lead to one file or folder that exists.
    fn is_same(&self, a: &Path, b: &Path) -> bool {
        let a = self.identity(a).ok();
        a.is_some() && a == self.identity(b).ok()
    }

    fn exists(&self, path: &Path) -> bool {
        self.kind(path).is_ok()
    }

    fn is_file(&self, path: &Path) -> bool {
        matches!(self.kind(path), Ok(PathKind::File { .. }))
    }

    fn is_folder(&self, path: &Path) -> bool {
        matches!(self.kind(path), Ok(PathKind::Folder))
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum PathKind {
    File {
        bytes: u64,
    },
    Folder,
    /// A device or a pipe, which may never end.
    Special,
}

#[derive(Debug)]
pub(crate) struct FolderEntry {
    pub(crate) name: OsString,
    /// A link to a folder is not a folder.
    pub(crate) is_folder: bool,
    pub(crate) is_link: bool,
}
