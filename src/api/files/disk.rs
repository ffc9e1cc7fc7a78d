//! Reading from the file system.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Files, FolderEntry, PathKind};

#[derive(Debug)]
pub(crate) struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let file = File::open(path)?;
        let expected = file.metadata()?.len().min(limit);
        // The spare byte lets the end be found without growing the buffer.
        let mut bytes = Vec::with_capacity(expected as usize + 1);
        file.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn kind(&self, path: &Path) -> io::Result<PathKind> {
        let metadata = fs::metadata(path)?;
        Ok(if metadata.is_file() {
            PathKind::File {
                bytes: metadata.len(),
            }
        } else if metadata.is_dir() {
            PathKind::Folder
        } else {
            PathKind::Special
        })
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let file_type = entry.file_type()?;
            entries.push(FolderEntry {
                name: entry.file_name(),
                is_folder: file_type.is_dir(),
                is_link: file_type.is_symlink(),
            });
        }
        entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        Ok(entries)
    }

    fn identity(&self, path: &Path) -> io::Result<PathBuf> {
        match path.canonicalize() {
            // Windows cannot resolve a path on some drives, such as those of RAM disks and vaults.
            Err(error) if cfg!(windows) && path.exists() => {
                let absolute = std::path::absolute(path)?;
                let has_link = absolute.ancestors().any(Path::is_symlink);
                if has_link { Err(error) } else { Ok(absolute) }
            }
            resolved => resolved,
        }
    }

    /// Hard links have different identities, and are still one file.
    fn is_same(&self, a: &Path, b: &Path) -> bool {
        same_file::is_same_file(a, b).unwrap_or(false)
    }
}
