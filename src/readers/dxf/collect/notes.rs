//! Reads loose text, of which only some is callouts.

use kurbo::{Affine, Rect};

use super::{Collector, Origin};
use crate::readers::callout::{self, Callout, Context, Expected};
use crate::readers::dxf::escapes::unescape;
use crate::readers::dxf::exploded::{self, Piece};
use crate::readers::dxf::fragments;
use crate::readers::dxf::labels;
use crate::readers::dxf::lettering::Lettering;
use crate::readers::dxf::walk::Placed;

/// The flag of an attribute that is not shown.
const INVISIBLE: i32 = 1;

/// A text on a sheet.
pub(super) struct Note<'a> {
    lines: Vec<String>,
    origin: Origin<'a>,
    /// From the frame of `bounds` to the sheet.
    place: Affine,
    bounds: Rect,
    /// Whether it is part of a roughness symbol, where a bare number or a grade is a roughness.
    roughness: bool,
}

impl Note<'_> {
    fn piece(&self) -> Option<Piece<'_>> {
        match (self.lines.as_slice(), self.origin.hidden_on) {
            ([text], None) if !self.roughness => Some(Piece {
                text,
                place: self.place,
                bounds: self.bounds,
            }),
            _ => None,
        }
    }
}

impl<'a> Collector<'a> {
    pub(super) fn note(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let Some(lettering) = Lettering::of(self.database, entity) else {
            return;
        };
        let mut lines = lettering.plain();
        let attribute = matches!(entity.kind(), "ATTRIB" | "ATTDEF");
        let tag = unescape(if attribute { entity.name(2) } else { "" });
        let bounds = lettering.bounds();
        let origin = self.origin(
            placed,
            lettering.span,
            Some(lettering.place * bounds.center()),
        );
        let location = self.database.source.at(lettering.span);
        if lines.is_empty()
            || (origin.hidden_on.is_none() && self.labels.see(&tag, &lines, &location))
            || (attribute && entity.integer(70) & INVISIBLE != 0)
        {
            return;
        }
        if let [value] = lines.as_mut_slice()
            && fragments::is_number(value)
            && let Some(parameter) = ["Ra", "Rz"].iter().find(|p| p.eq_ignore_ascii_case(&tag))
        {
            *value = format!("{parameter} {value}");
        }
        let block = unescape(placed.scope.insert.map_or("", |insert| insert.name(2)));
        self.notes.push(Note {
            lines,
            origin,
            place: placed.scope.to_sheet * lettering.place,
            bounds,
            roughness: labels::names_roughness(&block) || labels::names_roughness(&tag),
        });
    }

    /// Reads the texts of the sheet that has just been walked.
    pub(super) fn read_notes(&mut self) {
        let mut notes = std::mem::take(&mut self.notes);
        let pieces: Vec<_> = notes.iter().map(Note::piece).collect();
        for (size, piece) in exploded::continuations(&pieces) {
            if let Ok([size, piece]) = notes.get_disjoint_mut([size, piece])
                && let Some(size) = size.lines.first_mut()
                && let Some(piece) = piece.lines.pop()
            {
                fragments::append(size, &piece);
            }
        }
        for Note {
            lines,
            origin,
            roughness,
            ..
        } in notes
        {
            for text in fragments::statements(lines, false) {
                let text = fragments::unnumbered(&text);
                if roughness && self.roughness(&origin, text) {
                    continue;
                }
                if callout::looks_like_callout(text) {
                    self.statement(&origin, text, &self.context(Expected::Anything));
                }
            }
        }
    }

    /// Reads a text of a roughness symbol, and tells whether it was a roughness.
    fn roughness(&mut self, origin: &Origin, text: &str) -> bool {
        let callouts = callout::parse(text, &self.context(Expected::Roughness)).unwrap_or_default();
        let found = matches!(callouts.first(), Some(Callout::Roughness(_)));
        for callout in callouts.into_iter().filter(|_| found) {
            self.add(origin, text, callout, None);
        }
        found
    }

    /// Reads a text that is known to be a callout.
    pub(super) fn statement(&mut self, origin: &Origin, text: &str, context: &Context) {
        for callout in self.parse(origin, text, context) {
            self.add(origin, text, callout, None);
        }
    }
}
