//! Whatever a name can stand for.

use crate::base::source::Location;
use crate::base::units::Unit;
use crate::language::compile::{DefId, Global, Library, RuleId, RulesetId, TableId, Type};
use crate::language::syntax::lexeme::Lexeme;

/// A parameter or a loop's variable.
#[derive(Debug, Clone)]
pub(super) struct Local<'a> {
    pub(super) name: Lexeme<'a>,
    pub(super) ty: Option<Type>,
}

#[derive(Debug, Clone)]
pub(super) enum Symbol<'a> {
    Local(Local<'a>),
    Def(DefId),
    Table(TableId),
    Column(TableId, usize),
    /// A type, with its declaration unless it is built in.
    Type(Type, Option<Location>),
    Rule(RuleId),
    Ruleset(RulesetId),
    Unit(Unit),
}

impl From<Global> for Symbol<'_> {
    fn from(declared: Global) -> Self {
        match declared {
            Global::Def(def) => Self::Def(def),
            Global::Table(table) => Self::Table(table),
        }
    }
}

impl Symbol<'_> {
    /// The type of a member or a column.
    pub(super) fn ty(&self, library: &Library) -> Option<Type> {
        match *self {
            Self::Def(def) => Some(library.defs[def].ty.clone()),
            Self::Column(table, column) => Some(library.tables[table].columns[column].ty.clone()),
            _ => None,
        }
    }
}
