//! Reads a project file's keys.

use std::path::Path;
use std::sync::Arc;

use super::{Project, RulesetPin, SeveritySetting};
use crate::base::source::toml::{Document, Entry};
use crate::base::source::{Diagnostic, Gather, Severity, Source, did_you_mean};
use crate::engine::drawing::{DEFAULTS, known, length_unit};
use crate::readers::Note;

const KEYS: [&str; 6] = ["format", "rules", "units", "severity", DEFAULTS, "pins"];

/// The HTML report shows so many digits of a hash, and a pin may stop there.
const FEWEST_DIGITS: usize = 8;

impl Project {
    pub(super) fn parse(path: &Path, source: &Arc<Source>) -> Result<Self, Vec<Diagnostic>> {
        let document = Document::parse(source)?;
        let mut project = Self {
            path: path.to_owned(),
            ..Self::default()
        };
        let mut errors = Vec::new();
        for entry in entries(&document.root(), &mut errors) {
            match entry.key {
                "format" => errors.extend(entry.check_format().err()),
                "units" => project.units = length_unit(&entry).gather(&mut errors),
                "rules" => project.rules = each(entry.items(), ruleset_path, &mut errors),
                "severity" => {
                    project.severities = each(entries(&entry, &mut errors), severity, &mut errors);
                }
                "pins" => project.pins = each(entries(&entry, &mut errors), pin, &mut errors),
                DEFAULTS => {
                    let defaults = entries(&entry, &mut errors);
                    errors.extend(defaults.iter().filter_map(misplaced));
                    project.defaults = Some(Arc::clone(source));
                }
                known::DRAWING => errors.push(entry.unknown(&KEYS).with_help(
                    "write `[defaults]`: a spec has `[drawing]`, and a project file has not",
                )),
                _ => errors.push(entry.unknown(&KEYS)),
            }
        }
        if errors.is_empty() {
            Ok(project)
        } else {
            Err(errors)
        }
    }
}

fn entries<'a>(table: &Entry<'a>, errors: &mut Vec<Diagnostic>) -> Vec<Entry<'a>> {
    table.entries().gather(errors).unwrap_or_default()
}

fn each<T>(
    entries: Vec<Entry<'_>>,
    read: fn(&Entry<'_>) -> Result<T, Diagnostic>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<T> {
    let read = |entry| read(entry).gather(errors);
    entries.iter().filter_map(read).collect()
}

/// The error for a key of the file itself, where a heading above it has drawn it into a table.
fn misplaced(entry: &Entry<'_>) -> Option<Diagnostic> {
    let key = entry.key;
    let error = Diagnostic::error(format!("`{key}` stands inside a table"))
        .at(entry.key_location())
        .with_help("move it to the top of the file, above the first heading");
    ["format", "rules", "units"].contains(&key).then_some(error)
}

fn key_of(entry: &Entry<'_>) -> Note {
    Note {
        text: entry.key.to_owned(),
        location: entry.key_location(),
    }
}

fn ruleset_path(entry: &Entry<'_>) -> Result<Note, Diagnostic> {
    if entry.is_table() {
        let help = "write `rules = [\"house\"]`; a rule is turned off under `[severity]`";
        return Err(entry.wrong("a list of paths", "").with_help(help));
    }
    Ok(Note {
        text: entry.path()?.to_owned(),
        location: entry.location(),
    })
}

fn severity(entry: &Entry<'_>) -> Result<SeveritySetting, Diagnostic> {
    let wrong = || {
        let example = format!("\"{}\" = \"off\"", entry.key);
        misplaced(entry).unwrap_or_else(|| entry.wrong("`off`, `warning` or `error`", &example))
    };
    let severity = match entry.text().map_err(|_| wrong())? {
        "off" => None,
        "warning" => Some(Severity::Warning),
        "error" => Some(Severity::Error),
        other => {
            let unknown = Diagnostic::error(format!("unknown severity `{other}`"))
                .at(entry.location())
                .with_help(did_you_mean(other, ["off", "warning", "error"]));
            return Err(misplaced(entry).unwrap_or(unknown));
        }
    };
    Ok(SeveritySetting {
        target: key_of(entry),
        severity,
    })
}

fn pin(entry: &Entry<'_>) -> Result<RulesetPin, Diagnostic> {
    let parts = entry.entries().unwrap_or_default();
    if parts.is_empty() {
        let example = format!("{} = {{ version = \"1.2.0\", sha256 = \"…\" }}", entry.key);
        let wrong = || entry.wrong("a table with a version or a hash", &example);
        return Err(misplaced(entry).unwrap_or_else(wrong));
    }
    let mut pin = RulesetPin {
        ruleset: key_of(entry),
        version: None,
        sha256: None,
        location: entry.location(),
    };
    for part in parts {
        match part.key {
            "version" => pin.version = Some(part.text()?.trim().to_owned()),
            "sha256" => pin.sha256 = Some(hash(&part)?),
            _ => return Err(part.unknown(&["version", "sha256"])),
        }
    }
    Ok(pin)
}

fn hash(entry: &Entry<'_>) -> Result<String, Diagnostic> {
    let text = entry.text()?.trim();
    if text.len() >= FEWEST_DIGITS && text.chars().all(|c| c.is_ascii_hexdigit()) {
        return Ok(text.to_lowercase());
    }
    let message = format!("`sha256` must have at least {FEWEST_DIGITS} hexadecimal digits");
    Err(Diagnostic::error(message)
        .at(entry.location())
        .with_help("copy it from a report, in JSON or HTML"))
}
