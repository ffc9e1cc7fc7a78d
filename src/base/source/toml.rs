//! TOML with the place of every key and value.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Diagnostic, Location, Source, did_you_mean};
use crate::base::limits;

/// The version of the spec and ruleset formats that this release reads.
const FORMAT: f64 = 1.0;

/// A parsed TOML file.
pub(crate) struct Document<'a> {
    source: &'a Arc<Source>,
    root: Spanned<DeValue<'a>>,
}

impl<'a> Document<'a> {
    pub(crate) fn parse(source: &'a Arc<Source>) -> Result<Self, Vec<Diagnostic>> {
        check_size(source).map_err(|error| vec![error])?;
        let (root, errors) = DeTable::parse_recoverable(source.text());
        if errors.is_empty() {
            let root = Spanned::new(0..0, DeValue::Table(root.into_inner()));
            return Ok(Self { source, root });
        }
        let mut errors: Vec<_> = errors
            .iter()
            .take(limits::ERRORS)
            .map(|e| describe(source, e))
            .collect();
        // One slip often sets off several errors on its line.
        let line = |error: &Diagnostic| error.location().map(Location::line);
        errors.sort_by_key(line);
        errors.dedup_by_key(|error| line(error));
        Err(errors)
    }

    pub(crate) fn root(&self) -> Entry<'_> {
        Entry {
            source: self.source,
            key: "",
            key_span: 0..0,
            value: &self.root,
        }
    }
}

fn check_size(source: &Source) -> Result<(), Diagnostic> {
    if memchr::memchr2_iter(b'\n', b',', source.text().as_bytes()).count() <= limits::TOML_ENTRIES {
        return Ok(());
    }
    let message = format!(
        "the file has more than {} lines and commas",
        limits::TOML_ENTRIES
    );
    Err(Diagnostic::error(message)
        .in_file(source.name())
        .with_help("split it, or write its rows as a sheet"))
}

fn describe(source: &Arc<Source>, error: &toml::de::Error) -> Diagnostic {
    let place = source.at(error.span().unwrap_or(0..0));
    let message = error.message();
    let error = if message.contains("recurs") {
        Diagnostic::error("brackets nest too deep here")
            .with_help("a value is text, a number or a plain list of them")
    } else if message.contains("duplicate key") {
        Diagnostic::error(format!("`{}` is given twice", place.text()))
            .with_help("keep one, or give the other a name of its own")
    } else if message.contains("carriage return") {
        Diagnostic::error("a line ends in a carriage return alone, which TOML does not allow")
            .with_help("save the file with Windows or Unix line ends")
    } else if source
        .slice((0..place.span().start()).into())
        .ends_with('\\')
        || message.contains("unicode value")
    {
        backslash_error()
    } else {
        let line = source.slice(source.line(place.line()));
        Diagnostic::error(message).with_help(help_for_line(line))
    };
    error.at(place)
}

fn backslash_error() -> Diagnostic {
    let help =
        "write a path with `/`, or put the text in single quotes, as in `'parts\\shaft.dxf'`";
    Diagnostic::error("between double quotes, a backslash starts an escape such as `\\n`")
        .with_help(help)
}

/// The likeliest cure for a line that is not TOML.
fn help_for_line(line: &str) -> String {
    let unquoted = line.split(['"', '\'', '#']).next().unwrap_or(line);
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    if unquoted.contains('\u{a0}') {
        "this line has a no-break space outside quotes; type a plain space instead".into()
    } else if line.starts_with("```") {
        "delete this line, which marks a block of code in Markdown".into()
    } else if value.contains(['“', '”', '«']) {
        "text stands in straight double quotes: `\"…\"`".into()
    } else if !value.is_empty() && !value.starts_with(['"', '\'', '[', '{']) {
        format!("a quantity or any other text stands in quotes: `\"{value}\"`")
    } else {
        "each line is `[a.heading]` or `key = value`; \
         quote a name that has spaces or letters beyond A to Z"
            .into()
    }
}

/// A value with the key it stands under.
#[derive(Clone)]
pub(crate) struct Entry<'a> {
    source: &'a Arc<Source>,
    pub(crate) key: &'a str,
    key_span: std::ops::Range<usize>,
    value: &'a Spanned<DeValue<'a>>,
}

