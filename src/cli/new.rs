//! `drawcheck new`

use std::io::Write;
use std::path::{Path, PathBuf};

use super::arguments::RulesetArgs;
use super::console::Console;
use super::error::{CommandError, CommandResult};
use crate::api;
use crate::api::files::{self, rulesets};
use crate::authoring::results::write_draft;
use crate::authoring::scaffold::DraftHeader;
use crate::base::source::Diagnostic;
use crate::readers::callout::LengthUnit;
use crate::report::Status;
use crate::report::formats::style::safe;

/// Start a ruleset or a spec. No file is ever overwritten
#[derive(Debug, clap::Args)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true,
    after_help = "\
Examples:
  drawcheck new --from gearbox.dxf
  drawcheck new spec press_fit
  drawcheck new ruleset seals
  drawcheck new ruleset --copy fits"
)]
pub(super) struct NewArgs {
    #[command(subcommand)]
    command: Option<NewCommand>,
    /// Write a spec that imports this drawing, proposes features, and lists what is left to fill in
    #[arg(long, value_name = "FILE", required = true)]
    from: Option<PathBuf>,
    /// The unit of the drawing's bare lengths: mm, in, cm or m
    #[arg(long, value_name = "UNIT")]
    units: Option<LengthUnit>,
    #[command(flatten)]
    spec: SpecArgs,
}

#[derive(Debug, clap::Subcommand)]
enum NewCommand {
    /// Write a working ruleset with a test, or a copy of a bundled one
    #[command(after_help = "\
Examples:
  drawcheck new ruleset seals
  drawcheck new ruleset --copy fits")]
    Ruleset {
        /// The folder to make. A new ruleset is named after it, and a copy keeps its own name
        #[arg(value_name = "NAME", required_unless_present = "copy")]
        folder: Option<PathBuf>,
        /// The bundled ruleset to copy
        #[arg(long, value_name = "RULESET")]
        copy: Option<String>,
    },
    /// Write a commented spec with one feature of a kind
    #[command(after_help = "\
Examples:
  drawcheck new spec press_fit
  drawcheck new spec plate --rules plate.rules --output lid.toml")]
    Spec {
        /// A kind, as `drawcheck rules` lists them
        kind: String,
        #[command(flatten)]
        spec: SpecArgs,
    },
}

/// Where a spec goes, and the rulesets that it loads.
#[derive(Debug, clap::Args)]
struct SpecArgs {
    /// The spec's file, or `-` to print it [default: the kind's or drawing's name, with .toml]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    rulesets: RulesetArgs,
}

impl NewArgs {
    pub(super) fn run(&self, console: &mut Console) -> CommandResult {
        match &self.command {
            Some(NewCommand::Ruleset { folder, copy }) => {
                new_ruleset(folder.as_deref(), copy.as_deref(), console)?;
            }
            Some(NewCommand::Spec { kind, spec }) => new_spec(kind, spec, console)?,
            None => self.import(&self.from.clone().unwrap_or_default(), console)?,
        }
        Ok(Status::Passed)
    }

    fn import(&self, drawing: &Path, console: &mut Console) -> Result<(), CommandError> {
        let rulesets = self.spec.rulesets.open()?;
        let stem = drawing.file_stem().unwrap_or_default().to_string_lossy();
        let path = self.spec.path(&stem);
        let heading = DraftHeader {
            imports: vec![files::path_from_spec(&path, drawing)?],
            units: self.units,
            ..self.spec.heading(&path)?
        };
        let draft = rulesets.draft_spec(&path, &heading)?;
        self.spec.write(&path, &draft.text, console)?;
        if !self.spec.is_printed() {
            let palette = console.palette;
            write_draft(console, &draft, palette)?;
            let step = format!("drawcheck check {}", files::name(&path));
            palette.field(console, "then", [step])?;
        }
        Ok(())
    }
}

fn new_ruleset(
    folder: Option<&Path>,
    copy: Option<&str>,
    console: &mut Console,
) -> Result<(), CommandError> {
    let folder = folder.unwrap_or(Path::new(copy.unwrap_or_default()));
    let ruleset = match copy {
        Some(name) => rulesets::bundled_named(name)?.files,
        None => {
            let name = folder.file_name().unwrap_or(folder.as_os_str());
            api::new_ruleset(&name.to_string_lossy())?.into()
        }
    };
    files::create_ruleset(folder, &ruleset)?;
    let name = files::name(folder);
    let palette = console.palette;
    writeln!(console, "wrote {}", safe(&name))?;
    palette.field(console, "files", ruleset.contents.keys())?;
    let steps = [
        format!("drawcheck test {name}"),
        format!("drawcheck check DRAWING --rules {name}"),
    ];
    Ok(palette.field(console, "then", steps)?)
}

fn new_spec(kind: &str, spec: &SpecArgs, console: &mut Console) -> Result<(), CommandError> {
    let rulesets = spec.rulesets.open()?;
    let path = spec.path(kind);
    let text = rulesets.new_spec(kind, &spec.heading(&path)?)?;
    spec.write(&path, &text, console)?;
    if !spec.is_printed() {
        let name = files::name(&path);
        let step = format!("fill it in, and run `drawcheck check {name}`");
        let palette = console.palette;
        palette.field(console, "then", [step])?;
    }
    Ok(())
}

impl SpecArgs {
    fn is_printed(&self) -> bool {
        self.output.as_deref() == Some(Path::new("-"))
    }

    fn path(&self, stem: &str) -> PathBuf {
        let named = self.output.clone().filter(|_| !self.is_printed());
        named.unwrap_or_else(|| format!("{stem}.toml").into())
    }

    fn heading(&self, spec: &Path) -> Result<DraftHeader, Diagnostic> {
        let rules = self.rulesets.rules.iter();
        let rules = rules.map(|path| files::path_from_spec(spec, path));
        Ok(DraftHeader {
            rules: rules.collect::<Result<_, _>>()?,
            ..DraftHeader::default()
        })
    }

    fn write(&self, path: &Path, text: &str, console: &mut Console) -> Result<(), CommandError> {
        if self.is_printed() {
            for line in text.lines() {
                writeln!(console, "{}", safe(line))?;
            }
        } else {
            files::create(path, text.as_bytes())?;
            writeln!(console, "wrote {}", safe(&files::name(path)))?;
        }
        Ok(())
    }
}
