//! Finds what a name means, from where it is written.

use super::ids::{DefId, KindId, RulesetId};
use super::library::Library;
use super::scope::{Global, NameMap, Named, Scope};
use super::types::Type;
use crate::base::source::{Diagnostic, Location, did_you_mean, nearest};

/// Where a name is looked up from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Viewpoint {
    Ruleset(RulesetId),
    /// The calculator and tests see every ruleset. A ruleset's own tests see that one first.
    Everywhere(Option<RulesetId>),
}

/// One of the two tables of names in a [`Scope`].
pub(super) type Namespace<T> = fn(&Scope) -> &NameMap<Named<T>>;

pub(super) const VALUES: Namespace<Global> = |scope| &scope.values;
pub(super) const TYPES: Namespace<Type> = |scope| &scope.types;

/// A name to look up.
pub(super) struct Query<'a> {
    pub(super) owner: Option<&'a str>,
    pub(super) name: &'a str,
    pub(super) location: Location,
}

impl Viewpoint {
    /// The rulesets in sight, in three ranks of precedence.
    pub(crate) fn ranks(self, library: &Library) -> [Vec<RulesetId>; 3] {
        let (own, used) = match self {
            Self::Ruleset(own) => (Some(own), library.rulesets[own].scope.uses.clone()),
            Self::Everywhere(own) => (own, library.listed().map(|(id, _)| id).collect()),
        };
        [own.into_iter().collect(), used, vec![Library::PRELUDE]]
    }

    fn is_bundled(self, library: &Library) -> bool {
        match self {
            Self::Ruleset(own) | Self::Everywhere(Some(own)) => library.is_bundled(own),
            Self::Everywhere(None) => false,
        }
    }

    /// The member of `kind` that a name means from here.
    pub(super) fn member(self, library: &Library, kind: KindId, name: &str) -> Option<DefId> {
        let mut hidden = library.kinds[kind].hidden.iter().copied();
        hidden
            .find(|&id| library.defs[id].name == name && self.is_bundled(library))
            .or_else(|| library.member(kind, name))
    }

    /// What `query` means from here, if anything.
    pub(super) fn find<T: Clone>(
        self,
        library: &Library,
        names: Namespace<T>,
        query: &Query<'_>,
    ) -> Result<Option<T>, Diagnostic> {
        for rank in self.ranks(library) {
            let rulesets = rank.iter().map(|&id| &library.rulesets[id]);
            let found = rulesets
                .filter(|ruleset| query.owner.is_none_or(|owner| owner == ruleset.name))
                .filter_map(|ruleset| Some((ruleset, names(&ruleset.scope).get(query.name)?)));
            let mut found: Vec<_> = found.collect();
            // A name that a later release adds to a bundled ruleset yields to a user's.
            if !self.is_bundled(library) && found.iter().any(|(it, _)| !it.files.bundled) {
                found.retain(|(it, _)| !it.files.bundled);
            }
            match found[..] {
                [] => {}
                [(_, named)] => return Ok(Some(named.meaning.clone())),
                [(first, _), (second, _), ..] => {
                    return Err(ambiguous(query, &first.name, &second.name));
                }
            }
        }
        Ok(None)
    }

    /// The error for a name that means nothing here, unless its own declaration has one.
    pub(super) fn unknown<'a, T: 'a>(
        self,
        library: &'a Library,
        names: Namespace<T>,
        query: &Query<'_>,
        noun: &str,
        others: impl Iterator<Item = &'a str>,
    ) -> Option<Diagnostic> {
        let name = query.name;
        if library.broken.contains(name) || library.broken.contains(ANY_NAME) {
            return None;
        }
        let visible: Vec<RulesetId> = self.ranks(library).concat();
        let declares = |id: RulesetId| names(&library.rulesets[id].scope).contains_key(name);
        let help = match library.listed().find(|&(id, _)| declares(id)) {
            Some((id, owner)) if !visible.contains(&id) => {
                format!("add `use {}` to this ruleset", owner.name)
            }
            Some((_, owner)) => format!("did you mean `{}::{name}`?", owner.name),
            None => {
                let declared = visible
                    .iter()
                    .flat_map(|&id| names(&library.rulesets[id].scope).keys());
                let known: Vec<&str> = others.chain(declared.map(String::as_str)).collect();
                match nearest(name, known.iter().copied()) {
                    None if noun == "name" => "declare it with `input` or `let`".into(),
                    _ => did_you_mean(name, known),
                }
            }
        };
        let written = query.location.text();
        Some(
            Diagnostic::error(format!("unknown {noun} `{written}`"))
                .at(query.location.clone())
                .with_help(help),
        )
    }
}

fn ambiguous(query: &Query<'_>, first: &str, second: &str) -> Diagnostic {
    let name = query.name;
    Diagnostic::error(format!("both `{first}` and `{second}` declare `{name}`"))
        .at(query.location.clone())
        .with_help(format!("write `{first}::{name}` or `{second}::{name}`"))
}

/// Stands among the broken names when a whole file could not be read.
pub(super) const ANY_NAME: &str = "*";
