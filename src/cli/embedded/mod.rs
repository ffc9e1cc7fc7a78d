//! `check`, `read` and `solve` for a program that holds the command in its own process.
//!
//! The Python package is built on this, and it is no part of the public API. Options are given as
//! flags, so that they mean what they mean on the command line. Results are JSON and text.

mod checked;
mod error;
mod flags;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;

pub use self::checked::{Checked, CheckedTable, check, check_all, check_columns};
pub use self::error::CallError;
use self::error::texts;
use self::flags::{Flags, SolveFlags, parse};
use super::solve::JSON_DIGITS;
use crate::api::files::{self, Disk};
use crate::api::{Drawing, Error, ReadOptions, Rulesets};
pub use crate::base::sheet::GivenColumn;
use crate::base::source::Diagnostic;
use crate::engine::analysis::Verdict;
use crate::report::Status;
use crate::report::formats::style::Palette;
use crate::report::formats::{reading, solution};
use crate::report::solution::SolutionReport;

/// A verdict's code in a [`CheckedTable`] is its position here.
pub const VERDICT_NAMES: &[&str] = <Verdict as strum::VariantNames>::VARIANTS;

/// A file on the disk or in memory.
#[derive(Debug)]
pub struct GivenFile {
    /// Where it is, or is taken to be.
    pub path: PathBuf,
    /// Without these, it is read from `path`.
    pub contents: Option<Vec<u8>>,
}

impl GivenFile {
    fn read(self, rulesets: &Rulesets, options: &ReadOptions) -> Result<Drawing, Error> {
        match self.contents {
            Some(bytes) => rulesets.read_bytes_with(&self.path, bytes, options),
            None => rulesets.read_with(&self.path, options),
        }
    }
}

/// What `read` or `solve` prints.
#[derive(Debug)]
pub struct Printout {
    /// With `--format json`.
    pub json: String,
    /// With `--format text`.
    pub text: String,
    /// The warnings that the JSON does not hold.
    pub notices: Vec<String>,
}

/// Shows what is understood from a file.
pub fn read(file: GivenFile, flags: Vec<OsString>) -> Result<Printout, CallError> {
    let flags: Flags = parse(flags)?;
    flags.on_threads(|| {
        let drawing = file.read(&flags.rulesets.open()?, &flags.reading.options())?;
        let understood = drawing.understood();
        let warnings = drawing.warnings();
        Ok(Printout {
            json: written(|out| reading::json(out, &understood, drawing.title(), warnings))?,
            text: written(|out| reading::file(out, &understood, Palette::default()))?,
            notices: Vec::new(),
        })
    })
}

/// Finds the values that pass. The JSON has the `status` too, since there is no exit code.
pub fn solve(file: GivenFile, flags: Vec<OsString>) -> Result<Printout, CallError> {
    #[derive(Serialize)]
    struct SolutionWithStatus<'a> {
        status: Status,
        #[serde(flatten)]
        solved: &'a SolutionReport,
    }
    let SolveFlags { flags, goal } = parse(flags)?;
    flags.on_threads(|| {
        let drawing = file.read(&flags.rulesets.open()?, &flags.reading.options())?;
        let options = goal.options(flags.deny_warnings, JSON_DIGITS);
        let solved = &drawing.solve(&options, &flags.deciding.settings())?;
        let status = solved.status;
        Ok(Printout {
            json: json(&SolutionWithStatus { status, solved })?,
            text: written(|out| solution::write(out, solved))?,
            notices: texts(drawing.ruleset_warnings().iter().chain(drawing.warnings())),
        })
    })
}

/// The files that some paths stand for.
#[derive(Debug)]
pub struct FileListing {
    /// Each file, and whether it is from a folder and not named by itself.
    pub files: Vec<(PathBuf, bool)>,
    /// Why folders cannot be used, as JSON.
    pub errors: String,
    /// What is passed over.
    pub notices: Vec<String>,
}

/// Lists the files that [`check_all`] would check.
pub fn find(paths: &[PathBuf]) -> Result<FileListing, CallError> {
    let (files, problems) = files::find_drawings(&Disk, paths);
    let (errors, warnings): (Vec<_>, Vec<_>) = problems.into_iter().partition(Diagnostic::is_error);
    let with_origin = |file| {
        let is_in_folder = !paths.contains(&file);
        (file, is_in_folder)
    };
    Ok(FileListing {
        files: files.into_iter().map(with_origin).collect(),
        errors: json(&errors)?,
        notices: texts(&warnings),
    })
}

/// Replaces a file whole or not at all.
pub fn replace(path: &Path, contents: &[u8]) -> Result<(), CallError> {
    Ok(files::replace(path, contents)?)
}

fn json(value: &impl Serialize) -> io::Result<String> {
    Ok(serde_json::to_string(value)?)
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> io::Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    String::from_utf8(bytes).map_err(io::Error::other)
}
