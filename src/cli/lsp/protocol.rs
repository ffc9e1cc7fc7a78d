//! Converts places, diagnostics and suggestions to the protocol's terms.
//!
//! The protocol counts lines from zero, and the characters in a line in units of UTF-16.

use gen_lsp_types as lsp;

use crate::authoring::editor::{Suggestion, SuggestionKind};
use crate::base::source::{Diagnostic, Source, Span};

/// A diagnostic that is shown at `range`. `elsewhere` says where it belongs, if not there.
pub(super) fn diagnostic(
    own: &Diagnostic,
    range: lsp::Range,
    elsewhere: Option<String>,
) -> lsp::Diagnostic {
    let mut lines = vec![own.message().to_owned()];
    lines.extend(elsewhere);
    for (place, label) in own.related() {
        lines.push(format!("{place}: {label}"));
    }
    lines.extend(own.help().map(|help| format!("help: {help}")));
    lsp::Diagnostic {
        range,
        severity: Some(if own.is_error() {
            lsp::DiagnosticSeverity::Error
        } else {
            lsp::DiagnosticSeverity::Warning
        }),
        source: Some(env!("CARGO_PKG_NAME").into()),
        message: lsp::Message::String(lines.join("\n")),
        ..lsp::Diagnostic::default()
    }
}

pub(super) fn completion_item(suggestion: Suggestion) -> lsp::CompletionItem {
    use lsp::CompletionItemKind as Kind;
    let about = Some(suggestion.about).filter(|about| !about.is_empty());
    lsp::CompletionItem {
        label: suggestion.label,
        kind: Some(match suggestion.sort {
            SuggestionKind::Keyword => Kind::Keyword,
            SuggestionKind::Variable => Kind::Variable,
            SuggestionKind::Member => Kind::Field,
            SuggestionKind::Constant => Kind::Constant,
            SuggestionKind::Function => Kind::Function,
            SuggestionKind::Table => Kind::Struct,
            SuggestionKind::Type => Kind::Class,
            SuggestionKind::Ruleset => Kind::Module,
            SuggestionKind::Unit => Kind::Unit,
        }),
        detail: suggestion.detail,
        documentation: about.map(|text| lsp::Documentation::MarkupContent(markdown(text))),
        ..lsp::CompletionItem::default()
    }
}

pub(super) fn markdown(value: String) -> lsp::MarkupContent {
    lsp::MarkupContent {
        kind: lsp::MarkupKind::Markdown,
        value,
    }
}

pub(super) fn range(source: &Source, span: Span) -> lsp::Range {
    let position = |offset| {
        let (number, line) = source.line_at(offset);
        let before = source.slice((line.start()..offset).into());
        lsp::Position {
            line: number as u32 - 1,
            character: before.encode_utf16().count() as u32,
        }
    };
    lsp::Range {
        start: position(span.start()),
        end: position(span.end()),
    }
}

/// A position beyond the end of its line stands for that end.
pub(super) fn offset(source: &Source, position: lsp::Position) -> usize {
    let line = source.line(position.line as usize + 1);
    let mut units = 0;
    let beyond = source.slice(line).char_indices().find(|(_, c)| {
        units += c.len_utf16();
        units > position.character as usize
    });
    beyond.map_or(line.end(), |(at, _)| line.start() + at)
}
