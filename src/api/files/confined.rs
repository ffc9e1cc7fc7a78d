//! Reading from one folder of the disk, with unsaved texts in the place of some of its files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::{Disk, Files, FolderEntry, PathKind};

/// Relative paths start at the folder. No path and no link leads out of it.
#[derive(Debug, Clone)]
pub(crate) struct Confined {
    /// With no link in it.
    root: PathBuf,
    /// Files and folders elsewhere that may be read too, such as rulesets.
    admitted: Vec<PathBuf>,
    /// By their real paths.
    drafts: BTreeMap<PathBuf, Vec<u8>>,
}

/// Why a path is refused.
#[derive(Debug)]
pub(super) struct OutsideFolder;

impl fmt::Display for OutsideFolder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("it lies outside the folder of the workbench")
    }
}

impl std::error::Error for OutsideFolder {}

impl Confined {
    /// All these paths are free of links.
    pub(crate) fn new(root: PathBuf, admitted: Vec<PathBuf>) -> Self {
        Self {
            root,
            admitted,
            drafts: BTreeMap::new(),
        }
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    /// Reads `bytes` at `path` from now on, whether or not there is a file.
    pub(crate) fn add_draft(&mut self, path: &Path, bytes: Vec<u8>) -> io::Result<()> {
        self.drafts.insert(self.real(path)?, bytes);
        Ok(())
    }

    /// Where a path leads within the folder itself. There need be no file there yet.
    pub(crate) fn inside(&self, path: &Path) -> io::Result<PathBuf> {
        let real = self.real(path)?;
        if real.starts_with(&self.root) {
            Ok(real)
        } else {
            Err(io::Error::other(OutsideFolder))
        }
    }

    fn real(&self, path: &Path) -> io::Result<PathBuf> {
        let real = without_links(&self.root.join(path))?;
        let mut allowed = std::iter::once(&self.root).chain(&self.admitted);
        if allowed.any(|folder| real.starts_with(folder)) {
            Ok(real)
        } else {
            Err(io::Error::other(OutsideFolder))
        }
    }
}

/// Like `canonicalize`, for a path whose last parts may not exist.
fn without_links(path: &Path) -> io::Result<PathBuf> {
    let error = match path.canonicalize() {
        Ok(real) => return Ok(real),
        Err(error) => error,
    };
    // A link to nothing could still be written through.
    if path.is_symlink() {
        return Err(io::Error::other(OutsideFolder));
    }
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => Ok(without_links(folder)?.join(name)),
        _ => Err(error),
    }
}

impl Files for Confined {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let real = self.real(path)?;
        match self.drafts.get(&real) {
            Some(bytes) => Ok(bytes.iter().copied().take(limit as usize).collect()),
            None => Disk.read(&real, limit),
        }
    }

    fn kind(&self, path: &Path) -> io::Result<PathKind> {
        let real = self.real(path)?;
        match self.drafts.get(&real).map(|draft| draft.len() as u64) {
            Some(bytes) => Ok(PathKind::File { bytes }),
            None => Disk.kind(&real),
        }
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        Disk.entries(&self.real(folder)?)
    }

    fn identity(&self, path: &Path) -> io::Result<PathBuf> {
        // The search for a project file passes through the folders above, whose names are no secret.
        let above = self.root.join(path).canonicalize().ok();
        if let Some(above) = above.filter(|it| self.root.starts_with(it)) {
            return Ok(above);
        }
        self.kind(path)?;
        self.real(path)
    }
}
