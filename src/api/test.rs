//! Runs rulesets' own tests, and specs that say what to expect.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::error::Error;
use super::files::{self, rulesets};
use super::rulesets::Rulesets;
use crate::authoring::testing::{self, Tested};
use crate::base::source::Diagnostic;
use crate::engine::analysis::{Engine, Settings};
use crate::engine::drawing::FileFormat;
use crate::language::compile::RulesetId;

/// What came of some tests.
pub(crate) struct TestRun {
    pub(crate) engine: Arc<Engine>,
    /// The rulesets whose own tests were run.
    pub(crate) rulesets: Vec<RulesetId>,
    /// Each file's name, with its result or the reason that it could not be run.
    pub(crate) files: Vec<(String, Result<Tested, Error>)>,
}

enum TestSource<'a> {
    /// By its path within a ruleset.
    Own(RulesetId, &'a str),
    Spec(PathBuf),
}

impl Rulesets {
    /// `paths` are rulesets, specs, or folders of either. With none, every ruleset is tested.
    ///
    /// The rulesets among them are loaded too, and so are those that the specs are tests of.
    pub(crate) fn test(&self, paths: &[PathBuf], settings: &Settings) -> Result<TestRun, Error> {
        let (own, specs): (Vec<PathBuf>, Vec<PathBuf>) =
            paths.iter().cloned().partition(|it| self.holds_ruleset(it));
        let mut added = own.clone();
        added.extend(specs.iter().filter_map(|path| self.owner_of(path)));
        let loaded = self.with(&added)?;
        let engine = loaded.engine()?;
        let library = &engine.library;
        let rulesets = if own.is_empty() && !specs.is_empty() {
            Vec::new()
        } else {
            loaded.ids_at(library, &own)
        };

        let mut tests = Vec::new();
        for &id in &rulesets {
            let paths = library.rulesets[id].files.tests();
            tests.extend(paths.map(|path| TestSource::Own(id, path)));
        }
        tests.extend(self.find_specs(&specs)?.into_iter().map(TestSource::Spec));
        let run = |test: &TestSource<'_>| match *test {
            TestSource::Own(id, path) => {
                let name = format!("{}{path}", library.rulesets[id].files.prefix);
                let result = testing::run_own(&engine, id, path, settings);
                (name, result.map_err(Error::from))
            }
            TestSource::Spec(ref path) => (files::name(path), loaded.test_spec(path, settings)),
        };
        let files = tests.par_iter().map(run).collect();
        Ok(TestRun {
            engine,
            rulesets,
            files,
        })
    }

    /// Refuses to mutate a spec. A path that leads nowhere is left for [`Self::test`] to report.
    pub(crate) fn check_mutable(&self, paths: &[PathBuf]) -> Result<(), Diagnostic> {
        match paths.iter().find(|path| !self.holds_ruleset(path)) {
            Some(spec) if self.files.exists(spec) => {
                Err(Diagnostic::error("only a ruleset can be mutated")
                    .in_file(&files::name(spec))
                    .with_help("name the ruleset, and keep its tests in its `tests/`"))
            }
            _ => Ok(()),
        }
    }

    fn holds_ruleset(&self, path: &Path) -> bool {
        !rulesets::find(&*self.files, path).is_empty()
    }

    /// The folder of the ruleset that a spec, or a folder of specs, belongs to.
    fn owner_of(&self, path: &Path) -> Option<PathBuf> {
        let folder = if self.files.is_folder(path) {
            path
        } else {
            files::folder_of(path)
        };
        rulesets::owner(&*self.files, folder)
    }

    /// The files that are named, and the specs in the folders that are named.
    fn find_specs(&self, paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
        let (mut found, mut problems) = files::find_drawings(&*self.files, paths);
        problems.retain(Diagnostic::is_error);
        if !problems.is_empty() {
            return Err(problems.into());
        }
        found.retain(|it| paths.contains(it) || files::format_of(it) == Some(FileFormat::Spec));
        Ok(found)
    }

    fn test_spec(&self, path: &Path, settings: &Settings) -> Result<Tested, Error> {
        let drawing = self.read(path)?;
        let spec = drawing.spec.ok_or_else(|| {
            Diagnostic::error("a test is a TOML spec")
                .in_file(&files::name(path))
                .with_help("import this drawing into one, and add `[expect]` tables")
        })?;
        let owner = self
            .owner_of(path)
            .and_then(|folder| self.name_at(&folder))
            .and_then(|name| drawing.engine.library.ruleset_named(&name));
        let tested = testing::run(
            &drawing.engine,
            &drawing.bound,
            &spec.source,
            owner,
            settings,
        )?;
        Ok(tested)
    }
}
