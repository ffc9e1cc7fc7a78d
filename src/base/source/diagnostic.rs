//! What is wrong with an input, where, and the cure.

use std::fmt;

use serde::Serialize;

use super::{Location, Source};
use crate::base::limits;

/// How much a finding matters.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// Decides the exit code.
    #[default]
    Error,
    /// Decides the exit code only when warnings are denied.
    Warning,
}

impl Severity {
    /// With its article, for a sentence.
    pub(crate) fn described(self) -> &'static str {
        match self {
            Self::Error => "an error",
            Self::Warning => "a warning",
        }
    }
}

/// A problem with a file or an argument.
///
/// The message is one lower-case line that quotes the user's text in backticks. The help says what
/// to write instead.
#[derive(Debug, Clone, Serialize)]
#[serde(transparent)]
pub struct Diagnostic(Box<DiagnosticData>);

#[derive(Debug, Clone, Serialize)]
struct DiagnosticData {
    #[serde(skip)]
    severity: Severity,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<Location>,
    #[serde(skip)]
    related: Vec<(Location, String)>,
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self(Box::new(DiagnosticData {
            severity: Severity::Error,
            message: shortened(message.into()),
            help: None,
            location: None,
            related: Vec::new(),
        }))
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        let mut warning = Self::error(message);
        warning.0.severity = Severity::Warning;
        warning
    }

    pub(crate) fn at(mut self, location: Location) -> Self {
        self.0.location = Some(location);
        self
    }

    /// Places the problem in a file as a whole, which has no text to show.
    pub(crate) fn in_file(self, name: &str) -> Self {
        self.at(Source::new(name, "").at(0..0))
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(shortened(help.into()));
        self
    }

    /// Adds a second place that bears on the problem, such as an earlier declaration.
    pub(crate) fn with_related(mut self, location: Location, label: impl Into<String>) -> Self {
        self.0.related.push((location, label.into()));
        self
    }

    /// Whether the input can still be used.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The cure.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Where it is wrong.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    pub(crate) fn related(&self) -> &[(Location, String)] {
        &self.0.related
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }
}

/// Leaves out the middle of a text that quotes too much of a file.
fn shortened(mut text: String) -> String {
    let kept = limits::MESSAGE_CHARACTERS / 2;
    let mut starts = text.char_indices().map(|(at, _)| at);
    if let (Some(from), Some(to)) = (starts.nth(kept), starts.nth_back(kept - 1)) {
        text.replace_range(from..to, "…");
    }
    text
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(f, "{location}: ")?;
        }
        f.write_str(self.message())?;
        self.help().map_or(Ok(()), |help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Diagnostic {}

/// Gathers errors, so that one run reports them all.
pub(crate) trait Gather<T> {
    /// The value, or nothing once the error is among `errors`.
    fn gather(self, errors: &mut Vec<Diagnostic>) -> Option<T>;
}

impl<T> Gather<T> for Result<T, Diagnostic> {
    fn gather(self, errors: &mut Vec<Diagnostic>) -> Option<T> {
        self.map_err(|error| errors.push(error)).ok()
    }
}

impl<T> Gather<T> for Result<T, Vec<Diagnostic>> {
    fn gather(self, errors: &mut Vec<Diagnostic>) -> Option<T> {
        self.map_err(|more| errors.extend(more)).ok()
    }
}

/// Whether there are so many errors that further ones would not be shown.
pub(crate) fn enough(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.len() > limits::ERRORS && diagnostics.iter().any(Diagnostic::is_error)
}

/// Puts diagnostics in the order of their files, and drops repeats and the errors past the limit.
pub(crate) fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // A table of columns has a text for each row, so a span alone does not tell the place.
    let key = |at: &Location| (at.file().to_owned(), at.line(), at.span());
    let place = |d: &Diagnostic| d.location().map(key);
    diagnostics.sort_by_cached_key(place);
    diagnostics.dedup_by(|a, b| a.message() == b.message() && place(a) == place(b));
    let mut errors = 0;
    diagnostics.retain(|diagnostic| {
        errors += usize::from(diagnostic.is_error());
        errors <= limits::ERRORS || !diagnostic.is_error()
    });
    if errors > limits::ERRORS {
        let message = format!("only the first {} errors are shown", limits::ERRORS);
        diagnostics.push(Diagnostic::error(message).with_help("mend these, and run it again"));
    }
    diagnostics
}
