//! `drawcheck fmt`

use std::io::Write;
use std::path::{Path, PathBuf};

use super::{Console, Outcome};
use crate::api::files::{self, rulesets};
use crate::authoring::format::format;
use crate::base::limits;
use crate::base::source::{Diagnostic, Encoding, Gather, decode};
use crate::report::formats::style::safe;
use crate::report::{Status, counted};

/// Give `.rules` files the standard layout
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck fmt house/
  drawcheck fmt --check")]
pub(super) struct Fmt {
    /// `.rules` files, or folders to search for them
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Change nothing, and exit 1 if a file would change
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let (mut errors, mut changed, mut kept) = (Vec::new(), 0, 0);
        let verb = if self.check {
            "would change"
        } else {
            "changed"
        };
        for path in rulesets::texts_under(&self.paths, &mut errors) {
            match self.lay_out(&path).gather(&mut errors) {
                Some(true) => {
                    writeln!(console, "{verb} {}", safe(&files::name(&path)))?;
                    changed += 1;
                }
                Some(false) => kept += 1,
                None => {}
            }
        }
        if changed + kept > 0 {
            let files = counted(changed + kept, "file");
            writeln!(console, "{changed} of {files} {verb}")?;
        }
        if !errors.is_empty() {
            Err(errors.into())
        } else if self.check && changed > 0 {
            Ok(Status::Failed)
        } else {
            Ok(Status::Passed)
        }
    }

    /// Whether the file's layout was not the standard one.
    fn lay_out(&self, path: &Path) -> Result<bool, Vec<Diagnostic>> {
        let text = files::read(path, limits::TEXT_BYTES)
            .and_then(|bytes| decode(&files::name(path), bytes))
            .map_err(|error| vec![error])?;
        let formatted = format(&text.source)?;
        let differs = formatted != text.source.text();
        if differs && !self.check {
            save(path, &formatted, text.encoding).map_err(|error| vec![error])?;
        }
        Ok(differs)
    }
}

fn save(path: &Path, text: &str, encoding: Encoding) -> Result<(), Diagnostic> {
    let bytes = encoding.encode(text).ok_or_else(|| {
        Diagnostic::error(format!("the text cannot be saved as {encoding} again"))
            .in_file(&files::name(path))
            .with_help("save the file as UTF-8")
    })?;
    files::replace(path, &bytes)
}
