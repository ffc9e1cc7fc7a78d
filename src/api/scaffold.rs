//! The first text of a new ruleset or spec. Nothing is written here.

use std::path::Path;

use super::error::Error;
use super::files::rulesets;
use super::rulesets::Rulesets;
use crate::authoring::scaffold::{self, Draft, DraftHeader};
use crate::base::source::{Diagnostic, did_you_mean};
use crate::language::compile::RulesetFiles;

/// A working ruleset with a test.
pub(crate) fn new_ruleset(name: &str) -> Result<RulesetFiles, Error> {
    if rulesets::bundled_named(name).is_ok() {
        let error = Diagnostic::error(format!("`{name}` is the name of a bundled ruleset"));
        let help = format!("choose another name, or write `--copy {name}` to edit that one");
        return Err(error.with_help(help).into());
    }
    Ok(scaffold::ruleset(name)?)
}

impl Rulesets {
    /// A commented spec with one feature of `kind`.
    pub(crate) fn new_spec(&self, kind: &str, heading: &DraftHeader) -> Result<String, Error> {
        let engine = self.engine()?;
        let kinds = &engine.library.spec_kinds;
        let id = kinds.get(kind).ok_or_else(|| {
            Diagnostic::error(format!("there is no kind `{kind}`"))
                .with_help(did_you_mean(kind, kinds.keys().map(String::as_str)))
        })?;
        Ok(scaffold::spec(&engine.library, *id, heading))
    }

    /// A spec to stand at `path`, with features proposed for the drawing that `heading` imports.
    pub(crate) fn draft_spec(&self, path: &Path, heading: &DraftHeader) -> Result<Draft, Error> {
        let read = |text: &str| match self.read_bytes(path, text) {
            Ok(drawing) => Ok((drawing.engine, drawing.bound)),
            Err(error) => Err(error.into_diagnostics()),
        };
        Ok(scaffold::import(heading, &read)?)
    }
}
