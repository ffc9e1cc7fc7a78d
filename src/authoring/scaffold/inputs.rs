//! Which of a kind's inputs a spec has to mention.

use indexmap::{IndexMap, IndexSet};

use crate::authoring::usage::{Dependencies, Dependency, reach};
use crate::engine::analysis::Verdict;
use crate::engine::drawing::{FeatureId, known};
use crate::language::compile::{Def, DefId, DefRole, KindId, Library, Type};
use crate::report::{Detail, Report, Selection, query};

pub(in crate::authoring) fn is_required(input: &Def) -> bool {
    matches!(input.role, DefRole::Input { optional: false }) && input.formula.is_none()
}

/// The kind of the features that an input names.
pub(in crate::authoring) fn refers_to(library: &Library, input: &Def) -> Option<KindId> {
    match *input.ty.element() {
        Type::Feature(kind) if !library.is_callout(kind) => Some(kind),
        _ => None,
    }
}

/// Whether an input names the drawing itself, which no spec has to write.
pub(in crate::authoring) fn is_automatic(library: &Library, input: &Def) -> bool {
    refers_to(library, input).is_some_and(|kind| library.kinds[kind].name == known::DRAWING)
}

/// Everything that the rules and values of a kind draw on.
pub(in crate::authoring) fn in_use(library: &Library, kind: KindId) -> Dependencies {
    let kind = &library.kinds[kind];
    let rules = kind.rules.iter().copied().map(Dependency::Rule);
    let members = kind.members.values().copied().map(Dependency::Def);
    reach(library, rules.chain(members).collect())
}

/// The inputs that undecided rules name, by the feature that lacks them.
pub(in crate::authoring) fn needs(report: &Report) -> IndexMap<FeatureId, IndexSet<DefId>> {
    let undecided = report.select(Selection {
        keep: &|verdict, _| verdict == Verdict::Missing,
        detail: Detail::Checks,
        every_feature: false,
    });
    let mut needs: IndexMap<FeatureId, IndexSet<DefId>> = IndexMap::new();
    for name in undecided.flat_map(|it| it.checks).flat_map(|it| it.missing) {
        if let Ok((feature, input)) = query::feature_and_rest(&report.drawing, &name)
            && let Some(input) = report.library().member(feature.kind, input)
            && report.drawing.features.is_checked(feature)
        {
            needs.entry(feature).or_default().insert(input);
        }
    }
    needs
}
