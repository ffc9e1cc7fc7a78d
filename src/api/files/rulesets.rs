//! Finds and reads the files of rulesets: the bundled ones, and the user's.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use include_dir::{Dir, DirEntry, include_dir};

use super::paths::{folder_of, format_of, name, path_within};
use super::read::{identity, kind, read, walk};
use super::{Files, PathKind};
use crate::base::limits;
use crate::base::source::{Diagnostic, Gather, did_you_mean};
use crate::engine::drawing::FileFormat;
use crate::language::compile::{RulesetFiles, name_of};

static BUNDLED: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/rulesets");

/// A ruleset's files, and where they were read from.
#[derive(Debug, Clone)]
pub(crate) struct StoredRuleset {
    /// Its folder, or its lone `.rules` file. A bundled ruleset has none.
    pub(crate) path: Option<PathBuf>,
    pub(crate) files: Arc<RulesetFiles>,
}

impl StoredRuleset {
    pub(crate) fn is_at(&self, files: &dyn Files, path: &Path) -> bool {
        self.path.as_ref().is_some_and(|it| files.is_same(it, path))
    }

    /// Its own path, and that of each of its files.
    pub(crate) fn paths(&self) -> impl Iterator<Item = PathBuf> {
        let folder = Path::new(&self.files.prefix);
        let files = self.files.contents.keys().map(|path| folder.join(path));
        files.chain(self.path.clone())
    }
}

/// The rulesets that are embedded in the binary.
pub(crate) fn bundled() -> Vec<StoredRuleset> {
    BUNDLED.dirs().map(embedded).collect()
}

pub(crate) fn bundled_named(name: &str) -> Result<StoredRuleset, Diagnostic> {
    let all = bundled();
    let found = all.iter().find(|it| it.files.name == name);
    found.cloned().ok_or_else(|| {
        let names = all.iter().map(|it| it.files.name.as_str());
        Diagnostic::error(format!("there is no bundled ruleset `{name}`"))
            .with_help(did_you_mean(name, names))
    })
}

fn embedded(folder: &'static Dir<'static>) -> StoredRuleset {
    let mut contents = BTreeMap::new();
    let mut pending = Vec::from_iter(folder.entries());
    while let Some(entry) = pending.pop() {
        match entry {
            DirEntry::Dir(inner) => pending.extend(inner.entries()),
            DirEntry::File(file) => {
                let path = path_within(folder.path(), file.path());
                contents.insert(path, file.contents().into());
            }
        }
    }
    let name = name(folder.path());
    StoredRuleset {
        path: None,
        files: Arc::new(RulesetFiles {
            prefix: format!("<bundled>/{name}/"),
            name,
            bundled: true,
            contents,
        }),
    }
}

/// What is compiled together: the bundled rulesets, overlaid with `lower` and then with `upper`.
pub(crate) fn over_bundled(
    lower: Vec<StoredRuleset>,
    upper: Vec<StoredRuleset>,
) -> Vec<Arc<RulesetFiles>> {
    let all = overlay(overlay(bundled(), lower), upper);
    all.into_iter().map(|ruleset| ruleset.files).collect()
}

/// `base`, with each of `added` in the place of the ruleset of its name, or else at the end.
pub(crate) fn overlay(
    mut base: Vec<StoredRuleset>,
    added: Vec<StoredRuleset>,
) -> Vec<StoredRuleset> {
    // Each is replaced once. Two added rulesets of one name both stay, for the compiler to refuse.
    let mut replaceable: Vec<_> = base.iter().map(|it| Some(name_of(&it.files))).collect();
    for ruleset in added {
        let name = Some(name_of(&ruleset.files));
        match replaceable.iter().position(|earlier| *earlier == name) {
            Some(at) => {
                base[at] = ruleset;
                replaceable[at] = None;
            }
            None => base.push(ruleset),
        }
    }
    base
}

pub(crate) fn has_manifest(files: &dyn Files, folder: &Path) -> bool {
    files.is_file(&folder.join(RulesetFiles::MANIFEST))
}

pub(crate) fn is_rules_file(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("rules"))
}

/// Whether a file of this name is read when its folder is: as a drawing, or as part of a ruleset.
pub(crate) fn is_read(path: &Path) -> bool {
    format_of(path).is_some() || is_part_of_ruleset(path)
}

/// A PDF in a ruleset's folder is its paper, and not its data.
fn is_part_of_ruleset(path: &Path) -> bool {
    format_of(path).is_some_and(|format| !matches!(format, FileFormat::Pdf | FileFormat::Dwg))
        || is_rules_file(path)
        || path.extension().is_some_and(|ending| ending == "txt")
}

/// The rulesets at `path`: a `.rules` file, a ruleset's folder, or a folder of such folders.
pub(crate) fn find(files: &dyn Files, path: &Path) -> Vec<PathBuf> {
    if !files.is_folder(path) {
        if path.ends_with(RulesetFiles::MANIFEST) {
            return vec![folder_of(path).to_owned()];
        }
        return Vec::from_iter(is_rules_file(path).then(|| path.to_owned()));
    }
    let entries = files.entries(path).unwrap_or_default();
    let mut children: Vec<PathBuf> = entries.iter().map(|it| path.join(&it.name)).collect();
    if has_manifest(files, path) || children.iter().any(|child| is_rules_file(child)) {
        return vec![path.to_owned()];
    }
    children.retain(|child| has_manifest(files, child));
    children
}

