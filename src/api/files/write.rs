//! Writes to the disk: each file whole, or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use tempfile::TempPath;

use super::Files;
use super::disk::Disk;
use super::errors::{exists_already, unwritable};
use super::inputs::InputPaths;
use super::paths::{folder_of, name};
use super::read::identity;
use crate::base::source::Diagnostic;
use crate::language::compile::RulesetFiles;

/// A file that a run's result goes to. It stays as it is until the result is committed, and is
/// never one of the run's inputs.
pub(crate) struct OutputFile<'a> {
    path: &'a Path,
    inputs: &'a InputPaths,
    replacement: Replacement,
}

impl<'a> OutputFile<'a> {
    pub(crate) fn open(path: &'a Path, inputs: &'a InputPaths) -> Result<Self, Diagnostic> {
        inputs.guard(path)?;
        let replacement = Replacement::of(path).map_err(|error| unwritable(path, &error))?;
        Ok(Self {
            path,
            inputs,
            replacement,
        })
    }

    /// Writes a whole result in one step.
    pub(crate) fn save(
        path: &'a Path,
        inputs: &'a InputPaths,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Diagnostic> {
        let mut file = Self::open(path, inputs)?;
        file.write(contents)?;
        file.commit()
    }

    pub(crate) fn write(
        &mut self,
        part: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Diagnostic> {
        part(&mut self.replacement.writer).map_err(|error| unwritable(self.path, &error))
    }

    pub(crate) fn commit(self) -> Result<(), Diagnostic> {
        // Imports and specs' rulesets have become known since the file was opened.
        self.inputs.guard(self.path)?;
        let committed = self.replacement.commit();
        committed.map_err(|error| unwritable(self.path, &error))
    }
}

/// A file's next contents, in a draft beside it.
struct Replacement {
    writer: BufWriter<File>,
    /// The draft and the file that it replaces. A device or a pipe is written directly.
    draft: Option<(TempPath, PathBuf)>,
}

impl Replacement {
    fn of(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if let Some(metadata) = &existing {
            // This refuses a folder and a read-only file, which a rename would not.
            let file = File::options().write(true).open(path)?;
            if !metadata.is_file() {
                return Ok(Self {
                    writer: BufWriter::new(file),
                    draft: None,
                });
            }
        }
        // A link stays a link.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let (file, draft) = tempfile::Builder::new()
            .prefix(".drawcheck")
            .make_in(folder_of(&target), |draft| File::create_new(draft))?
            .into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self {
            writer: BufWriter::new(file),
            draft: Some((draft, target)),
        })
    }

    fn commit(self) -> io::Result<()> {
        match self.finish()? {
            Some((draft, target)) => Ok(draft.persist(target)?),
            None => Ok(()),
        }
    }

    /// Gives the draft once it is safe on the disk, and the file that it is for.
    fn finish(self) -> io::Result<Option<(TempPath, PathBuf)>> {
        let file = self.writer.into_inner()?;
        if self.draft.is_some() {
            file.sync_all()?;
        }
        Ok(self.draft)
    }
}

/// Replaces a file that still holds `expected`, or with none makes a file where there is none.
/// Says whether it did.
pub(crate) fn replace_unchanged(
    path: &Path,
    expected: Option<&[u8]>,
    bytes: &[u8],
) -> Result<bool, Diagnostic> {
    let replaced = Replacement::of(path).and_then(|mut file| {
        file.writer.write_all(bytes)?;
        let Some((draft, target)) = file.finish()? else {
            return Ok(false);
        };
        // The comparison comes last, to leave another writer the least time.
        let Some(expected) = expected else {
            return match draft.persist_noclobber(target) {
                Err(error) if error.error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
                result => Ok(result.map(|()| true)?),
            };
        };
        if !fs::read(&target).is_ok_and(|now| now == expected) {
            return Ok(false);
        }
        draft.persist(target)?;
        Ok(true)
    });
    replaced.map_err(|error| unwritable(path, &error))
}

/// Replaces a file's contents, or makes the file.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let written = Replacement::of(path).and_then(|mut file| {
        file.writer.write_all(bytes)?;
        file.commit()
    });
    written.map_err(|error| unwritable(path, &error))
}

/// Makes a file where there is none.
pub(crate) fn create(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let mut file = File::create_new(path).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => exists_already(path),
        _ => unwritable(path, &error),
    })?;
    file.write_all(bytes).map_err(|error| {
        fs::remove_file(path).ok();
        unwritable(path, &error)
    })
}

/// Makes a folder and those above it, unless they exist.
pub(crate) fn create_folder(path: &Path) -> Result<(), Diagnostic> {
    fs::create_dir_all(path).map_err(|error| unwritable(path, &error))
}

/// Writes a ruleset's files into a folder that is new or empty.
pub(crate) fn create_ruleset(folder: &Path, ruleset: &RulesetFiles) -> Result<(), Diagnostic> {
    let is_occupied = Disk.entries(folder).is_ok_and(|it| !it.is_empty());
    if is_occupied || folder.is_file() {
        return Err(exists_already(folder));
    }
    let existed = folder.exists();
    let written = ruleset.contents.iter().try_for_each(|(path, bytes)| {
        let path = folder.join(path);
        fs::create_dir_all(folder_of(&path)).map_err(|error| unwritable(&path, &error))?;
        create(&path, bytes)
    });
    if written.is_err() {
        // Part of a ruleset might load, with rules missing. Only what was just written is removed.
        let is_new = |it: &&Path| it.starts_with(folder) && !(existed && *it == folder);
        for path in ruleset.contents.keys().map(|path| folder.join(path)) {
            fs::remove_file(&path).ok();
            for made in path.ancestors().skip(1).take_while(is_new) {
                fs::remove_dir(made).ok();
            }
        }
    }
    written
}

/// How a spec that is to be written at `spec` names the file or folder at `path`.
pub(crate) fn path_from_spec(spec: &Path, path: &Path) -> Result<String, Diagnostic> {
    let folder = Disk.identity(folder_of(spec));
    let folder = folder.map_err(|error| unwritable(spec, &error))?;
    let target = identity(&Disk, path)?;
    let relative = if target.components().next() == folder.components().next() {
        pathdiff::diff_paths(&target, folder).unwrap_or(target)
    } else {
        // On Windows, no relative path leads to another drive.
        std::path::absolute(path).unwrap_or(target)
    };
    if relative.as_os_str().is_empty() {
        return Ok(".".into());
    }
    Ok(name(&relative).replace(MAIN_SEPARATOR, "/"))
}
