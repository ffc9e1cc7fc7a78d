//! Writes the lines of a commented spec.

use super::spec::is_required;
use crate::compile::{Def, Library, TermKind, Type};
use crate::drawing::known;
use crate::syntax::lexeme::{Sort, lexemes};
use crate::tools::spell::written;
use crate::units::{Measure, Unit};

const COLUMNS: usize = 100;

#[derive(Default)]
pub(super) struct SpecText(String);

impl SpecText {
    pub(super) fn finish(self) -> String {
        self.0.trim_start().to_owned()
    }

    fn line(&mut self, line: &str) {
        self.0.extend([line, "\n"]);
    }

    /// A paragraph of comment. Its `##` tells it from an input that is commented out.
    pub(super) fn comment(&mut self, text: &str) {
        self.line("");
        let options = textwrap::Options::new(COLUMNS).initial_indent("## ").subsequent_indent("## ");
        if !text.is_empty() {
            self.line(&textwrap::fill(text, options));
        }
    }

    pub(super) fn header(&mut self, title: &str, rules: &[String]) {
        self.line(&format!("\n[{}]", known::DRAWING));
        self.entry("title", &quoted(title));
        if !rules.is_empty() {
            self.entry("rules", &toml::Value::from(rules.to_vec()).to_string());
        }
    }

    pub(super) fn table(&mut self, doc: &str, kind: &str, name: &str) {
        self.line("");
        self.comment(doc);
        self.line(&format!("[{}.{}]", key(kind), key(name)));
    }

    pub(super) fn entry(&mut self, name: &str, value: &str) {
        self.line(&format!("{} = {value}", key(name)));
    }

    /// An input that is left for the user to give.
    pub(super) fn blank_input(&mut self, library: &Library, input: &Def) {
        let need = match &input.formula {
            Some(_) if literal_default(input).is_some() => "the default",
            Some(_) => "worked out if it is not given",
            None if is_required(input) => "required",
            None => "optional",
        };
        self.noted_input(library, input, need);
    }

    pub(super) fn noted_input(&mut self, library: &Library, input: &Def, note: &str) {
        let value = literal_default(input)
            .or_else(|| example(&input.doc))
            .unwrap_or_else(|| placeholder(library, input, &input.ty));
        self.comment(&input.doc);
        self.line(&format!("# {} = {value}  # {note}", key(&input.name)));
    }
}

pub(super) fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn key(name: &str) -> String {
    let is_bare = name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'));
    if is_bare { name.to_owned() } else { quoted(name) }
}

/// An input's default as a spec would write it, if that is a plain value.
fn literal_default(input: &Def) -> Option<String> {
    let formula = input.formula.as_ref()?;
    match &formula.term.what {
        TermKind::Number(value, unit) if **unit == Unit::NONE => Some(value.to_string()),
        TermKind::Number(value, unit) => Some(quoted(&format!("{value} {}", unit.symbol()))),
        TermKind::Bool(_) => Some(written(formula)),
        TermKind::Text(text) => Some(quoted(text)),
        _ => None,
    }
}

/// The value after "such as" in an input's documentation.
fn example(doc: &str) -> Option<String> {
    let (_, rest) = doc.split_once("such as ")?;
    let first = lexemes(rest).next()?;
    let value = match first.sort {
        Sort::Prose | Sort::Number => first.text,
        _ => rest.split_inclusive(']').next()?,
    };
    value.parse::<toml::Value>().is_ok().then(|| value.to_owned())
}

fn placeholder(library: &Library, input: &Def, ty: &Type) -> String {
    match ty {
        Type::Quantity(Measure::NUMBER) => "…".into(),
        Type::Quantity(measure) => {
            let unit = input.unit.clone().unwrap_or_else(|| Unit::customary(*measure, 1.0));
            format!("\"… {}\"", unit.symbol())
        }
        Type::Bool => "true".into(),
        Type::Enum(id) => quoted(&library.enums[*id].variants.join(" | ")),
        Type::List(element) => format!("[{}]", placeholder(library, input, element)),
        _ => "\"…\"".into(),
    }
}
