//! The types of the built-in functions over lists, absent values and chance.

use std::sync::LazyLock;

use super::{TypeChecker, broken};
use crate::base::source::Span;
use crate::language::compile::term::{BuiltIn, Term, TermKind};
use crate::language::compile::types::Type;
use crate::language::syntax::ast::Items;

impl TypeChecker<'_> {
    pub(super) fn built_in(&mut self, function: BuiltIn, items: &Items, span: Span) -> Term {
        let checked = match (function, items) {
            (BuiltIn::Min | BuiltIn::Max | BuiltIn::First, Items::Listed(listed))
                if listed.len() > 1 =>
            {
                let mut terms: Vec<Term> =
                    listed.iter().map(|item| self.expression(item)).collect();
                let ty = self.alike(function, &mut terms);
                Some((terms, ty))
            }
            (BuiltIn::Matches, Items::Listed(listed)) if let [text, pattern] = &listed[..] => {
                let terms = vec![self.expect(text, &Type::Text), self.pattern(pattern)];
                Some((terms, Type::Bool))
            }
            _ => self
                .arguments(function.into(), parameters(function), items, span)
                .map(|mut terms| {
                    if let (BuiltIn::Any, [list]) = (function, &mut terms[..])
                        && let TermKind::Each(each) = &mut list.what
                    {
                        each.is_in_any = true;
                    }
                    let ty = self.result(function, &mut terms, span);
                    (terms, ty)
                }),
        };
        checked.map_or(broken(span), |(terms, ty)| Term {
            what: TermKind::BuiltIn(function, terms),
            ty,
            span,
        })
    }

    /// The one type of all the arguments.
    fn alike(&mut self, function: BuiltIn, terms: &mut [Term]) -> Type {
        let name = <&str>::from(function);
        let is_arithmetic = !matches!(function, BuiltIn::First | BuiltIn::Join);
        if is_arithmetic && terms.iter().any(|term| self.measure(term).is_none()) {
            return Type::Any;
        }
        self.unify(terms, |a, b| {
            format!("`{name}` cannot take both {a} and {b}")
        })
    }

    fn result(&mut self, function: BuiltIn, terms: &mut [Term], span: Span) -> Type {
        let Some(first) = terms.first() else {
            return Type::Any;
        };
        // A stand-in for each item, where the argument is a list.
        let item = Term {
            ty: first.ty.element().clone(),
            ..broken(first.span)
        };
        let quantity = |measure: Option<_>| measure.map_or(Type::Any, Type::Quantity);
        match function {
            BuiltIn::Present | BuiltIn::Defined | BuiltIn::Matches => Type::Bool,
            BuiltIn::Any | BuiltIn::All => Type::Bool,
            BuiltIn::Count | BuiltIn::Share => Type::NUMBER,
            BuiltIn::Undefined => Type::Any,
            BuiltIn::Min | BuiltIn::Max => quantity(self.measure(&item)),
            BuiltIn::Sum => self
                .dimension(&item, "summed")
                .map_or(Type::Any, |_| item.ty),
            BuiltIn::Mean | BuiltIn::Quantile => quantity(self.measure(first)),
            BuiltIn::Sd => quantity(self.measure(first).map(|measure| measure.difference())),
            BuiltIn::Uniform | BuiltIn::Triangular | BuiltIn::First | BuiltIn::Join => {
                self.alike(function, terms)
            }
            BuiltIn::Normal => {
                let mean = first.ty.clone();
                let measure = self.measure(first);
                let spread = quantity(measure.map(|measure| measure.difference()));
                terms[1] = self.coerce(terms[1].clone(), &spread);
                mean
            }
            BuiltIn::Stated if first.ty == Type::Any || self.is_input(first) => first.ty.clone(),
            BuiltIn::Stated => {
                self.error(
                    span,
                    "`stated` takes an input",
                    "it gives the input as the spec writes it, without its default",
                )
                .ty
            }
        }
    }

    pub(super) fn is_input(&self, term: &Term) -> bool {
        match term.what {
            TermKind::Def(id) | TermKind::Field(_, id) => self.library.defs[id].is_input(),
            _ => false,
        }
    }
}

/// The parameters of a function, as far as their types are fixed.
fn parameters(function: BuiltIn) -> Vec<(&'static str, &'static Type)> {
    static LIST: LazyLock<Type> = LazyLock::new(|| Type::list(Type::Any));
    static CONDITIONS: LazyLock<Type> = LazyLock::new(|| Type::list(Type::Bool));
    let any = |names: &[&'static str]| names.iter().map(|&name| (name, &Type::Any)).collect();
    match function {
        BuiltIn::Min | BuiltIn::Max | BuiltIn::Sum | BuiltIn::Count => vec![("list", &LIST)],
        BuiltIn::Any | BuiltIn::All => vec![("conditions", &CONDITIONS)],
        BuiltIn::Present | BuiltIn::Defined | BuiltIn::Stated | BuiltIn::Mean | BuiltIn::Sd => {
            any(&["x"])
        }
        BuiltIn::Join => vec![("list", &LIST), ("more", &LIST)],
        BuiltIn::First => any(&["preferred", "fallback"]),
        BuiltIn::Normal => any(&["mean", "sd"]),
        BuiltIn::Uniform => any(&["low", "high"]),
        BuiltIn::Triangular => any(&["low", "mode", "high"]),
        BuiltIn::Matches => vec![("text", &Type::Text), ("\"pattern\"", &Type::Text)],
        BuiltIn::Undefined => vec![("why", &Type::Message)],
        BuiltIn::Quantile => vec![("x", &Type::Any), ("share", &Type::NUMBER)],
        BuiltIn::Share => vec![("condition", &Type::Bool)],
    }
}
