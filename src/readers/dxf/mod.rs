//! DXF drawings, from R12 to 2018.
//!
//! A file is decoded (`decode`), cut into records (`record`) and indexed (`database`). `walk` then
//! visits each entity wherever it is inserted, for `collect` to read or for `draw` to draw.

mod binary;
mod collect;
mod database;
mod decode;
mod dimension_text;
mod dimstyle;
mod draw;
mod escapes;
mod expansion;
mod exploded;
mod font;
mod fragments;
mod frame;
mod geometry;
mod labels;
mod lettering;
mod markup;
mod numbers;
mod plane;
mod record;
#[cfg(test)]
mod tests;
mod units;
mod walk;

use std::sync::Arc;

use self::database::Database;
use self::record::Groups;
use super::reading::{Hints, Reading};
use crate::base::source::{Diagnostic, Source};
use crate::readers::picture::Picture;

/// Reads the callouts of a drawing.
pub(crate) fn read(name: &str, bytes: Vec<u8>, hints: &Hints) -> Result<Reading, Diagnostic> {
    let (text, doubt) = decode::decode(bytes).map_err(|error| error.in_file(name))?;
    let source = Source::new(name, text);
    let groups = Groups::split(&source)?;
    let mut reading = collect::collect(&Database::new(&source, &groups)?, hints)?;
    reading
        .warnings
        .extend(doubt.map(|doubt| doubt.in_file(name)));
    reading.drawn = Some(Arc::clone(&source));
    Ok(reading)
}

/// Draws the file that the locations from [`read`] point into.
pub(crate) fn picture(source: &Arc<Source>) -> Result<Picture, Diagnostic> {
    let groups = Groups::split(source)?;
    draw::draw(&Database::new(source, &groups)?)
}

/// The error for a file that ends before its end mark.
fn cut_short() -> Diagnostic {
    Diagnostic::error("the file is cut short: it ends before its `EOF` mark")
        .with_help("copy or export the drawing again")
}
