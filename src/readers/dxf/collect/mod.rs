//! Gathers the callouts that a drawing shows into a [`Reading`].

mod dimensions;
mod notes;

use std::collections::BTreeMap;

use kurbo::Point;
use rustc_hash::FxHashMap;

use self::notes::Note;
use super::database::{Database, is_dimension};
use super::labels::Labels;
use super::record::Record;
use super::walk::{InsertScope, Placed, walk};
use super::{frame, units};
use crate::base::limits;
use crate::base::source::{Diagnostic, Span};
use crate::readers::callout::{self, Callout, Context, Expected, LengthUnit};
use crate::readers::reading::{Anchor, Hints, PlacedCallout, Reading, Unread};

/// The flag of a block whose content is in another file.
const EXTERNAL: i32 = 4;
/// A long text counts against the limit once for each so many bytes.
const LINE_BYTES: usize = 64;

pub(super) fn collect(database: &Database, hints: &Hints) -> Result<Reading, Diagnostic> {
    let (unit, assumed) = units::unit(database, hints);
    let mut collector = Collector {
        database,
        unit,
        unit_is_given: hints.units.is_some(),
        view: 0,
        paper: false,
        seen: 0,
        notes: Vec::new(),
        labels: Labels::default(),
        copies: FxHashMap::default(),
        warnings: BTreeMap::new(),
        reading: Reading::default(),
    };
    for (view, sheet) in database.layouts.iter().enumerate() {
        (collector.view, collector.paper) = (view, sheet.paper);
        walk(
            database,
            &sheet.entities,
            InsertScope::default(),
            &mut |placed| collector.visit(placed),
        )?;
        collector.read_notes();
    }
    let Collector {
        mut reading,
        labels,
        warnings,
        ..
    } = collector;
    reading
        .warnings
        .extend(assumed.into_iter().chain(warnings.into_values()));
    labels.fill(&mut reading);
    Ok(reading)
}

struct Collector<'a> {
    database: &'a Database<'a>,
    unit: LengthUnit,
    unit_is_given: bool,
    /// The sheet being read.
    view: usize,
    paper: bool,
    seen: usize,
    /// The sheet's loose texts, which can be read only once their neighbours are known.
    notes: Vec<Note<'a>>,
    labels: Labels,
    /// How often each handle has been met: a block may be inserted twice, and a frame has rows.
    copies: FxHashMap<&'a str, usize>,
    /// By message, so that each is given once.
    warnings: BTreeMap<String, Diagnostic>,
    reading: Reading,
}

/// Where a callout stands, in the file and on the sheet.
struct Origin<'a> {
    span: Span,
    label: Option<String>,
    at: Option<Point>,
    /// The layer, if it is frozen or off.
    hidden_on: Option<&'a str>,
}

impl<'a> Collector<'a> {
    fn visit(&mut self, placed: Placed<'a>) -> Result<(), Diagnostic> {
        let entity = placed.entity;
        match entity.kind() {
            _ if is_dimension(entity) => self.dimension(placed),
            "TOLERANCE" => self.frame(placed),
            "TEXT" | "MTEXT" | "ATTRIB" | "ATTDEF" | "MULTILEADER" | "MLEADER" => self.note(placed),
            "INSERT" if self.lacks_block(entity) => {
                let origin = self.origin(placed, entity.span(), None);
                let reason =
                    "the block is not in this file; bind external references before exporting";
                self.unread(&origin, entity.name(2), reason.into());
            }
            // Mechanical add-ons keep frames and roughness symbols in entities of their own.
            kind if kind == "ACAD_PROXY_ENTITY" || kind.starts_with("ACM") => self.warn(
                entity.span(),
                format!("`{kind}` entities cannot be read, and may hold callouts"),
                "explode them, or export the drawing as plain AutoCAD entities",
            ),
            _ => return Ok(()),
        }
        let texts = entity
            .groups()
            .filter(|group| matches!(group.code, 1 | 3 | 302 | 304));
        self.seen += 1 + texts.map(|text| text.value.len()).sum::<usize>() / LINE_BYTES;
        if self.seen.max(self.reading.items.len()) <= limits::DXF_ANNOTATIONS {
            return Ok(());
        }
        let limit = limits::DXF_ANNOTATIONS;
        Err(Diagnostic::error(format!(
            "the drawing shows more than {limit} dimensions and lines of text"
        ))
        .with_help("export each sheet as a file of its own")
        .at(self.database.source.at(entity.span())))
    }

