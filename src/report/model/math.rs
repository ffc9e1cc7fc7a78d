//! A formula as it is shown: with its names, or with its numbers. Any format can typeset it.

use std::fmt;

use super::Value;
use crate::base::stack::deeper;
use crate::language::compile::BuiltIn;
use crate::language::syntax::ast::{Operator, Precedence, Relation};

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

/// A loop or a search. Its variables have no one value, so it keeps its names.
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

impl Math {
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

    /// The values that stand in it, outside any loop.
    pub(in crate::report) fn values_mut(&mut self) -> Vec<&mut Value> {
        let mut values = Vec::new();
        let mut pending = vec![self];
        while let Some(math) = pending.pop() {
            match math {
                Self::Value(value) => values.push(value),
                Self::Negate(inner) | Self::Not(inner) | Self::Part(inner, _) => {
                    pending.push(inner)
                }
                Self::Binary(_, parts) => pending.extend(parts.iter_mut()),
                Self::If(parts) => pending.extend(parts.iter_mut()),
                Self::Compare(_, parts) | Self::Call(_, parts) | Self::List(parts) => {
                    pending.extend(parts)
                }
                Self::Name(_) | Self::Loop(_) | Self::Source(_) => {}
            }
        }
        values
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

    /// Whether it works a value out, and does not merely name, pick or count one.
    pub(in crate::report) fn is_calculation(&self) -> bool {
        let any = |parts: &[Self]| deeper(|| parts.iter().any(Self::is_calculation));
        match self {
            Self::Binary(Operator::And | Operator::Or | Operator::In | Operator::NotIn, sides) => {
                any(&sides[..])
            }
            Self::Binary(..) => true,
            Self::Call(name, _) if !picks(name) => true,
            Self::Call(name, parts)
                if parts.len() > 1 && matches!(name.parse(), Ok(BuiltIn::Min | BuiltIn::Max)) =>
            {
                true
            }
            Self::Call(_, parts) | Self::Compare(_, parts) | Self::List(parts) => any(parts),
            Self::If(parts) => any(&parts[1..]),
            Self::Negate(inner) | Self::Not(inner) | Self::Part(inner, _) => inner.is_calculation(),
            Self::Loop(found) => {
                found.function.is_some_and(|it| !picks(it)) || found.value.is_calculation()
            }
            Self::Name(_) | Self::Value(_) | Self::Source(_) => false,
        }
    }

    /// Whether it is made of nothing but comparisons, none of which counts.
    pub(in crate::report) fn only_compares(&self) -> bool {
        let is_count = |side: &Self| match side {
            Self::Call(name, _) => name.parse() == Ok(BuiltIn::Count),
            Self::Loop(found) => found.function == Some(BuiltIn::Count.into()),
            _ => false,
        };
        match self {
            Self::Compare(_, sides) => !sides.iter().any(is_count),
            Self::Binary(Operator::In | Operator::NotIn, _) => true,
            Self::Binary(Operator::And | Operator::Or, sides) => {
                deeper(|| sides.iter().all(Self::only_compares))
            }
            _ => false,
        }
    }

    /// Whether it is one comparison of two plain values.
    pub(crate) fn compares_values(&self) -> bool {
        match self {
            Self::Compare(_, operands) => matches!(operands[..], [Self::Value(_), Self::Value(_)]),
            _ => false,
        }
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

/// Whether a function only picks from its arguments, counts them or asks about them.
fn picks(function: &str) -> bool {
    use BuiltIn::{All, Any, Count, Defined, First, Join, Matches, Max, Min, Present, Stated};
    matches!(
        function.parse(),
        Ok(Min | Max | Count | Any | All | Join | First | Present | Defined | Stated | Matches)
    )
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
                let left = operands[0].bracketed(left);
                let right = operands[1].bracketed(right);
                match operator {
                    Operator::Power => write!(f, "{left}^{right}"),
                    Operator::Multiply => write!(f, "{left} · {right}"),
                    _ => write!(f, "{left} {} {right}", <&str>::from(*operator)),
                }
            }
            Self::Compare(relations, operands) => {
                f.write_str(&operand(&operands[0]))?;
                for (relation, next) in relations.iter().zip(&operands[1..]) {
                    write!(f, " {} {}", Self::sign(*relation), operand(next))?;
                }
                Ok(())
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
