//! Diagnostics, in the forms that another language can take.

use std::io;

use crate::api::Error;
use crate::base::source::Diagnostic;
use crate::report::formats::diagnostic::diagnostic;
use crate::report::formats::style::Palette;

/// Why a call gives no result.
#[derive(Debug)]
pub struct CallError {
    /// The diagnostics as the command shows them.
    pub text: String,
    /// The same as a list in JSON.
    pub json: String,
}

/// Each diagnostic as the command shows it, without colour.
pub(super) fn texts<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<String> {
    let text = |it| diagnostic(it, Palette::default()).trim_end().to_owned();
    diagnostics.into_iter().map(text).collect()
}

impl From<Error> for CallError {
    fn from(error: Error) -> Self {
        Self {
            text: texts(error.diagnostics()).join("\n"),
            json: serde_json::json!(error.diagnostics()).to_string(),
        }
    }
}

impl From<Diagnostic> for CallError {
    fn from(error: Diagnostic) -> Self {
        Error::from(error).into()
    }
}

impl From<io::Error> for CallError {
    fn from(error: io::Error) -> Self {
        Diagnostic::error(format!("cannot make the report: {error}")).into()
    }
}
