//! The dimensions of sums, products, powers and functions of one number.

use super::TypeChecker;
use super::conform::fits;
use crate::base::math::Unary;
use crate::base::source::Span;
use crate::base::units::{Dimension, Measure, Unit};
use crate::language::compile::term::{Term, TermKind};
use crate::language::compile::types::Type;
use crate::language::syntax::ast::Operator;

const TEMPERATURE: Type = Type::Quantity(Measure::Temperature);
const DIFFERENCE: Type = Type::Quantity(Measure::TEMPERATURE_DIFFERENCE);
const ANGLE: Type = Type::Quantity(Measure::ANGLE);

fn amount(dimension: Dimension) -> Type {
    Type::Quantity(Measure::Amount(dimension))
}

/// The value of a number that is written out, such as `2`, `-0.5` or `(1 / 3)`.
pub(super) fn written_number(term: &Term) -> Option<f64> {
    match &term.what {
        TermKind::Number(value, unit) => Some(unit.to_si(*value)),
        TermKind::Unary(Unary::Negate, inner) => Some(-written_number(inner)?),
        TermKind::Binary(operator, operands) => Some(
            operator
                .arithmetic()?
                .apply(written_number(&operands[0])?, written_number(&operands[1])?),
        ),
        _ => None,
    }
}

impl TypeChecker<'_> {
    /// The measure of a term that must be a quantity.
    pub(super) fn measure(&mut self, term: &Term) -> Option<Measure> {
        if !matches!(term.ty, Type::Quantity(_) | Type::Any) {
            let help = format!("`{}` cannot be calculated with", self.quote(term.span));
            self.error(
                term.span,
                format!("expected a quantity, found {}", self.describe(&term.ty)),
                help,
            );
        }
        term.ty.measure()
    }

    /// The dimension of a term that must be an amount, and not a thermometer's reading.
    pub(super) fn dimension(&mut self, term: &Term, done: &str) -> Option<Dimension> {
        match self.measure(term)? {
            Measure::Amount(dimension) => Some(dimension),
            Measure::Temperature => {
                let text = self.quote(term.span);
                let help =
                    format!("say from which zero: `({text} - 0 °C)` is a difference, which can be");
                self.error(term.span, format!("a temperature cannot be {done}"), help);
                None
            }
        }
    }

    pub(super) fn sum(&mut self, operator: Operator, terms: &mut [Term; 2], span: Span) -> Type {
        let [Some(left), Some(right)] = terms.each_ref().map(|term| self.measure(term)) else {
            return Type::Any;
        };
        let adds = operator == Operator::Add;
        match (left, right) {
            (Measure::Temperature, Measure::Temperature) if adds => {
                let help = "write a rise in kelvin, as in `20 °C + 20 K`";
                self.error(span, "two temperatures cannot be added", help)
                    .ty
            }
            (Measure::Temperature, Measure::TEMPERATURE_DIFFERENCE) => TEMPERATURE,
            (Measure::TEMPERATURE_DIFFERENCE, Measure::Temperature) if adds => TEMPERATURE,
            (_, Measure::Temperature) if !adds && fits(&terms[0], &TEMPERATURE) => {
                self.conforms(&mut terms[0], &TEMPERATURE);
                DIFFERENCE
            }
            _ if adds => self.unify(terms, |a, b| format!("cannot add {a} and {b}")),
            _ => self.unify(terms, |a, b| format!("cannot subtract {b} from {a}")),
        }
    }

    pub(super) fn product(&mut self, operator: Operator, terms: &[Term; 2], span: Span) -> Type {
        let [Some(left), Some(right)] = terms
            .each_ref()
            .map(|term| self.dimension(term, "multiplied or divided"))
        else {
            return Type::Any;
        };
        let dimension = if operator == Operator::Multiply {
            left.times(right)
        } else {
            left.over(right)
        };
        match dimension {
            Some(dimension) => amount(dimension),
            None => {
                let message = "this dimension has too high a power";
                self.error(span, message, "check the exponents").ty
            }
        }
    }

    pub(super) fn power(&mut self, [base, exponent]: &mut [Term; 2], span: Span) -> Type {
        *exponent = self.coerce(exponent.clone(), &Type::NUMBER);
        match self.dimension(base, "raised to a power") {
            Some(Dimension::NUMBER) => Type::NUMBER,
            Some(dimension) if exponent.ty != Type::Any => {
                let power = self.quote(exponent.span);
                let raised = written_number(exponent).and_then(|exponent| dimension.pow(exponent));
                raised.map_or_else(|| self.bad_power(base, dimension, &power, span), amount)
            }
            _ => Type::Any,
        }
    }

    fn bad_power(&mut self, base: &Term, dimension: Dimension, power: &str, span: Span) -> Type {
        let unit = Unit::customary(Measure::Amount(dimension), 0.0);
        let ratio = format!("({} / 1 {})^{power}", self.quote(base.span), unit.symbol());
        let help = format!("divide by the unit that the formula expects first: `{ratio}`");
        let base = self.describe(&base.ty);
        let message = format!("{base} cannot be raised to the power {power}");
        self.error(span, message, help).ty
    }

    fn square_root(&mut self, argument: &Term, span: Span) -> Type {
        let Some(dimension) = self.dimension(argument, "raised to a power") else {
            return Type::Any;
        };
        match dimension.pow(0.5) {
            Some(root) => amount(root),
            None => self.bad_power(argument, dimension, "0.5", span),
        }
    }

    pub(super) fn unary(&mut self, function: Unary, argument: Term, span: Span) -> Term {
        let (argument, ty) = match function {
            Unary::Negate | Unary::Abs => {
                let ty = self
                    .dimension(&argument, "given another sign")
                    .map_or(Type::Any, amount);
                (argument, ty)
            }
            Unary::Sqrt => {
                let ty = self.square_root(&argument, span);
                (argument, ty)
            }
            Unary::Sin | Unary::Cos | Unary::Tan => (self.coerce(argument, &ANGLE), Type::NUMBER),
            Unary::Asin | Unary::Acos | Unary::Atan => {
                (self.coerce(argument, &Type::NUMBER), ANGLE)
            }
            _ => (self.coerce(argument, &Type::NUMBER), Type::NUMBER),
        };
        Term {
            what: TermKind::Unary(function, Box::new(argument)),
            ty,
            span,
        }
    }
}
