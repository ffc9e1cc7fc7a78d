//! Finds the drawings that some paths stand for.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Files;
use super::paths::{format_of, name, resolve};
use super::project::is_project;
use super::read::{read, walk};
use super::rulesets::has_manifest;
use crate::base::limits;
use crate::base::source::{Diagnostic, Gather, decode};
use crate::engine::drawing::{FileFormat, SpecHeader};

/// Each file that is named, and each drawing in a folder that is named. With them comes what is
/// wrong with those folders, or was passed over in them.
///
/// A project file is left out, even where a pattern such as `*.toml` names it among drawings.
pub(crate) fn find_drawings(
    files: &dyn Files,
    paths: &[PathBuf],
) -> (Vec<PathBuf>, Vec<Diagnostic>) {
    let mut drawings = Vec::new();
    let mut problems = Vec::new();
    for path in paths {
        if files.is_folder(path) {
            drawings.extend(drawings_in(files, path, &mut problems));
        } else {
            drawings.push(path.clone());
        }
    }
    if drawings.iter().any(|it| !is_project(files, it)) {
        drawings.retain(|it| !is_project(files, it));
    }
    (drawings, problems)
}

/// The imports and rulesets that specs name, at any depth, whether or not those can be read.
///
/// This tells what a run is going to read, at the cost of reading only the specs' headers.
pub(crate) fn named_by_specs(files: &dyn Files, drawings: &[PathBuf]) -> Vec<PathBuf> {
    let mut pending = drawings.to_vec();
    let mut seen = FxHashSet::default();
    let mut named = Vec::new();
    while let Some(path) = pending.pop() {
        if format_of(&path) == Some(FileFormat::Spec)
            && files.identity(&path).is_ok_and(|it| seen.insert(it))
            && let Ok(bytes) = read(files, &path, limits::TEXT_BYTES)
            && let Ok(text) = decode(&name(&path), bytes)
            && let Ok(header) = SpecHeader::read(&text.source)
        {
            pending.extend(header.imports.iter().map(resolve));
            named.extend(header.imports.iter().chain(&header.rules).map(resolve));
        }
    }
    named
}

fn drawings_in(files: &dyn Files, folder: &Path, problems: &mut Vec<Diagnostic>) -> Vec<PathBuf> {
    let mut drawings = Vec::new();
    for found in walk(files, folder, |inner| !has_manifest(files, inner)) {
        let Some(path) = found.gather(problems).map(|file| file.path) else {
            continue;
        };
        match format_of(&path) {
            Some(_) if is_project(files, &path) => {}
            Some(_) => drawings.push(path),
            None if files.is_folder(&path) => problems.push(
                Diagnostic::warning("a link to a folder is not followed")
                    .in_file(&name(&path))
                    .with_help("name the folder on the command line"),
            ),
            None => {}
        }
    }
    if drawings.is_empty() {
        let error = Diagnostic::error("this folder holds no drawing").in_file(&name(folder));
        problems.push(
            error.with_help("a drawing is a TOML spec, a PDF, DWG, DXF or STEP file, or a sheet"),
        );
    }
    without_twins(drawings, problems)
}

/// One drawing in several formats is checked once, from the format that keeps the most.
fn without_twins(drawings: Vec<PathBuf>, problems: &mut Vec<Diagnostic>) -> Vec<PathBuf> {
    const BEST_FIRST: [FileFormat; 3] = [FileFormat::Dxf, FileFormat::Dwg, FileFormat::Pdf];
    let rank = |path: &Path| {
        BEST_FIRST
            .iter()
            .position(|it| format_of(path) == Some(*it))
    };
    let stem = |path: &Path| name(&path.with_extension("")).to_lowercase();
    let mut best: FxHashMap<String, PathBuf> = FxHashMap::default();
    for path in drawings.iter().filter(|path| rank(path).is_some()) {
        let known = best.entry(stem(path)).or_insert_with(|| path.clone());
        if rank(path) < rank(known) {
            known.clone_from(path);
        }
    }
    let mut kept = Vec::new();
    for path in drawings {
        let twin = best
            .get(&stem(&path))
            .filter(|twin| rank(twin) < rank(&path));
        match twin {
            Some(twin) => problems.push(
                Diagnostic::warning(format!("this drawing is checked from `{}`", name(twin)))
                    .in_file(&name(&path))
                    .with_help("if the two differ, name this one on the command line"),
            ),
            None => kept.push(path),
        }
    }
    kept
}
