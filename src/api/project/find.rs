//! Finds the project file that is nearest above a folder.

use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::Project;
use crate::api::error::Error;
use crate::api::files::{self, Files, InputPaths};

/// How much of a project file is heeded. Each includes those before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::api) enum ProjectScope {
    /// None is looked for.
    #[default]
    Nothing,
    /// Its rulesets, as they are written. That is what their author tests and documents.
    Rulesets,
    /// Its unit and its defaults.
    Reading,
    /// Its severities and its pins.
    Everything,
}

type FoundProject = Result<Option<Arc<Project>>, Error>;

#[derive(Debug, Default)]
pub(in crate::api) struct ProjectFinder {
    pub(in crate::api) scope: ProjectScope,
    by_folder: Mutex<FxHashMap<PathBuf, FoundProject>>,
}

impl ProjectFinder {
    pub(in crate::api) fn new(scope: ProjectScope) -> Self {
        Self {
            scope,
            by_folder: Mutex::default(),
        }
    }

    /// The project that holds in `folder`, where the empty path is the current one. Its file is
    /// added to `inputs`, whether or not it can be used.
    pub(in crate::api) fn find(
        &self,
        files: &dyn Files,
        folder: &Path,
        inputs: &InputPaths,
    ) -> FoundProject {
        if self.scope == ProjectScope::Nothing {
            return Ok(None);
        }
        let mut passed = Vec::new();
        let mut next = Some(folder.to_owned());
        let found = loop {
            let Some(folder) = next else { break Ok(None) };
            if let Some(known) = self.by_folder().get(&folder) {
                break known.clone();
            }
            let path = folder.join(files::PROJECT_FILE);
            next = parent(files, &folder);
            passed.push(folder);
            if let Some(read) = self.read(files, &path).transpose() {
                inputs.add([path]);
                break read.map(|project| Some(Arc::new(project)));
            }
        };
        let passed = passed.into_iter().map(|folder| (folder, found.clone()));
        self.by_folder().extend(passed);
        found
    }

    fn by_folder(&self) -> MutexGuard<'_, FxHashMap<PathBuf, FoundProject>> {
        self.by_folder
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    fn read(&self, files: &dyn Files, path: &Path) -> Result<Option<Project>, Error> {
        let Some(source) = files::project_text(files, path)? else {
            return Ok(None);
        };
        let mut project = Project::parse(path, &source)?;
        if self.scope < ProjectScope::Everything {
            project.severities.clear();
            project.pins.clear();
        }
        if self.scope < ProjectScope::Reading {
            project.units = None;
            project.defaults = None;
        }
        Ok(Some(project))
    }
}

/// The folder that really holds `folder`, spelled from the same start, so that reports name a
/// project file by a relative path.
fn parent(files: &dyn Files, folder: &Path) -> Option<PathBuf> {
    let identity = |path: &Path| files.identity(&path.join(".")).ok();
    let by_name = match folder.components().next_back() {
        Some(Component::Normal(_)) => folder.parent(),
        _ => None,
    };
    let Some(real) = identity(folder) else {
        return by_name.map(Path::to_owned);
    };
    let real_parent = real.parent()?;
    if let Some(by_name) = by_name.filter(|it| identity(it).as_deref() == Some(real_parent)) {
        return Some(by_name.to_owned());
    }
    let folder = folder.strip_prefix(".").unwrap_or(folder);
    let above = folder.join("..");
    // Files in memory have no folder above their own root.
    (identity(&above).as_deref() == Some(real_parent)).then_some(above)
}
