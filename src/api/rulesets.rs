//! Loads rulesets, and compiles each combination of them once.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::error::Error;
use super::files::rulesets::{self, StoredRuleset};
use super::files::{self, Disk, Files, InputPaths, Memory};
use super::project::{Project, ProjectFinder, ProjectScope};
use crate::base::source::Diagnostic;
use crate::engine::analysis::Engine;
use crate::language::compile::{Library, RulesetId, compile, name_of};
use crate::readers::Note;

/// By the path of the project file, and the identities of the rulesets that a spec names.
type EngineCache = FxHashMap<(Option<PathBuf>, Vec<PathBuf>), Result<Arc<Engine>, Error>>;

/// A set of rulesets, checked and ready to use. It can be shared between threads.
#[derive(Debug)]
pub struct Rulesets {
    pub(super) files: Arc<dyn Files>,
    /// These take the place of bundled rulesets, and of those that a spec names.
    pub(super) given: Vec<StoredRuleset>,
    pub(super) projects: ProjectFinder,
    engines: Mutex<EngineCache>,
    inputs: InputPaths,
}

impl Rulesets {
    /// The rulesets that come with drawcheck.
    pub fn bundled() -> Result<Self, Error> {
        Self::load::<&Path>([])
    }

    /// The bundled rulesets, and those at `paths`. One with a bundled ruleset's name replaces it.
    pub fn load<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Result<Self, Error> {
        Self::compiled(Arc::new(Disk), paths)
    }

    /// Like [`Self::load`], with `files` in the place of the disk.
    ///
    /// Drawings, their imports and the rulesets that they name are then read from `files` too.
    ///
    /// ```
    /// use drawcheck::{Memory, Rulesets, Settings, Status};
    ///
    /// let rules = "kind pin {
    ///   input length: length
    ///   rule short { require length <= 40 mm }
    /// }";
    /// let files = Memory::from_iter([
    ///     ("pins.rules", rules),
    ///     ("jig.toml", "[pin.dowel]\nlength = \"50 mm\""),
    /// ]);
    /// let drawing = Rulesets::load_from(files, ["pins.rules"])?.read("jig.toml")?;
    /// let report = drawing.check(&Settings::default())?;
    /// assert_eq!(report.summary().status(), Status::Failed);
    /// # Ok::<(), drawcheck::Error>(())
    /// ```
    pub fn load_from<P: AsRef<Path>>(
        files: Memory,
        paths: impl IntoIterator<Item = P>,
    ) -> Result<Self, Error> {
        Self::compiled(Arc::new(files), paths)
    }

    /// Makes each drawing follow the `drawcheck.toml` in its folder, or the nearest one above it.
    ///
    /// The rulesets that were loaded by their paths take the place of the project's. A project file
    /// is read once, so load the rulesets again to see a change in it.
    ///
    /// ```
    /// use drawcheck::{Memory, Rulesets, Settings, Status};
    ///
    /// let files = Memory::from_iter([
    ///     ("drawcheck.toml", "[severity]\n\"drawing/ra-series\" = \"error\""),
    ///     ("parts/lid.toml", "[surface.face]\nroughness = \"Ra 1.7\""),
    /// ]);
    /// let rulesets = Rulesets::load_from::<&str>(files, [])?.with_project_files();
    /// let report = rulesets.read("parts/lid.toml")?.check(&Settings::default())?;
    /// assert_eq!(report.summary().status(), Status::Failed);
    /// # Ok::<(), drawcheck::Error>(())
    /// ```
    #[must_use]
    pub fn with_project_files(self) -> Self {
        self.heeding(ProjectScope::Everything)
    }

    pub(super) fn heeding(self, scope: ProjectScope) -> Self {
        Self {
            projects: ProjectFinder::new(scope),
            ..self
        }
    }

    fn compiled<P: AsRef<Path>>(
        files: Arc<dyn Files>,
        paths: impl IntoIterator<Item = P>,
    ) -> Result<Self, Error> {
        let paths: Vec<PathBuf> = paths.into_iter().map(|it| it.as_ref().into()).collect();
        let rulesets = Self::open(files, &paths)?;
        rulesets.engine()?;
        Ok(rulesets)
    }

    /// Reads the rulesets at `paths` without compiling them, since they may build on rulesets
    /// that only a spec names.
    pub(crate) fn open(files: Arc<dyn Files>, paths: &[PathBuf]) -> Result<Self, Diagnostic> {
        Self::new(files, Vec::new()).with(paths)
    }

    pub(super) fn new(files: Arc<dyn Files>, given: Vec<StoredRuleset>) -> Self {
        let inputs = InputPaths::default();
        inputs.add(given.iter().flat_map(StoredRuleset::paths));
        Self {
            files,
            given,
            projects: ProjectFinder::default(),
            engines: Mutex::default(),
            inputs,
        }
    }

