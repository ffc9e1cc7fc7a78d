//! `[[mark]]` tables, by which a spec says what an unread mark reads, or sets it aside.

use rustc_hash::FxHashMap;

use super::binder::Binder;
use crate::base::source::Diagnostic;
use crate::base::source::toml::{Entry, Scalar};
use crate::readers::callout::{self, Context, Expected};
use crate::readers::{PlacedCallout, SetAside, Unread};

const KEYS: [&str; 4] = ["text", "page", "reads", "reason"];

const HELP: &str = "a mark has the `text` that the report lists as unread, and either what it \
    `reads` or the `reason` to set it aside";

fn same_words(a: &str, b: &str) -> bool {
    a.split_whitespace().eq(b.split_whitespace())
}

impl Binder<'_> {
    pub(super) fn settle(&mut self, table: &Entry<'_>) -> Result<(), Diagnostic> {
        let entries = table.entries()?;
        if let Some(unknown) = entries.iter().find(|entry| !KEYS.contains(&entry.key)) {
            return Err(unknown.unknown(&KEYS));
        }
        let get = |key: &str| entries.iter().find(|entry| entry.key == key);
        let incomplete = |lack: &str| {
            let error = Diagnostic::error(format!("this mark has {lack}"));
            error.at(table.location()).with_help(HELP)
        };
        let text = get("text").ok_or_else(|| incomplete("no `text`"))?;
        let page = get("page").map(page_number).transpose()?;
        match (get("reads"), get("reason")) {
            (Some(reads), _) => {
                let marks = self.take_unread(text, page)?;
                self.read_as(marks, reads)
            }
            (None, Some(reason)) if !reason.text()?.trim().is_empty() => {
                let marks = self.take_unread(text, page)?;
                self.set_aside(marks, reason)
            }
            (None, _) => Err(incomplete("neither `reads` nor a `reason`")),
        }
    }

    /// Takes the marks with this text off the list of those that are unread.
    fn take_unread(
        &mut self,
        text: &Entry<'_>,
        page: Option<usize>,
    ) -> Result<Vec<Unread>, Diagnostic> {
        let wanted = text.text()?;
        let is_meant = |mark: &mut Unread| {
            let own_page = mark.location.point().map(|point| point.page);
            same_words(&mark.text, wanted) && page.is_none_or(|page| own_page == Some(page))
        };
        let marks: Vec<Unread> = self.drawing.unread.extract_if(.., is_meant).collect();
        if marks.is_empty() {
            let warning = Diagnostic::warning(format!("no unread mark says `{wanted}`"))
                .at(text.location())
                .with_help(
                    "copy the text from the report, or remove this mark if the drawing has changed",
                );
            self.drawing.warnings.push(warning);
        }
        Ok(marks)
    }

    fn read_as(&mut self, marks: Vec<Unread>, reads: &Entry<'_>) -> Result<(), Diagnostic> {
        let text = reads.text()?;
        let context = Context {
            unit: self.drawing.title_block.unit.unwrap_or(self.units),
            expected: Expected::Size,
        };
        let callouts = callout::parse(text, &context).map_err(|unreadable| {
            let error = Diagnostic::error("this is no callout either").at(reads.location());
            error.with_help(unreadable.reason)
        })?;
        let mut items = Vec::new();
        for mark in marks {
            let placed = |callout: &_| {
                PlacedCallout::new(Clone::clone(callout), text.into(), mark.location.clone())
            };
            items.extend(callouts.iter().map(placed));
            self.remark(&mark, &format!("is read as `{text}`"), reads);
        }
        self.import_callouts(&items, &FxHashMap::default());
        Ok(())
    }

    fn set_aside(&mut self, marks: Vec<Unread>, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        let reason = entry.text()?.trim();
        for mark in marks {
            self.remark(&mark, &format!("is set aside ({reason})"), entry);
            self.drawing.set_aside.push(SetAside {
                text: mark.text,
                reason: format!("by the spec: {reason}"),
                location: mark.location,
            });
        }
        Ok(())
    }

    /// Shows in every report that a person, and not the reader, settled a mark.
    fn remark(&mut self, mark: &Unread, outcome: &str, entry: &Entry<'_>) {
        let message = format!(
            "on the spec's word, the unread mark `{}` {outcome}",
            mark.text
        );
        let warning = Diagnostic::warning(message)
            .at(mark.location.clone())
            .with_related(entry.location(), "the spec says so here");
        self.drawing.warnings.push(warning);
    }
}

fn page_number(entry: &Entry<'_>) -> Result<usize, Diagnostic> {
    match entry.scalar()? {
        Scalar::Number(page) if page >= 1.0 && page.fract() == 0.0 => Ok(page as usize),
        _ => Err(entry.wrong("a page's number", "page = 2")),
    }
}