    fn lacks_block(&self, insert: Record) -> bool {
        let block = self.database.block_of(insert);
        block
            .is_none_or(|block| block.head.integer(70) & EXTERNAL != 0 && block.entities.is_empty())
    }

    fn frame(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let span = entity.get(1).map_or(entity.span(), |text| text.span);
        let place = frame::place(self.database, entity);
        for (index, row) in frame::rows(entity).iter().enumerate() {
            if row.is_datum_label() || (index > 0 && row.is_projection()) {
                continue;
            }
            let origin = self.origin(placed, span, Some(place * row.anchor(index)));
            let text = row.text();
            for mut callout in self.parse(&origin, &text, &self.context(Expected::Frame)) {
                if let Callout::Frame(frame) = &mut callout {
                    frame.lower_row = row.lower;
                    self.add(&origin, &text, callout, None);
                } else {
                    self.unread(
                        &origin,
                        &text,
                        "the frame has no characteristic symbol".into(),
                    );
                }
            }
        }
    }

    /// `at` is in the coordinates of the entity's block.
    fn origin(&mut self, placed: Placed<'a>, span: Span, at: Option<Point>) -> Origin<'a> {
        let handle = placed.entity.name(5);
        let copy = self.copies.entry(handle).or_default();
        *copy += 1;
        Origin {
            span,
            label: match (handle, *copy) {
                ("", _) => None,
                (_, 1) => Some(handle.into()),
                (_, copy) => Some(format!("{handle}-{copy}")),
            },
            at: at
                .map(|at| placed.scope.to_sheet * at)
                .filter(|at| at.is_finite()),
            hidden_on: placed.is_hidden(self.database).then(|| placed.layer()),
        }
    }

    fn context(&self, expected: Expected) -> Context {
        Context {
            unit: self.unit,
            expected,
        }
    }

    /// The callouts in a text. If it cannot be read, it is listed as unread.
    fn parse(&mut self, origin: &Origin, text: &str, context: &Context) -> Vec<Callout> {
        callout::parse(text, context).unwrap_or_else(|unreadable| {
            self.unread(origin, text, unreadable.reason);
            Vec::new()
        })
    }

    fn add(&mut self, origin: &Origin, text: &str, callout: Callout, measured: Option<f64>) {
        if self.is_shown(origin) {
            let view = self.view;
            self.reading.items.push(PlacedCallout {
                callout,
                text: text.into(),
                location: self.database.source.at(origin.span),
                unit: None,
                label: origin.label.clone(),
                feature: None,
                measured,
                anchor: origin.at.map(|Point { x, y }| Anchor { view, x, y }),
            });
        }
    }

    fn unread(&mut self, origin: &Origin, text: &str, reason: String) {
        if self.is_shown(origin) {
            let location = self.database.source.at(origin.span);
            self.reading.unread.push(Unread {
                text: text.into(),
                reason,
                location,
            });
        }
    }

    /// What is not printed is no part of the drawing, but the user is told that it is there.
    fn is_shown(&mut self, origin: &Origin) -> bool {
        if let Some(layer) = origin.hidden_on {
            let message =
                format!("layer `{layer}` is frozen or off, so its callouts were left out");
            self.warn(origin.span, message, "show the layer to have them checked");
        }
        origin.hidden_on.is_none()
    }

    fn warn(&mut self, span: Span, message: String, help: &str) {
        let location = self.database.source.at(span);
        let entry = self.warnings.entry(message);
        entry.or_insert_with_key(|message| {
            Diagnostic::warning(message).with_help(help).at(location)
        });
    }
}
