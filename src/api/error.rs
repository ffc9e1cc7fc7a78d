//! The diagnostics that stop a piece of work.

use std::fmt;

use crate::base::source::{Diagnostic, Gather};
use crate::readers::pdf;

/// Why a ruleset or a drawing cannot be used.
#[derive(Debug, Clone)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// Every problem that was found, in the order of the files.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }

    /// The file, if all that is wrong is that it is some other document than a drawing.
    pub(crate) fn other_document(&self) -> Option<&str> {
        match &self.0[..] {
            [error] if [pdf::NO_DRAWING, pdf::MARKED_UP].contains(&error.message()) => {
                Some(error.location()?.file())
            }
            _ => None,
        }
    }

    pub(crate) fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.0
    }
}

#[doc(hidden)]
impl From<Diagnostic> for Error {
    fn from(error: Diagnostic) -> Self {
        Self(vec![error])
    }
}

#[doc(hidden)]
impl From<Vec<Diagnostic>> for Error {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Self(errors)
    }
}

impl<T> Gather<T> for Result<T, Error> {
    fn gather(self, errors: &mut Vec<Diagnostic>) -> Option<T> {
        self.map_err(Error::into_diagnostics).gather(errors)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.0.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}
