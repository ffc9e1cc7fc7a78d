//! Writes the lines of a commented spec.

use super::inputs::is_required;
use crate::authoring::spell::{self, written};
use crate::base::units::{Measure, Unit};
use crate::engine::drawing::known;
use crate::language::compile::{Def, Library, TermKind, Type};
use crate::language::syntax::lexeme::{LexemeKind, lexemes};
use crate::readers::callout::LengthUnit;
use crate::report::formats::style::safe;
use crate::report::toml_key;

const COLUMNS: usize = 100;

/// What a spec says under `[drawing]` of other files. Paths are from its own folder.
#[derive(Debug, Default)]
pub(crate) struct DraftHeader {
    pub(crate) imports: Vec<String>,
    pub(crate) rules: Vec<String>,
    pub(crate) units: Option<LengthUnit>,
}

pub(super) struct SpecText(String);

impl SpecText {
    /// The start of a spec, which ends inside its `[drawing]` table.
    pub(super) fn new(header: &DraftHeader) -> Self {
        let mut text = Self(String::new());
        text.comment(
            "Remove the `#` before each input that you give, and write your own value. \
             `drawcheck check` names those that are still missing.",
        );
        text.line(&format!("\n[{}]", known::DRAWING));
        for (key, paths) in [("import", &header.imports), ("rules", &header.rules)] {
            if !paths.is_empty() {
                text.entry(key, &toml::Value::from(paths.clone()).to_string());
            }
        }
        if let Some(units) = header.units {
            text.entry("units", &quoted(units.symbol));
        }
        text
    }

    pub(super) fn finish(self) -> String {
        self.0.trim_start().to_owned()
    }

    fn line(&mut self, line: &str) {
        self.0.extend([line, "\n"]);
    }

    /// A paragraph of comment. Its `##` tells it from an input that is commented out.
    pub(super) fn comment(&mut self, text: &str) {
        self.line("");
        let options = textwrap::Options::new(COLUMNS)
            .initial_indent("## ")
            .subsequent_indent("## ");
        if !text.is_empty() {
            self.line(&textwrap::fill(&safe(text), options));
        }
    }

    pub(super) fn table(&mut self, doc: &str, kind: &str, name: &str) {
        self.line("");
        self.comment(doc);
        self.line(&format!("[{}.{}]", toml_key(kind), toml_key(name)));
    }

    pub(super) fn entry(&mut self, name: &str, value: &str) {
        self.line(&format!("{} = {value}", toml_key(name)));
    }

    /// An input that is left for the user to give.
    pub(super) fn blank_input(&mut self, library: &Library, input: &Def) {
        let need = match &input.formula {
            Some(_) if literal_default(input).is_some() => "the default",
            Some(_) => "or else it follows from other inputs",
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
        self.line(&format!("# {} = {value}  # {note}", toml_key(&input.name)));
    }
}

pub(super) fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

/// An input's default as a spec would write it, if that is a plain value.
pub(in crate::authoring) fn literal_default(input: &Def) -> Option<String> {
    let formula = input.formula.as_ref()?;
    match &formula.term.what {
        TermKind::Number(value, unit) if **unit == Unit::NONE => Some(value.to_string()),
        TermKind::Number(value, unit) => Some(quoted(&spell::number(*value, unit))),
        TermKind::Bool(_) => Some(written(formula)),
        TermKind::Text(text) => Some(quoted(text)),
        _ => None,
    }
}

/// The value after "such as" in an input's documentation.
pub(in crate::authoring) fn example(doc: &str) -> Option<String> {
    let (_, rest) = doc.split_once("such as ")?;
    let first = lexemes(rest).next()?;
    let value = match first.kind {
        LexemeKind::Prose | LexemeKind::Number => first.text,
        _ => rest.split_inclusive(']').next()?,
    };
    value
        .parse::<toml::Value>()
        .is_ok()
        .then(|| value.to_owned())
}

fn placeholder(library: &Library, input: &Def, ty: &Type) -> String {
    match ty {
        Type::Quantity(Measure::NUMBER) => "…".into(),
        Type::Quantity(_) => {
            let unit = input.unit_for(1.0);
            format!("\"… {}\"", unit.symbol())
        }
        Type::Bool => "true".into(),
        Type::Enum(id) => quoted(&library.enums[*id].variants.join(" | ")),
        Type::List(element) => format!("[{}]", placeholder(library, input, element)),
        _ => "\"…\"".into(),
    }
}
