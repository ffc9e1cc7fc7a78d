//! The numbers and comparisons of a library, and how each is changed.

use crate::authoring::usage::Dependency;
use crate::language::compile::{BuiltIn, Formula, Library, TableId, Term, TermKind};
use crate::language::syntax::ast::Relation;

/// A small change to a library. Applying it swaps its value with the library's, so applying it
/// again takes it back.
#[derive(Debug, Clone, Copy)]
pub(super) enum LibraryEdit {
    Number(TermPosition, f64),
    /// The relation at this index of a chain.
    Relation(TermPosition, usize, Relation),
    Cell {
        table: TableId,
        row: usize,
        column: usize,
        value: f64,
    },
}

/// A term, by its formula's index in [`testable`] and its own in [`visit`].
#[derive(Debug, Clone, Copy)]
pub(super) struct TermPosition {
    pub(super) formula: usize,
    pub(super) term: usize,
}

impl LibraryEdit {
    /// Makes the change, or takes it back.
    pub(super) fn toggle(&mut self, library: &mut Library) {
        use std::mem::swap;
        match self {
            Self::Cell {
                table,
                row,
                column,
                value,
            } => {
                swap(library.tables[*table].value_mut(*row, *column), value);
            }
            Self::Number(position, value) => position.with(library, |term| {
                if let TermKind::Number(own, _) = &mut term.what {
                    swap(own, value);
                }
            }),
            Self::Relation(position, link, relation) => position.with(library, |term| {
                if let TermKind::Compare(own, _) = &mut term.what {
                    swap(&mut own[*link], relation);
                }
            }),
        }
    }
}

impl TermPosition {
    fn with(self, library: &mut Library, mut change: impl FnMut(&mut Term)) {
        if let Some((_, formula)) = testable(library).nth(self.formula) {
            visit(&mut formula.term, |index, term| {
                if index == self.term {
                    change(term);
                }
            });
        }
    }
}

/// The formulas that bear on a value or a verdict. A test cannot see messages, fixes or plots.
pub(super) fn testable(library: &mut Library) -> impl Iterator<Item = (Dependency, &mut Formula)> {
    let of_defs = library
        .defs
        .ids()
        .zip(library.defs.values_mut())
        .flat_map(|(id, def)| {
            let guards = def.guards.iter_mut().map(|guard| &mut guard.condition);
            def.formula
                .iter_mut()
                .chain(guards)
                .map(move |formula| (Dependency::Def(id), formula))
        });
    let of_rules = library
        .rules
        .ids()
        .zip(library.rules.values_mut())
        .flat_map(|(id, rule)| {
            let clauses = &mut rule.clauses;
            let guards = clauses.guards.iter_mut().map(|guard| &mut guard.condition);
            let formulas = clauses
                .when
                .iter_mut()
                .chain(guards)
                .chain(&mut clauses.require);
            formulas.map(move |formula| (Dependency::Rule(id), formula))
        });
    of_defs.chain(of_rules)
}

/// Visits each term of a formula with its index. The message of `undefined(…)` is left out.
pub(super) fn visit(root: &mut Term, mut each: impl FnMut(usize, &mut Term)) {
    use TermKind as T;
    let mut pending = vec![root];
    let mut index = 0;
    while let Some(term) = pending.pop() {
        each(index, term);
        index += 1;
        match &mut term.what {
            T::Number(..) | T::Pi | T::Bool(_) | T::Text(_) | T::None => {}
            T::Def(_) | T::Local(..) | T::Own(_) | T::Rows(_) => {}
            T::BuiltIn(BuiltIn::Undefined, _) => {}
            T::Field(inner, _) | T::Column(inner, ..) | T::Unary(_, inner) => pending.push(inner),
            T::Template(_, terms) | T::Call(_, terms) | T::Lookup(_, terms) => {
                pending.extend(terms)
            }
            T::Compare(_, terms) | T::List(terms) | T::BuiltIn(_, terms) => pending.extend(terms),
            T::Binary(_, terms) => pending.extend(terms.iter_mut()),
            T::If(terms) => pending.extend(terms.iter_mut()),
            T::Search(_, over) => pending.extend([&mut over.value, &mut over.low, &mut over.high]),
            T::Each(each) | T::Best(each) => {
                pending.push(&mut each.value);
                pending.extend(each.bindings.iter_mut().map(|(_, list)| list));
                pending.extend(each.filter.iter_mut().chain(&mut each.otherwise));
                pending.extend(&mut each.ranking);
            }
        }
    }
}
