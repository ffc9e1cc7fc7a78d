//! One folder of drawings and rulesets, as the workbench sees and changes it.
//!
//! The disk is the only state. Each call loads the rulesets and the spec anew, and so its verdicts
//! are those of `check`. Paths are relative to the folder, with `/` between their parts.

mod listing;
mod project;
mod review;
mod ruleset;
mod spec;
mod text_file;
mod upload;

use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

pub(crate) use self::ruleset::{EditorProblem, RulesetDraft};
use self::text_file::TextFile;
use super::files::{self, Confined, Disk, Files};
use super::{Error, ReadOptions, Rulesets};
use crate::base::source::Diagnostic;
use crate::engine::analysis::Settings;

pub(crate) struct Workspace {
    folder: Confined,
    /// The rulesets that the command line names.
    rules: Vec<PathBuf>,
    heeds_projects: bool,
    options: ReadOptions,
    settings: Settings,
    /// Held while a file is compared and replaced.
    saving: Mutex<()>,
}

impl Workspace {
    pub(crate) fn open(
        folder: &Path,
        rules: &[PathBuf],
        heeds_projects: bool,
        settings: Settings,
    ) -> Result<Self, Error> {
        let root = files::identity(&Disk, folder)?;
        if !Disk.is_folder(&root) {
            let above = files::name(files::folder_of(folder));
            let error =
                Diagnostic::error("the workbench needs a folder").in_file(&files::name(folder));
            return Err(error
                .with_help(format!("write `drawcheck serve {above}`"))
                .into());
        }
        let rules = rules.iter().map(|path| files::identity(&Disk, path));
        let rules: Vec<PathBuf> = rules.collect::<Result<_, _>>()?;
        let admitted = [rules.clone(), project::paths_above(&root)].concat();
        let workspace = Self {
            folder: Confined::new(root, admitted),
            rules,
            heeds_projects,
            options: ReadOptions {
                cache: Some(Arc::default()),
                ..ReadOptions::default()
            },
            settings,
            saving: Mutex::default(),
        };
        workspace.rulesets(&[])?;
        Ok(workspace)
    }

    /// The rulesets, over a folder in which `drafts` stand in the place of their files.
    fn rulesets(&self, drafts: &[TextFile]) -> Result<Rulesets, Diagnostic> {
        let mut folder = self.folder.clone();
        for draft in drafts {
            let path = self.path(&draft.path)?;
            let added = folder.add_draft(path, draft.text.clone().into_bytes());
            added.map_err(|error| files::unreadable(&self.folder, path, &error))?;
        }
        let rulesets = Rulesets::open(Arc::new(folder), &self.rules)?;
        Ok(if self.heeds_projects {
            rulesets.with_project_files()
        } else {
            rulesets
        })
    }

    /// Accepts a path from the page if it leads to something in the folder that is not hidden.
    fn path<'p>(&self, path: &'p str) -> Result<&'p Path, Diagnostic> {
        let path = Path::new(path);
        let is_plain = |part| matches!(part, Component::Normal(name) if !files::is_hidden(name));
        if !path.components().all(is_plain) {
            let error = format!(
                "`{}` is not in the folder of the workbench",
                files::name(path)
            );
            return Err(Diagnostic::error(error).with_help("pick a file from the list"));
        }
        self.on_disk(path)?;
        Ok(path)
    }

    /// Where to write a file of the folder.
    fn on_disk(&self, path: &Path) -> Result<PathBuf, Diagnostic> {
        let real = self.folder.inside(path);
        real.map_err(|error| files::unreadable(&self.folder, path, &error))
    }
}

/// A path as the page writes it.
fn page_path(path: &Path) -> String {
    files::path_within(Path::new(""), path)
}

/// `stem.ending`, and then `stem-2.ending` and so on.
fn numbered_names(path: &Path) -> impl Iterator<Item = PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let ending = path.extension().unwrap_or_default().to_string_lossy();
    let numbered =
        (2..=u16::MAX).map(move |number| path.with_file_name(format!("{stem}-{number}.{ending}")));
    std::iter::once(path.to_owned()).chain(numbered)
}
