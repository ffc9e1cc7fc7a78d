//! From a file, and the files that it imports, to the parts of a drawing.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{InputFile, ReadingCache, SpecHeader};
use crate::base::limits;
use crate::base::sheet::{self, ColumnTable, Sheet};
use crate::base::source::{Decoded, Diagnostic, Encoding, Source, decode};
use crate::readers::{Hints, Note, Reading, dwg, dxf, list, pdf, recognise, step};

/// Reads the file that a spec names.
pub(crate) type Fetch<'a> = &'a dyn Fn(&Note) -> Result<InputFile, Diagnostic>;

/// The sorts of file that hold a drawing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FileFormat {
    Spec,
    Step,
    Dxf,
    Dwg,
    Pdf,
    Sheet,
}

impl FileFormat {
    /// The format that a file's name claims.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name.rsplit_once('.')?.1.to_lowercase().as_str() {
            "toml" => Self::Spec,
            "stp" | "step" | "stpz" | "p21" => Self::Step,
            "dxf" => Self::Dxf,
            "csv" | "tsv" | "xlsx" | "xlsm" | "xlsb" | "xls" | "ods" => Self::Sheet,
            "dwg" => Self::Dwg,
            "pdf" => Self::Pdf,
            _ => return None,
        })
    }

    fn of(file: &InputFile) -> Option<Self> {
        let start = &file.bytes[..file.bytes.len().min(64)];
        let holds = |mark: &str| memchr::memmem::find(start, mark.as_bytes()).is_some();
        match Self::named(&file.name) {
            _ if start.starts_with(b"%PDF-") => Some(Self::Pdf),
            _ if start.starts_with(b"AC10") && start.contains(&0) => Some(Self::Dwg),
            Some(format) => Some(format),
            None if holds("ISO-10303-21") => Some(Self::Step),
            None if holds("SECTION") => Some(Self::Dxf),
            None => file
                .name
                .to_lowercase()
                .ends_with(".txt")
                .then_some(Self::Sheet),
        }
    }
}

/// One of the files that make up a drawing.
pub(super) enum Part {
    Spec(Arc<Source>),
    Imported(Box<Reading>),
    /// A table with a feature of this kind in each row.
    Table(Vec<Sheet>, String),
    /// The same, from columns in memory.
    Columns(Arc<ColumnTable>, String),
}

/// Everything that makes up one drawing, with each import before the spec that names it.
#[derive(Default)]
pub(crate) struct Parts {
    pub(super) parts: Vec<Part>,
    pub(super) warnings: Vec<Diagnostic>,
    /// The rulesets that its specs ask for.
    pub(crate) rules: Vec<Note>,
    /// The identities of the files that were read, in that order.
    pub(crate) identities: Vec<String>,
    /// The file that was asked for, if it is a spec.
    pub(crate) spec: Option<(Arc<Source>, Encoding)>,
    /// The project file, if it gives defaults.
    pub(crate) defaults: Option<Arc<Source>>,
    seen: FxHashSet<String>,
    /// The specs whose imports are being read.
    open: Vec<String>,
    cache: Option<Arc<ReadingCache>>,
}

impl Parts {
    /// Callouts that come from no file.
    pub(crate) fn of(reading: Reading) -> Self {
        Self {
            parts: vec![Part::Imported(Box::new(reading))],
            ..Self::default()
        }
    }

    /// A table of features of one kind, which comes from no file.
    pub(crate) fn of_columns(table: ColumnTable, kind: &str) -> Self {
        Self {
            parts: vec![Part::Columns(Arc::new(table), kind.into())],
            ..Self::default()
        }
    }

    /// With a `kind`, a sheet is a table of such features, and not a list of characteristics.
    pub(crate) fn gather(
        file: InputFile,
        kind: Option<&str>,
        hints: &Hints,
        fetch: Fetch<'_>,
        cache: Option<Arc<ReadingCache>>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut parts = Self {
            cache,
            ..Self::default()
        };
        parts.add(file, kind, hints, fetch)?;
        Ok(parts)
    }

