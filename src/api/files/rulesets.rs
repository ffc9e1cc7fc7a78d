//! Rulesets: the bundled ones, and those on disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use include_dir::{Dir, DirEntry, include_dir};

use super::replace::uncreatable;
use super::{create, folder_of, name, unreadable, unwritable, walk};
use crate::base::limits;
use crate::base::source::{Diagnostic, Gather, did_you_mean};
use crate::engine::drawing::FileFormat;
use crate::language::compile::{RulesetFiles, name_of};

static BUNDLED: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/rulesets");

/// The rulesets that are embedded in the binary.
pub(crate) fn bundled() -> Vec<Arc<RulesetFiles>> {
    let ruleset = |folder: &'static Dir<'static>| {
        let (mut contents, mut pending) = (BTreeMap::new(), Vec::from_iter(folder.entries()));
        while let Some(entry) = pending.pop() {
            match entry {
                DirEntry::Dir(inner) => pending.extend(inner.entries()),
                DirEntry::File(file) => drop(
                    contents.insert(within(folder.path(), file.path()), file.contents().into()),
                ),
            }
        }
        let name = name(folder.path());
        Arc::new(RulesetFiles {
            prefix: format!("<bundled>/{name}/"),
            name,
            bundled: true,
            contents,
        })
    };
    BUNDLED.dirs().map(ruleset).collect()
}

pub(crate) fn bundled_named(name: &str) -> Result<Arc<RulesetFiles>, Diagnostic> {
    let all = bundled();
    let found = all.iter().find(|files| files.name == name).cloned();
    found.ok_or_else(|| {
        Diagnostic::error(format!("there is no bundled ruleset `{name}`")).with_help(did_you_mean(
            name,
            all.iter().map(|files| files.name.as_str()),
        ))
    })
}

/// Writes a ruleset's files into a folder that is new or empty.
pub(crate) fn export(ruleset: &RulesetFiles, folder: &Path) -> Result<(), Diagnostic> {
    if folder.is_file() || !children(folder).is_empty() {
        return Err(uncreatable(
            folder,
            &std::io::ErrorKind::AlreadyExists.into(),
        ));
    }
    let was_there = folder.exists();
    let written = ruleset.contents.iter().try_for_each(|(path, bytes)| {
        let path = folder.join(path);
        std::fs::create_dir_all(folder_of(&path)).map_err(|error| unwritable(&path, &error))?;
        create(&path, bytes)
    });
    if written.is_err() {
        // Part of a ruleset might load, with rules missing. Only what was just written goes.
        for path in ruleset.contents.keys().map(|path| folder.join(path)) {
            std::fs::remove_file(&path).ok();
            let is_ours = |it: &&Path| it.starts_with(folder) && !(was_there && *it == folder);
            for made in path.ancestors().skip(1).take_while(is_ours) {
                std::fs::remove_dir(made).ok();
            }
        }
    }
    written
}

/// The `.rules` files that are named, and those at any depth in the folders that are named.
pub(crate) fn texts_under(paths: &[PathBuf], errors: &mut Vec<Diagnostic>) -> Vec<PathBuf> {
    let mut texts = Vec::new();
    for path in paths {
        let before = (texts.len(), errors.len());
        if path.is_file() {
            texts.extend(is_rules_file(path).then(|| path.clone()));
        } else {
            let entries = walk(path, |_| true).filter_map(|entry| entry.gather(errors));
            texts.extend(
                entries
                    .map(walkdir::DirEntry::into_path)
                    .filter(|it| is_rules_file(it)),
            );
        }
        if before == (texts.len(), errors.len()) {
            let error = Diagnostic::error("there is no `.rules` file here").in_file(&name(path));
            errors.push(error.with_help("name a `.rules` file, or a folder that holds some"));
        }
    }
    texts
}

/// `base`, with each of `added` in the place of the ruleset of its name, or else at the end.
pub(crate) fn overlay(
    mut base: Vec<Arc<RulesetFiles>>,
    added: &[Arc<RulesetFiles>],
) -> Vec<Arc<RulesetFiles>> {
    let mut names: Vec<Option<String>> = base.iter().map(|files| Some(name_of(files))).collect();
    for files in added {
        // Two added rulesets of one name both stay, for the compiler to refuse.
        let name = Some(name_of(files));
        match names.iter().position(|earlier| *earlier == name) {
            Some(at) => (base[at], names[at]) = (Arc::clone(files), None),
            None => base.push(Arc::clone(files)),
        }
    }
    base
}

pub(crate) fn has_manifest(folder: &Path) -> bool {
    folder.join(RulesetFiles::MANIFEST).is_file()
}

fn is_rules_file(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("rules"))
}