/// A value that is neither a table nor a list.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Scalar<'a> {
    Text(&'a str),
    Number(f64),
    Bool(bool),
}

impl<'a> Entry<'a> {
    pub(crate) fn location(&self) -> Location {
        self.source.at(self.value.span())
    }

    pub(crate) fn key_location(&self) -> Location {
        self.source.at(self.key_span.clone())
    }

    pub(crate) fn is_table(&self) -> bool {
        self.value.get_ref().is_table()
    }

    /// An error that says what should stand here.
    pub(crate) fn wrong(&self, wanted: &str, example: &str) -> Diagnostic {
        Diagnostic::error(format!("`{}` must be {wanted}", self.key))
            .at(self.location())
            .with_help(format!("write it as in `{example}`"))
    }

    /// An error for a key that is none of `known`.
    pub(crate) fn unknown(&self, known: &[&str]) -> Diagnostic {
        Diagnostic::error(format!("unknown key `{}`", self.key))
            .at(self.key_location())
            .with_help(did_you_mean(self.key, known.iter().copied()))
    }

    /// The entries of a table, in the order of the file.
    pub(crate) fn entries(&self) -> Result<Vec<Self>, Diagnostic> {
        let table = self.value.get_ref().as_table();
        let table = table.ok_or_else(|| self.wrong("a table", &format!("[{}]", self.key)))?;
        let entry = |(key, value): (&'a Spanned<std::borrow::Cow<'a, str>>, _)| Self {
            source: self.source,
            key: key.get_ref(),
            key_span: key.span(),
            value,
        };
        let mut entries: Vec<Self> = table.iter().map(entry).collect();
        entries.sort_by_key(|entry| entry.key_span.start);
        Ok(entries)
    }

    /// The items of a list. A lone value counts as a list of one.
    pub(crate) fn items(&self) -> Vec<Self> {
        match self.value.get_ref().as_array() {
            Some(items) => items
                .iter()
                .map(|value| Self {
                    value,
                    ..self.clone()
                })
                .collect(),
            None => vec![self.clone()],
        }
    }

    pub(crate) fn scalar(&self) -> Result<Scalar<'a>, Diagnostic> {
        let number = match self.value.get_ref() {
            DeValue::String(text) => return Ok(Scalar::Text(text)),
            DeValue::Boolean(truth) => return Ok(Scalar::Bool(*truth)),
            DeValue::Datetime(_) => {
                return Ok(Scalar::Text(self.source.slice(self.value.span().into())));
            }
            DeValue::Integer(n) if n.radix() == 10 => n.as_str().parse().ok(),
            DeValue::Integer(n) => i64::from_str_radix(n.as_str(), n.radix())
                .ok()
                .map(|n| n as f64),
            DeValue::Float(x) => x.as_str().parse().ok(),
            DeValue::Array(_) | DeValue::Table(_) => {
                return Err(self.wrong("a single value", &format!("{} = \"…\"", self.key)));
            }
        };
        let number = number
            .filter(|number: &f64| number.is_finite())
            .map(Scalar::Number);
        number.ok_or_else(|| self.wrong("a finite number", &format!("{} = 1.5", self.key)))
    }

    pub(crate) fn text(&self) -> Result<&'a str, Diagnostic> {
        match self.scalar()? {
            Scalar::Text(text) => Ok(text),
            _ => Err(self.wrong(
                "text in quotes",
                &format!("{} = \"{}\"", self.key, self.location().text()),
            )),
        }
    }

    /// Text that names a file. TOML reads the `\n` of `"parts\new.dxf"` as a line break.
    pub(crate) fn path(&self) -> Result<&'a str, Diagnostic> {
        let path = self.text()?;
        if path.contains(char::is_control) {
            return Err(backslash_error().at(self.location()));
        }
        Ok(path)
    }

    /// Checks a `format` key.
    pub(crate) fn check_format(&self) -> Result<(), Diagnostic> {
        match self.scalar()? {
            Scalar::Number(FORMAT) => Ok(()),
            Scalar::Number(later) if later > FORMAT => Err(Diagnostic::error(format!(
                "this file is in format {later}, and this drawcheck reads format {FORMAT}"
            ))
            .at(self.location())
            .with_help("install a later drawcheck")),
            _ => Err(self.wrong("a format version", "format = 1")),
        }
    }
}
