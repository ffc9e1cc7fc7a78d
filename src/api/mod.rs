//! The library's way in: load rulesets, read a drawing, and check it.

pub(crate) mod files;

use std::fmt;
use std::path::{Path, PathBuf};

use crate::api::files::{Loader, Opened};
use crate::readers::Hints;
use crate::{Diagnostic, Report, Settings};

/// A set of rulesets, checked and ready to use. It can be shared between threads.
#[derive(Debug)]
pub struct Rulesets(Loader);

impl Rulesets {
    /// The rulesets that come with drawcheck.
    pub fn bundled() -> Result<Self, Error> {
        Self::load::<&Path>([])
    }

    /// The bundled rulesets, and those at `paths`. One with a bundled ruleset's name replaces it.
    pub fn load<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Result<Self, Error> {
        let paths: Vec<PathBuf> = paths
            .into_iter()
            .map(|path| path.as_ref().to_owned())
            .collect();
        let loader = Loader::new(&paths).map_err(|error| Error(vec![error]))?;
        loader.engine().map_err(Error)?;
        Ok(Self(loader))
    }

    /// Reads a TOML spec, a STEP or DXF file, or a list of characteristics.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Drawing, Error> {
        self.0
            .open(path.as_ref(), None, &Hints::default())
            .map(Drawing)
            .map_err(Error)
    }

    /// Reads a drawing that is in memory. `path` tells its format, names it in messages, and is where
    /// its imports are looked for.
    pub fn read_bytes(
        &self,
        path: impl AsRef<Path>,
        bytes: impl Into<Vec<u8>>,
    ) -> Result<Drawing, Error> {
        self.0
            .open_bytes(path.as_ref(), bytes.into(), None, &Hints::default())
            .map(Drawing)
            .map_err(Error)
    }

    /// Reads a sheet that has one feature of `kind` in each row.
    pub fn read_table(&self, path: impl AsRef<Path>, kind: &str) -> Result<Drawing, Error> {
        self.0
            .open(path.as_ref(), Some(kind), &Hints::default())
            .map(Drawing)
            .map_err(Error)
    }
}

/// A drawing that has been read, with the rulesets that it is to be checked against.
#[derive(Debug, Clone)]
pub struct Drawing(Opened);

impl Drawing {
    /// Decides every rule on every feature.
    pub fn check(&self, settings: &Settings) -> Result<Report, Error> {
        Report::new(&self.0.engine, &self.0.drawing, settings).map_err(|error| Error(vec![error]))
    }
}

/// Why a ruleset or a drawing cannot be used.
#[derive(Debug, Clone)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// Every problem that was found, in the order of the files.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .0
                .iter()
                .map(Diagnostic::to_string)
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }
}

impl std::error::Error for Error {}
