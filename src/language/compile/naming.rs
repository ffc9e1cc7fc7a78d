//! What only the library knows of a type, a term or a cell: its name, its unit, its text.

use super::library::Library;
use super::table::Table;
use super::term::{BuiltIn, Term, TermKind};
use super::types::Type;
use crate::base::units::{ALL_DIGITS, Unit, format_number};

impl Type {
    /// The type as a ruleset spells it.
    pub(crate) fn spelled(&self, library: &Library) -> String {
        match self {
            Self::Quantity(measure) => measure.to_string(),
            Self::Bool => "bool".into(),
            Self::Text => "text".into(),
            Self::Message => "message".into(),
            Self::Enum(id) => library.enums[*id].name.clone(),
            Self::Feature(id) => library.kinds[*id].name.clone(),
            Self::Row(id) => format!("row of {}", library.tables[*id].name),
            Self::List(element) => format!("list of {}", element.spelled(library)),
            Self::Any => "none".into(),
        }
    }

    /// The type with its article, for a sentence.
    pub(crate) fn described(&self, library: &Library) -> String {
        match self {
            Self::Quantity(measure) => measure.described(),
            Self::Bool => "a condition".into(),
            Self::Text => "text".into(),
            Self::Message => "text with values in it".into(),
            Self::Enum(_) => format!("a choice of `{}`", self.spelled(library)),
            Self::Feature(_) => format!("a `{}`", self.spelled(library)),
            Self::Row(_) | Self::List(_) => format!("a {}", self.spelled(library)),
            Self::Any => "no value".into(),
        }
    }
}

impl Term {
    /// The unit that a ruleset asks for this term to be shown in.
    pub(crate) fn unit<'a>(&'a self, library: &'a Library) -> Option<&'a Unit> {
        match &self.what {
            TermKind::Own(def) => library.defs[*def].unit.as_ref(),
            TermKind::BuiltIn(BuiltIn::Stated, inputs) => inputs.first()?.unit(library),
            _ => library.defs[self.def()?].unit.as_ref(),
        }
    }
}

impl Table {
    /// A cell as text. A number is in its column's unit, without the symbol.
    pub(crate) fn text(&self, library: &Library, row: usize, column: usize) -> String {
        match (self.cell(row, column).value, &self.columns[column]) {
            (value, _) if value.is_nan() => String::new(),
            (value, column) if column.ty.measure().is_some() => {
                format_number(column.unit.count(value), ALL_DIGITS)
            }
            (value, column) if column.ty == Type::Bool => (value != 0.0).to_string(),
            (value, _) => library.symbols.text(value).to_string(),
        }
    }
}
