//! How a command ends.

use std::io;

use crate::api::Error;
use crate::base::source::Diagnostic;
use crate::report::Status;

pub(super) type CommandResult = Result<Status, CommandError>;

/// Why a command stopped early.
#[derive(Debug)]
pub(super) enum CommandError {
    /// A file or an argument cannot be used.
    Input(Vec<Diagnostic>),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl From<Diagnostic> for CommandError {
    fn from(error: Diagnostic) -> Self {
        Self::Input(vec![error])
    }
}

impl From<Vec<Diagnostic>> for CommandError {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Self::Input(errors)
    }
}

impl From<Error> for CommandError {
    fn from(error: Error) -> Self {
        Self::Input(error.into_diagnostics())
    }
}

impl From<io::Error> for CommandError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
