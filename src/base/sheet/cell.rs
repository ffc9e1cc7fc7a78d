//! A filled cell, and the row that it is in.

use crate::base::source::Span;

/// Finds a row again in the sheet that it came from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RowId {
    /// Counted from 0, with the blank rows.
    pub(super) index: u32,
    /// The row's first byte in a delimited text, or its first cell in a grid.
    pub(super) start: u32,
}

impl RowId {
    /// The number that a spreadsheet shows beside the row.
    pub(crate) fn number(self) -> usize {
        self.index as usize + 1
    }
}

/// A cell that is not empty.
#[derive(Debug, Clone, Copy)]
pub(super) struct FilledCell {
    pub(super) column: u32,
    pub(super) span: Span,
    pub(super) content: CellContent,
    /// Whether it is a merged cell that starts in an earlier row.
    pub(super) continues_above: bool,
}

/// What a cell's text stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum CellContent {
    /// What somebody typed.
    Text,
    /// A workbook's number, written with a decimal point.
    Number {
        has_hidden_digits: bool,
    },
    /// A workbook's number with the signs or words of its format, as in `Ø20`.
    Labelled {
        has_hidden_digits: bool,
    },
    Struck,
    Date,
    Error,
    /// A formula whose result was not saved.
    Formula,
}

/// Strips the padding that editors and exports leave around a cell's text.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(is_padding)
}

pub(super) fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\0' | '\x1a' | '\u{200b}' | '\u{feff}')
}
