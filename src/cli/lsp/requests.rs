//! Answers the editor's requests.

use gen_lsp_types::{self as lsp, TextDocumentPositionParams as PositionParams};

use super::protocol::{completion_item, markdown, range};
use super::workspace::EditorWorkspace;
use crate::authoring::format::format;
use crate::base::source::Source;

impl EditorWorkspace {
    pub(super) fn hover(&mut self, at: &PositionParams) -> Option<lsp::Hover> {
        self.at(at, |place, source| {
            let (text, span) = place.hover()?;
            Some(lsp::Hover {
                contents: lsp::Contents::MarkupContent(markdown(text)),
                range: Some(range(source, span)),
            })
        })
    }

    pub(super) fn definition(&mut self, at: &PositionParams) -> Option<lsp::Location> {
        let location = self.at(at, |place, _| place.definition())?;
        Some(lsp::Location {
            uri: self.openable_uri(location.source())?,
            range: range(location.source(), location.span()),
        })
    }

    pub(super) fn completion(&mut self, at: &PositionParams) -> Vec<lsp::CompletionItem> {
        let suggestions = self.at(at, |place, _| Some(place.suggestions()));
        suggestions
            .into_iter()
            .flatten()
            .map(completion_item)
            .collect()
    }

    /// Nothing, where the text has a syntax error.
    pub(super) fn formatting(&self, uri: &lsp::Uri) -> Option<Vec<lsp::TextEdit>> {
        let source = Source::new(uri.as_str(), self.text(uri)?);
        let new_text = format(&source).ok()?;
        let range = range(&source, (0..source.text().len()).into());
        Some(Vec::from_iter(
            (new_text != source.text()).then_some(lsp::TextEdit { range, new_text }),
        ))
    }
}
