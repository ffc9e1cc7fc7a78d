//! Checks that a catalogue's rows are features of its kind.

use super::library::Library;
use super::types::Type;
use crate::base::source::{Diagnostic, did_you_mean};

/// The column that names each entry.
pub(crate) const CATALOGUE_NAME: &str = "name";
/// The column of other names for it, with `|` between them.
pub(crate) const CATALOGUE_ALIASES: &str = "aliases";

pub(super) fn check(library: &Library, errors: &mut Vec<Diagnostic>) {
    for table in library.tables.values().filter(|table| !table.is_broken()) {
        let Some(kind) = table.catalogue else {
            continue;
        };
        let mut report = |message: String, help: String| {
            errors.push(
                Diagnostic::error(message)
                    .at(table.location.clone())
                    .with_help(help),
            );
        };
        if table.column_named(CATALOGUE_NAME).is_none() {
            let message = format!("the catalogue `{}` does not name its entries", table.name);
            report(message, format!("add a column `{CATALOGUE_NAME} [text]`"));
        }
        for column in &table.columns {
            let name = column.name.as_str();
            let input = library.inputs(kind).find(|(_, input)| input.name == name);
            let wanted = match input {
                _ if [CATALOGUE_NAME, CATALOGUE_ALIASES].contains(&name) => &Type::Text,
                Some((_, input)) => &input.ty,
                None => {
                    let inputs = library.inputs(kind).map(|(_, input)| input.name.as_str());
                    let message = format!(
                        "the column `{name}` is not an input of `{}`",
                        library.kinds[kind].name
                    );
                    report(message, did_you_mean(name, inputs));
                    continue;
                }
            };
            let suits = |measure| column.unit.suits(measure) && column.ty.measure().is_some();
            if column.ty != *wanted && !wanted.measure().is_some_and(suits) {
                let message = format!(
                    "the column `{name}` must hold {}",
                    wanted.described(library)
                );
                report(
                    message,
                    "give its heading the unit or the type, as in `modulus [GPa]` or `name [text]`"
                        .into(),
                );
            }
        }
    }
}
