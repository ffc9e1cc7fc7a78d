//! Formulas that are well typed, and almost surely not what their author meant.
//!
//! These are told on every load, and not only by `lint`, since each can let a bad part pass.

mod rotation;
mod text;

use self::rotation::RotationCheck;
use self::text::TextCheck;
use super::declare::Pending;
use super::ids::DefId;
use super::library::Library;
use super::term::Formula;
use crate::base::source::Diagnostic;

/// Checks the user's formulas. The library must have no errors, and so no cycles.
pub(super) fn check(library: &Library, pending: &Pending<'_>) -> Vec<Diagnostic> {
    let mut rotation = RotationCheck::new(library, pending);
    let mut text = TextCheck::new(library);
    let mut warnings = Vec::new();
    for (within, formula) in library.formulas() {
        if !is_bundled(library, formula) {
            warnings.extend(rotation.check(formula, within));
            warnings.extend(text.check(formula, parameter_count(library, within)));
        }
    }
    warnings
}

/// An override's formula is the user's, although it stands in a bundled definition.
fn is_bundled(library: &Library, formula: &Formula) -> bool {
    let bundled = library.rulesets.values().filter(|it| it.files.bundled);
    let mut texts = bundled.flat_map(|ruleset| &ruleset.texts);
    texts.any(|text| std::sync::Arc::ptr_eq(text, &formula.source))
}

fn parameter_count(library: &Library, within: Option<DefId>) -> usize {
    within.map_or(0, |def| library.defs[def].parameters().len())
}
