//! When a term of one type may stand for another.
//!
//! Only two kinds of literal take their type from their place: text, which may be a choice of an
//! enum, and kelvin, which may be a temperature as well as a difference.

use super::TypeChecker;
use crate::base::units::{Dimension, Measure, Unit};
use crate::language::compile::term::{BuiltIn, Term, TermKind};
use crate::language::compile::types::Type;
use crate::language::syntax::ast::Expr;

impl TypeChecker<'_> {
    /// Checks `expr` where a value of type `wanted` is needed.
    pub(super) fn expect(&mut self, expr: &Expr, wanted: &Type) -> Term {
        let term = self.expression(expr);
        self.coerce(term, wanted)
    }

    /// Gives `term` the type `wanted`, or reports that it cannot have it.
    pub(super) fn coerce(&mut self, mut term: Term, wanted: &Type) -> Term {
        if self.conforms(&mut term, wanted) {
            return term;
        }
        let message = format!(
            "expected {}, found {}",
            self.describe(wanted),
            self.describe(&term.ty)
        );
        let help = self.mismatch_help(&term, wanted);
        self.error(term.span, message, help)
    }

    pub(in crate::language::compile) fn conforms(
        &mut self,
        term: &mut Term,
        wanted: &Type,
    ) -> bool {
        let fits = fits(term, wanted);
        if fits {
            self.settle(term, wanted);
        }
        fits
    }

    /// Brings terms to one type. `mismatch` words the error, given the two types that differ.
    pub(super) fn unify(
        &mut self,
        terms: &mut [Term],
        mismatch: impl Fn(&str, &str) -> String,
    ) -> Type {
        let mut candidates: Vec<Type> = terms.iter().map(|term| term.ty.clone()).collect();
        candidates.sort_by_key(generality);
        candidates.dedup();
        if let Some(common) = candidates
            .iter()
            .find(|ty| generality(ty) < ANY && terms.iter().all(|term| fits(term, ty)))
        {
            for term in terms {
                self.settle(term, common);
            }
            return common.clone();
        }
        let mut typed = terms.iter().filter(|term| generality(&term.ty) < ANY);
        if let Some(first) = typed.next()
            && let Some(other) = typed.find(|term| !fits(term, &first.ty))
        {
            let message = mismatch(&self.describe(&first.ty), &self.describe(&other.ty));
            let help = match first.what {
                TermKind::Number(..) if first.ty == Type::NUMBER => {
                    self.mismatch_help(first, &other.ty)
                }
                _ => self.mismatch_help(other, &first.ty),
            };
            return self.error(first.span.to(other.span), message, help).ty;
        }
        candidates.first().cloned().unwrap_or(Type::Any)
    }

    /// Gives the literals in `term` the type `wanted`, which they fit.
    fn settle(&mut self, term: &mut Term, wanted: &Type) {
        if subsumes(wanted, &term.ty) {
            return;
        }
        term.ty = wanted.clone();
        if let (TermKind::Text(text), Type::Enum(id)) = (&mut term.what, wanted) {
            match self.library.enums[*id].variant(text) {
                Ok(variant) => variant.clone_into(text),
                Err(mistake) => self.errors.push(mistake.at(self.at(term.span))),
            }
        }
        let inner: Vec<&mut Term> = match &mut term.what {
            TermKind::If(terms) => terms[1..].iter_mut().collect(),
            TermKind::List(terms) | TermKind::BuiltIn(_, terms) => terms.iter_mut().collect(),
            TermKind::Each(each) | TermKind::Best(each) => std::iter::once(&mut each.value)
                .chain(&mut each.otherwise)
                .collect(),
            _ => Vec::new(),
        };
        for term in inner {
            let is_list = matches!(term.ty, Type::List(_));
            self.settle(term, if is_list { wanted } else { wanted.element() });
        }
    }

    /// What to write so that `term` is of type `wanted`.
    pub(super) fn mismatch_help(&self, term: &Term, wanted: &Type) -> String {
        let text = self.quote(term.span);
        let found = self.describe(&term.ty);
        let (Some(have), Some(want)) = (term.ty.measure(), wanted.measure()) else {
            return match (&term.ty, wanted) {
                (Type::Quantity(_), Type::Bool) => {
                    format!("compare it with something, as in `{text} <= …`")
                }
                (Type::Message, _) => {
                    "text with `{…}` in it is a `message`, which can only be shown".into()
                }
                _ => format!("`{text}` is {found}; write {} here", self.describe(wanted)),
            };
        };
        let unit = |measure| Unit::customary(measure, 1.0).symbol().to_owned();
        let is_literal = matches!(term.what, TermKind::Number(..));
        match (have, want) {
            (Measure::NUMBER, Measure::ANGLE) if is_literal => {
                format!("give it a unit: `{text}°` or `{text} rad`")
            }
            (Measure::NUMBER, Measure::ANGLE) => {
                format!("give it a unit: `({text}) * 1 rad` or `({text}) * 1°`")
            }
            (Measure::NUMBER, _) if is_literal => {
                format!("give it a unit, as in `{text} {}`", unit(want))
            }
            (Measure::Temperature, _) | (_, Measure::Temperature) => {
                "a temperature minus another is a difference, \
                 and `0 °C` plus a difference is a temperature"
                    .into()
            }
            (_, Measure::NUMBER) => {
                let unit = unit(have);
                format!("`{text}` is {found}; divide it by a unit, as in `{text} / 1 {unit}`")
            }
            (Measure::Amount(have), Measure::Amount(want)) => {
                let hint =
                    angle_hint(have, want).map_or_else(|| missing_factor(have, want), String::from);
                format!("`{text}` is {found}; {hint}")
            }
        }
    }
}

