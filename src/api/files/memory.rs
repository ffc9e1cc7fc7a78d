//! Reading from files that are held in memory.

use std::collections::BTreeMap;
use std::io;
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};

use super::{Files, FolderEntry, PathKind};

/// Files in memory, for [`Rulesets::load_from`](crate::Rulesets::load_from).
///
/// It is collected from pairs of a path and the file's contents. A folder exists if it holds a
/// file.
#[derive(Debug, Clone, Default)]
pub struct Memory {
    /// By normalised path. The files of one folder therefore stand together.
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl<P: AsRef<Path>, B: Into<Vec<u8>>> FromIterator<(P, B)> for Memory {
    fn from_iter<I: IntoIterator<Item = (P, B)>>(files: I) -> Self {
        let file = |(path, bytes): (P, B)| (normalise(path.as_ref()), bytes.into());
        Self {
            files: files.into_iter().map(file).collect(),
        }
    }
}

impl Memory {
    /// The files at any depth in a normalised folder, by their paths within it.
    fn files_in(&self, folder: &Path) -> impl Iterator<Item = &Path> {
        let after = (Bound::Excluded(folder), Bound::Unbounded);
        let files = self.files.range::<Path, _>(after);
        files.map_while(move |(path, _)| path.strip_prefix(folder).ok())
    }
}

impl Files for Memory {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let bytes = self.files.get(&normalise(path));
        let bytes = bytes.ok_or(io::ErrorKind::NotFound)?;
        let length = limit.min(bytes.len() as u64);
        Ok(bytes[..length as usize].to_vec())
    }

    fn kind(&self, path: &Path) -> io::Result<PathKind> {
        let path = normalise(path);
        if let Some(file) = self.files.get(&path) {
            let bytes = file.len() as u64;
            Ok(PathKind::File { bytes })
        } else if self.files_in(&path).next().is_some() {
            Ok(PathKind::Folder)
        } else {
            Err(io::ErrorKind::NotFound.into())
        }
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let folder = self.identity(folder)?;
        let mut entries = Vec::new();
        for path in self.files_in(&folder) {
            let mut parts = path.components();
            if let Some(Component::Normal(name)) = parts.next() {
                entries.push(FolderEntry {
                    name: name.to_owned(),
                    is_folder: parts.next().is_some(),
                    is_link: false,
                });
            }
        }
        entries.dedup_by(|a, b| a.name == b.name);
        Ok(entries)
    }

    fn identity(&self, path: &Path) -> io::Result<PathBuf> {
        self.kind(path)?;
        Ok(normalise(path))
    }
}

/// Leaves out each `.`, and each `..` together with the name before it.
fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => {
                normal.pop();
            }
            part => normal.push(part),
        }
    }
    normal
}
