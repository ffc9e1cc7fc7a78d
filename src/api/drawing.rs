//! A drawing that is ready to be checked.

use std::path::PathBuf;
use std::sync::Arc;

use crate::base::source::{Diagnostic, Encoding, Source};
use crate::engine::analysis::Engine;
use crate::engine::drawing::BoundDrawing;

/// A drawing that has been read, with the rulesets that it is to be checked against.
#[derive(Debug, Clone)]
pub struct Drawing {
    pub(super) path: PathBuf,
    pub(super) engine: Arc<Engine>,
    pub(super) bound: Arc<BoundDrawing>,
    /// Its text, if it is a spec.
    pub(super) spec: Option<SpecFile>,
    /// The identities of its own file, and then of those that it imports.
    pub(super) identities: Vec<String>,
}

/// A spec's text, and how that is saved.
#[derive(Debug, Clone)]
pub(super) struct SpecFile {
    pub(super) source: Arc<Source>,
    pub(super) encoding: Encoding,
}

impl Drawing {
    pub(crate) fn title(&self) -> Option<&str> {
        self.bound.title.as_deref()
    }

    /// What is doubtful in the rulesets that it is checked against.
    pub(crate) fn ruleset_warnings(&self) -> &[Diagnostic] {
        &self.engine.library.warnings
    }

    /// What was assumed in reading it.
    pub(crate) fn warnings(&self) -> &[Diagnostic] {
        &self.bound.warnings
    }

    /// Whether the file of `other` is this drawing's own, or is imported by it.
    pub(crate) fn depends_on(&self, other: &Self) -> bool {
        let file = other.identities.first();
        file.is_some_and(|file| self.identities.contains(file))
    }
}
