//! One spelling for all the ways to write a formula.
//!
//! Layout, brackets, units and the names of variables do not show.

use super::side::Side;

use crate::base::stack::deeper;
use crate::base::units::{ALL_DIGITS, round_to_digits};
use crate::language::compile::{DefId, Term, TermKind};
use crate::language::syntax::ast::Relation;

impl Side<'_> {
    pub(super) fn canonical(&self, term: &Term) -> String {
        let mut text = String::new();
        self.write(term, &mut text);
        text
    }

    fn write(&self, term: &Term, text: &mut String) {
        text.push_str(&self.label(term));
        text.push('(');
        for child in term.children() {
            deeper(|| self.write(child, text));
            text.push(',');
        }
        text.push(')');
    }

    /// All that a term says, apart from the terms inside it.
    fn label(&self, term: &Term) -> String {
        use TermKind as T;
        let table = |id| {
            let table = &self.library.tables[id];
            self.qualified(table.owner, &table.name)
        };
        match &term.what {
            T::Number(value, unit) => format!("{} {}", number(unit.to_si(*value)), unit.measure()),
            T::Pi | T::Bool(_) | T::Text(_) | T::None => format!("{:?}", term.what),
            T::Template(pieces, _) => format!("{pieces:?}"),
            T::Def(def) | T::Own(def) | T::Field(_, def) | T::Call(def, _) => {
                format!("`{}`", self.def_name(*def))
            }
            T::Local(depth, _) => format!("${depth}"),
            T::Column(_, id, column) => {
                format!(".{}", self.library.tables[*id].columns[*column].name)
            }
            T::Lookup(id, _) | T::Rows(id) => format!("table {}", table(*id)),
            T::Unary(operation, _) => format!("{operation:?}"),
            T::Binary(operator, _) => format!("{operator:?}"),
            T::Compare(relations, _) => relations
                .iter()
                .map(<&Relation as Into<&str>>::into)
                .collect(),
            T::If(_) => "if".into(),
            T::List(_) => "list".into(),
            T::Each(each) | T::Best(each) => {
                let parts = (
                    each.bindings.len(),
                    each.filter.is_some(),
                    each.ranking.len(),
                );
                format!("for {parts:?} {}", matches!(term.what, T::Best(_)))
            }
            T::Search(search, _) => format!("search {search:?}"),
            T::BuiltIn(function, _) => format!("{function:?}"),
        }
    }

    /// `kind.member`, or a constant's or function's name.
    pub(super) fn def_name(&self, id: DefId) -> String {
        let def = &self.library.defs[id];
        match def.kind {
            Some(kind) => format!("{}.{}", self.library.kinds[kind].name, def.name),
            None => self.qualified(def.owner, &def.name),
        }
    }
}

pub(super) fn number(si: f64) -> String {
    format!("{:e}", round_to_digits(si, ALL_DIGITS))
}
