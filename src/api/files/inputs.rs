//! The files that a run reads, and must therefore not write to.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::Files;
use super::disk::Disk;
use super::paths::name;
use super::project::is_project;
use crate::base::source::Diagnostic;

#[derive(Debug, Default)]
pub(crate) struct InputPaths(Mutex<FxHashSet<PathBuf>>);

impl InputPaths {
    pub(crate) fn add(&self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) {
        self.paths().extend(paths.into_iter().map(Into::into));
    }

    pub(crate) fn all(&self) -> Vec<PathBuf> {
        self.paths().iter().cloned().collect()
    }

    /// Refuses an output that is one of the inputs, under any name, or a project file.
    pub(crate) fn guard(&self, output: &Path) -> Result<(), Diagnostic> {
        let is_output = |input: &PathBuf| Disk.is_same(input, output);
        let is_input = || is_project(&Disk, output) || self.paths().iter().any(is_output);
        if !Disk.exists(output) || !is_input() {
            return Ok(());
        }
        let output = name(output);
        let message = format!("`{output}` is one of the inputs, and would be overwritten");
        Err(Diagnostic::error(message)
            .with_help("write to another file, outside the folders that are checked"))
    }

    fn paths(&self) -> MutexGuard<'_, FxHashSet<PathBuf>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
