//! Types as they are written.

use super::TypeChecker;
use super::arithmetic::written_number;
use crate::base::units::{Dimension, Measure};
use crate::language::compile::types::Type;
use crate::language::compile::viewpoint::TYPES;
use crate::language::syntax::ast::{Expr, ExprKind, Operator, TypeName};

impl TypeChecker<'_> {
    pub(in crate::language::compile) fn type_name(&mut self, name: &TypeName) -> Type {
        let element = self.type_expression(&name.element);
        if name.list {
            Type::list(element)
        } else {
            element
        }
    }

    /// Checks that a spec can give an input of this type.
    pub(in crate::language::compile) fn input_type(&mut self, ty: &Type, written: &TypeName) {
        if *ty.element() == Type::Message {
            self.error(
                written.element.span,
                "a spec cannot give a `message`",
                "make the input `text`",
            );
        }
    }

    pub(in crate::language::compile) fn type_expression(&mut self, expr: &Expr) -> Type {
        let dimension = match &expr.what {
            ExprKind::Group(inner) => return self.type_expression(inner),
            ExprKind::Name(path) => {
                let built_in = || {
                    Type::built_in()
                        .find(|(name, _)| *name == path.name.text)
                        .map(|(_, ty)| ty)
                };
                let Ok(found) = self.find(TYPES, path) else {
                    return Type::Any;
                };
                return found.or_else(built_in).unwrap_or_else(|| {
                    let known: Vec<&str> = Type::built_in().map(|(name, _)| name).collect();
                    self.unknown(TYPES, path, "type", &known).ty
                });
            }
            ExprKind::Number {
                value: 1.0,
                unit: None,
            } => Some(Dimension::NUMBER),
            ExprKind::Binary(operator @ (Operator::Multiply | Operator::Divide), operands) => {
                let [Some(left), Some(right)] =
                    operands.each_ref().map(|operand| self.factor(operand))
                else {
                    return Type::Any;
                };
                if *operator == Operator::Multiply {
                    left.times(right)
                } else {
                    left.over(right)
                }
            }
            ExprKind::Binary(Operator::Power, operands) => {
                let Some(base) = self.factor(&operands[0]) else {
                    return Type::Any;
                };
                written_number(&self.expression(&operands[1]))
                    .and_then(|exponent| base.pow(exponent))
            }
            _ => None,
        };
        dimension.map_or_else(
            || self.not_a_dimension(expr),
            |dimension| Type::Quantity(Measure::Amount(dimension)),
        )
    }

    fn factor(&mut self, expr: &Expr) -> Option<Dimension> {
        match self.type_expression(expr) {
            Type::Quantity(Measure::Amount(dimension)) => return Some(dimension),
            Type::Quantity(Measure::Temperature) => return Some(Dimension::TEMPERATURE),
            Type::Any => {}
            _ => {
                self.not_a_dimension(expr);
            }
        }
        None
    }

    fn not_a_dimension(&mut self, expr: &Expr) -> Type {
        let help = "a dimension is a product of others, with powers in halves and thirds: \
                    `stress * length^0.5`";
        self.error(
            expr.span,
            format!("`{}` is not a dimension", self.quote(expr.span)),
            help,
        )
        .ty
    }
}
