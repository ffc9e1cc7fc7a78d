//! Colour, and text that is safe to show on a terminal.

use std::borrow::Cow;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::base::source::Severity;
use crate::engine::analysis::Verdict;

/// The width that sentences are wrapped to.
pub(crate) const WIDTH: usize = 100;

/// The width of a field's label, and what is left for its text.
const LABEL: usize = 8;
pub(crate) const FIELD_WIDTH: usize = WIDTH - LABEL - 3;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Palette {
    pub(crate) colour: bool,
}

impl Palette {
    pub(crate) const STRONG: Style = Style::new().bold();
    pub(crate) const FAINT: Style = Style::new().dimmed();

    /// `text` in a style, and made safe.
    pub(crate) fn paint(self, style: Style, text: &str) -> String {
        let text = safe(text);
        if self.colour {
            format!("{style}{text}{style:#}")
        } else {
            text.into_owned()
        }
    }

    pub(crate) fn style_of(verdict: Verdict, severity: Severity) -> Style {
        match (verdict, severity) {
            (Verdict::Pass, _) => AnsiColor::Green.on_default(),
            (Verdict::NotApplicable, _) => Self::FAINT,
            (Verdict::Waived, _) => AnsiColor::Cyan.on_default().bold(),
            (_, Severity::Warning) => AnsiColor::Yellow.on_default().bold(),
            (Verdict::Fail, _) => AnsiColor::Red.on_default().bold(),
            _ => AnsiColor::Magenta.on_default().bold(),
        }
    }

    /// Writes a label, and wrapped lines in a column beside it.
    pub(crate) fn field(
        self,
        out: &mut dyn Write,
        label: &str,
        lines: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> io::Result<()> {
        let style = if self.colour {
            Self::FAINT
        } else {
            Style::new()
        };
        let mut label = label;
        for line in lines {
            for row in wrapped(&safe(line.as_ref())) {
                writeln!(out, "  {style}{label:LABEL$}{style:#} {row}")?;
                label = "";
            }
        }
        Ok(())
    }
}

/// The rows that a line takes in a field.
fn wrapped(line: &str) -> Vec<Cow<'_, str>> {
    let fits = line.len() < FIELD_WIDTH || textwrap::core::display_width(line) < FIELD_WIDTH;
    if fits && !line.contains(NO_BREAK_SPACE) {
        return vec![line.trim_end_matches(' ').into()];
    }
    let options = textwrap::Options::new(FIELD_WIDTH)
        .subsequent_indent("  ")
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .word_separator(textwrap::WordSeparator::AsciiSpace);
    let line = keep_units_with_numbers(line);
    let rows = textwrap::wrap(&line, &options).into_iter();
    rows.map(|row| row.replace(NO_BREAK_SPACE, " ").into())
        .collect()
}

pub(super) const NO_BREAK_SPACE: char = '\u{a0}';

/// Keeps each number on one line with the word that follows it, which is often its unit.
pub(super) fn keep_units_with_numbers(text: &str) -> String {
    let before = std::iter::once(' ').chain(text.chars());
    let after = text.chars().skip(1).chain([' ']);
    let joined = |((before, c), after): ((char, char), char)| {
        if c == ' ' && before.is_ascii_digit() && (after.is_alphabetic() || "°%".contains(after)) {
            NO_BREAK_SPACE
        } else {
            c
        }
    };
    before.zip(text.chars()).zip(after).map(joined).collect()
}

/// Controls, changes of writing direction, and the two other characters that XML forbids.
pub(super) fn is_control(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Whether a text has a character beyond printable ASCII that [`is_control`].
pub(super) fn has_high_control(text: &str) -> bool {
    // In UTF-8, each of them but DEL starts with one of these pairs. Few other characters do.
    let may_start_one = |(&first, &second): (&u8, &u8)| {
        (first == 0xC2) & (second < 0xA0) | (first == 0xE2) & (second < 0x82) | (first == 0xEF)
    };
    let bytes = text.as_bytes();
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    let is_suspect = pairs.fold(false, |any, pair| any | may_start_one(pair));
    (is_suspect || bytes.contains(&0x7F)) && text.contains(|c| c > '~' && is_control(c))
}

/// Text in which each control character is replaced by a visible sign.
pub(crate) fn safe(text: &str) -> Cow<'_, str> {
    let shown = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        ..' ' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if is_control(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    let has_low_control = text.bytes().fold(false, |any, byte| any | (byte < b' '));
    if has_low_control || has_high_control(text) {
        text.chars().map(shown).collect()
    } else {
        text.into()
    }
}

/// Text that a spreadsheet will not take for a formula when it opens a CSV file.
pub(crate) fn inert(text: &str) -> Cow<'_, str> {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// `text`, made safe and filled out with spaces to a width.
pub(crate) fn padded(text: &str, width: usize) -> String {
    let text = safe(text);
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// Rows of cells, in columns that line up.
pub(crate) fn table(out: &mut dyn Write, indent: usize, rows: &[Vec<String>]) -> io::Result<()> {
    const WIDEST: usize = 48;
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |at: usize| {
        rows.iter()
            .filter_map(|row| row.get(at))
            .map(|cell| cell.width().min(WIDEST))
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..columns).map(width).collect();
    for row in rows {
        let cells: Vec<String> = row
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| padded(cell, width))
            .collect();
        writeln!(out, "{:indent$}{}", "", cells.join("  ").trim_end())?;
    }
    Ok(())
}

/// The word that a verdict is announced by.
pub(crate) fn headword(verdict: Verdict, severity: Severity) -> &'static str {
    match verdict {
        Verdict::Fail if severity == Severity::Warning => "WARNING",
        Verdict::Fail => "FAIL",
        Verdict::Missing => "MISSING",
        Verdict::OutOfRange => "OUT OF RANGE",
        Verdict::Inconclusive => "INCONCLUSIVE",
        Verdict::Waived => "WAIVED",
        Verdict::Pass => "pass",
        Verdict::NotApplicable => "n/a",
    }
}
