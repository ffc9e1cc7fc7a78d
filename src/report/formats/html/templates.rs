//! The templates and the style that every page shares. They escape all that is not marked as safe.

use std::io;

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;
use include_dir::{Dir, include_dir};
use minijinja::syntax::SyntaxConfig;
use minijinja::{Environment, HtmlEscape, Value, escape_formatter};
use sha2::{Digest, Sha256};

use crate::report::formats::style::safe;

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/report/formats/html/templates");

pub(crate) struct Templates(Environment<'static>);

impl Templates {
    pub(crate) fn new() -> Self {
        let mut environment = Environment::new();
        let mut syntax = SyntaxConfig::builder();
        let syntax = syntax.trim_blocks(true).lstrip_blocks(true).build();
        environment.set_syntax(syntax.unwrap_or_default());
        environment.set_loader(|name| Ok(file(name)));
        environment.set_formatter(|out, state, value| match value.as_str() {
            Some(text) if !value.is_safe() => escape_formatter(out, state, &safe(text).into()),
            _ if value.is_none() => Ok(()),
            _ => escape_formatter(out, state, value),
        });
        environment.add_filter("prose", prose);
        let style = style();
        let digests = [digest(&style), picture_style_digest()];
        environment.add_global("style_digests", digests.map(Value::from_safe_string));
        environment.add_global("style", Value::from_safe_string(style));
        environment.add_global(
            "generator",
            concat!("drawcheck ", env!("CARGO_PKG_VERSION")),
        );
        Self(environment)
    }

    pub(crate) fn render(&self, name: &str, values: Value) -> io::Result<String> {
        let page = self.0.get_template(name).and_then(|it| it.render(values));
        page.map_err(io::Error::other)
    }
}

/// The style sheet of every page.
pub(crate) fn style() -> String {
    let names = ["page.css", "report.css", "manual.css", "media.css"];
    names.into_iter().filter_map(file).collect()
}

/// That of the style sheet which stands inside each picture of a drawing.
pub(crate) fn picture_style_digest() -> String {
    digest(crate::readers::picture::STYLE)
}

fn file(name: &str) -> Option<String> {
    Some(FILES.get_file(name)?.contents_utf8()?.replace('\r', ""))
}

/// How the page's security policy names a style sheet. A browser drops `\r` before it hashes.
fn digest(style: &str) -> String {
    STANDARD.encode(Sha256::digest(style.replace('\r', "")))
}

/// Text that stays text, in an element or in an attribute.
pub(crate) fn escaped(text: &str) -> String {
    HtmlEscape(&safe(text)).to_string()
}

/// A message, with what stands between backticks set as code.
fn prose(text: &str) -> Value {
    let is_paired = text.matches('`').count().is_multiple_of(2);
    let piece = |(at, piece): (usize, &str)| match at % 2 {
        0 => escaped(piece),
        _ => format!("<code>{}</code>", escaped(piece)),
    };
    if !is_paired {
        return Value::from_safe_string(escaped(text));
    }
    Value::from_safe_string(text.split('`').enumerate().map(piece).collect())
}
