//! Readers: from a file's bytes to what the drawing says, with the place where it says it.

pub(crate) mod dxf;
mod list;
mod reading;
pub(crate) mod step;
