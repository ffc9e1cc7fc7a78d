//! Readers: from a file's bytes to what the drawing says, with the place where it says it.

pub(crate) mod callout;
pub(crate) mod contain;
pub(crate) mod dwg;
pub(crate) mod dxf;
pub(crate) mod list;
mod numeral;
pub(crate) mod pdf;
pub(crate) mod picture;
mod reading;
pub(crate) mod recognise;
pub(crate) mod scene;
pub(crate) mod step;
mod symbol_fonts;

pub use reading::Unread;
pub(crate) use reading::{ColumnChoice, Hints, Note, PlacedCallout, PlacedFact, Reading, SetAside};
