//! The project file that says which rulesets the folder's drawings are checked against.

use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use toml_edit::{Array, Item, Value};

use super::{TextFile, Workspace};
use crate::api::files::{self, Disk, Files, PROJECT_FILE};
use crate::api::{Error, Rulesets};
use crate::authoring::complete::TomlEditor;
use crate::base::source::Diagnostic;
use crate::language::compile::name_of;

const RULES: &str = "rules";

/// The project files that may stand above a folder, and the rulesets of the one that holds for it.
/// `check` heeds them, and so the workbench must be able to read them.
pub(super) fn paths_above(root: &Path) -> Vec<PathBuf> {
    let rulesets = Rulesets::new(Arc::new(Disk), Vec::new()).with_project_files();
    let named = rulesets.project_paths(&[root.to_owned()]);
    let named = named.iter().filter_map(|path| Disk.identity(path).ok());
    let possible = root.ancestors().map(|folder| folder.join(PROJECT_FILE));
    possible.chain(named).collect()
}

impl Workspace {
    /// Names a ruleset in the folder's project file, which is made if there is none.
    pub(crate) fn use_ruleset(&self, path: &str) -> Result<(), Error> {
        if self.is_in_use(self.path(path)?) {
            return Ok(());
        }
        let mut project = self.own_project(path)?;
        let mut editor = TomlEditor::parse(&project.path, &project.text)?;
        let mut rules = match editor.get(&[RULES.into()]).and_then(Item::as_value) {
            Some(Value::Array(rules)) => rules.clone(),
            lone => Array::from_iter(lone.and_then(Value::as_str)),
        };
        rules.push(path);
        editor.set(&[], RULES, Value::Array(rules));
        project.text = editor.to_string();
        self.rulesets(slice::from_ref(&project))?.engine()?;
        Ok(self.save(&[project])?)
    }

    /// The project file in the folder itself. `ruleset` is named in a refusal.
    fn own_project(&self, ruleset: &str) -> Result<TextFile, Error> {
        let refusal = |why: &str| {
            let error = Diagnostic::error(format!("`{ruleset}` is not put to use, since {why}"));
            let help = "name it under `rules` in a project file or a spec, or with `--rules`";
            Err(error.with_help(help).into())
        };
        if !self.heeds_projects {
            return refusal("`--no-config` is given");
        }
        let own = Path::new(PROJECT_FILE);
        match self.rulesets(&[])?.project_of(own)? {
            Some(project) if self.folder.is_same(&project.path, own) => Ok(self.read_text(own)?),
            Some(project) => {
                let file = files::name(&project.path);
                refusal(&format!(
                    "the project file `{file}` lies outside this folder"
                ))
            }
            None if self.folder.exists(own) => {
                refusal("the name of the project file is taken by a spec")
            }
            None => Ok(TextFile {
                path: PROJECT_FILE.into(),
                text: String::new(),
                version: None,
            }),
        }
    }

    pub(super) fn is_in_use(&self, ruleset: &Path) -> bool {
        let in_use = self.rulesets_in_use();
        in_use.iter().any(|it| self.folder.is_same(it, ruleset))
    }

    /// Whether a ruleset that is in use takes the place of the bundled one of this name.
    pub(super) fn replaces_bundled(&self, name: &str) -> bool {
        let in_use = files::rulesets::read_all(&self.folder, &self.rulesets_in_use());
        in_use.is_ok_and(|all| all.iter().any(|it| name_of(&it.files) == name))
    }

    fn rulesets_in_use(&self) -> Vec<PathBuf> {
        self.rulesets(&[]).map(|it| it.paths()).unwrap_or_default()
    }
}
