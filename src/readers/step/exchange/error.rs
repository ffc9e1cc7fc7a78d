//! What can go wrong in reading PMI.

use crate::base::source::Diagnostic;
use crate::readers::callout::Unreadable;

pub(super) const EXPORT_AGAIN: &str = "the file is damaged; export it again";

/// Why something cannot be read.
#[derive(Debug)]
pub(crate) enum PmiError {
    /// One piece of PMI makes no sense. The rest of the file still does.
    Unread(String),
    /// The file cannot be trusted.
    File(Diagnostic),
}

/// Refuses a piece of PMI for a fault that lies in the model.
pub(crate) fn unread<T>(reason: &str) -> Result<T, PmiError> {
    Err(PmiError::Unread(format!(
        "{reason}; correct it in the model and export again"
    )))
}

impl From<Unreadable> for PmiError {
    fn from(why: Unreadable) -> Self {
        Self::Unread(why.reason)
    }
}

impl From<Diagnostic> for PmiError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::File(diagnostic)
    }
}

/// Nothing for a piece that makes no sense. Only a damaged file is an error.
pub(crate) fn optional<T>(result: Result<T, PmiError>) -> Result<Option<T>, Diagnostic> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(PmiError::Unread(_)) => Ok(None),
        Err(PmiError::File(error)) => Err(error),
    }
}
