//! `drawcheck doc`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::arguments::RulesetArgs;
use super::console::Console;
use super::error::{CommandError, CommandResult};
use crate::api::files::{self, InputPaths, OutputFile};
use crate::authoring::manual::{self, markdown};
use crate::authoring::testing::examples::Examples;
use crate::base::source::Diagnostic;
use crate::engine::analysis::{Engine, Settings};
use crate::language::compile::RulesetId;
use crate::report::formats::style::safe;
use crate::report::{Status, counted};

/// Publish rulesets as a standard that people can read
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck doc --output standard
  drawcheck doc house/ --output standard
  drawcheck doc --format markdown")]
pub(super) struct DocArgs {
    /// The rulesets to describe, or folders of them [default: every ruleset that is loaded]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    rulesets: RulesetArgs,
    #[arg(long, short, value_enum, default_value_t)]
    format: DocFormat,
    /// The folder for the pages, or the file for the Markdown
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum DocFormat {
    /// A page for each ruleset, and an index
    #[default]
    Html,
    /// The reference of kinds and rules
    Markdown,
}

impl DocArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        let rulesets = self.rulesets.open()?.with(&self.paths)?;
        let engine = rulesets.engine()?;
        let library = &engine.library;
        console.show(&library.warnings);
        let chosen = rulesets.ids_at(library, &self.paths);
        let inputs = rulesets.inputs();
        match (self.format, &self.output) {
            (DocFormat::Html, Some(folder)) => publish(&engine, &chosen, folder, inputs, console)?,
            (DocFormat::Html, None) => {
                let help = "add `--output FOLDER`, or print the reference with `--format markdown`";
                let error = Diagnostic::error("the pages need a folder").with_help(help);
                return Err(error.into());
            }
            (DocFormat::Markdown, Some(file)) => {
                OutputFile::save(file, inputs, |out| markdown::write(out, library, &chosen))?;
            }
            (DocFormat::Markdown, None) => markdown::write(console, library, &chosen)?,
        }
        Ok(Status::Passed)
    }
}

fn publish(
    engine: &Arc<Engine>,
    chosen: &[RulesetId],
    folder: &Path,
    inputs: &InputPaths,
    console: &mut Console,
) -> Result<(), CommandError> {
    files::create_folder(folder)?;
    let settings = Settings::default();
    let rulesets: Vec<_> = chosen
        .par_iter()
        .map(|&id| (id, Examples::of(engine, id, &settings)))
        .collect();
    for (id, _) in rulesets.iter().filter(|(_, examples)| !examples.is_sound()) {
        let name = &engine.library.rulesets[*id].name;
        let message = format!("`{name}` does not pass its own tests, and its page says so");
        console.show(&[Diagnostic::warning(message).with_help("`drawcheck test` shows why")]);
    }
    for (name, page) in manual::pages(&engine.library, &rulesets)? {
        let path = folder.join(name);
        OutputFile::save(&path, inputs, |out| out.write_all(page.as_bytes()))?;
    }
    let count = counted(chosen.len(), "ruleset");
    let index = files::name(&folder.join(manual::INDEX));
    writeln!(console, "described {count}; open {}", safe(&index))?;
    Ok(())
}
