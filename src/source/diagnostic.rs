//! What is wrong with an input, where, and the cure.

use std::fmt;

use serde::Serialize;

use super::{Location, Source};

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
pub struct Diagnostic(Box<Parts>);

#[derive(Debug, Clone, Serialize)]
struct Parts {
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
        Self(Box::new(Parts {
            severity: Severity::Error,
            message: message.into(),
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
        self.0.help = Some(help.into());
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

/// Puts diagnostics in the order of their files, and drops repeats.
pub(crate) fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let place = |d: &Diagnostic| d.location().map(|at| (at.file().to_owned(), at.span()));
    diagnostics.sort_by_cached_key(place);
    diagnostics.dedup_by(|a, b| a.message() == b.message() && place(a) == place(b));
    diagnostics
}