/// The `.rules` files that are named, and those at any depth in the folders that are named.
pub(crate) fn find_rules_files(
    files: &dyn Files,
    paths: &[PathBuf],
    errors: &mut Vec<Diagnostic>,
) -> Vec<PathBuf> {
    let mut all = Vec::new();
    for path in paths {
        let earlier_errors = errors.len();
        let mut found = match kind(files, path).gather(errors) {
            Some(PathKind::File { .. }) => vec![path.clone()],
            Some(PathKind::Folder) => walk(files, path, |_| true)
                .filter_map(|file| Some(file.gather(errors)?.path))
                .collect(),
            Some(PathKind::Special) | None => Vec::new(),
        };
        found.retain(|path| is_rules_file(path));
        if found.is_empty() && errors.len() == earlier_errors {
            let error = Diagnostic::error("there is no `.rules` file here").in_file(&name(path));
            errors.push(error.with_help("name a `.rules` file, or a folder that holds some"));
        }
        all.extend(found);
    }
    all
}

/// The ruleset that the files in `folder` belong to, or are tests of.
pub(crate) fn owner(files: &dyn Files, folder: &Path) -> Option<PathBuf> {
    if has_manifest(files, folder) {
        return Some(folder.to_owned());
    }
    let tests = folder.ancestors().find(|it| it.ends_with("tests"))?;
    let above = folder_of(tests);
    has_manifest(files, above).then(|| above.to_owned())
}

/// Reads the rulesets at some paths. One that is named twice is read once.
pub(crate) fn read_all(
    files: &dyn Files,
    paths: &[PathBuf],
) -> Result<Vec<StoredRuleset>, Diagnostic> {
    let mut rulesets = Vec::new();
    read_into(&mut rulesets, files, paths)?;
    Ok(rulesets)
}

/// Adds the rulesets at some paths, unless they have been read already.
pub(crate) fn read_into(
    rulesets: &mut Vec<StoredRuleset>,
    files: &dyn Files,
    paths: &[PathBuf],
) -> Result<(), Diagnostic> {
    let mut found = Vec::new();
    for path in paths {
        kind(files, path)?;
        let here = find(files, path);
        if here.is_empty() {
            return Err(Diagnostic::error("there is no ruleset here")
                .in_file(&name(path))
                .with_help("a ruleset is a `.rules` file, or a folder with a `ruleset.toml`"));
        }
        found.extend(here);
    }
    for path in found {
        if !rulesets.iter().any(|earlier| earlier.is_at(files, &path)) {
            rulesets.push(StoredRuleset {
                files: Arc::new(read_ruleset(files, &path)?),
                path: Some(path),
            });
        }
    }
    Ok(())
}

/// The ruleset that is the one file at `path`, and holds these bytes.
pub(crate) fn lone_file(path: &Path, bytes: Vec<u8>) -> RulesetFiles {
    let folder = path.parent().unwrap_or(path);
    let stem = path.file_stem().unwrap_or_default();
    RulesetFiles {
        name: stem.to_string_lossy().into_owned(),
        prefix: name(&folder.join("")),
        bundled: false,
        contents: [(path_within(folder, path), bytes.into())].into(),
    }
}

fn read_ruleset(files: &dyn Files, path: &Path) -> Result<RulesetFiles, Diagnostic> {
    let real = identity(files, path)?;
    if !files.is_folder(path) {
        return Ok(lone_file(path, read(files, path, limits::TEXT_BYTES)?));
    }
    let folder_name = real.file_name().unwrap_or_default();
    Ok(RulesetFiles {
        name: folder_name.to_string_lossy().into_owned(),
        prefix: name(&path.join("")),
        bundled: false,
        contents: read_folder(files, path, &real)?,
    })
}

/// `real` is the folder's identity.
fn read_folder(
    files: &dyn Files,
    folder: &Path,
    real: &Path,
) -> Result<BTreeMap<String, Cow<'static, [u8]>>, Diagnostic> {
    let is_inside = |path: &Path| files.identity(path).is_ok_and(|it| it.starts_with(real));
    let mut contents = BTreeMap::new();
    let mut total = 0;
    for file in walk(files, folder, |inner| !has_manifest(files, inner)) {
        let file = file?;
        let path = &file.path;
        if file.is_link && (is_part_of_ruleset(path) || files.is_folder(path)) && !is_inside(path) {
            let error = Diagnostic::error("this link leads outside the ruleset's folder");
            return Err(error
                .in_file(&name(path))
                .with_help("copy what it leads to into the folder"));
        }
        if is_part_of_ruleset(path) {
            let bytes = read(files, path, limits::TEXT_BYTES)?;
            total += bytes.len() as u64;
            contents.insert(path_within(folder, path), bytes.into());
        }
        if total > limits::TEXT_BYTES {
            let most = limits::TEXT_BYTES >> 20;
            let error = Diagnostic::error(format!("this ruleset holds more than {most} MiB"));
            return Err(error
                .in_file(&name(folder))
                .with_help("keep drawings outside the ruleset's folder"));
        }
    }
    Ok(contents)
}
