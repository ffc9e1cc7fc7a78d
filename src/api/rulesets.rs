//! Loads rulesets, and compiles each combination of them once.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::error::Error;
use super::files::rulesets::{self, StoredRuleset};
use super::files::{self, Disk, Files, InputPaths, Memory};
use crate::base::source::Diagnostic;
use crate::engine::analysis::Engine;
use crate::language::compile::{Library, RulesetId, compile, name_of};
use crate::readers::Note;

/// By the identities of the rulesets that a spec names.
type EngineCache = FxHashMap<Vec<PathBuf>, Result<Arc<Engine>, Error>>;

/// A set of rulesets, checked and ready to use. It can be shared between threads.
#[derive(Debug)]
pub struct Rulesets {
    pub(super) files: Arc<dyn Files>,
    /// These take the place of bundled rulesets, and of those that a spec names.
    pub(super) given: Vec<StoredRuleset>,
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
            engines: Mutex::default(),
            inputs,
        }
    }

    /// These rulesets, and those at `paths`.
    pub(crate) fn with(&self, paths: &[PathBuf]) -> Result<Self, Diagnostic> {
        let mut given = self.given.clone();
        rulesets::read_into(&mut given, &*self.files, paths)?;
        Ok(Self::new(Arc::clone(&self.files), given))
    }

    /// The files that have been asked for so far, whether or not they could be used.
    pub(crate) fn inputs(&self) -> &InputPaths {
        &self.inputs
    }

    /// The engine for a drawing that names no ruleset of its own.
    pub(crate) fn engine(&self) -> Result<Arc<Engine>, Error> {
        self.engine_with(&[])
    }

    /// The engine for a spec that names these rulesets.
    pub(super) fn engine_with(&self, named: &[Note]) -> Result<Arc<Engine>, Error> {
        let identity = |note: &Note| {
            files::identity(&*self.files, &files::resolve(note))
                .map_err(|error| error.at(note.location.clone()))
        };
        let key = named.iter().map(identity).collect::<Result<Vec<_>, _>>()?;
        if let Some(engine) = self.engines().get(&key) {
            return engine.clone();
        }
        // The lock is free meanwhile: compiling hands work to threads that might wait for it.
        let engine = self.compile_with(named);
        self.engines().entry(key).or_insert(engine).clone()
    }

    fn engines(&self) -> MutexGuard<'_, EngineCache> {
        self.engines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn compile_with(&self, named: &[Note]) -> Result<Arc<Engine>, Error> {
        let paths: Vec<PathBuf> = named.iter().map(files::resolve).collect();
        let own = rulesets::read_all(&*self.files, &paths).inspect_err(|error| {
            self.inputs.add(error.location().map(|place| place.file()));
        })?;
        self.inputs.add(own.iter().flat_map(StoredRuleset::paths));
        let all = rulesets::over_bundled(own, self.given.clone());
        Ok(Arc::new(Engine::new(compile(&all)?)))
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
