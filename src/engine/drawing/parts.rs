//! From a file, and the files that it imports, to the parts of a drawing.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Part, SpecHeader};
use crate::base::limits;
use crate::base::sheet;
use crate::base::source::{Decoded, Diagnostic, Encoding, Source, decode};
use crate::readers::{Hints, Note, Reading, dxf, list, step};

/// A file that has been read.
pub(crate) struct InputFile {
    /// Its name in messages, which is also its path.
    pub(crate) name: String,
    /// The same for every path that leads to this file.
    pub(crate) identity: String,
    pub(crate) bytes: Vec<u8>,
}

/// Reads the file that a spec names.
pub(crate) type Fetch<'a> = &'a dyn Fn(&Note) -> Result<InputFile, Diagnostic>;

/// The sorts of file that hold a drawing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FileFormat {
    Spec,
    Step,
    Dxf,
    Sheet,
    /// A drawing in a format that cannot be read, with what to export instead.
    Unsupported(&'static str),
}

impl FileFormat {
    /// The format that a file's name claims.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name.rsplit_once('.')?.1.to_lowercase().as_str() {
            "toml" => Self::Spec,
            "stp" | "step" | "p21" => Self::Step,
            "dxf" => Self::Dxf,
            "csv" | "tsv" | "xlsx" | "xlsm" | "xlsb" | "xls" | "ods" => Self::Sheet,
            "dwg" => Self::Unsupported("DWG"),
            "pdf" => Self::Unsupported("PDF"),
            _ => return None,
        })
    }

    fn of(file: &InputFile) -> Option<Self> {
        let start = &file.bytes[..file.bytes.len().min(64)];
        let holds = |mark: &str| memchr::memmem::find(start, mark.as_bytes()).is_some();
        match Self::named(&file.name) {
            _ if start.starts_with(b"%PDF-") => Some(Self::Unsupported("PDF")),
            _ if start.starts_with(b"AC10") && start.contains(&0) => Some(Self::Unsupported("DWG")),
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

/// The refusal of a drawing that cannot be read.
pub(crate) fn closed(format: &str) -> (String, &'static str) {
    (
        format!("a {format} file cannot be read"),
        "export the drawing as DXF, or the model as STEP AP242 with semantic PMI",
    )
}

/// Everything that makes up one drawing, with each import before the spec that names it.
#[derive(Default)]
pub(crate) struct Parts {
    pub(super) parts: Vec<Part>,
    pub(super) warnings: Vec<Diagnostic>,
    /// The rulesets that its specs ask for.
    pub(crate) rules: Vec<Note>,
    /// The names of the files that were read.
    pub(crate) files: Vec<String>,
    /// The file that was asked for, if it is a spec.
    pub(crate) spec: Option<(Arc<Source>, Encoding)>,
    seen: FxHashSet<String>,
    /// The specs whose imports are being read.
    open: Vec<String>,
}

impl Parts {
    /// Callouts that come from no file.
    pub(crate) fn of(reading: Reading) -> Self {
        Self {
            parts: vec![Part::Imported(Box::new(reading))],
            ..Self::default()
        }
    }

    /// With a `kind`, a sheet is a table of such features, and not a list of characteristics.
    pub(crate) fn gather(
        file: InputFile,
        kind: Option<&str>,
        hints: &Hints,
        fetch: Fetch<'_>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut parts = Self::default();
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
        self.files.push(file.name.clone());
        let format = FileFormat::of(&file);
        let InputFile {
            name,
            bytes,
            identity,
        } = file;
        let imported = |reading| Part::Imported(Box::new(reading));
        let part = match (format, kind) {
            (Some(FileFormat::Spec), _) => {
                let text = text(&name, bytes).map_err(|error| vec![error])?;
                return self.spec(text, identity, hints, fetch);
            }
            (Some(FileFormat::Step), _) => step::read(&name, bytes, hints).map(imported),
            (Some(FileFormat::Dxf), _) => dxf::read(&name, bytes, hints).map(imported),
            (Some(FileFormat::Sheet), Some(kind)) => sheet::open(&name, bytes).map(|sheets| Part::Table(sheets, kind.into())),
            (Some(FileFormat::Sheet), None) => sheet::open(&name, bytes).and_then(|sheets| list::read(&sheets, hints)).map(imported),
            (Some(FileFormat::Unsupported(format)), _) => {
                let (message, help) = closed(format);
                Err(Diagnostic::error(message).in_file(&name).with_help(help))
            }
            (None, _) => Err(Diagnostic::error("cannot tell what sort of file this is")
                .in_file(&name)
                .with_help("a drawing's name ends in .toml, .stp, .step, .dxf, .csv, .tsv, .xlsx, .xls or .ods")),
        };
        self.parts.push(part.map_err(|error| vec![error])?);
        Ok(())
    }

    fn spec(
        &mut self,
        text: Decoded,
        identity: String,
        hints: &Hints,
        fetch: Fetch<'_>,
    ) -> Result<(), Vec<Diagnostic>> {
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
        self.open.push(identity);
        for import in &header.imports {
            let file = fetch(import).and_then(|file| self.admit(file, import));
            self.add(file.map_err(|error| vec![error])?, None, &hints, fetch)?;
        }
        self.open.pop();
        self.parts.push(Part::Spec(text.source));
        Ok(())
    }

    fn admit(&self, file: InputFile, import: &Note) -> Result<InputFile, Diagnostic> {
        let (message, help) = if self.open.contains(&file.identity) {
            (
                format!("`{}` imports itself", file.name),
                "remove this import",
            )
        } else if self.open.len() > limits::IMPORT_DEPTH {
            (
                format!("imports nest more than {} deep", limits::IMPORT_DEPTH),
                "import the files side by side, from one spec",
            )
        } else {
            return Ok(file);
        };
        Err(Diagnostic::error(message)
            .at(import.location.clone())
            .with_help(help))
    }
}

fn text(name: &str, bytes: Vec<u8>) -> Result<Decoded, Diagnostic> {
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
