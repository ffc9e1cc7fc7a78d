//! Calculates an expression that belongs to no drawing.

use super::error::Error;
use super::rulesets::Rulesets;
use crate::base::source::Diagnostic;
use crate::base::units::{Measure, Quantity, Unit, turn_factor};
use crate::engine::analysis::Settings;
use crate::engine::drawing::BoundDrawing;
use crate::language::compile::{Formula, Library, TermKind, Type, conform};
use crate::report::{Evaluated, Value, query};

/// The significant digits of a result.
const DIGITS: usize = 12;

/// What a well-formed expression comes to.
pub(crate) enum Evaluation {
    Value(Value),
    /// It has no value, for this reason.
    Undecided(Diagnostic),
}

impl Rulesets {
    /// The result is in `unit`, or else in a unit that the expression uses.
    pub(crate) fn eval(&self, expression: &str, unit: Option<&str>) -> Result<Evaluation, Error> {
        let engine = self.engine()?;
        let mut formula = query::expression(&engine, None, expression)?;
        let unit = match unit {
            Some(unit) => Some(requested_unit(&engine.library, &mut formula, unit)?),
            None => written_unit(&engine.library, &formula),
        };
        let drawing = BoundDrawing::default();
        let answer = query::evaluate(&engine, &drawing, None, &formula, &Settings::default())?;
        Ok(match answer.outcome {
            Evaluated::Value(value) => {
                let factor = unit
                    .as_ref()
                    .and_then(|unit| rotation_factor(&formula, unit));
                Evaluation::Value(convert(value, unit.as_ref(), factor.unwrap_or(1.0)))
            }
            outcome => {
                let reason = Diagnostic::error(format!("this is {outcome}"));
                Evaluation::Undecided(reason.at(formula.location()))
            }
        })
    }
}

/// Asking for `rad/s` of a frequency, or for `rpm` of an angular speed, converts at 2π rad a turn.
fn rotation_factor(formula: &Formula, unit: &Unit) -> Option<f64> {
    turn_factor(formula.term.ty.element().measure()?, unit.measure())
}

fn convert(value: Value, unit: Option<&Unit>, factor: f64) -> Value {
    match value {
        Value::Quantity(quantity) => {
            let converted = unit.map(|unit| Quantity::new(quantity.si * factor, unit));
            Value::Quantity(converted.unwrap_or(quantity).with_digits(DIGITS))
        }
        Value::List(items) => Value::List(
            items
                .into_iter()
                .map(|it| convert(it, unit, factor))
                .collect(),
        ),
        other => other,
    }
}

fn requested_unit(
    library: &Library,
    formula: &mut Formula,
    text: &str,
) -> Result<Unit, Diagnostic> {
    let unit = Unit::parse(text)?;
    conform(library, formula, &Type::Quantity(unit.measure()));
    let measure = formula.term.ty.element().measure();
    if measure.is_some_and(|measure| unit.suits(measure))
        || rotation_factor(formula, &unit).is_some()
    {
        return Ok(unit);
    }
    let message = format!(
        "this is {}, and `{text}` is the unit of {}",
        formula.term.ty.described(library),
        unit.measure().described()
    );
    Err(Diagnostic::error(message)
        .at(formula.location())
        .with_help("choose another unit, or leave `--to` out"))
}

/// The first unit in the expression that suits its result.
fn written_unit(library: &Library, formula: &Formula) -> Option<Unit> {
    let measure = formula.term.ty.measure()?;
    if measure == Measure::NUMBER {
        return None;
    }
    let terms = formula.term.descendants();
    let mut units = terms.filter_map(|term| match &term.what {
        TermKind::Number(_, unit) => Some(&**unit),
        _ => term.unit(library),
    });
    units.find(|unit| unit.measure() == measure).cloned()
}
