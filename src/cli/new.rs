//! `drawcheck new`

use std::io::Write;
use std::path::{Path, PathBuf};

use super::options::Rulesets;
use super::{Console, Outcome};
use crate::api::files::{self, rulesets};
use crate::authoring::scaffold::{self, DraftHeader};
use crate::base::source::{Diagnostic, did_you_mean};
use crate::language::compile::RulesetFiles;
use crate::readers::Hints;
use crate::readers::callout::LengthUnit;
use crate::report::formats::style::safe;
use crate::report::{Status, counted};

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
pub(super) struct New {
    #[command(subcommand)]
    what: Option<What>,
    /// Write a spec that imports this drawing, proposes features, and lists what is left to fill in
    #[arg(long, value_name = "FILE", required = true)]
    from: Option<PathBuf>,
    /// The unit of the drawing's bare lengths: mm, in, cm or m
    #[arg(long, value_name = "UNIT")]
    units: Option<LengthUnit>,
    #[command(flatten)]
    target: Target,
}

#[derive(Debug, clap::Subcommand)]
enum What {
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
        target: Target,
    },
}

/// Where a spec goes, and the rulesets that it loads.
#[derive(Debug, clap::Args)]
struct Target {
    /// The spec's file, or `-` to print it [default: the kind's or drawing's name, with .toml]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    rulesets: Rulesets,
}

impl New {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        match &self.what {
            Some(What::Ruleset { folder, copy }) => {
                ruleset(folder.as_deref(), copy.as_deref(), console)
            }
            Some(What::Spec { kind, target }) => spec(kind, target, console),
            None => self.import(&self.from.clone().unwrap_or_default(), console),
        }
    }

    fn import(&self, drawing: &Path, console: &mut Console) -> Outcome {
        let loader = self.target.rulesets.loader()?;
        let stem = drawing.file_stem().unwrap_or_default().to_string_lossy();
        let path = self.target.path(&stem);
        let heading = DraftHeader {
            imports: vec![files::seen_from(&path, drawing)?],
            units: self.units,
            ..self.target.heading(&path)?
        };
        let open = |text: &str| {
            let opened = loader.open_bytes(&path, text.into(), None, &Hints::default())?;
            Ok((opened.engine, opened.drawing))
        };
        let draft = scaffold::import(&heading, &open)?;
        if !self.target.write(&path, &draft.text, console)? {
            return Ok(Status::Passed);
        }
        let palette = console.palette;
        if draft.proposals.is_empty() {
            palette.field(
                console,
                "proposed",
                ["nothing; `drawcheck new spec KIND` shows how to add a feature"],
            )?;
        }
        palette.field(console, "proposed", &draft.proposals)?;
        palette.field(console, "fill in", &draft.missing)?;
        if draft.unread > 0 {
            let unread = counted(draft.unread, "callout");
            palette.field(
                console,
                "unread",
                [format!("{unread}, which `drawcheck read` lists")],
            )?;
        }
        palette.field(
            console,
            "then",
            [format!("drawcheck check {}", files::name(&path))],
        )?;
        Ok(Status::Passed)
    }
}

fn ruleset(folder: Option<&Path>, copy: Option<&str>, console: &mut Console) -> Outcome {
    let folder = folder.unwrap_or(Path::new(copy.unwrap_or_default()));
    let ruleset = match copy {
        Some(name) => RulesetFiles::clone(&*rulesets::bundled_named(name)?),
        None => {
            let name = folder
                .file_name()
                .unwrap_or(folder.as_os_str())
                .to_string_lossy();
            if rulesets::bundled_named(&name).is_ok() {
                let error = Diagnostic::error(format!("`{name}` is the name of a bundled ruleset"));
                let help =
                    format!("choose another name, or write `--copy {name}` to edit that one");
                return Err(error.with_help(help).into());
            }
            scaffold::ruleset(&name)?
        }
    };
    rulesets::export(&ruleset, folder)?;
    let (name, palette) = (files::name(folder), console.palette);
    writeln!(console, "wrote {}", safe(&name))?;
    palette.field(console, "files", ruleset.contents.keys())?;
    let steps = [
        format!("drawcheck test {name}"),
        format!("drawcheck check DRAWING --rules {name}"),
    ];
    palette.field(console, "then", steps)?;
    Ok(Status::Passed)
}

fn spec(name: &str, target: &Target, console: &mut Console) -> Outcome {
    let engine = target.rulesets.loader()?.engine()?;
    let kinds = &engine.library.spec_kinds;
    let kind = kinds.get(name).ok_or_else(|| {
        Diagnostic::error(format!("there is no kind `{name}`"))
            .with_help(did_you_mean(name, kinds.keys().map(String::as_str)))
    })?;
    let path = target.path(name);
    let text = scaffold::spec(&engine.library, *kind, &target.heading(&path)?);
    if target.write(&path, &text, console)? {
        let step = format!(
            "fill it in, and run `drawcheck check {}`",
            files::name(&path)
        );
        { console.palette }.field(console, "then", [step])?;
    }
    Ok(Status::Passed)
}

impl Target {
    fn is_printed(&self) -> bool {
        self.output.as_deref() == Some(Path::new("-"))
    }

    fn path(&self, stem: &str) -> PathBuf {
        let named = self.output.clone().filter(|_| !self.is_printed());
        named.unwrap_or_else(|| format!("{stem}.toml").into())
    }

    fn heading(&self, spec: &Path) -> Result<DraftHeader, Diagnostic> {
        let rules = self.rulesets.rules.iter();
        Ok(DraftHeader {
            rules: rules
                .map(|path| files::seen_from(spec, path))
                .collect::<Result<_, _>>()?,
            ..DraftHeader::default()
        })
    }

    /// Whether the text went into a file.
    fn write(
        &self,
        path: &Path,
        text: &str,
        console: &mut Console,
    ) -> Result<bool, super::Failure> {
        if self.is_printed() {
            text.lines()
                .try_for_each(|line| writeln!(console, "{}", safe(line)))?;
        } else {
            files::create(path, text.as_bytes())?;
            writeln!(console, "wrote {}", safe(&files::name(path)))?;
        }
        Ok(!self.is_printed())
    }
}
