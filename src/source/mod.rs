//! Files as text, places in them, and the diagnostics that point at those places.

mod code_page;
mod decode;
mod diagnostic;
mod encoding;
mod location;
mod suggest;
mod text;
pub(crate) mod toml;

pub(crate) use decode::{Decoded, decode};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use diagnostic::{Gather, in_order};
pub(crate) use encoding::Encoding;
pub use location::Location;
pub(crate) use location::{CellAddress, Span};
pub(crate) use suggest::{did_you_mean, nearest};
pub(crate) use text::Source;
