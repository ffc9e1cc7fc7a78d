//! `drawcheck diff`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::options::{Deciding, Plain, Reading, Rulesets};
use super::{Console, Failure, Outcome};
use crate::api::files::{self, Loader, rulesets};
use crate::authoring::diff::{Difference, Side, flips};
use crate::base::source::{Diagnostic, Gather, in_order};
use crate::engine::analysis::{Engine, Settings};
use crate::language::compile::{RulesetFiles, RulesetId, name_of};
use crate::report::formats::write_json;
use crate::report::{Report, Status};

/// Show what differs in meaning between two versions of a ruleset, and which verdicts flip
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck diff contact ./contact
  drawcheck diff fits house.rules --on drawings/
  drawcheck diff released/seals seals --format json")]
pub(super) struct Diff {
    /// A ruleset's path, or the name of a bundled one
    old: PathBuf,
    /// The same, for the new version
    new: PathBuf,
    /// Check these drawings, or folders of them, by both versions
    #[arg(long, value_name = "PATH", num_args = 1..)]
    on: Vec<PathBuf>,
    #[command(flatten)]
    rulesets: Rulesets,
    #[arg(long, short, value_enum, default_value_t)]
    format: Plain,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    deciding: Deciding,
}

/// One version, among the other rulesets.
struct Version {
    loader: Loader,
    engine: Arc<Engine>,
    own: RulesetId,
}

impl Diff {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        // A copy has the name of the bundled ruleset, and is not to be compared with itself.
        let is_one = files::same_file(&self.old, &self.new);
        let old_is_bundled = is_one && bundled(&self.old).is_some();
        let old = self.version(&self.old, old_is_bundled)?;
        let new = self.version(&self.new, is_one && !old_is_bundled)?;
        let sides = Side::pair([&old, &new].map(|it| (&it.engine.library, it.own)));
        let mut difference = Difference::between(sides);

        let (paths, mut problems) = files::drawings_under(&self.on);
        let settings = Settings {
            progress: None,
            ..self.deciding.settings(console)
        };
        let compare = |path: &PathBuf| {
            let before = self.report(&old, path, &settings)?;
            Ok::<_, Vec<Diagnostic>>(flips(
                sides,
                [&before, &self.report(&new, path, &settings)?],
            ))
        };
        for compared in paths.par_iter().map(compare).collect::<Vec<_>>() {
            if let Some(flips) = compared.gather(&mut problems) {
                difference.drawings += 1;
                difference.flips.extend(flips);
            }
        }
        difference.errors = in_order(problems);
        console.tell(&difference.errors);
        difference.errors.retain(Diagnostic::is_error);

        let palette = console.palette;
        match self.format {
            Plain::Text => difference.write(console, palette)?,
            Plain::Json => write_json(console, &difference)?,
        }
        Ok(if !difference.errors.is_empty() {
            Status::Unusable
        } else if difference.changes.is_empty() && difference.flips.is_empty() {
            Status::Passed
        } else {
            Status::Failed
        })
    }

    fn version(&self, path: &Path, prefer_bundled: bool) -> Result<Version, Failure> {
        let is_on_disk = !prefer_bundled && !rulesets::under(path).is_empty();
        let found = match bundled(path).filter(|_| !is_on_disk) {
            Some(files) => vec![files],
            // A bare word that is nothing on disk was meant for a bundled ruleset.
            None if !path.exists() && path.file_stem() == Some(path.as_os_str()) => {
                vec![rulesets::bundled_named(&files::name(path))?]
            }
            None => rulesets::read_all(&[path.to_owned()])?,
        };
        let several = || {
            Diagnostic::error("this folder holds several rulesets")
                .in_file(&files::name(path))
                .with_help("compare one at a time, and load the others with `--rules`")
        };
        let [files] = &found[..] else {
            return Err(several().into());
        };
        let others = rulesets::read_all(&self.rulesets.rules)?;
        let loader = Loader::with(rulesets::overlay(others, &found));
        let engine = loader.engine()?;
        let own = engine.library.ruleset_named(&name_of(files));
        Ok(Version {
            own: own.ok_or_else(several)?,
            loader,
            engine,
        })
    }

    fn report(
        &self,
        version: &Version,
        path: &Path,
        settings: &Settings,
    ) -> Result<Report, Vec<Diagnostic>> {
        let opened = self.reading.open(&version.loader, path)?;
        Report::new(&opened.engine, &opened.drawing, settings).map_err(|error| vec![error])
    }
}

fn bundled(name: &Path) -> Option<Arc<RulesetFiles>> {
    rulesets::bundled_named(name.to_str()?).ok()
}
