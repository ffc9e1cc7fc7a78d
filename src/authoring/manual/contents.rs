//! What a ruleset's page lists.

use crate::language::compile::{KindId, Library, RulesetId};

/// The kinds that a ruleset declares or extends.
pub(super) fn kinds(library: &Library, owner: RulesetId) -> impl Iterator<Item = KindId> {
    library.kinds.ids().filter(move |&id| {
        let kind = &library.kinds[id];
        let mut members = kind.members.values().map(|&it| library.defs[it].owner);
        let mut rules = kind
            .rules
            .iter()
            .chain(&kind.unchecked)
            .map(|&it| library.rules[it].owner);
        kind.owner == owner || members.any(|it| it == owner) || rules.any(|it| it == owner)
    })
}

/// The rulesets that a ruleset names with `use`.
pub(super) fn uses(library: &Library, id: RulesetId) -> impl Iterator<Item = RulesetId> {
    let used = library.rulesets[id].scope.uses.iter().copied();
    used.filter(|&it| it != Library::PRELUDE)
}
