//! What a name means in a ruleset.
//!
//! A ruleset's own names come first, then those of the rulesets it uses, then the built-in ones. So
//! a name that a later release adds never changes the meaning of a ruleset that works.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::ids::{DefId, RulesetId, TableId};
use super::types::Type;
use crate::base::source::Location;

/// Things by their names, in the order declared.
pub(crate) type NameMap<T> = IndexMap<String, T, FxBuildHasher>;

/// The names that one ruleset declares.
#[derive(Debug, Default)]
pub(crate) struct Scope {
    pub(crate) values: NameMap<Named<Global>>,
    pub(crate) types: NameMap<Named<Type>>,
    pub(crate) uses: Vec<RulesetId>,
}

#[derive(Debug, Clone)]
pub(crate) struct Named<T> {
    pub(crate) meaning: T,
    pub(crate) location: Location,
}

/// A constant, a function or a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Global {
    Def(DefId),
    Table(TableId),
}
