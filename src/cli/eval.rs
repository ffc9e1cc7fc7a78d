//! `drawcheck eval`

use std::io::Write;

use super::options::Rulesets;
use super::{Console, Outcome};
use crate::base::source::Diagnostic;
use crate::base::units::{Measure, Quantity, Unit};
use crate::engine::analysis::Settings;
use crate::engine::drawing::BoundDrawing;
use crate::language::compile::{Formula, Library, TermKind, Type, conform};
use crate::report::formats::style::safe;
use crate::report::{self, Status, Value, query};

const DIGITS: usize = 12;

/// Calculate with units, and with the rulesets' functions and tables
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck eval '355 MPa * 20 mm / (4 * 210 GPa)' --to µm
  drawcheck eval 'standard_tolerance(30 mm, 7)'")]
pub(super) struct Eval {
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// The unit of the result
    #[arg(long, value_name = "UNIT")]
    to: Option<String>,
    #[command(flatten)]
    rulesets: Rulesets,
}

impl Eval {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let engine = self.rulesets.loader()?.engine()?;
        let mut formula = query::expression(&engine, None, &self.expression)?;
        let unit = match &self.to {
            Some(to) => Some(wanted_unit(&engine.library, &mut formula, to)?),
            None => own_unit(&engine.library, &formula),
        };
        match query::evaluate(
            &engine,
            &BoundDrawing::default(),
            None,
            &formula,
            &Settings::default(),
        )?
        .outcome
        {
            report::Evaluated::Value(value) => {
                writeln!(
                    console,
                    "{}",
                    safe(&converted(value, unit.as_ref()).to_string())
                )?;
                Ok(Status::Passed)
            }
            outcome => {
                console.tell(&[
                    Diagnostic::error(format!("this is {outcome}")).at(formula.location())
                ]);
                Ok(Status::Undecided)
            }
        }
    }
}

fn converted(value: Value, unit: Option<&Unit>) -> Value {
    match value {
        Value::Quantity(own) => Value::Quantity(
            unit.map(|unit| Quantity::new(own.si, unit))
                .unwrap_or(own)
                .with_digits(DIGITS),
        ),
        Value::List(items) => Value::List(
            items
                .into_iter()
                .map(|item| converted(item, unit))
                .collect(),
        ),
        other => other,
    }
}

fn wanted_unit(library: &Library, formula: &mut Formula, to: &str) -> Result<Unit, Diagnostic> {
    let unit = Unit::parse(to)?;
    conform(library, formula, &Type::Quantity(unit.measure()));
    if formula
        .term
        .ty
        .element()
        .measure()
        .is_some_and(|measure| unit.suits(measure))
    {
        return Ok(unit);
    }
    let message = format!(
        "this is {}, and `{to}` is the unit of {}",
        formula.term.ty.described(library),
        unit.measure().described()
    );
    Err(Diagnostic::error(message)
        .at(formula.location())
        .with_help("choose another unit, or leave `--to` out"))
}

/// The first unit in the expression that suits its result.
fn own_unit(library: &Library, formula: &Formula) -> Option<Unit> {
    let measure = formula
        .term
        .ty
        .measure()
        .filter(|&measure| measure != Measure::NUMBER)?;
    let mut written = formula
        .term
        .descendants()
        .filter_map(|term| match &term.what {
            TermKind::Number(_, unit) => Some(&**unit),
            _ => term.unit(library),
        });
    written.find(|unit| unit.measure() == measure).cloned()
}
