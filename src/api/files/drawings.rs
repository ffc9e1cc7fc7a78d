//! Finds the drawings that some paths stand for.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::loader::beside;
use super::{name, rulesets, walk};
use crate::base::limits;
use crate::base::source::{Diagnostic, Gather, decode};
use crate::engine::drawing::{FileFormat, SpecHeader, closed};

/// Each file that is named, and each drawing under a folder that is named. Beside them, what is
/// wrong with those folders or was passed over in them.
pub(crate) fn drawings_under(paths: &[PathBuf]) -> (Vec<PathBuf>, Vec<Diagnostic>) {
    let (mut files, mut problems) = (Vec::new(), Vec::new());
    for path in paths {
        if path.is_dir() {
            files.extend(in_folder(path, &mut problems));
        } else {
            files.push(path.clone());
        }
    }
    (files, problems)
}

/// The imports and rulesets that specs name, at any depth, whether or not those can be read.
pub(crate) fn named_by(drawings: &[PathBuf]) -> Vec<PathBuf> {
    let (mut pending, mut seen, mut named) = (drawings.to_vec(), FxHashSet::default(), Vec::new());
    while let Some(path) = pending.pop() {
        if FileFormat::named(&name(&path)) == Some(FileFormat::Spec)
            && path.canonicalize().is_ok_and(|real| seen.insert(real))
            && let Ok(bytes) = super::read(&path, limits::TEXT_BYTES)
            && let Ok(text) = decode(&name(&path), bytes)
            && let Ok(header) = SpecHeader::read(&text.source)
        {
            pending.extend(header.imports.iter().map(beside));
            named.extend(header.imports.iter().chain(&header.rules).map(beside));
        }
    }
    named
}

fn in_folder(folder: &Path, problems: &mut Vec<Diagnostic>) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in walk(folder, |inner| !rulesets::has_manifest(inner)) {
        let Some(path) = entry.gather(problems).map(walkdir::DirEntry::into_path) else {
            continue;
        };
        match FileFormat::named(&name(&path)) {
            Some(FileFormat::Unsupported(format)) => {
                let (message, help) = closed(format);
                let message = format!("{message}, so this one is not checked");
                // A PDF may be any document. A DWG is a drawing, which must not pass unseen.
                let is_exported = ["dxf", "DXF"]
                    .iter()
                    .any(|ending| path.with_extension(ending).is_file());
                let problem = if format == "DWG" && !is_exported {
                    Diagnostic::error(message)
                } else {
                    Diagnostic::warning(message)
                };
                problems.push(problem.in_file(&name(&path)).with_help(help));
            }
            Some(_) => files.push(path),
            None if path.is_dir() => {
                let warning =
                    Diagnostic::warning("a link to a folder is not followed").in_file(&name(&path));
                problems.push(warning.with_help("name the folder on the command line"));
            }
            None => {}
        }
    }
    if files.is_empty() {
        let error = Diagnostic::error("this folder holds no drawing").in_file(&name(folder));
        problems.push(error.with_help("a drawing is a TOML spec, a STEP or DXF file, or a sheet"));
    }
    files
}