/// Whether a file of this name is read when a folder is: as a drawing, or as part of a ruleset.
pub(crate) fn is_read(path: &Path) -> bool {
    FileFormat::named(&name(path))
        .is_some_and(|format| !matches!(format, FileFormat::Unsupported(_)))
        || is_rules_file(path)
        || path.extension().is_some_and(|ending| ending == "txt")
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// The rulesets at `path`: a `.rules` file, a ruleset's folder, or a folder of such folders.
pub(crate) fn under(path: &Path) -> Vec<PathBuf> {
    let is_ruleset = |folder: &Path| {
        has_manifest(folder) || children(folder).iter().any(|child| is_rules_file(child))
    };
    match path.is_dir() {
        true if is_ruleset(path) => vec![path.to_owned()],
        true => children(path)
            .into_iter()
            .filter(|child| has_manifest(child))
            .collect(),
        false if path.ends_with(RulesetFiles::MANIFEST) => vec![folder_of(path).to_owned()],
        false => is_rules_file(path)
            .then(|| path.to_owned())
            .into_iter()
            .collect(),
    }
}

/// The folder of the ruleset that a file belongs to, or is a test of.
pub(crate) fn owner(file: &Path) -> Option<PathBuf> {
    let folder = folder_of(file);
    let above = folder
        .ancestors()
        .find(|folder| folder.ends_with("tests"))
        .map(folder_of);
    [Some(folder), above]
        .into_iter()
        .flatten()
        .find(|folder| has_manifest(folder))
        .map(Path::to_owned)
}

/// Reads the rulesets at some paths. One that is named twice is read once.
pub(crate) fn read_all(paths: &[PathBuf]) -> Result<Vec<Arc<RulesetFiles>>, Diagnostic> {
    let mut found: Vec<PathBuf> = Vec::new();
    for path in paths {
        std::fs::metadata(path).map_err(|error| unreadable(path, &error))?;
        let rulesets = under(path);
        if rulesets.is_empty() {
            return Err(Diagnostic::error("there is no ruleset here")
                .in_file(&name(path))
                .with_help("a ruleset is a `.rules` file, or a folder with a `ruleset.toml`"));
        }
        for ruleset in rulesets {
            if !found
                .iter()
                .any(|earlier| super::same_file(earlier, &ruleset))
            {
                found.push(ruleset);
            }
        }
    }
    found.iter().map(|path| read(path).map(Arc::new)).collect()
}

fn read(path: &Path) -> Result<RulesetFiles, Diagnostic> {
    let real = path
        .canonicalize()
        .map_err(|error| unreadable(path, &error))?;
    let (folder, title, contents) = if path.is_dir() {
        (path, real.file_name(), contents(path, &real)?)
    } else {
        let folder = path.parent().unwrap_or(path);
        let only = (
            within(folder, path),
            super::read(path, limits::TEXT_BYTES)?.into(),
        );
        (folder, path.file_stem(), [only].into())
    };
    Ok(RulesetFiles {
        name: title.unwrap_or_default().to_string_lossy().into_owned(),
        prefix: name(&folder.join("")),
        bundled: false,
        contents,
    })
}

fn contents(
    folder: &Path,
    real: &Path,
) -> Result<BTreeMap<String, std::borrow::Cow<'static, [u8]>>, Diagnostic> {
    let (mut contents, mut total) = (BTreeMap::new(), 0);
    for entry in walk(folder, |inner| !has_manifest(inner)) {
        let entry = entry?;
        let path = entry.path();
        let is_used = is_read(path);
        let leaves = || {
            !path
                .canonicalize()
                .is_ok_and(|target| target.starts_with(real))
        };
        if entry.path_is_symlink() && (is_used || path.is_dir()) && leaves() {
            return Err(
                Diagnostic::error("this link leads outside the ruleset's folder")
                    .in_file(&name(path))
                    .with_help("copy what it leads to into the folder"),
            );
        }
        if is_used {
            let bytes = super::read(path, limits::TEXT_BYTES)?;
            total += bytes.len() as u64;
            contents.insert(within(folder, path), bytes.into());
        }
        if total > limits::TEXT_BYTES {
            return Err(Diagnostic::error(format!(
                "this ruleset holds more than {} MiB",
                limits::TEXT_BYTES >> 20
            ))
            .in_file(&name(folder))
            .with_help("keep drawings outside the ruleset's folder"));
        }
    }
    Ok(contents)
}

/// A path from `folder` on, with `/` between its parts.
pub(crate) fn within(folder: &Path, path: &Path) -> String {
    let parts = path.strip_prefix(folder).unwrap_or(path).iter();
    parts
        .map(|part| part.to_string_lossy())
        .collect::<Vec<_>>()
        .join("/")
}
