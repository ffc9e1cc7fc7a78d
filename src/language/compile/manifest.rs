//! Reads one ruleset's files: its `ruleset.toml`, its tables and its `.rules`.

use std::sync::Arc;

use super::RulesetFiles;
use super::ids::RulesetId;
use super::library::Ruleset;
use super::scope::Scope;
use super::table_file::{TableSpec, check_cells};
use crate::base::limits;
use crate::base::source::toml::{Document, Entry};
use crate::base::source::{Diagnostic, Gather, Source, decode, enough};
use crate::language::syntax::{ast, parse_file, too_long};

const KEYS: [&str; 7] = [
    "format",
    "name",
    "version",
    "title",
    "source",
    "reference",
    "tables",
];

/// The version of a ruleset that states none.
const UNVERSIONED: &str = "0.0.0";

/// What a ruleset's files declare, before any name in them is resolved.
pub(super) struct Parsed {
    pub(super) id: RulesetId,
    pub(super) files: Vec<ast::RulesFile>,
    pub(super) tables: Vec<TableSpec>,
    /// False if a file could not be read at all.
    pub(super) is_complete: bool,
}

/// The name that a ruleset goes by. Errors are left for [`read`] to report.
pub(crate) fn name_of(files: &RulesetFiles) -> String {
    let stated = || {
        let source = text(files, RulesetFiles::MANIFEST, &mut Vec::new())?;
        let document = Document::parse(&source).ok()?;
        let entries = document.root().entries().ok()?;
        Some(
            entries
                .iter()
                .find(|entry| entry.key == "name")?
                .text()
                .ok()?
                .to_owned(),
        )
    };
    // A bundled ruleset is named after its folder.
    (!files.bundled)
        .then(stated)
        .flatten()
        .unwrap_or_else(|| files.name.clone())
}

pub(super) fn read(id: RulesetId, files: &Arc<RulesetFiles>) -> (Ruleset, Parsed, Vec<Diagnostic>) {
    let mut errors = Vec::new();
    let mut ruleset = Ruleset {
        name: files.name.clone(),
        version: UNVERSIONED.into(),
        title: String::new(),
        source: String::new(),
        reference: String::new(),
        files: Arc::clone(files),
        texts: files
            .rules()
            .filter_map(|path| text(files, path, &mut errors))
            .collect(),
        scope: Scope::default(),
    };
    let mut parsed = Parsed {
        id,
        files: Vec::new(),
        tables: Vec::new(),
        is_complete: true,
    };
    let manifest = text(files, RulesetFiles::MANIFEST, &mut errors);
    let document = manifest
        .as_ref()
        .and_then(|source| Document::parse(source).gather(&mut errors));
    parsed.is_complete = !errors.iter().any(Diagnostic::is_error);
    for entry in document
        .iter()
        .flat_map(|document| document.root().entries())
        .flatten()
    {
        if entry.key == "tables" {
            parsed.read_tables(&entry, files, &mut errors);
        } else {
            describe(&mut ruleset, &entry).gather(&mut errors);
        }
    }
    parsed.parse_rules(&ruleset.texts, &mut errors);
    (ruleset, parsed, errors)
}

impl Parsed {
    fn read_tables(
        &mut self,
        tables: &Entry<'_>,
        files: &RulesetFiles,
        errors: &mut Vec<Diagnostic>,
    ) {
        let mut cells = 0;
        for table in tables.entries().gather(errors).unwrap_or_default() {
            let spec = TableSpec::read(&table, self.id, files, errors);
            cells += spec.cells();
            self.tables.push(spec);
            let within_limit = check_cells(cells, || table.key_location()).gather(errors);
            if within_limit.is_none() || enough(errors) {
                self.is_complete = false;
                self.tables.clear();
                return;
            }
        }
    }

    fn parse_rules(&mut self, texts: &[Arc<Source>], errors: &mut Vec<Diagnostic>) {
        let mut bytes = 0;
        for source in texts {
            bytes += source.text().len() as u64;
            if bytes > limits::RULES_BYTES {
                errors.push(too_long().in_file(source.name()));
                self.is_complete = false;
                return;
            }
            let (file, mistakes) = parse_file(source);
            self.is_complete &= file.is_complete;
            self.files.push(file);
            errors.extend(mistakes);
        }
    }
}

fn describe(ruleset: &mut Ruleset, entry: &Entry<'_>) -> Result<(), Diagnostic> {
    let field = match entry.key {
        "format" => return entry.check_format(),
        "name" if !entry.text()?.split(['-', '_']).all(is_word) => {
            return Err(entry.wrong(
                "letters and digits, joined by `-` or `_`",
                "name = \"house-rules\"",
            ));
        }
        "version" if semver::Version::parse(&complete_version(entry.text()?)).is_err() => {
            return Err(entry.wrong("a version number", "version = \"1.0.0\""));
        }
        "name" => &mut ruleset.name,
        "version" => &mut ruleset.version,
        "title" => &mut ruleset.title,
        "source" => &mut ruleset.source,
        "reference" => &mut ruleset.reference,
        _ => return Err(entry.unknown(&KEYS)),
    };
    entry.text()?.clone_into(field);
    Ok(())
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(char::is_alphanumeric)
}

/// Fills a version such as `1.2` out to three parts.
pub(crate) fn complete_version(version: &str) -> String {
    version.to_owned() + &".0".repeat(2usize.saturating_sub(version.matches('.').count()))
}

fn text(files: &RulesetFiles, path: &str, errors: &mut Vec<Diagnostic>) -> Option<Arc<Source>> {
    let (name, bytes) = files.get(path)?;
    let decoded = decode(&name, bytes).gather(errors)?;
    errors.extend(decoded.warning);
    Some(decoded.source)
}
