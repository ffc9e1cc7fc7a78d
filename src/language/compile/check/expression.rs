//! Each form of expression.

use super::{TypeChecker, broken};
use crate::base::math::Unary;
use crate::base::source::Span;
use crate::base::stack::deeper;
use crate::base::units::{Unit, Written};
use crate::language::compile::term::{Term, TermKind};
use crate::language::compile::types::Type;
use crate::language::syntax::ast::{Expr, ExprKind, Items, Operator, Relation, TextPart, Word};

impl TypeChecker<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) -> Term {
        let span = expr.span;
        let term = |what, ty| Term { what, ty, span };
        deeper(|| match &expr.what {
            ExprKind::Number { value, unit } => self.number(*value, unit.as_ref(), span),
            ExprKind::Bool(truth) => term(TermKind::Bool(*truth), Type::Bool),
            ExprKind::None => term(TermKind::None, Type::Any),
            ExprKind::Text(parts) => self.text(parts, span),
            ExprKind::Name(path) => self.name(path, span),
            ExprKind::Call(path, items) => self.call(path, items, span),
            ExprKind::List(items) => self.list(items, span),
            ExprKind::Group(inner) => Term {
                span,
                ..self.expression(inner)
            },
            ExprKind::Field(owner, name) => {
                let owner = self.expression(owner);
                self.field(owner, name, span)
            }
            ExprKind::Negate(inner) => match &inner.what {
                // `-40 °C` is a temperature, and not the negative of one.
                ExprKind::Number { value, unit } => self.number(-value, unit.as_ref(), span),
                _ => {
                    let inner = self.expression(inner);
                    self.unary(Unary::Negate, inner, span)
                }
            },
            ExprKind::Not(inner) => term(
                TermKind::Unary(Unary::Not, Box::new(self.expect(inner, &Type::Bool))),
                Type::Bool,
            ),
            ExprKind::Binary(operator, operands) => self.binary(*operator, operands, span),
            ExprKind::Compare(first, rest) => self.comparison(first, rest, span),
            ExprKind::If(parts) => {
                let condition = self.expect(&parts[0], &Type::Bool);
                let mut terms = [
                    condition,
                    self.expression(&parts[1]),
                    self.expression(&parts[2]),
                ];
                let ty = self.unify(&mut terms[1..], |a, b| {
                    format!("one branch is {a}, and the other is {b}")
                });
                term(TermKind::If(Box::new(terms)), ty)
            }
        })
    }

    fn number(&mut self, value: f64, written_unit: Option<&Word>, span: Span) -> Term {
        let unit = match written_unit.map(|word| (word, Unit::parse(&word.text))) {
            None => Unit::NONE,
            Some((_, Ok(unit))) => unit,
            Some((word, Err(mut mistake))) => {
                if let Some(help) = self.name_in_unit(value, &word.text) {
                    mistake.help = help;
                }
                self.errors.push(mistake.at(self.at(word.span)));
                return broken(span);
            }
        };
        let written = Written {
            value,
            last_digit: 0.0,
            unit,
        };
        let measure = written.unit.measure();
        match written.si(measure) {
            Ok(_) => Term {
                what: TermKind::Number(value, Box::new(written.unit)),
                ty: Type::Quantity(measure),
                span,
            },
            Err(mistake) => self.error(span, mistake.message, mistake.help),
        }
    }

    /// The help for a unit that is unknown because it has swallowed a variable, as in `2 ra`.
    fn name_in_unit(&self, value: f64, unit: &str) -> Option<String> {
        let is_variable = |name: &&str| {
            let is_local = self.locals.iter().any(|(local, _)| local == name);
            is_local || *name == "pi" || self.own_member(name).is_some()
        };
        let name = unit.split(['*', '/', '·', '^']).find(is_variable)?;
        Some(if unit.starts_with(name) {
            format!("to multiply, write `{value} * {unit}`")
        } else {
            format!("a unit has no spaces inside, so put spaces round the operator before `{name}`")
        })
    }

    fn text(&mut self, parts: &[TextPart], span: Span) -> Term {
        let mut pieces = Vec::new();
        let mut holes = Vec::new();
        let mut piece = String::new();
        for part in parts {
            match part {
                TextPart::Characters(text) => piece.push_str(text),
                TextPart::Hole(expr) => {
                    pieces.push(std::mem::take(&mut piece));
                    holes.push(self.expression(expr));
                }
            }
        }
        if holes.is_empty() {
            return Term {
                what: TermKind::Text(piece),
                ty: Type::Text,
                span,
            };
        }
        for row in holes
            .iter()
            .filter(|hole| matches!(hole.ty.element(), Type::Row(_)))
        {
            self.error(
                row.span,
                "a whole row cannot be shown",
                "name one of its columns",
            );
        }
        pieces.push(piece);
        Term {
            what: TermKind::Template(pieces.into(), holes),
            ty: Type::Message,
            span,
        }
    }

    pub(super) fn list(&mut self, items: &Items, span: Span) -> Term {
        let (what, element) = match items {
            Items::Each(each) => {
                let each = self.each(each, false);
                let element = each.value.ty.clone();
                (TermKind::Each(Box::new(each)), element)
            }
            Items::Listed(items) => {
                let mut terms: Vec<Term> = items.iter().map(|item| self.expression(item)).collect();
                let element = self.unify(&mut terms, |a, b| {
                    format!("a list cannot hold both {a} and {b}")
                });
                (TermKind::List(terms), element)
            }
        };
        if matches!(element, Type::List(_)) {
            return self.error(
                span,
                "a list cannot hold lists",
                "use `join(a, b)`, a table, or one loop with two variables",
            );
        }
        Term {
            what,
            ty: Type::list(element),
            span,
        }
    }

    fn binary(&mut self, operator: Operator, operands: &[Expr; 2], span: Span) -> Term {
        let mut terms = match operator {
            Operator::And | Operator::Or => operands
                .each_ref()
                .map(|operand| self.expect(operand, &Type::Bool)),
            _ => operands.each_ref().map(|operand| self.expression(operand)),
        };
        let ty = match operator {
            Operator::And | Operator::Or => Type::Bool,
            Operator::In | Operator::NotIn => self.membership(&mut terms),
            Operator::Add | Operator::Subtract => self.sum(operator, &mut terms, span),
            Operator::Multiply | Operator::Divide => self.product(operator, &terms, span),
            Operator::Power => self.power(&mut terms, span),
        };
        Term {
            what: TermKind::Binary(operator, Box::new(terms)),
            ty,
            span,
        }
    }

    fn membership(&mut self, [item, list]: &mut [Term; 2]) -> Type {
        let element = list.ty.element().clone();
        let as_list = Type::list(item.ty.clone());
        let is_list = matches!(list.ty, Type::List(_) | Type::Any);
        // Whichever side is an enum has the other's literals checked against it.
        let fits = is_list
            && (matches!(element, Type::Enum(_)) && self.conforms(item, &element)
                || self.conforms(list, &as_list)
                || self.conforms(item, &element));
        if fits {
            self.comparable(&element, list.span, false);
        } else {
            let message = format!(
                "cannot look for {} in {}",
                self.describe(&item.ty),
                self.describe(&list.ty)
            );
            self.error(
                item.span.to(list.span),
                message,
                "write it as in `grade in [6, 7, 8]`",
            );
        }
        Type::Bool
    }

    fn comparison(&mut self, first: &Expr, rest: &[(Relation, Expr)], span: Span) -> Term {
        let operands = std::iter::once(first).chain(rest.iter().map(|(_, operand)| operand));
        let mut terms: Vec<Term> = operands
            .clone()
            .map(|operand| self.expression(operand))
            .collect();
        let relations: Vec<Relation> = rest.iter().map(|(relation, _)| *relation).collect();
        let ty = self.unify(&mut terms, |a, b| format!("cannot compare {a} with {b}"));
        let is_order = |it: &Relation| !matches!(it, Relation::Equal | Relation::Unequal);
        self.comparable(&ty, span, relations.iter().any(is_order));
        for nothing in operands.filter(|it| matches!(it.what, ExprKind::None)) {
            self.error(
                nothing.span,
                "nothing can be compared with `none`",
                "ask `present(…)` instead",
            );
        }
        Term {
            what: TermKind::Compare(relations, terms),
            ty: Type::Bool,
            span,
        }
    }

    fn comparable(&mut self, ty: &Type, span: Span, ordered: bool) {
        let help = match ty {
            Type::Quantity(_) | Type::Any => return,
            Type::Feature(kind) if self.library.is_callout(*kind) => {
                "compare its parts, such as `.nominal`"
            }
            Type::Message | Type::Row(_) | Type::List(_) => "compare the values in it",
            _ if ordered => "only quantities have an order; use `==`, `!=` or `in`",
            _ => return,
        };
        self.error(
            span,
            format!("{} cannot be compared like this", self.describe(ty)),
            help,
        );
    }
}
