//! `drawcheck doc`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::options::{Rulesets, ruleset_files, spare};
use super::{Console, Failure, Outcome};
use crate::api::files::{self, Loader, rulesets};
use crate::authoring::manual;
use crate::authoring::testing::examples::Examples;
use crate::base::source::Diagnostic;
use crate::engine::analysis::{Engine, Settings};
use crate::language::compile::{RulesetId, name_of};
use crate::report::formats::style::safe;
use crate::report::{Status, counted};

/// Publish rulesets as a standard that people can read
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck doc --output standard
  drawcheck doc house/ --output standard
  drawcheck doc --format markdown")]
pub(super) struct Doc {
    /// The rulesets to describe, or folders of them [default: every ruleset that is loaded]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    rulesets: Rulesets,
    #[arg(long, short, value_enum, default_value_t)]
    format: Format,
    /// The folder for the pages, or the file for the Markdown
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// A page for each ruleset, and an index
    #[default]
    Html,
    /// The reference of kinds and rules
    Markdown,
}

impl Doc {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let named: Vec<String> = rulesets::read_all(&self.paths)?
            .iter()
            .map(|files| name_of(files))
            .collect();
        let engine = Loader::new(&[&self.rulesets.rules[..], &self.paths].concat())?.engine()?;
        console.tell(&engine.library.warnings);
        let listed = engine.library.listed();
        let chosen = listed.filter(|(_, it)| self.paths.is_empty() || named.contains(&it.name));
        let chosen: Vec<RulesetId> = chosen.map(|(id, _)| id).collect();
        match (self.format, &self.output) {
            (Format::Html, Some(folder)) => publish(&engine, &chosen, folder, console)?,
            (Format::Html, None) => {
                let error = Diagnostic::error("the pages need a folder");
                return Err(error
                    .with_help(
                        "add `--output FOLDER`, or print the reference with `--format markdown`",
                    )
                    .into());
            }
            (Format::Markdown, None) => manual::markdown::write(console, &engine.library, &chosen)?,
            (Format::Markdown, Some(file)) => {
                let mut text = Vec::new();
                manual::markdown::write(&mut text, &engine.library, &chosen)?;
                spare(file, ruleset_files(&engine))?;
                files::replace(file, &text)?;
            }
        }
        Ok(Status::Passed)
    }
}

fn publish(
    engine: &Arc<Engine>,
    chosen: &[RulesetId],
    folder: &Path,
    console: &mut Console,
) -> Result<(), Failure> {
    std::fs::create_dir_all(folder).map_err(|error| files::unwritable(folder, &error))?;
    let settings = Settings::default();
    let rulesets: Vec<_> = chosen
        .par_iter()
        .map(|&id| (id, Examples::of(engine, id, &settings)))
        .collect();
    for (id, _) in rulesets.iter().filter(|(_, examples)| !examples.is_sound()) {
        let name = &engine.library.rulesets[*id].name;
        let warning = Diagnostic::warning(format!(
            "`{name}` does not pass its own tests, and its page says so"
        ));
        console.tell(&[warning.with_help("`drawcheck test` shows why")]);
    }
    for (name, page) in manual::pages(&engine.library, &rulesets)? {
        let path = folder.join(name);
        spare(&path, ruleset_files(engine))?;
        files::replace(&path, page.as_bytes())?;
    }
    let index = files::name(&folder.join(manual::INDEX));
    Ok(writeln!(
        console,
        "described {}; open {}",
        counted(chosen.len(), "ruleset"),
        safe(&index)
    )?)
}
