//! A formula as it is shown: with its names, or with its numbers. Any format can typeset it.

use std::fmt;

use super::{Explainer, Loop, Value};
use crate::base::math::Unary;
use crate::base::stack::deeper;
use crate::base::units::Quantity;
use crate::engine::eval::StepId;
use crate::language::compile::{BuiltIn, FUNCTIONS, Formula, Library, Term, TermKind};
use crate::language::syntax::ast::{Operator, Precedence, Relation};
use crate::language::syntax::lexeme::one_line;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Math {
    /// `rp_limit`, or `shaft.ra`
    Name(String),
    Value(Value),
    Negate(Box<Math>),
    Not(Box<Math>),
    Binary(Operator, Box<[Math; 2]>),
    /// A chain, with one more operand than it has relations.
    Compare(Vec<Relation>, Vec<Math>),
    /// A function or a table, with its arguments.
    Call(String, Vec<Math>),
    /// A column of a row that is looked up.
    Part(Box<Math>, String),
    If(Box<[Math; 3]>),
    List(Vec<Math>),
    Loop(Box<Loop>),
    /// A message, as the ruleset writes it.
    Source(String),
}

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
        let all = |terms: &[Term]| terms.iter().map(one).collect();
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
            TermKind::Call(def, arguments) => {
                Self::Call(library.defs[*def].name.clone(), all(arguments))
            }
            TermKind::Lookup(table, keys) => {
                Self::Call(library.tables[*table].name.clone(), all(keys))
            }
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
            TermKind::BuiltIn(function, arguments) => {
                Self::Call(<&str>::from(*function).into(), all(arguments))
            }
            TermKind::Template(..)
            | TermKind::Each(_)
            | TermKind::Best(_)
            | TermKind::Search(..) => source(),
        }
    }

    /// How tightly it holds together. An operand that is looser than its place needs brackets.
    pub(crate) fn precedence(&self) -> Precedence {
        match self {
            Self::Value(Value::Quantity(quantity)) if quantity.value < 0.0 => Precedence::Sum,
            Self::Value(Value::Quantity(quantity)) if !quantity.unit.is_empty() => Precedence::Sign,
            Self::Negate(_) => Precedence::Sign,
            Self::Not(_) => Precedence::Not,
            Self::Binary(operator, _) => operator.precedence(),
            Self::Compare(..) => Precedence::Comparison,
            Self::If(_) => Precedence::Conditional,
            _ => Precedence::Atom,
        }
    }

    /// Whether each operand of `operator` needs brackets, when they stand on one line.
    pub(crate) fn brackets(operator: Operator, [left, right]: &[Self; 2]) -> [bool; 2] {
        let own = operator.precedence();
        let regroups = matches!(operator, Operator::And | Operator::Or);
        match operator {
            Operator::Power => [left.precedence() <= own, right.precedence() < own],
            _ => [
                left.precedence() < own,
                right.precedence() < own || right.precedence() == own && !regroups,
            ],
        }
    }

    /// Whether it is made of nothing but `true` and `false`.
    pub(crate) fn is_bare_logic(&self) -> bool {
        match self {
            Self::Value(Value::Bool(_)) => true,
            Self::Not(inner) => inner.is_bare_logic(),
            Self::Binary(Operator::And | Operator::Or, sides) => {
                sides.iter().all(Self::is_bare_logic)
            }
            _ => false,
        }
    }

    /// Whether it is one comparison of two plain values.
    pub(crate) fn compares_values(&self) -> bool {
        matches!(self, Self::Compare(_, operands) if matches!(operands[..], [Self::Value(_), Self::Value(_)]))
    }

    /// The sign that a reader knows a relation by.
    pub(crate) fn sign(relation: Relation) -> &'static str {
        match relation {
            Relation::Less => "<",
            Relation::AtMost => "≤",
            Relation::Greater => ">",
            Relation::AtLeast => "≥",
            Relation::Equal => "=",
            Relation::Unequal => "≠",
        }
    }

    fn bracketed(&self, needed: bool) -> String {
        if needed {
            format!("({self})")
        } else {
            self.to_string()
        }
    }
}

impl fmt::Display for Math {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |items: &[Self]| {
            items
                .iter()
                .map(Self::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        };
        let operand = |inner: &Self| inner.bracketed(inner.precedence() <= Precedence::Comparison);
        deeper(|| match self {
            Self::Name(text) | Self::Source(text) => f.write_str(text),
            Self::Loop(found) => f.write_str(&found.text),
            Self::Value(Value::Text(text)) => write!(f, "\"{text}\""),
            Self::Value(list @ Value::List(_)) => write!(f, "[{list}]"),
            Self::Value(value) => write!(f, "{value}"),
            Self::Negate(inner) => write!(
                f,
                "-{}",
                inner.bracketed(inner.precedence() < Precedence::Sign)
            ),
            Self::Not(inner) => write!(f, "not {}", operand(inner)),
            Self::Binary(operator, operands) => {
                let [left, right] = Self::brackets(*operator, operands);
                let (left, right) = (operands[0].bracketed(left), operands[1].bracketed(right));
                match operator {
                    Operator::Power => write!(f, "{left}^{right}"),
                    Operator::Multiply => write!(f, "{left} · {right}"),
                    _ => write!(f, "{left} {} {right}", <&str>::from(*operator)),
                }
            }
            Self::Compare(relations, operands) => {
                f.write_str(&operand(&operands[0]))?;
                let mut rest = relations.iter().zip(&operands[1..]);
                rest.try_for_each(|(relation, next)| {
                    write!(f, " {} {}", Self::sign(*relation), operand(next))
                })
            }
            Self::Call(name, arguments) => write!(f, "{name}({})", joined(arguments)),
            Self::Part(whole, name) => write!(
                f,
                "{}.{name}",
                whole.bracketed(whole.precedence() < Precedence::Atom)
            ),
            Self::If(parts) => write!(f, "if {} then {} else {}", parts[0], parts[1], parts[2]),
            Self::List(items) => write!(f, "[{}]", joined(items)),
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
                let is_short = |value: &Value| !matches!(value, Value::List(items) if items.len() > LISTED_ITEMS);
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
        Math::build(self.library, formula, term, &instead)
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
