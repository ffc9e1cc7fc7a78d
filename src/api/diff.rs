//! Compares two versions of a ruleset, and their verdicts on some drawings.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::error::Error;
use super::files;
use super::files::rulesets::{self, StoredRuleset};
use super::project::ProjectScope;
use super::read::ReadOptions;
use super::rulesets::Rulesets;
use crate::authoring::diff::{Difference, Side, flips};
use crate::base::source::{Diagnostic, Gather, in_order};
use crate::engine::analysis::{Engine, Settings};
use crate::language::compile::{RulesetId, name_of};

/// One version, among the other rulesets.
pub(super) struct RulesetVersion {
    pub(super) rulesets: Rulesets,
    engine: Arc<Engine>,
    id: RulesetId,
}

impl RulesetVersion {
    /// How `new` differs from this one.
    pub(super) fn compare(
        &self,
        new: &Self,
        drawings: &[PathBuf],
        options: &ReadOptions,
        settings: &Settings,
    ) -> Difference {
        let sides = Side::pair([self, new].map(|it| (&it.engine.library, it.id)));
        let mut difference = Difference::between(sides);

        let (paths, mut problems) = files::find_drawings(&*self.rulesets.files, drawings);
        let compare = |path: &PathBuf| -> Result<_, Error> {
            let before = self.rulesets.check(path, options, settings)?;
            let after = new.rulesets.check(path, options, settings)?;
            Ok(flips(sides, [&before, &after]))
        };
        for compared in paths.par_iter().map(compare).collect::<Vec<_>>() {
            if let Some(flips) = compared.gather(&mut problems) {
                difference.drawings += 1;
                difference.flips.extend(flips);
            }
        }
        difference.errors = in_order(problems);
        difference
    }
}

impl Rulesets {
    /// `old` and `new` are paths, or names of bundled rulesets. `drawings` may include folders.
    ///
    /// The `errors` of the result include the warnings about those folders.
    pub(crate) fn diff(
        &self,
        [old, new]: [&Path; 2],
        drawings: &[PathBuf],
        options: &ReadOptions,
        settings: &Settings,
    ) -> Result<Difference, Error> {
        // A copy has the name of the bundled ruleset, and is not to be compared with itself.
        let is_same = self.files.is_same(old, new);
        let old_is_bundled = is_same && bundled(old).is_ok();
        let old = self.version(old, old_is_bundled)?;
        let new = self.version(new, is_same && !old_is_bundled)?;
        Ok(old.compare(&new, drawings, options, settings))
    }

    pub(super) fn version(
        &self,
        path: &Path,
        prefer_bundled: bool,
    ) -> Result<RulesetVersion, Error> {
        let several = || {
            Diagnostic::error("this folder holds several rulesets")
                .in_file(&files::name(path))
                .with_help("compare one at a time, and load the others with `--rules`")
        };
        let found = self.read_version(path, prefer_bundled)?;
        let [ruleset] = &found[..] else {
            return Err(several().into());
        };
        let name = name_of(&ruleset.files);
        let given = rulesets::overlay(self.given.clone(), found);
        // A project's pins would refuse one of the versions, and its severities would hide a change.
        let scope = self.projects.scope.min(ProjectScope::Reading);
        let rulesets = Self::new(Arc::clone(&self.files), given).heeding(scope);
        let engine = rulesets.engine()?;
        let id = engine.library.ruleset_named(&name).ok_or_else(several)?;
        Ok(RulesetVersion {
            rulesets,
            engine,
            id,
        })
    }

    fn read_version(
        &self,
        path: &Path,
        prefer_bundled: bool,
    ) -> Result<Vec<StoredRuleset>, Diagnostic> {
        let is_stored = !prefer_bundled && !rulesets::find(&*self.files, path).is_empty();
        let is_bare_word = path.file_stem() == Some(path.as_os_str());
        match bundled(path) {
            Ok(ruleset) if !is_stored => Ok(vec![ruleset]),
            // A bare word that names no file was meant for a bundled ruleset.
            Err(error) if is_bare_word && !self.files.exists(path) => Err(error),
            _ => rulesets::read_all(&*self.files, &[path.to_owned()]),
        }
    }
}

fn bundled(name: &Path) -> Result<StoredRuleset, Diagnostic> {
    rulesets::bundled_named(&files::name(name))
}
