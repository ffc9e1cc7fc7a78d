//! A `[[mark]]` table, by which a spec says what a mark reads, what it lies on, or sets it aside.

use std::sync::Arc;

use super::SpecHeader;
use crate::base::source::toml::{Document, Entry, Scalar};
use crate::base::source::{Diagnostic, Gather, Location, PagePoint, Source};
use crate::readers::Note;
use crate::readers::callout::LengthUnit;

const KEYS: [&str; 6] = ["text", "page", "at", "reads", "on", "reason"];

const HELP: &str = "a mark has the `text` that the report lists, and then what it `reads`, the \
    size that it lies `on`, or the `reason` to set it aside";

#[derive(Debug)]
pub(crate) struct Settlement {
    pub(crate) text: Note,
    page: Option<usize>,
    /// The point on the page. Without it, only unread marks are meant.
    pub(super) at: Option<[f64; 2]>,
    pub(super) outcome: MarkOutcome,
    /// The name of a size, or an empty text for none.
    pub(super) on: Option<Note>,
    /// The unit of its spec's callouts.
    pub(super) unit: Option<LengthUnit>,
    pub(crate) location: Location,
    /// Whether an imported file has such a mark.
    pub(super) is_used: bool,
}

#[derive(Debug)]
pub(super) enum MarkOutcome {
    AsRead,
    Reads(Note),
    /// With the reason.
    SetAside(String),
}

impl Settlement {
    pub(crate) const TABLE: &str = "mark";

    /// Those of a spec. A spec that is not TOML has none, and is refused when it is bound.
    pub(super) fn all_in(source: &Arc<Source>, errors: &mut Vec<Diagnostic>) -> Vec<Self> {
        if !source.text().contains(Self::TABLE) {
            return Vec::new();
        }
        let Ok(document) = Document::parse(source) else {
            return Vec::new();
        };
        let unit = SpecHeader::read(source).ok().and_then(|it| it.units);
        let tables = document.root().entries().unwrap_or_default();
        let marks = tables.iter().filter(|it| Self::is_list(it));
        marks
            .flat_map(Entry::items)
            .filter_map(|table| Self::read(&table, unit).gather(errors))
            .collect()
    }

    /// A ruleset may have a kind of this name, whose features are not a list of tables.
    pub(super) fn is_list(table: &Entry<'_>) -> bool {
        table.key == Self::TABLE && !table.is_table()
    }

    fn read(table: &Entry<'_>, unit: Option<LengthUnit>) -> Result<Self, Diagnostic> {
        let entries = table.entries()?;
        if let Some(unknown) = entries.iter().find(|entry| !KEYS.contains(&entry.key)) {
            return Err(unknown.unknown(&KEYS));
        }
        let get = |key: &str| entries.iter().find(|entry| entry.key == key);
        let note = |key| get(key).map(note).transpose();
        let refusal = |fault: &str| {
            let error = Diagnostic::error(format!("this mark has {fault}"));
            error.at(table.location()).with_help(HELP)
        };
        let text = note("text")?.ok_or_else(|| refusal("no `text`"))?;
        let on = note("on")?;
        let reason = note("reason")?.filter(|it| !it.text.is_empty());
        let outcome = match (note("reads")?, reason) {
            (Some(reads), _) => MarkOutcome::Reads(reads),
            (None, Some(_)) if on.is_some() => return Err(refusal("both `on` and a `reason`")),
            (None, Some(reason)) => MarkOutcome::SetAside(reason.text),
            (None, None) if on.is_some() => MarkOutcome::AsRead,
            (None, None) => return Err(refusal("neither `reads` nor a `reason`")),
        };
        Ok(Self {
            text,
            page: get("page").map(page_number).transpose()?,
            at: get("at").map(point).transpose()?,
            outcome,
            on,
            unit,
            location: table.location(),
            is_used: false,
        })
    }

    /// Whether it speaks of the mark with this text, in this place.
    pub(super) fn means(&self, text: &str, location: &Location) -> bool {
        same_words(&self.text.text, text) && self.may_be_at(location)
    }

    fn may_be_at(&self, location: &Location) -> bool {
        let Some(point) = location.point() else {
            return self.page.is_none() && self.at.is_none();
        };
        self.page.is_none_or(|page| page == point.page)
            && self.at.is_none_or(|at| is_near(at, point))
    }

    /// Whether the mark that now has this text and this place is its work.
    pub(crate) fn has_made(&self, text: &str, location: &Location) -> bool {
        let own = match &self.outcome {
            MarkOutcome::Reads(reads) => reads,
            MarkOutcome::AsRead | MarkOutcome::SetAside(_) => &self.text,
        };
        self.at.is_some() && same_words(&own.text, text) && self.may_be_at(location)
    }

    /// What it says of its mark: "is read as `Ø30 H7`".
    pub(crate) fn in_words(&self) -> String {
        let outcome = match &self.outcome {
            MarkOutcome::AsRead => None,
            MarkOutcome::Reads(reads) => Some(format!("is read as `{}`", reads.text)),
            MarkOutcome::SetAside(reason) => Some(format!("is set aside ({reason})")),
        };
        let tie = self.on.as_ref().map(|size| match size.text.as_str() {
            "" => "lies on no size".to_owned(),
            name => format!("lies on `{name}`"),
        });
        let parts: Vec<String> = outcome.into_iter().chain(tie).collect();
        parts.join(" and ")
    }

    /// Says that it matches nothing.
    pub(super) fn warning(&self) -> Diagnostic {
        let text = &self.text.text;
        let message = match self.at {
            Some([x, y]) => format!("no mark at ({x}, {y}) says `{text}`"),
            None => format!("no unread mark says `{text}`"),
        };
        Diagnostic::warning(message)
            .at(self.text.location.clone())
            .with_help(
                "copy the text and the point from `drawcheck read`, or remove this mark if the \
                 drawing has changed",
            )
    }
}

fn same_words(a: &str, b: &str) -> bool {
    a.split_whitespace().eq(b.split_whitespace())
}

/// A point is written to one decimal, as in a report for people, or to three, as in JSON.
fn is_near(written: [f64; 2], point: PagePoint) -> bool {
    let has_one_decimal = |it: f64| ((it * 10.0).round() - it * 10.0).abs() < 1e-6;
    let last_digit = if written.into_iter().all(has_one_decimal) {
        0.1
    } else {
        0.001
    };
    let distance = (written[0] - point.x)
        .abs()
        .max((written[1] - point.y).abs());
    distance < 0.6 * last_digit
}

fn note(entry: &Entry<'_>) -> Result<Note, Diagnostic> {
    Ok(Note {
        text: entry.text()?.trim().to_owned(),
        location: entry.location(),
    })
}

fn page_number(entry: &Entry<'_>) -> Result<usize, Diagnostic> {
    match entry.scalar()? {
        Scalar::Number(page) if page >= 1.0 && page.fract() == 0.0 => Ok(page as usize),
        _ => Err(entry.wrong("a page's number", "page = 2")),
    }
}

fn point(entry: &Entry<'_>) -> Result<[f64; 2], Diagnostic> {
    let items = entry.items();
    let scalars: Vec<_> = items.iter().map(|it| it.scalar().ok()).collect();
    match scalars[..] {
        [Some(Scalar::Number(x)), Some(Scalar::Number(y))] => Ok([x, y]),
        _ => Err(entry.wrong("a point on the page", "at = [82.0, 142.5]")),
    }
}
