//! What `ruleset.toml` says of a table.

use std::sync::OnceLock;

use super::raw_table::{RawCell, RawTable};
use crate::base::source::toml::Entry;
use crate::base::source::{Diagnostic, Gather, Location};
use crate::language::compile::RulesetFiles;
use crate::language::compile::ids::RulesetId;
use crate::language::compile::standing::Caveat;
use crate::language::compile::table::{MOST_KEYS, Table};

const KEYS: [&str; 13] = [
    "file",
    "columns",
    "rows",
    "title",
    "cite",
    "standing",
    "reason",
    "keys",
    "across",
    "interpolate",
    "empty",
    "marks",
    "catalogue",
];

/// A table before the types in its headings are resolved.
pub(in crate::language::compile) struct TableSpec {
    /// The table with no columns yet.
    pub(in crate::language::compile) blank: Table,
    pub(super) raw_table: Option<RawTable>,
    pub(super) keys: Vec<RawCell>,
    /// The key whose values are the headings of the remaining columns.
    pub(super) across: Option<RawCell>,
    pub(super) interpolate: Vec<RawCell>,
    pub(super) catalogue: Option<RawCell>,
}

impl TableSpec {
    pub(in crate::language::compile) fn cells(&self) -> usize {
        self.raw_table.as_ref().map_or(0, RawTable::cells)
    }

    pub(in crate::language::compile) fn read(
        table: &Entry<'_>,
        owner: RulesetId,
        files: &RulesetFiles,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        let before = errors.len();
        let entries = table.entries().gather(errors).unwrap_or_default();
        let unknown = entries.iter().filter(|entry| !KEYS.contains(&entry.key));
        errors.extend(unknown.map(|entry| entry.unknown(&KEYS)));
        let get = |key: &str| entries.iter().find(|entry| entry.key == key);

        let mut text = |key| get(key).and_then(|entry| word(entry).gather(errors));
        let [title, cite, empty] =
            ["title", "cite", "empty"].map(|key| text(key).map(|cell| cell.text.to_string()));
        let [across, catalogue] = ["across", "catalogue"].map(text);
        let [keys, interpolate] = ["keys", "interpolate"].map(|key| -> Vec<RawCell> {
            let items = get(key).map(Entry::items).unwrap_or_default();
            items
                .iter()
                .filter_map(|it| word(it).gather(errors))
                .collect()
        });
        if let Some(third) = interpolate.get(MOST_KEYS) {
            let error = third.error("a table interpolates along one key or two".into());
            errors.push(
                error.with_help("match this key exactly or in bands, and list it under `keys`"),
            );
        }
        let marks = get("marks").and_then(|marks| footnotes(marks).gather(errors));
        let (signs, marks): (Vec<&str>, _) = marks.into_iter().flatten().unzip();
        let raw_table = match get("file") {
            Some(file) => RawTable::from_file(file, files, &signs, errors),
            None => RawTable::from_toml(&entries, table.key_location(), &signs),
        };
        let blank = Table {
            name: table.key.to_owned(),
            owner,
            title: title.unwrap_or_default(),
            cite,
            caveat: caveat(&entries).gather(errors).flatten(),
            empty,
            catalogue: None,
            columns: Vec::new(),
            keys: Vec::new(),
            location: table.key_location(),
            overridden: None,
            cells: Vec::new(),
            marks,
            index: OnceLock::new(),
        };
        let sound = |errors: &[Diagnostic]| !errors[before..].iter().any(Diagnostic::is_error);
        let raw_table = raw_table.gather(errors).filter(|_| sound(errors));
        Self {
            blank,
            raw_table,
            keys,
            across,
            interpolate,
            catalogue,
        }
    }
}

fn word(entry: &Entry<'_>) -> Result<RawCell, Diagnostic> {
    Ok(RawCell::word(entry.text()?, entry.location()))
}

fn caveat(entries: &[Entry<'_>]) -> Result<Option<Caveat>, Diagnostic> {
    let get = |key: &str| entries.iter().find(|entry| entry.key == key);
    let Some(standing) = get("standing") else {
        return Ok(None);
    };
    let reason = get("reason").map(Entry::text).transpose()?;
    Caveat::read(standing.text()?, reason, standing.location())
}

fn footnotes<'a>(marks: &Entry<'a>) -> Result<Vec<(&'a str, Caveat)>, Diagnostic> {
    let footnote = |mark: Entry<'a>| {
        let usable = !mark.key.is_empty() && !mark.key.contains(char::is_alphanumeric);
        let caveat = caveat(&mark.entries()?)?.filter(|_| usable);
        Ok((
            mark.key,
            caveat.ok_or_else(|| bad_mark(mark.key_location()))?,
        ))
    };
    marks.entries()?.into_iter().map(footnote).collect()
}

fn bad_mark(location: Location) -> Diagnostic {
    Diagnostic::error("a footnote mark is a sign that stands for `assumed` or `corrected`")
        .at(location)
        .with_help(r#"write it as in `marks."†" = { standing = "assumed", reason = "…" }`"#)
}
