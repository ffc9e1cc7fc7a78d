//! Declares the inputs that no spec writes.

use super::ids::KindId;
use super::implicit::{Implicit, Join};
use super::library::{Def, DefRole, Library};
use super::term::TermKind;
use super::types::Type;

/// Adds those that any formula may name. Every other definition must be declared by now.
pub(super) fn declare(library: &mut Library) {
    library.implicit.first = library.defs.len();
    for kind in library.kinds.ids() {
        if !library.is_callout(kind) {
            add(library, Implicit::This(kind));
            add(library, Implicit::All(kind));
        }
        if library.kinds[kind].name == Library::DRAWING {
            add(library, Implicit::Sheet(kind));
        }
    }
    add(library, Implicit::Unread);
}

/// Adds one for each loop that is joined by an equality.
pub(super) fn declare_joins(library: &mut Library) {
    let mut joins = Vec::new();
    for (_, formula) in library.formulas() {
        for term in formula.term.descendants() {
            if let TermKind::Each(each) | TermKind::Best(each) = &term.what {
                let found = (0..each.bindings.len()).filter_map(|at| Join::of(library, each, at));
                joins.extend(found.map(|found| found.join));
            }
        }
    }
    for join in joins {
        add(library, Implicit::Joined(join));
    }
}

fn add(library: &mut Library, input: Implicit) {
    let Some(prelude) = library.rulesets[Library::PRELUDE].texts.first() else {
        return;
    };
    let blank = |name: &str, doc: &str, kind, ty| {
        let role = DefRole::Input { optional: false };
        Def {
            kind,
            ty,
            doc: doc.into(),
            ..Def::blank(name.into(), Library::PRELUDE, role, prelude.at(0..0))
        }
    };
    let features = |kind: KindId, holder| {
        let doc = "All the drawing's features of this kind.";
        blank(
            &library.kinds[kind].name,
            doc,
            holder,
            Type::list(Type::Feature(kind)),
        )
    };
    let def = match input {
        Implicit::This(kind) => blank(
            "self",
            "The feature at hand.",
            Some(kind),
            Type::Feature(kind),
        ),
        Implicit::Sheet(kind) => blank(
            "sheet",
            "The drawing as a whole.",
            None,
            Type::Feature(kind),
        ),
        Implicit::All(kind) => features(kind, None),
        Implicit::Joined(ref join) => features(join.kind, Some(join.holder)),
        Implicit::Unread => blank("unread", "", None, Type::Bool),
    };
    if library.implicit.inputs.insert(input) {
        library.defs.add(def);
    }
}
