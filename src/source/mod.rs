//! Files as text, places in them, and the diagnostics that point at those places.

mod diagnostic;
mod location;
mod suggest;
mod text;

pub use diagnostic::{Diagnostic, Severity};
pub use location::Location;
pub(crate) use location::{CellAddress, Span};
pub(crate) use suggest::{did_you_mean, nearest};
pub(crate) use text::Source;
