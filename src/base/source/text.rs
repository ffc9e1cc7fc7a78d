//! A named, decoded text.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use icu_normalizer::ComposingNormalizerBorrowed;

use super::Span;

/// A text with each letter and its accent as one character. macOS and PDF files keep them apart.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    ComposingNormalizerBorrowed::new_nfc().normalize(text)
}

/// A file's text, under the name that messages call it by.
#[derive(Debug)]
pub(crate) struct Source {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            text: text.into(),
            line_starts: OnceLock::new(),
        })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// The text under `span`, or nothing if the span is not in this file.
    pub(crate) fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The line that holds byte `offset`: its number from 1, and its span without the line break.
    pub(crate) fn line_at(&self, offset: usize) -> (usize, Span) {
        let starts = self.line_starts();
        let number = starts.partition_point(|&start| start as usize <= offset);
        (number, self.line(number))
    }

    /// The span of the line with this number, without the line break.
    pub(crate) fn line(&self, number: usize) -> Span {
        let start_of = |index: usize| {
            let start = self.line_starts().get(index);
            start.map_or(self.text.len(), |&start| start as usize)
        };
        let start = start_of(number.saturating_sub(1));
        let line = self.slice((start..start_of(number)).into());
        (start..start + line.trim_end_matches(['\n', '\r']).len()).into()
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
            std::iter::once(0)
                .chain(breaks.map(|at| at as u32 + 1))
                .collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_break_counts_once() {
        let source = Source::new("a", "one\r\ntwo\rthree\nØ four");
        let at = source.at(18..22);
        assert_eq!((at.line(), at.column(), at.text()), (4, 3, "four"));
        assert_eq!(source.slice(source.line(1)), "one");
    }
}
