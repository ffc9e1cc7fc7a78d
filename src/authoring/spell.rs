//! Declarations as the tools quote them.

use crate::base::units::{ALL_DIGITS, Quantity, Unit, with_unit};
use crate::language::compile::{Def, DefRole, Formula, Library, Table, Type};
use crate::language::syntax::lexeme::one_line;

/// A formula as its author wrote it, on one line.
pub(super) fn written(formula: &Formula) -> String {
    one_line(formula.location().text())
}

/// A declaration up to its `=`, with its type spelled out.
pub(super) fn signature(library: &Library, def: &Def) -> String {
    let name = &def.name;
    let ty = match &def.ty {
        Type::Any => "…".into(),
        ty => ty.spelled(library),
    };
    match &def.role {
        DefRole::Input { optional: true } => format!("input {name}: {ty}?"),
        DefRole::Input { optional: false } => format!("input {name}: {ty}"),
        DefRole::Value => format!("let {name}: {ty}"),
        DefRole::Function(parameters) => {
            let typed = |(name, ty): &(String, Type)| format!("{name}: {}", ty.spelled(library));
            let parameters: Vec<String> = parameters.iter().map(typed).collect();
            format!("fn {name}({}) -> {ty}", parameters.join(", "))
        }
    }
}

/// What sort of thing a definition is, in the manual's words.
pub(super) fn noun(def: &Def) -> &'static str {
    match (&def.role, def.kind) {
        (DefRole::Input { .. }, _) => "input",
        (DefRole::Function(_), _) => "function",
        (DefRole::Value, Some(_)) => "value",
        (DefRole::Value, None) => "constant",
    }
}

/// A table's cell with its unit, unless it is empty.
pub(super) fn cell(library: &Library, table: &Table, row: usize, column: usize) -> Option<String> {
    let text = table.text(library, row, column);
    (!text.is_empty()).then(|| with_unit(&text, table.columns[column].unit.symbol()))
}

/// A number in the unit that it was written in, with all its digits.
pub(super) fn number(value: f64, unit: &Unit) -> String {
    Quantity::new(unit.to_si(value), unit)
        .with_digits(ALL_DIGITS)
        .to_string()
}
