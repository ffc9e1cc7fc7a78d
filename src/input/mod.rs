//! Readers: from a file's bytes to what the drawing says, with the place where it says it.

mod list;
mod reading;
pub(crate) mod step;
