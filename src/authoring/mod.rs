//! What a ruleset's author works with: the formatter, the editor's services, comparison, lints,
//! mutation and starting points. Like the rest of the core, none of it touches a file.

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

use crate::language::compile::{DefId, Formula, Library};

/// Every formula in a library, with the definition that it belongs to unless it is a rule's.
fn formulas(library: &Library) -> impl Iterator<Item = (Option<DefId>, &Formula)> {
    let defs = library.defs.iter();
    let of_defs = defs.flat_map(|(id, def)| def.formulas().map(move |formula| (Some(id), formula)));
    let of_rules = library.rules.values().flat_map(|rule| {
        let plotted = rule.clauses.plots.iter().flat_map(|plot| &plot.arguments);
        rule.clauses.formulas().chain(plotted)
    });
    of_defs.chain(of_rules.map(|formula| (None, formula)))
}
