//! Opens drawings, each with the rulesets that it asks for.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::rulesets::{bundled, overlay, read_all};
use crate::base::limits;
use crate::base::source::{Diagnostic, Encoding, Source};
use crate::engine::analysis::Engine;
use crate::engine::drawing::{BoundDrawing, FileFormat, InputFile, Parts, bind};
use crate::language::compile::{RulesetFiles, compile};
use crate::readers::{Hints, Note};

type Compiled = Result<Arc<Engine>, Vec<Diagnostic>>;

#[derive(Debug)]
pub(crate) struct Loader {
    /// These take the place of bundled rulesets, and of those that a spec names.
    pub(crate) given: Vec<Arc<RulesetFiles>>,
    /// By the rulesets that a spec names.
    engines: Mutex<FxHashMap<Vec<PathBuf>, Compiled>>,
    companions: Mutex<FxHashSet<PathBuf>>,
}

/// A drawing, ready to be checked.
#[derive(Debug, Clone)]
pub(crate) struct Opened {
    pub(crate) engine: Arc<Engine>,
    pub(crate) drawing: Arc<BoundDrawing>,
    /// The drawing's file, and those that it imports.
    pub(crate) files: Vec<String>,
    /// Its text and how that is saved, if it is a spec.
    pub(crate) spec: Option<(Arc<Source>, Encoding)>,
}

impl Loader {
    /// The bundled rulesets, and those at `paths`.
    pub(crate) fn new(paths: &[PathBuf]) -> Result<Self, Diagnostic> {
        read_all(paths).map(Self::with)
    }

    pub(crate) fn with(given: Vec<Arc<RulesetFiles>>) -> Self {
        Self {
            companions: Mutex::new(paths_of(&given).collect()),
            given,
            engines: Mutex::default(),
        }
    }

    /// The imports and the rulesets' files that have been read, whether or not they could be used.
    pub(crate) fn companions(&self) -> MutexGuard<'_, FxHashSet<PathBuf>> {
        self.companions
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// The engine for a drawing that names no ruleset of its own.
    pub(crate) fn engine(&self) -> Compiled {
        self.engine_with(&[])
    }

    fn engine_with(&self, named: &[Note]) -> Compiled {
        let paths: Vec<PathBuf> = named.iter().map(beside).collect();
        let real = |(path, note): (&PathBuf, &Note)| {
            let missing = |error| vec![super::unreadable(path, &error).at(note.location.clone())];
            path.canonicalize().map_err(missing)
        };
        let key = paths
            .iter()
            .zip(named)
            .map(real)
            .collect::<Result<Vec<_>, _>>()?;
        let engines = || self.engines.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(engine) = engines().get(&key) {
            return engine.clone();
        }
        // No lock is held meanwhile, since compiling hands work to the threads that would wait for it.
        let own = read_all(&paths).map_err(|error| vec![error]);
        self.companions()
            .extend(own.iter().flat_map(|own| paths_of(own)));
        let library = own.and_then(|own| compile(&overlay(overlay(bundled(), &own), &self.given)));
        let engine = library.map(|library| Arc::new(Engine::new(library)));
        engines().entry(key).or_insert(engine).clone()
    }

    /// Reads a drawing. With a `kind`, a sheet is a table of such features.
    pub(crate) fn open(
        &self,
        path: &Path,
        kind: Option<&str>,
        hints: &Hints,
    ) -> Result<Opened, Vec<Diagnostic>> {
        let bytes = read(path).map_err(|error| vec![error])?;
        self.open_bytes(path, bytes, kind, hints)
    }

    /// Reads a drawing as if `path` held `bytes`.
    pub(crate) fn open_bytes(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        kind: Option<&str>,
        hints: &Hints,
    ) -> Result<Opened, Vec<Diagnostic>> {
        let fetched = RefCell::new(FxHashSet::default());
        let fetch = |import: &Note| {
            let path = beside(import);
            self.companions().insert(path.clone());
            let mut file = file(&path, Vec::new());
            // A file counts once however often it is imported, so it is read once.
            if fetched.borrow_mut().insert(file.identity.clone()) {
                file.bytes = read(&path).map_err(|error| error.at(import.location.clone()))?;
            }
            Ok(file)
        };
        let mut parts = Parts::gather(file(path, bytes), kind, hints, &fetch)?;
        let engine = self.engine_with(&parts.rules)?;
        let (files, spec) = (std::mem::take(&mut parts.files), parts.spec.take());
        let drawing = Arc::new(bind(&engine.library, &super::name(path), parts, hints)?);
        Ok(Opened {
            engine,
            drawing,
            files,
            spec,
        })
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let is_spec = FileFormat::named(&super::name(path)) == Some(FileFormat::Spec);
    super::read(
        path,
        if is_spec {
            limits::TEXT_BYTES
        } else {
            limits::FILE_BYTES
        },
    )
}

fn paths_of(rulesets: &[Arc<RulesetFiles>]) -> impl Iterator<Item = PathBuf> {
    rulesets.iter().flat_map(|files| {
        files
            .contents
            .keys()
            .map(|path| Path::new(&files.prefix).join(path))
    })
}

fn file(path: &Path, bytes: Vec<u8>) -> InputFile {
    let identity = super::name(path.canonicalize().as_deref().unwrap_or(path));
    InputFile {
        name: super::name(path),
        identity,
        bytes,
    }
}

/// The path that a spec writes, from the spec's own folder.
pub(super) fn beside(written: &Note) -> PathBuf {
    let folder = Path::new(written.location.file())
        .parent()
        .unwrap_or(Path::new(""));
    folder.join(written.text.replace('\\', "/"))
}
