//! The project file, `drawcheck.toml`: what holds for every drawing in a folder and below it.

mod apply;
mod find;
mod parse;

use std::path::PathBuf;
use std::sync::Arc;

pub(super) use self::find::{ProjectFinder, ProjectScope};
use crate::base::source::{Location, Severity, Source};
use crate::readers::Note;
use crate::readers::callout::LengthUnit;

#[derive(Debug, Default)]
pub(super) struct Project {
    pub(super) path: PathBuf,
    /// The paths of its rulesets, as they are written.
    pub(super) rules: Vec<Note>,
    /// The unit of a drawing that states none.
    pub(super) units: Option<LengthUnit>,
    /// Its text, if that gives defaults for the inputs of a drawing.
    pub(super) defaults: Option<Arc<Source>>,
    severities: Vec<SeveritySetting>,
    pins: Vec<RulesetPin>,
}

/// One line under `[severity]`.
#[derive(Debug)]
struct SeveritySetting {
    /// A rule's id, or a ruleset's name.
    target: Note,
    /// None turns it off.
    severity: Option<Severity>,
}

/// What one ruleset must be. At least one of the two is given.
#[derive(Debug)]
struct RulesetPin {
    ruleset: Note,
    version: Option<String>,
    /// All of the hash or its start, in lower case.
    sha256: Option<String>,
    location: Location,
}
