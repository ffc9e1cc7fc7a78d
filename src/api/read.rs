//! Reads a drawing, with its imports and the rulesets that it names.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::drawing::{Drawing, SpecFile};
use super::error::Error;
use super::files;
use super::rulesets::Rulesets;
use crate::base::limits;
use crate::base::sheet::{ColumnTable, GivenColumn};
use crate::base::source::{Diagnostic, Source};
use crate::engine::drawing::{FileFormat, InputFile, Parts, ReadingCache, bind};
use crate::readers::callout::{self, Callout, Context, LengthUnit};
use crate::readers::{Hints, Note, PlacedCallout, Reading, Unread};
use crate::report::reading::Understood;

/// What messages call a callout that comes from no file.
const CALLOUT: &str = "callout";

/// What they call a table that comes from no file.
const COLUMNS: &str = "<columns>";

/// What a drawing's file does not say about how to read it.
#[derive(Debug, Default)]
pub(crate) struct ReadOptions {
    /// With a kind, a sheet is a table of such features, and not a list of characteristics.
    pub(crate) kind: Option<String>,
    pub(crate) hints: Hints,
    /// Spares reading a file again that has not changed.
    pub(crate) cache: Option<Arc<ReadingCache>>,
}

impl Rulesets {
    /// Reads a TOML spec, a STEP or DXF file, or a list of characteristics.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Drawing, Error> {
        self.read_with(path.as_ref(), &ReadOptions::default())
    }

    /// Reads a drawing that is in memory. `path` tells its format, names it in messages, and is
    /// where its imports are looked for.
    pub fn read_bytes(
        &self,
        path: impl AsRef<Path>,
        bytes: impl Into<Vec<u8>>,
    ) -> Result<Drawing, Error> {
        self.read_bytes_with(path.as_ref(), bytes.into(), &ReadOptions::default())
    }

    /// Reads a sheet that has one feature of `kind` in each row.
    pub fn read_table(&self, path: impl AsRef<Path>, kind: &str) -> Result<Drawing, Error> {
        let options = ReadOptions {
            kind: Some(kind.into()),
            ..ReadOptions::default()
        };
        self.read_with(path.as_ref(), &options)
    }

    pub(crate) fn read_with(&self, path: &Path, options: &ReadOptions) -> Result<Drawing, Error> {
        if files::is_project(&*self.files, path) {
            // It may have been meant as a spec, and then its mistakes are what matters.
            self.project_of(path)?;
            let error = Diagnostic::error("this is a project file, and not a drawing");
            let help = "name the drawings or their folder; the project file is found from there";
            return Err(error.in_file(&files::name(path)).with_help(help).into());
        }
        self.read_bytes_with(path, self.bytes_of(path)?, options)
    }

    /// Reads a drawing as if `path` held `bytes`.
    pub(crate) fn read_bytes_with(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        options: &ReadOptions,
    ) -> Result<Drawing, Error> {
        let fetched = RefCell::new(FxHashSet::default());
        let fetch = |import: &Note| {
            let path = files::resolve(import);
            let mut file = self.input_file(&path, Vec::new());
            // A file counts once however often it is imported, so it is read once.
            if fetched.borrow_mut().insert(file.identity.clone()) {
                let bytes = self.bytes_of(&path);
                file.bytes = bytes.map_err(|error| error.at(import.location.clone()))?;
            }
            Ok(file)
        };
        let file = self.input_file(path, bytes);
        let hints = self.hints_at(path, &options.hints)?;
        let kind = options.kind.as_deref();
        let parts = Parts::gather(file, kind, &hints, &fetch, options.cache.clone())?;
        self.bind(path, parts, &options.hints)
    }

    /// Reads one callout as a drawing. Its bare lengths are in `unit`, or else in the project's, or in mm.
    pub(crate) fn read_callout(
        &self,
        text: &str,
        unit: Option<LengthUnit>,
    ) -> Result<Drawing, Error> {
        let location = Source::new(CALLOUT, text).at(0..text.len());
        let project = self.project_of(Path::new(CALLOUT))?;
        let unit = unit.or(project.and_then(|it| it.units));
        let context = Context {
            unit: unit.unwrap_or(LengthUnit::MILLIMETRE),
            ..Context::default()
        };
        let mut reading = Reading::default();
        match callout::parse(text, &context) {
            Ok(callouts) => {
                let place = |it| PlacedCallout::new(it, text.to_owned(), location.clone());
                reading.items = callouts.into_iter().map(place).collect();
            }
            Err(_) if let Some(text) = callout::general_tolerance(text) => {
                reading.general_tolerance = Some(Note { text, location });
            }
            Err(_) if let Some(roughness) = callout::general_roughness(text, &context) => {
                let callout = Callout::Roughness(roughness);
                reading.general_roughness =
                    Some(PlacedCallout::new(callout, text.to_owned(), location));
            }
            Err(error) => reading.unread.push(Unread {
                text: text.into(),
                reason: error.reason,
                location,
            }),
        }
        let parts = Parts::of(reading);
        self.bind(Path::new(CALLOUT), parts, &Hints::default())
    }

    /// Reads columns that have one feature of `kind` in each row.
    pub(crate) fn read_columns(
        &self,
        kind: &str,
        columns: Vec<GivenColumn>,
        hints: &Hints,
    ) -> Result<Drawing, Error> {
        let parts = Parts::of_columns(ColumnTable::new(COLUMNS, columns)?, kind);
        self.bind(Path::new(COLUMNS), parts, hints)
    }

    fn bind(&self, path: &Path, mut parts: Parts, hints: &Hints) -> Result<Drawing, Error> {
        let engine = self.engine_with(path, &parts.rules)?;
        let hints = &self.hints_at(path, hints)?;
        parts.defaults = self.project_of(path)?.and_then(|it| it.defaults.clone());
        let spec = parts.spec.take();
        let spec = spec.map(|(source, encoding)| SpecFile { source, encoding });
        let identities = std::mem::take(&mut parts.identities);
        let bound = bind(&engine.library, &files::name(path), parts, hints)?;
        Ok(Drawing {
            path: path.to_owned(),
            engine,
            bound: Arc::new(bound),
            spec,
            identities,
        })
    }

    /// `hints`, with the unit that the drawing's project gives.
    fn hints_at(&self, path: &Path, hints: &Hints) -> Result<Hints, Error> {
        Ok(Hints {
            default_units: self.project_of(path)?.and_then(|it| it.units),
            ..hints.clone()
        })
    }

    fn bytes_of(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.inputs().add([path]);
        let limit = match files::format_of(path) {
            Some(FileFormat::Spec) => limits::TEXT_BYTES,
            _ => limits::FILE_BYTES,
        };
        files::read(&*self.files, path, limit)
    }

    fn input_file(&self, path: &Path, bytes: Vec<u8>) -> InputFile {
        let identity = self.files.identity(path);
        InputFile {
            name: files::name(path),
            identity: files::name(identity.as_deref().unwrap_or(path)),
            bytes,
        }
    }
}

impl Drawing {
    /// Its callouts and features, as they were understood.
    pub(crate) fn understood(&self) -> Understood {
        Understood::of(&self.engine, &self.bound)
    }
}
