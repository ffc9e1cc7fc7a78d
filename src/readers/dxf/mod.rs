//! DXF drawings, from R12 to 2018.
//!
//! A file is decoded (`decode`), cut into records (`record`) and indexed (`database`). `walk` then
//! visits each entity wherever it is inserted, and `scenes` hands it to `draw` for its line work
//! and to `annotate` for what it says.

mod annotate;
mod binary;
mod curves;
mod database;
mod decode;
mod dimension_text;
mod dimstyle;
mod draw;
mod escapes;
mod expansion;
mod font;
mod frame;
mod geometry;
mod layout;
mod lettering;
mod markup;
mod plane;
mod proxy;
mod record;
mod scenes;
#[cfg(test)]
mod tests;
mod units;
mod viewport;
mod walk;

use std::sync::Arc;

use self::database::Database;
use self::record::Groups;
#[cfg(all(test, feature = "dwg"))]
pub(super) use self::tests::summary::summary;
use super::reading::Hints;
use super::scene::Scenes;
use crate::base::source::{Diagnostic, Source};

/// Model space and each layout, as they print.
pub(crate) fn scenes(name: &str, bytes: Vec<u8>, hints: &Hints) -> Result<Scenes, Diagnostic> {
    let (text, doubt) = decode::decode(bytes).map_err(|error| error.in_file(name))?;
    let source = Source::new(name, text);
    let groups = Groups::split(&source)?;
    let database = Database::new(&source, &groups)?;
    expansion::check(&database)?;
    let layouts = layout::arrange(&database);
    let (unit, assumed) = units::unit(&database, hints);
    let (scenes, warnings) = scenes::build(&database, &layouts, unit, hints)?;
    let doubt = doubt.map(|doubt| doubt.in_file(name));
    Ok(Scenes {
        file: name.into(),
        source: Some(Arc::clone(&source)),
        pdf: None,
        unit: Some(unit),
        scenes,
        warnings: assumed.into_iter().chain(warnings).chain(doubt).collect(),
    })
}

/// The error for a file that ends before its end mark.
fn cut_short() -> Diagnostic {
    Diagnostic::error("the file is cut short: it ends before its `EOF` mark")
        .with_help("copy or export the drawing again")
}