/// A hint for two dimensions that differ by an angle. Which unit of angle is meant decides the
/// result, so the hint names it.
pub(super) fn angle_hint(have: Dimension, want: Dimension) -> Option<&'static str> {
    let has_angle = have.over(want) == Some(Dimension::ANGLE);
    let lacks_angle = want.over(have) == Some(Dimension::ANGLE);
    Some(match (have, want) {
        (Dimension::FREQUENCY, Dimension::ANGULAR_SPEED)
        | (Dimension::ANGULAR_SPEED, Dimension::FREQUENCY) => {
            "an angular speed is `frequency * 1 turn`, or `speed / radius * 1 rad`; \
             a frequency is `angular_speed / 1 turn`"
        }
        _ if has_angle => {
            "a torque or a radius times an angle needs that angle in radians: add `/ 1 rad`"
        }
        _ if lacks_angle => {
            "multiply it by an angle or, where a torque or a radius is multiplied by one, \
             add `/ 1 rad` there"
        }
        _ => return None,
    })
}

/// A hint on the factor that would turn one dimension into the other.
fn missing_factor(have: Dimension, want: Dimension) -> String {
    let simple = |factor: Option<Dimension>| {
        let factor = Measure::Amount(factor?);
        (!factor.to_string().contains(['/', '^'])).then(|| factor.described())
    };
    match (simple(have.over(want)), simple(want.over(have))) {
        (Some(extra), _) => format!("did you mean to divide it by {extra}?"),
        (_, Some(lacking)) => format!("did you mean to multiply it by {lacking}?"),
        _ => "check the formula for a factor that is missing or out of place".into(),
    }
}

/// The generality of [`Type::Any`].
const ANY: u8 = 4;

/// Types are tried from the most particular, so that a literal is checked against its enum.
fn generality(ty: &Type) -> u8 {
    match ty.element() {
        Type::Enum(_) | Type::Quantity(Measure::Temperature) => 0,
        Type::Text => 2,
        Type::Message => 3,
        Type::Any => ANY,
        _ => 1,
    }
}

/// Whether every value of type `found` is one of type `wanted`.
fn subsumes(wanted: &Type, found: &Type) -> bool {
    match (wanted, found) {
        (Type::Any, _)
        | (_, Type::Any)
        | (Type::Text, Type::Enum(_))
        | (Type::Message, Type::Text | Type::Enum(_)) => true,
        (Type::List(wanted), Type::List(found)) => subsumes(wanted, found),
        _ => wanted == found,
    }
}

pub(super) fn fits(term: &Term, wanted: &Type) -> bool {
    let all = |terms: &[Term], wanted| terms.iter().all(|term| fits(term, wanted));
    subsumes(wanted, &term.ty)
        || match (&term.what, wanted) {
            (TermKind::Text(_), Type::Enum(_)) => true,
            (TermKind::Number(value, unit), Type::Quantity(Measure::Temperature)) => {
                unit.suits(Measure::Temperature) && *value >= 0.0
            }
            (TermKind::If(terms), _) => all(&terms[1..], wanted),
            (
                TermKind::BuiltIn(
                    BuiltIn::First | BuiltIn::Join | BuiltIn::Min | BuiltIn::Max,
                    terms,
                ),
                _,
            ) => all(terms, wanted),
            (TermKind::List(items), Type::List(element)) => all(items, element),
            (TermKind::Each(each), Type::List(element)) => fits(&each.value, element),
            (TermKind::Best(each), _) => {
                fits(&each.value, wanted) && each.otherwise.iter().all(|term| fits(term, wanted))
            }
            _ => false,
        }
}
