//! `drawcheck test`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::mutate::Mutation;
use super::options::{Deciding, Rulesets, rulesets_at};
use super::{Console, Failure, Outcome};
use crate::api::files::{self, Loader, rulesets};
use crate::authoring::testing::{self, Mismatch, Tested};
use crate::base::source::{Diagnostic, Severity};
use crate::engine::analysis::{Engine, Settings, Verdict};
use crate::engine::drawing::FileFormat;
use crate::language::compile::{RulesetId, name_of};
use crate::readers::Hints;
use crate::report::formats::diagnostic::snippet;
use crate::report::formats::style::{Palette, safe};
use crate::report::formats::tree;
use crate::report::{Status, counted};

/// Run rulesets' own tests, or specs that have `[expect]` tables
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck test
  drawcheck test house/
  drawcheck test cases/ --rules house/
  drawcheck test house/ --mutate")]
pub(super) struct Test {
    /// Rulesets, specs, or folders of either [default: every ruleset that is loaded]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    rulesets: Rulesets,
    #[command(flatten)]
    deciding: Deciding,
    #[command(flatten)]
    mutation: Mutation,
}

/// One file of tests.
enum Subject {
    /// By its path within a ruleset.
    Own(RulesetId, String),
    Spec(PathBuf),
}

impl Test {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let (own, specs): (Vec<PathBuf>, Vec<PathBuf>) = self
            .paths
            .iter()
            .cloned()
            .partition(|path| !rulesets::under(path).is_empty());
        if let Some(spec) = specs
            .first()
            .filter(|spec| self.mutation.mutate && spec.exists())
        {
            let error =
                Diagnostic::error("only a ruleset can be mutated").in_file(&files::name(spec));
            return Err(error
                .with_help("name the ruleset, and keep its tests in its `tests/`")
                .into());
        }
        let owners = specs.iter().filter_map(|spec| {
            rulesets::owner(&if spec.is_dir() {
                spec.join("_")
            } else {
                spec.clone()
            })
        });
        let loader = Loader::new(
            &self
                .rulesets
                .rules
                .iter()
                .chain(&own)
                .cloned()
                .chain(owners)
                .collect::<Vec<_>>(),
        )?;
        let engine = loader.engine()?;
        console.tell(&engine.library.warnings);
        let chosen = self.chosen(&engine, &own)?;
        let subjects = subjects(&engine, &chosen, &specs)?;
        let settings = Settings {
            progress: None,
            ..self.deciding.settings(console)
        };
        let results: Vec<_> = subjects
            .par_iter()
            .map(|subject| subject.run(&loader, &engine, &settings))
            .collect();

        let (mut total, mut unusable) = (Tested::default(), 0);
        for (subject, result) in subjects.iter().zip(results) {
            match result {
                Ok(tested) => {
                    write_file(&subject.name(&engine), &tested, console)?;
                    total.expectations += tested.expectations;
                    total.mismatches.extend(tested.mismatches);
                }
                Err(errors) => {
                    console.tell(&errors);
                    unusable += 1;
                }
            }
        }
        let (failed, files) = (total.mismatches.len(), counted(subjects.len(), "file"));
        let skipped = (unusable > 0).then(|| format!(", of which {unusable} could not be run"));
        writeln!(
            console,
            "\n{} passed and {failed} failed in {files}{}",
            total.expectations - failed,
            skipped.unwrap_or_default()
        )?;
        Ok(if unusable > 0 {
            Status::Unusable
        } else if failed > 0 {
            Status::Failed
        } else if total.expectations > 0 && self.mutation.mutate {
            self.mutation
                .run(&engine.library, &chosen, &settings, console)?
        } else if total.expectations > 0 {
            Status::Passed
        } else {
            let warning = Diagnostic::warning("nothing was tested");
            console.tell(&[warning.with_help("a test is a spec with `[expect.FEATURE]` tables; a ruleset keeps its own in `tests/`")]);
            Status::Undecided
        })
    }

    /// The rulesets whose own tests are run.
    fn chosen(&self, engine: &Engine, own: &[PathBuf]) -> Result<Vec<RulesetId>, Failure> {
        if own.is_empty() && !self.paths.is_empty() {
            return Ok(Vec::new());
        }
        Ok(rulesets_at(&engine.library, own)?)
    }
}

fn subjects(
    engine: &Engine,
    chosen: &[RulesetId],
    specs: &[PathBuf],
) -> Result<Vec<Subject>, Failure> {
    let own = chosen.iter().flat_map(|&id| {
        let tests = engine.library.rulesets[id].files.tests();
        tests.map(move |path| Subject::Own(id, path.into()))
    });
    let (mut found, mut problems) = files::drawings_under(specs);
    problems.retain(Diagnostic::is_error);
    if !problems.is_empty() {
        return Err(problems.into());
    }
    found.retain(|path| {
        specs.contains(path) || FileFormat::named(&files::name(path)) == Some(FileFormat::Spec)
    });
    Ok(own.chain(found.into_iter().map(Subject::Spec)).collect())
}

impl Subject {
    fn name(&self, engine: &Engine) -> String {
        match self {
            Self::Own(ruleset, path) => {
                format!("{}{path}", engine.library.rulesets[*ruleset].files.prefix)
            }
            Self::Spec(path) => files::name(path),
        }
    }

    fn run(
        &self,
        loader: &Loader,
        engine: &Arc<Engine>,
        settings: &Settings,
    ) -> Result<Tested, Vec<Diagnostic>> {
        match self {
            Self::Own(ruleset, path) => testing::run_own(engine, *ruleset, path, settings),
            Self::Spec(path) => run_spec(loader, path, settings),
        }
    }
}

fn run_spec(loader: &Loader, path: &Path, settings: &Settings) -> Result<Tested, Vec<Diagnostic>> {
    let opened = loader.open(path, None, &Hints::default())?;
    let not_a_spec = || {
        vec![
            Diagnostic::error("a test is a TOML spec")
                .in_file(&files::name(path))
                .with_help("import this drawing into one, and add `[expect]` tables"),
        ]
    };
    let (spec, _) = opened.spec.as_ref().ok_or_else(not_a_spec)?;
    let owner = rulesets::owner(path).and_then(|folder| rulesets::read_all(&[folder]).ok());
    let owner = owner.and_then(|files| {
        opened
            .engine
            .library
            .ruleset_named(&name_of(files.first()?))
    });
    testing::run(&opened.engine, &opened.drawing, spec, owner, settings)
}

fn write_file(name: &str, tested: &Tested, console: &mut Console) -> std::io::Result<()> {
    let palette = console.palette;
    let word = |text, verdict| palette.paint(Palette::style_of(verdict, Severity::Error), text);
    if tested.mismatches.is_empty() {
        let word = if tested.expectations == 0 {
            word("none", Verdict::NotApplicable)
        } else {
            word("ok  ", Verdict::Pass)
        };
        return writeln!(
            console,
            "{word} {} ({})",
            safe(name),
            counted(tested.expectations, "expectation")
        );
    }
    for Mismatch {
        subject,
        location,
        actual,
        derivations,
    } in &tested.mismatches
    {
        writeln!(console, "{} {}", word("FAIL", Verdict::Fail), safe(subject))?;
        console.write_all(
            snippet(location, None, palette)
                .unwrap_or_default()
                .as_bytes(),
        )?;
        palette.field(console, "expected", [location.unquoted()])?;
        palette.field(console, "actual", [actual])?;
        derivations
            .iter()
            .try_for_each(|part| tree::write(console, part, "  ", palette))?;
        writeln!(console)?;
    }
    Ok(())
}
