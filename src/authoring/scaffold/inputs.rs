//! Which of a kind's inputs a new spec has to mention.

use crate::authoring::usage::{Dependencies, Dependency, reach};
use crate::engine::drawing::known;
use crate::language::compile::{Def, DefRole, KindId, Library, Type};

pub(super) fn is_required(input: &Def) -> bool {
    matches!(input.role, DefRole::Input { optional: false }) && input.formula.is_none()
}

/// The kind of the features that an input names.
pub(super) fn refers_to(library: &Library, input: &Def) -> Option<KindId> {
    match *input.ty.element() {
        Type::Feature(kind) if !library.is_callout(kind) => Some(kind),
        _ => None,
    }
}

/// Whether an input names the drawing itself, which no spec has to write.
pub(super) fn is_automatic(library: &Library, input: &Def) -> bool {
    refers_to(library, input).is_some_and(|kind| library.kinds[kind].name == known::DRAWING)
}

/// Everything that the rules and values of a kind draw on.
pub(super) fn in_use(library: &Library, kind: KindId) -> Dependencies {
    let kind = &library.kinds[kind];
    let rules = kind.rules.iter().copied().map(Dependency::Rule);
    let members = kind.members.values().copied().map(Dependency::Def);
    reach(library, rules.chain(members).collect())
}
