//! Editing a ruleset: its problems, its tests and the verdicts that it flips, before it is saved.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{TextFile, Workspace, page_path};
use crate::api::files::{self, rulesets};
use crate::api::{Error, Rulesets};
use crate::authoring::diff::Difference;
use crate::authoring::testing::Tested;
use crate::base::source::{Diagnostic, Location, Severity};
use crate::language::compile::RulesetFiles;

/// The files of a ruleset that are text.
const TEXT_ENDINGS: [&str; 5] = ["rules", "toml", "csv", "tsv", "txt"];

/// A ruleset of the folder, and the texts that differ from its files.
#[derive(Debug, Deserialize)]
pub(crate) struct RulesetDraft {
    path: String,
    texts: Vec<TextFile>,
}

#[derive(Debug, Serialize)]
pub(crate) struct OpenRuleset {
    texts: Vec<TextFile>,
    /// Whether the folder's drawings are checked against it.
    is_in_use: bool,
}

/// A diagnostic, with what an editor needs to underline it.
#[derive(Debug, Serialize)]
pub(crate) struct EditorProblem {
    #[serde(flatten)]
    diagnostic: Diagnostic,
    severity: Severity,
    /// In characters.
    length: usize,
}

impl From<Diagnostic> for EditorProblem {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            severity: diagnostic.severity(),
            length: diagnostic
                .location()
                .map_or(0, |it| it.text().chars().count()),
            diagnostic,
        }
    }
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct TestFileResult {
    file: String,
    expectations: usize,
    mismatches: Vec<UnmetExpectation>,
    /// Why it could not be run.
    errors: Vec<Diagnostic>,
}

#[derive(Debug, Serialize)]
struct UnmetExpectation {
    subject: String,
    expected: String,
    actual: String,
    location: Location,
}

impl TestFileResult {
    fn of((file, result): (String, Result<Tested, Error>)) -> Self {
        let (tested, errors) = match result {
            Ok(tested) => (tested, Vec::new()),
            Err(error) => (Tested::default(), error.into_diagnostics()),
        };
        let mismatches = tested.mismatches.into_iter().map(|it| UnmetExpectation {
            subject: it.subject,
            expected: it.location.unquoted().to_owned(),
            actual: it.actual,
            location: it.location,
        });
        Self {
            file,
            expectations: tested.expectations,
            mismatches: mismatches.collect(),
            errors,
        }
    }
}

impl Workspace {
    pub(crate) fn open_ruleset(&self, path: &str) -> Result<OpenRuleset, Error> {
        let path = self.path(path)?;
        let mut texts = Vec::new();
        for ruleset in rulesets::read_all(&self.folder, &[path.to_owned()])? {
            texts.extend(texts_of(&ruleset.files)?);
        }
        Ok(OpenRuleset {
            texts,
            is_in_use: self.is_in_use(path),
        })
    }

    /// A bundled ruleset, to be read.
    pub(crate) fn open_bundled(&self, name: &str) -> Result<OpenRuleset, Error> {
        Ok(OpenRuleset {
            texts: texts_of(&rulesets::bundled_named(name)?.files)?,
            is_in_use: !self.replaces_bundled(name),
        })
    }

    /// Copies a bundled ruleset into the folder, and gives the path of the copy.
    pub(crate) fn copy_bundled(&self, name: &str) -> Result<String, Error> {
        let ruleset = rulesets::bundled_named(name)?;
        let path = Path::new("rules").join(name);
        files::create_ruleset(&self.on_disk(&path)?, &ruleset.files)?;
        Ok(page_path(&path))
    }

    /// Its errors or, if it has none, its warnings.
    pub(crate) fn problems(&self, draft: &RulesetDraft) -> Result<Vec<EditorProblem>, Error> {
        let problems = match self.with_draft(draft).and_then(|it| it.engine()) {
            Ok(engine) => engine.library.warnings.clone(),
            Err(error) => error.into_diagnostics(),
        };
        Ok(problems.into_iter().map(EditorProblem::from).collect())
    }

    pub(crate) fn test(&self, draft: &RulesetDraft) -> Result<Vec<TestFileResult>, Error> {
        let path = self.path(&draft.path)?.to_owned();
        let run = self.with_draft(draft)?.test(&[path], &self.settings)?;
        Ok(run.files.into_iter().map(TestFileResult::of).collect())
    }

    /// What the draft changes against the saved ruleset, and in the verdicts on `drawings`.
    pub(crate) fn flips(
        &self,
        draft: &RulesetDraft,
        drawings: &[String],
    ) -> Result<Difference, Error> {
        let drawings = drawings.iter().map(|it| self.path(it).map(Path::to_owned));
        let drawings: Vec<PathBuf> = drawings.collect::<Result<_, _>>()?;
        let path = self.path(&draft.path)?;
        let old = self.rulesets(&[])?.version(path, false)?;
        let new = self.rulesets(&draft.texts)?.version(path, false)?;
        Ok(old.compare(&new, &drawings, &self.options, &self.settings))
    }

    /// A ruleset with errors is not saved, since no drawing could be checked with it.
    pub(crate) fn save_ruleset(&self, draft: &RulesetDraft) -> Result<OpenRuleset, Error> {
        let own = self.open_ruleset(&draft.path)?.texts;
        let is_own = |text: &&TextFile| own.iter().any(|it| it.path == text.path);
        if let Some(other) = draft.texts.iter().find(|text| !is_own(text)) {
            return Err(other.changed_meanwhile().into());
        }
        self.with_draft(draft)?;
        self.save(&draft.texts)?;
        self.open_ruleset(&draft.path)
    }

    /// Compiles the rulesets with the draft among them.
    fn with_draft(&self, draft: &RulesetDraft) -> Result<Rulesets, Error> {
        let path = self.path(&draft.path)?;
        Ok(self.rulesets(&draft.texts)?.version(path, false)?.rulesets)
    }
}

fn texts_of(ruleset: &RulesetFiles) -> Result<Vec<TextFile>, Diagnostic> {
    let is_text = |path: &&String| {
        let ending = path.rsplit('.').next().unwrap_or_default();
        TEXT_ENDINGS.contains(&ending.to_lowercase().as_str())
    };
    let files = ruleset.contents.keys().filter(is_text);
    let files = files.filter_map(|path| ruleset.get(path));
    files
        .map(|(name, bytes)| TextFile::of(Path::new(&name), bytes))
        .collect()
}
