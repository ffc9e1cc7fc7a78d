//! A loop or a search as it is shown. Its variables have no one value, so it keeps its names.

use super::Math;
use crate::base::stack::deeper;
use crate::language::compile::{Each, Formula, Library, Term, TermKind};
use crate::language::syntax::ast::{Operator, Relation};
use crate::language::syntax::lexeme::one_line;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Loop {
    /// As the ruleset writes it.
    pub(crate) text: String,
    /// What is done with its values, such as `sum`. With none, they make a list.
    pub(crate) function: Option<&'static str>,
    pub(crate) value: Math,
    /// Each clause after the value, with the word that it starts with.
    pub(crate) clauses: Vec<(&'static str, Vec<Math>)>,
}

impl Loop {
    /// None if the term is neither a loop nor a function of one.
    pub(super) fn of(library: &Library, formula: &Formula, term: &Term) -> Option<Self> {
        let one = |term: &Term| deeper(|| Math::of(library, formula, term));
        let each = |function, each: &Each| {
            let binding = |(name, list): &(String, Term)| {
                Math::Binary(
                    Operator::In,
                    Box::new([Math::Name(name.clone()), one(list)]),
                )
            };
            let mut clauses: Vec<(_, Vec<_>)> = vec![
                ("for", each.bindings.iter().map(binding).collect()),
                ("where", each.filter.iter().map(one).collect()),
                ("by least", each.ranking.iter().map(one).collect()),
                ("else", each.otherwise.iter().map(one).collect()),
            ];
            clauses.retain(|(_, parts)| !parts.is_empty());
            (function, one(&each.value), clauses)
        };
        let (function, value, clauses) = match &term.what {
            TermKind::Each(it) => each(None, it),
            TermKind::Best(it) => each(Some("best"), it),
            TermKind::BuiltIn(function, arguments) => match &arguments[..] {
                [
                    Term {
                        what: TermKind::Each(it),
                        ..
                    },
                ] => each(Some((*function).into()), it),
                _ => return None,
            },
            TermKind::Search(search, over) => {
                let sides = vec![
                    one(&over.low),
                    Math::Name(over.variable.clone()),
                    one(&over.high),
                ];
                let range = Math::Compare(vec![Relation::AtMost; 2], sides);
                (
                    Some((*search).into()),
                    one(&over.value),
                    vec![("for", vec![range])],
                )
            }
            _ => return None,
        };
        let text = one_line(formula.source.slice(term.span));
        Some(Self {
            text,
            function,
            value,
            clauses,
        })
    }
}
