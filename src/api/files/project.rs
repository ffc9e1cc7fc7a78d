//! Tells a project file from a spec that has its name.

use std::path::Path;
use std::sync::Arc;

use super::Files;
use super::paths::name;
use super::read::read;
use crate::base::limits;
use crate::base::source::toml::{Document, Entry};
use crate::base::source::{Diagnostic, Source, decode};
use crate::engine::drawing::known;

pub(crate) const PROJECT_FILE: &str = "drawcheck.toml";

/// The text of the project file at `path`. There is none if that is a spec, or has another name.
pub(crate) fn project_text(
    files: &dyn Files,
    path: &Path,
) -> Result<Option<Arc<Source>>, Diagnostic> {
    if !path.ends_with(PROJECT_FILE) || !files.is_file(path) {
        return Ok(None);
    }
    let source = decode(&name(path), read(files, path, limits::TEXT_BYTES)?)?.source;
    Ok((!is_spec(&source)).then_some(source))
}

/// A file of that name which cannot be read is taken as a project file.
pub(crate) fn is_project(files: &dyn Files, path: &Path) -> bool {
    !matches!(project_text(files, path), Ok(None))
}

/// Whether the text holds something, and nothing but what a spec may hold.
fn is_spec(source: &Arc<Source>) -> bool {
    let Ok(document) = Document::parse(source) else {
        return false;
    };
    let entries = document.root().entries().unwrap_or_default();
    !entries.is_empty() && entries.iter().all(suits_spec)
}

fn suits_spec(entry: &Entry<'_>) -> bool {
    if [known::DRAWING, "waiver", "mark", "expect", "assert"].contains(&entry.key) {
        return true;
    }
    // Pins are tables in a table, as the features of a kind are.
    let is_feature = |inner: &Entry<'_>| {
        let pins = |it: &Entry<'_>| it.key == "sha256" || entry.key == "pins";
        inner.entries().is_ok_and(|all| !all.iter().any(pins))
    };
    let features = entry.entries().unwrap_or_default();
    !features.is_empty() && features.iter().all(is_feature)
}
