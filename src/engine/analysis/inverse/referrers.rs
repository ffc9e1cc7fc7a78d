//! Which features refer to which.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::limits;
use crate::engine::analysis::referenced;
use crate::engine::drawing::{FeatureId, Features, Slot};
use crate::language::compile::{Join, KindId, Library, TermKind, Type};

#[derive(Debug)]
pub(crate) struct Referrers {
    /// Each reference as its target and its holder, in order.
    references: Vec<(FeatureId, FeatureId)>,
    loops: Vec<LoopHolders>,
}

/// The features that loop over every feature of a kind.
#[derive(Debug)]
struct LoopHolders {
    kind: KindId,
    holders: Vec<FeatureId>,
    /// Whether the loop stands in a value, which further features can use, and not in a rule.
    is_shared: bool,
}

impl Referrers {
    pub(crate) fn of(library: &Library, features: &Features) -> Self {
        let mut references = Vec::new();
        for (kind, count) in features.kinds() {
            let joined = library
                .implicit
                .iter()
                .map(|(id, _)| (id, &library.defs[id]));
            let joined = joined.filter(|(_, def)| def.kind == Some(kind));
            for (input, def) in library.all_inputs(kind).chain(joined) {
                if !matches!(def.ty.element(), Type::Feature(_)) {
                    continue;
                }
                for row in 0..count.min(features.column(kind, input).len()) {
                    let holder = FeatureId::new(kind, row);
                    let slots = features.value_slots(library, holder.slot(input));
                    let targets = slots.filter_map(|slot| referenced(library, features, slot));
                    references.extend(targets.map(|target| (target, holder)));
                }
            }
        }
        references.sort_unstable();
        let loops = unjoined_loops(library)
            .into_iter()
            .map(|(kind, holder, is_shared)| LoopHolders {
                kind,
                holders: features
                    .checked(holder)
                    .take(limits::DEPENDENTS + 1)
                    .collect(),
                is_shared,
            });
        Self {
            references,
            loops: loops.collect(),
        }
    }

    /// The features that hold these slots or can reach them, unless there are too many.
    pub(crate) fn reaching(&self, slots: &[Slot]) -> Option<Vec<FeatureId>> {
        self.reaching_features(slots.iter().map(|slot| slot.feature))
    }

    /// These features and those that can reach them, unless there are too many.
    pub(crate) fn reaching_features(
        &self,
        features: impl IntoIterator<Item = FeatureId>,
    ) -> Option<Vec<FeatureId>> {
        let mut found: IndexSet<FeatureId, FxBuildHasher> = features.into_iter().collect();
        let mut checking = IndexSet::with_hasher(FxBuildHasher);
        let mut next = 0;
        while let Some(&feature) = found.get_index(next) {
            let from = self
                .references
                .partition_point(|&(target, _)| target < feature);
            let holders = self.references[from..]
                .iter()
                .take_while(|&&(target, _)| target == feature);
            found.extend(
                holders
                    .map(|&(_, holder)| holder)
                    .take(limits::DEPENDENTS + 1),
            );
            for it in self.loops.iter().filter(|it| it.kind == feature.kind) {
                let reached = if it.is_shared {
                    &mut found
                } else {
                    &mut checking
                };
                reached.extend(&it.holders);
            }
            if found.len() + checking.len() > limits::DEPENDENTS {
                return None;
            }
            next += 1;
        }
        found.extend(checking);
        Some(found.into_iter().collect())
    }
}

/// Each loop over a kind that has no join: that kind, the kind that the loop stands in, and whether
/// it stands in a value.
fn unjoined_loops(library: &Library) -> IndexSet<(KindId, KindId, bool)> {
    let defs = library.defs.values();
    let in_values =
        defs.flat_map(|def| def.formulas().filter_map(|it| Some((def.kind?, it, true))));
    let rules = library.verdict_rules();
    let in_rules = rules.flat_map(|rule| rule.clauses.deciding().map(|it| (rule.kind, it, false)));
    let mut loops = IndexSet::new();
    for (holder, formula, is_shared) in in_values.chain(in_rules) {
        for term in formula.term.descendants() {
            if let TermKind::Each(each) | TermKind::Best(each) = &term.what {
                let unjoined =
                    (0..each.bindings.len()).filter(|&at| Join::of(library, each, at).is_none());
                let kinds = unjoined.filter_map(|at| each.looped_kind(library, at));
                loops.extend(kinds.map(|kind| (kind, holder, is_shared)));
            }
        }
    }
    loops
}