    fn add(
        &mut self,
        file: InputFile,
        kind: Option<&str>,
        hints: &Hints,
        fetch: Fetch<'_>,
    ) -> Result<(), Vec<Diagnostic>> {
        if !self.seen.insert(file.identity.clone()) {
            return Ok(());
        }
        self.identities.push(file.identity.clone());
        let format = FileFormat::of(&file);
        if format == Some(FileFormat::Spec) {
            return self.add_spec(file, hints, fetch);
        }
        let cache = self.cache.as_ref().filter(|_| kind.is_none());
        let cache = cache.map(|cache| (cache, ReadingCache::key(&file, hints)));
        if let Some(reading) = cache.and_then(|(cache, key)| cache.get(key)) {
            self.parts.push(Part::Imported(Box::new(reading)));
            return Ok(());
        }
        let part = read_part(file, format, kind, hints).map_err(|error| vec![error])?;
        if let (Some((cache, key)), Part::Imported(reading)) = (cache, &part) {
            cache.insert(key, reading);
        }
        self.parts.push(part);
        Ok(())
    }

    fn add_spec(
        &mut self,
        file: InputFile,
        hints: &Hints,
        fetch: Fetch<'_>,
    ) -> Result<(), Vec<Diagnostic>> {
        let text = decode_spec(&file.name, file.bytes).map_err(|error| vec![error])?;
        let header = SpecHeader::read(&text.source)?;
        let hints = Hints {
            units: hints.units.or(header.units),
            ..hints.clone()
        };
        if self.open.is_empty() {
            self.spec = Some((Arc::clone(&text.source), text.encoding));
        }
        self.warnings.extend(text.warning);
        self.rules.extend(header.rules);
        self.open.push(file.identity);
        for import in &header.imports {
            let file = fetch(import).and_then(|file| self.check_import(file, import));
            self.add(file.map_err(|error| vec![error])?, None, &hints, fetch)?;
        }
        self.open.pop();
        self.parts.push(Part::Spec(text.source));
        Ok(())
    }

    /// Refuses a circle of imports, and a chain that is too long.
    fn check_import(&self, file: InputFile, import: &Note) -> Result<InputFile, Diagnostic> {
        let error = if self.open.contains(&file.identity) {
            Diagnostic::error(format!("`{}` imports itself", file.name))
                .with_help("remove this import")
        } else if self.open.len() > limits::IMPORT_DEPTH {
            let most = limits::IMPORT_DEPTH;
            Diagnostic::error(format!("imports nest more than {most} deep"))
                .with_help("import the files side by side, from one spec")
        } else {
            return Ok(file);
        };
        Err(error.at(import.location.clone()))
    }
}

/// Reads a file that is not a spec.
fn read_part(
    file: InputFile,
    format: Option<FileFormat>,
    kind: Option<&str>,
    hints: &Hints,
) -> Result<Part, Diagnostic> {
    let InputFile { name, bytes, .. } = file;
    let reading = match format {
        Some(FileFormat::Step) => step::read(&name, bytes, hints)?,
        Some(FileFormat::Dxf) => recognise::read(dxf::scenes(&name, bytes, hints)?, hints)?,
        Some(FileFormat::Dwg) => recognise::read(dwg::scenes(&name, bytes, hints)?, hints)?,
        Some(FileFormat::Pdf) => pdf::read(&name, bytes, hints)?,
        Some(FileFormat::Sheet) => {
            let sheets = sheet::open(&name, bytes)?;
            match kind {
                Some(kind) => return Ok(Part::Table(sheets, kind.into())),
                None => list::read(&sheets, hints)?,
            }
        }
        Some(FileFormat::Spec) | None => return Err(unknown_format(&name)),
    };
    Ok(Part::Imported(Box::new(reading)))
}

fn unknown_format(name: &str) -> Diagnostic {
    let endings = ".toml, .stp, .step, .pdf, .dwg, .dxf, .csv, .tsv, .xlsx, .xls or .ods";
    Diagnostic::error("cannot tell what sort of file this is")
        .in_file(name)
        .with_help(format!("a drawing's name ends in {endings}"))
}

fn decode_spec(name: &str, bytes: Vec<u8>) -> Result<Decoded, Diagnostic> {
    if bytes.len() as u64 <= limits::TEXT_BYTES {
        return decode(name, bytes);
    }
    Err(Diagnostic::error(format!(
        "the spec is larger than {} MiB",
        limits::TEXT_BYTES >> 20
    ))
    .in_file(name)
    .with_help("split it, or write the features as a table and check it with `--kind`"))
}
