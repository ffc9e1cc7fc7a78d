//! Files as text, places in them, and the diagnostics that point at those places.

mod code_page;
mod decode;
mod diagnostic;
mod encoding;
mod lenient;
mod location;
mod page_map;
mod span;
mod suggest;
mod text;
pub(crate) mod toml;

pub(crate) use decode::{Decoded, decode};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use diagnostic::{Gather, enough, in_order};
pub(crate) use encoding::Encoding;
pub(crate) use lenient::{Doubt, decode_leniently};
pub use location::Location;
pub(crate) use location::{CellAddress, PagePoint};
pub(crate) use page_map::{PageMap, ZoneScale};
pub(crate) use span::Span;
pub(crate) use suggest::{did_you_mean, nearest};
pub(crate) use text::{Source, composed};