    /// These rulesets, and those at `paths`. Of a project file, only the rulesets are heeded.
    pub(crate) fn with(&self, paths: &[PathBuf]) -> Result<Self, Diagnostic> {
        let mut given = self.given.clone();
        rulesets::read_into(&mut given, &*self.files, paths)?;
        let scope = self.projects.scope.min(ProjectScope::Rulesets);
        Ok(Self::new(Arc::clone(&self.files), given).heeding(scope))
    }

    /// The files that have been asked for so far, whether or not they could be used.
    pub(crate) fn inputs(&self) -> &InputPaths {
        &self.inputs
    }

    /// The project that the file at `path` belongs to. The empty path is in the current folder.
    pub(super) fn project_of(&self, path: &Path) -> Result<Option<Arc<Project>>, Error> {
        let folder = path.parent().unwrap_or(path);
        self.projects.find(&*self.files, folder, &self.inputs)
    }

    /// The project files of some drawings, and the rulesets that those name, whether or not they
    /// can be read.
    pub(crate) fn project_paths(&self, drawings: &[PathBuf]) -> Vec<PathBuf> {
        let finder = ProjectFinder::new(self.projects.scope);
        let found = InputPaths::default();
        for folder in drawings.iter().filter_map(|it| it.parent()) {
            if let Ok(Some(project)) = finder.find(&*self.files, folder, &found) {
                found.add(project.rules.iter().map(files::resolve));
            }
        }
        found.all()
    }

    /// Where the user's rulesets are, for work in the current folder.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        let project = self.project_of(Path::new("")).ok().flatten();
        let own = project.and_then(|it| self.read_named(&it.rules).ok());
        let all = rulesets::overlay(own.unwrap_or_default(), self.given.clone());
        all.into_iter().filter_map(|it| it.path).collect()
    }

    /// The engine for work on no drawing, which follows the project of the current folder.
    pub(crate) fn engine(&self) -> Result<Arc<Engine>, Error> {
        self.engine_with(Path::new(""), &[])
    }

    /// The engine for the drawing at `path`, whose specs name these rulesets.
    pub(super) fn engine_with(&self, path: &Path, named: &[Note]) -> Result<Arc<Engine>, Error> {
        let project = self.project_of(path)?;
        let identity = |note: &Note| {
            files::identity(&*self.files, &files::resolve(note))
                .map_err(|error| error.at(note.location.clone()))
        };
        let identities = named.iter().map(identity).collect::<Result<Vec<_>, _>>()?;
        let key = (project.as_ref().map(|it| it.path.clone()), identities);
        if let Some(engine) = self.engines().get(&key) {
            return engine.clone();
        }
        // The lock is free meanwhile: compiling hands work to threads that might wait for it.
        let engine = self.compile_with(project.as_deref(), named);
        self.engines().entry(key).or_insert(engine).clone()
    }

    fn engines(&self) -> MutexGuard<'_, EngineCache> {
        self.engines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn compile_with(
        &self,
        project: Option<&Project>,
        named: &[Note],
    ) -> Result<Arc<Engine>, Error> {
        let of_project = self.read_named(project.map_or(&[], |it| &it.rules))?;
        let own = rulesets::overlay(of_project, self.read_named(named)?);
        let mut library = compile(&rulesets::over_bundled(own, self.given.clone()))?;
        let given: Vec<String> = self.given.iter().map(|it| name_of(&it.files)).collect();
        let used = project
            .map(|it| it.apply(&mut library, &given))
            .transpose()?;
        let mut engine = Engine::new(library);
        engine.project = used;
        Ok(Arc::new(engine))
    }

    /// The rulesets that a spec or a project file names.
    fn read_named(&self, named: &[Note]) -> Result<Vec<StoredRuleset>, Diagnostic> {
        let paths: Vec<PathBuf> = named.iter().map(files::resolve).collect();
        for (note, path) in named.iter().zip(&paths) {
            files::identity(&*self.files, path).map_err(|it| it.at(note.location.clone()))?;
        }
        let own = rulesets::read_all(&*self.files, &paths).inspect_err(|error| {
            self.inputs.add(error.location().map(|place| place.file()));
        })?;
        self.inputs.add(own.iter().flat_map(StoredRuleset::paths));
        Ok(own)
    }

    /// Which of the library's rulesets were loaded from `paths`. With no path, all are chosen.
    pub(crate) fn ids_at(&self, library: &Library, paths: &[PathBuf]) -> Vec<RulesetId> {
        let found = paths.iter().flat_map(|it| rulesets::find(&*self.files, it));
        let names: Vec<String> = found.filter_map(|path| self.name_at(&path)).collect();
        library
            .listed()
            .filter(|(_, ruleset)| paths.is_empty() || names.contains(&ruleset.name))
            .map(|(id, _)| id)
            .collect()
    }

    /// The name of the ruleset that was loaded from `path`.
    pub(super) fn name_at(&self, path: &Path) -> Option<String> {
        let ruleset = self.given.iter().find(|it| it.is_at(&*self.files, path))?;
        Some(name_of(&ruleset.files))
    }
}
