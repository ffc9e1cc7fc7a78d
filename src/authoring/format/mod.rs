//! The one layout of a `.rules` file.
//!
//! The syntax tree decides where lines may break, but the text comes from the file's own tokens,
//! taken in order. So the formatter chooses only what stands between them.

mod declaration;
mod expression;
mod printer;
#[cfg(test)]
mod tests;
mod tokens;

use std::sync::Arc;

use self::printer::Printer;
use self::tokens::TokenStream;
use crate::base::source::{Diagnostic, Source};
use crate::base::stack;
use crate::language::syntax::parse_file;

const COLUMNS: usize = 100;
const INDENT: isize = 2;

/// The file's text in the standard layout, with the line ends that it had.
pub(crate) fn format(source: &Arc<Source>) -> Result<String, Vec<Diagnostic>> {
    // Trees are built, walked and dropped by recursion.
    stack::for_any_formula(|| {
        let (file, errors) = parse_file(source);
        if !errors.is_empty() {
            return Err(errors);
        }
        let before = TokenStream::read(source).map_err(|error| vec![error])?;
        let arena = pretty::Arena::new();
        let printed = Printer::new(&arena, &before)
            .file(&file)
            .pretty(COLUMNS)
            .to_string();
        let line_end = line_end(source.text());
        let lines = tokens::lines(&printed).map(str::trim_end);
        let formatted: String = lines.flat_map(|line| [line, line_end]).collect();

        let result = Source::new(source.name(), formatted.as_str());
        let is_same = parse_file(&result).1.is_empty()
            && TokenStream::read(&result).is_ok_and(|after| after.has_same_content(&before));
        if is_same {
            return Ok(formatted);
        }
        let error = Diagnostic::error("the standard layout would change what this file says");
        Err(vec![error.in_file(source.name()).with_help(
            "this is a fault in the formatter; the file is left as it is",
        )])
    })
}

/// The first line end in `text`.
fn line_end(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}
