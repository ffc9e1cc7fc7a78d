//! What a spec says of the drawing as a whole, which is read before any ruleset is.

use std::sync::Arc;

use super::known;
use crate::base::source::toml::{Document, Entry};
use crate::base::source::{Diagnostic, Gather, Source};
use crate::readers::Note;
use crate::readers::callout::LengthUnit;

/// What must be known of a spec before it can be bound: the other files that it names.
#[derive(Debug, Default)]
pub(crate) struct SpecHeader {
    pub(crate) rules: Vec<Note>,
    pub(crate) imports: Vec<Note>,
    pub(crate) units: Option<LengthUnit>,
}

impl SpecHeader {
    pub(crate) fn read(source: &Arc<Source>) -> Result<Self, Vec<Diagnostic>> {
        let mut header = Self::default();
        // Most specs name no other file, and need not be parsed twice.
        if !["rules", "import"]
            .iter()
            .any(|key| source.text().contains(key))
        {
            return Ok(header);
        }
        let document = Document::parse(source)?;
        let tables = document
            .root()
            .entries()
            .into_iter()
            .flatten()
            .filter(|table| table.key == known::DRAWING);
        let mut errors = Vec::new();
        for entry in tables.flat_map(|table| table.entries()).flatten() {
            let mut paths = || {
                let note = |path: &Entry<'_>| {
                    path.path().map(|text| Note {
                        text: text.to_owned(),
                        location: path.location(),
                    })
                };
                entry
                    .items()
                    .iter()
                    .filter_map(|path| note(path).gather(&mut errors))
                    .collect()
            };
            match entry.key {
                "rules" => header.rules = paths(),
                "import" => header.imports = paths(),
                "units" => header.units = length_unit(&entry).ok(),
                _ => {}
            }
        }
        if errors.is_empty() {
            Ok(header)
        } else {
            Err(errors)
        }
    }
}

pub(crate) fn length_unit(entry: &Entry<'_>) -> Result<LengthUnit, Diagnostic> {
    entry
        .text()?
        .parse()
        .map_err(|_| entry.wrong("a unit of length", "units = \"in\""))
}
