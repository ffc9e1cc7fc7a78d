//! Finds the drawings that some paths stand for.

use std::path::{Path, PathBuf};

use super::{name, rulesets, walk};
use crate::drawing::{Format, closed};
use crate::source::{Diagnostic, Gather};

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

fn in_folder(folder: &Path, problems: &mut Vec<Diagnostic>) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in walk(folder, |inner| !rulesets::has_manifest(inner)) {
        let Some(path) = entry.gather(problems).map(walkdir::DirEntry::into_path) else {
            continue;
        };
        match Format::named(&name(&path)) {
            Some(Format::Closed(format)) => {
                let (message, help) = closed(format);
                let warning = Diagnostic::warning(format!("{message}, so this one is not checked"));
                problems.push(warning.in_file(&name(&path)).with_help(help));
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
