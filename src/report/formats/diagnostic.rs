//! Diagnostics, and the lines of a file that they point at, drawn by miette.

use std::fmt;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents,
};

use super::style::{Palette, WIDTH, safe};
use crate::base::source::{Diagnostic, Location, Severity};

/// How many characters of a long line are shown before a place.
const BEFORE: usize = 50;
/// How many are shown of the place and what follows it.
const AFTER: usize = 110;

/// The part of one line that is shown. Files can be huge, and their lines too.
#[derive(Debug)]
struct Excerpt {
    name: String,
    text: String,
    marked: SourceSpan,
    line: usize,
    column: usize,
    /// Whether the line is only one of a list of a drawing's marks.
    is_transcript: bool,
    /// Whether its name has all that a person finds the place by, as a cell's has.
    is_named_in_full: bool,
}

impl Excerpt {
    /// None for a file as a whole.
    fn of(place: &Location) -> Option<Self> {
        if place.is_whole_file() {
            return None;
        }
        let source = place.source();
        let (_, line) = source.line_at(place.span().start());
        let start = place.span().start().clamp(line.start(), line.end());
        let end = place.span().end().clamp(line.start(), line.end());
        let before = source.slice((line.start()..start).into());
        let marked = source.slice((start..end).into());
        let after = source.slice((end..line.end()).into());
        let before = match before.char_indices().nth_back(BEFORE) {
            Some((at, _)) => format!("…{}", safe(&before[at..])),
            None => safe(before).into_owned(),
        };
        let cut = |text: &str, length: usize| match text.char_indices().nth(length) {
            Some((at, _)) => format!("{}…", safe(&text[..at])),
            None => safe(text).into_owned(),
        };
        let marked = cut(marked, AFTER);
        let room_after = AFTER.saturating_sub(marked.chars().count()).min(BEFORE);
        let after = cut(after, room_after);
        let name = match (place.sheet(), place.cell()) {
            (Some(sheet), Some(cell)) => format!("{}, {sheet}!{cell}", place.file()),
            (None, Some(cell)) => format!("{}, cell {cell}", place.file()),
            _ if place.point_without_line().is_some() => place.for_people(),
            _ => place.file().to_owned(),
        };
        Some(Self {
            name: safe(&name).into_owned(),
            marked: (before.len(), marked.len()).into(),
            text: format!("{before}{marked}{after}\n"),
            line: place.line() - 1,
            column: place.column() - 1,
            is_transcript: place.point_without_line().is_some(),
            is_named_in_full: place.point_without_line().is_some() || place.cell().is_some(),
        })
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let whole = (0, self.text.len()).into();
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            self.text.as_bytes(),
            whole,
            self.line,
            self.column,
            1,
        )))
    }
}

#[derive(Debug, Default)]
struct MietteReport {
    severity: Severity,
    message: String,
    help: Option<String>,
    excerpt: Option<Excerpt>,
    label: Option<String>,
}

impl fmt::Display for MietteReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for MietteReport {}

impl miette::Diagnostic for MietteReport {
    fn severity(&self) -> Option<miette::Severity> {
        (self.severity == Severity::Warning).then_some(miette::Severity::Warning)
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(self.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let marked = self.excerpt.as_ref()?.marked;
        let label = LabeledSpan::new_with_span(self.label.clone(), marked);
        Some(Box::new(std::iter::once(label)))
    }
}

impl MietteReport {
    /// miette gives every excerpt a line and a column, which mean nothing in a PDF and repeat a cell.
    fn without_false_line(&self, drawn: &str) -> String {
        let Some(excerpt) = self.excerpt.as_ref().filter(|it| it.is_named_in_full) else {
            return drawn.to_owned();
        };
        let line = (excerpt.line + 1).to_string();
        let margin = " ".repeat(line.len());
        let drawn = drawn.replacen(&format!(":{line}:{}]", excerpt.column + 1), "]", 1);
        if !excerpt.is_transcript {
            return drawn;
        }
        drawn.replacen(&format!(" {line} │"), &format!(" {margin} │"), 1)
    }

    fn draw(&self, palette: Palette) -> String {
        let theme = if palette.colour {
            GraphicalTheme::unicode()
        } else {
            GraphicalTheme::unicode_nocolor()
        };
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_width(WIDTH)
            .with_links(false)
            .with_break_words(false)
            .with_word_separator(textwrap::WordSeparator::AsciiSpace)
            .with_word_splitter(textwrap::WordSplitter::NoHyphenation);
        let mut text = String::new();
        match handler.render_report(&mut text, self) {
            Ok(()) => self.without_false_line(text.trim_start_matches('\n')),
            Err(fmt::Error) => format!("{}\n", self.message),
        }
    }
}

/// Whether a place's line is the code of a DXF or STEP file, which tells a reviewer nothing.
fn is_code(place: &Location) -> bool {
    place.is_drawn() && place.point_without_line().is_none()
}

/// A place's line with the place marked, and a label under it. None for a file as a whole.
pub(crate) fn snippet(place: &Location, label: Option<&str>, palette: Palette) -> Option<String> {
    if is_code(place) {
        let line = format!("{}: {}", label.unwrap_or("at"), place.for_people());
        return Some(format!("  {}\n", safe(&line)));
    }
    let report = MietteReport {
        excerpt: Some(Excerpt::of(place)?),
        label: label.map(|label| safe(label).into_owned()),
        ..MietteReport::default()
    };
    Some(report.draw(palette))
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic, palette: Palette) -> String {
    // An error in a file's code has to show that code.
    let in_code = diagnostic
        .location()
        .filter(|it| is_code(it) && !diagnostic.is_error());
    let shown = diagnostic.location().filter(|_| in_code.is_none());
    let excerpt = shown.and_then(Excerpt::of);
    let file = shown
        .map(Location::file)
        .filter(|file| excerpt.is_none() && !diagnostic.message().contains(&format!("`{file}`")));
    let message = file.map_or_else(
        || diagnostic.message().to_owned(),
        |file| format!("{file}: {}", diagnostic.message()),
    );
    let message = match in_code {
        Some(place) => format!("{message} ({})", place.for_people()),
        None => message,
    };
    let report = MietteReport {
        severity: diagnostic.severity(),
        message: safe(&message).into_owned(),
        help: diagnostic.help().map(|help| safe(help).into_owned()),
        excerpt,
        label: None,
    };
    let related = diagnostic
        .related()
        .iter()
        .filter_map(|(place, label)| snippet(place, Some(label), palette));
    std::iter::once(report.draw(palette))
        .chain(related)
        .collect()
}
