//! What a ruleset's author works with: the formatter, the editor's services, comparison, lints,
//! mutation and starting points. Like the rest of the core, none of it touches a file.

pub(crate) mod complete;
pub(crate) mod diff;
pub(crate) mod editor;
pub(crate) mod format;
pub(crate) mod lint;
pub(crate) mod manual;
pub(crate) mod mutate;
pub(crate) mod results;
pub(crate) mod scaffold;
mod spell;
pub(crate) mod testing;
mod usage;
