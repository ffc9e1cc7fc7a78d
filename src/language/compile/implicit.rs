//! The inputs that no spec writes, by which a formula reaches the rest of the drawing.
//!
//! `self`, `sheet` and a kind's name in a loop each stand for one of these. The engine fills them,
//! and treats them like any other input.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::join::Join;
use super::library::{Def, DefId, DefRole, KindId, Library};
use super::term::TermKind;
use super::types::Type;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Implicit {
    /// `self`, for a feature of this kind.
    This(KindId),
    /// `sheet`: the one feature of this kind, which stands for the drawing.
    Sheet(KindId),
    /// All the features of this kind.
    All(KindId),
    /// Those features of a kind that may meet an equality.
    Joined(Join),
    /// Whether there is a feature that was not read. It is false, except where a failure is tested
    /// for whether such a feature could overturn it.
    Unread,
}

/// Their definitions follow all the declared ones, in this order.
#[derive(Debug, Default)]
pub(crate) struct ImplicitInputs {
    first: usize,
    inputs: IndexSet<Implicit, FxBuildHasher>,
}

impl ImplicitInputs {
    pub(crate) fn id(&self, input: &Implicit) -> Option<DefId> {
        Some(DefId::new(self.first + self.inputs.get_index_of(input)?))
    }

    pub(crate) fn get(&self, id: DefId) -> Option<&Implicit> {
        self.inputs.get_index(id.index().checked_sub(self.first)?)
    }

    pub(crate) fn contains(&self, id: DefId) -> bool {
        self.get(id).is_some()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (DefId, &Implicit)> {
        (self.first..).map(DefId::new).zip(&self.inputs)
    }
}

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
