//! Turns a ruleset's terms into [`Math`].

use super::{Explainer, Loop, Math, Value, digits};
use crate::base::math::Unary;
use crate::base::stack::deeper;
use crate::base::units::Quantity;
use crate::engine::eval::StepId;
use crate::language::compile::{BuiltIn, Each, FUNCTIONS, Formula, Library, Term, TermKind};
use crate::language::syntax::ast::{Operator, Relation};
use crate::language::syntax::lexeme::one_line;

/// A list that is longer keeps its name where values are put in.
const LISTED_ITEMS: usize = 8;

/// The digits of a number that a ruleset writes.
const WRITTEN_DIGITS: usize = 12;

impl Math {
    /// A term as its ruleset names things.
    pub(crate) fn of(library: &Library, formula: &Formula, term: &Term) -> Self {
        Self::build(library, formula, term, &|_| None)
    }

    /// `instead` may stand in for any term.
    fn build(
        library: &Library,
        formula: &Formula,
        term: &Term,
        instead: &dyn Fn(&Term) -> Option<Self>,
    ) -> Self {
        if let Some(math) = instead(term) {
            return math;
        }
        if let Some(found) = Loop::of(library, formula, term) {
            return Self::Loop(Box::new(found));
        }
        let one = |term: &Term| deeper(|| Self::build(library, formula, term, instead));
        let all = |terms: &[Term]| terms.iter().map(one).collect::<Vec<_>>();
        let call = |name: &str, arguments: &[Term]| Self::Call(name.into(), all(arguments));
        let source = || Self::Source(one_line(formula.source.slice(term.span)));
        let part = |whole: &Term, name: &str| match Self::of(library, formula, whole) {
            Self::Name(whole) => Self::Name(format!("{whole}.{name}")),
            _ => Self::Part(Box::new(one(whole)), name.into()),
        };
        match &term.what {
            TermKind::Number(value, unit) => Self::Value(Value::Quantity(
                Quantity::new(unit.to_si(*value), unit).with_digits(WRITTEN_DIGITS),
            )),
            TermKind::Pi => Self::Name("π".into()),
            TermKind::Bool(holds) => Self::Value(Value::Bool(*holds)),
            TermKind::Text(text) => Self::Value(Value::Text(text.clone())),
            TermKind::None => Self::Name("none".into()),
            TermKind::Def(def) | TermKind::Own(def) => Self::Name(library.defs[*def].name.clone()),
            TermKind::Local(_, name) => Self::Name(name.clone()),
            TermKind::Rows(table) => Self::Name(library.tables[*table].name.clone()),
            TermKind::Field(owner, def) => part(owner, &library.defs[*def].name),
            TermKind::Column(row, table, column) => {
                part(row, &library.tables[*table].columns[*column].name)
            }
            TermKind::Call(def, arguments) => call(&library.defs[*def].name, arguments),
            TermKind::Lookup(table, keys) => call(&library.tables[*table].name, keys),
            TermKind::Unary(Unary::Negate, inner) => Self::Negate(Box::new(one(inner))),
            TermKind::Unary(Unary::Not, inner) => Self::Not(Box::new(one(inner))),
            TermKind::Unary(op, inner) => {
                match FUNCTIONS.iter().find(|(_, function)| function == op) {
                    Some((name, _)) => Self::Call((*name).into(), vec![one(inner)]),
                    None => source(),
                }
            }
            TermKind::Binary(operator, operands) => {
                Self::Binary(*operator, Box::new(operands.each_ref().map(one)))
            }
            TermKind::Compare(relations, operands) => {
                Self::Compare(relations.clone(), all(operands))
            }
            TermKind::If(parts) => Self::If(Box::new(parts.each_ref().map(one))),
            TermKind::List(items) => Self::List(all(items)),
            TermKind::BuiltIn(function, arguments) => call((*function).into(), arguments),
            TermKind::Template(..)
            | TermKind::Each(_)
            | TermKind::Best(_)
            | TermKind::Search(..) => source(),
        }
    }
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

impl Explainer<'_> {
    pub(super) fn symbols(self, formula: &Formula, term: &Term) -> Math {
        Math::of(self.library, formula, term)
    }

    /// A term with a value in the place of each name that has one, and only the branches taken.
    pub(super) fn numbers(self, step: StepId, formula: &Formula, term: &Term) -> Math {
        use crate::language::compile::BuiltIn::{Defined, First, Present, Stated};
        let instead = |term: &Term| match &term.what {
            TermKind::If(_) | TermKind::BuiltIn(First, _) => self
                .branch(step, term)
                .map(|taken| self.numbers(step, formula, taken)),
            TermKind::Def(_)
            | TermKind::Own(_)
            | TermKind::Local(..)
            | TermKind::Field(..)
            | TermKind::Column(..)
            | TermKind::BuiltIn(Present | Defined | Stated, _) => {
                self.term(step, term).filter(is_short).map(Math::Value)
            }
            // A condition that one side settles need not show a side that has no value.
            TermKind::Binary(Operator::And | Operator::Or, sides)
                if sides.iter().any(|side| self.number_of(step, side).is_nan()) =>
            {
                self.term(step, term).map(Math::Value)
            }
            _ => None,
        };
        let mut math = Math::build(self.library, formula, term, &instead);
        digits::tell_apart(math.values_mut(), &[]);
        math
    }

    /// The branch of an `if` or a `first` that is taken, if that is known.
    pub(super) fn branch(self, step: StepId, term: &Term) -> Option<&Term> {
        match &term.what {
            TermKind::If(parts) => match self.number_of(step, &parts[0]) {
                1.0 => Some(&parts[1]),
                0.0 => Some(&parts[2]),
                _ => None,
            },
            TermKind::BuiltIn(BuiltIn::First, choices) if !self.number_of(step, term).is_nan() => {
                choices
                    .iter()
                    .find(|choice| !self.number_of(step, choice).is_nan())
            }
            _ => None,
        }
    }
}

fn is_short(value: &Value) -> bool {
    !matches!(value, Value::List(items) if items.len() > LISTED_ITEMS)
}
