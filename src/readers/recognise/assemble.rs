//! Makes one reading of the marks of all of a file's sheets.

use std::ops::Range;
use std::sync::Arc;

use kurbo::Rect;
use rustc_hash::FxHashSet;

use super::mark::{Aside, Mark, MarkLabel, Sense};
use crate::base::source::{Diagnostic, Location, PageMap, PagePoint, Source};
use crate::readers::callout::Callout;
use crate::readers::picture::{MarkExtent, Picture, View};
use crate::readers::reading::{Note, PlacedCallout, PlacedFact, Reading, SetAside, Unread};
use crate::readers::scene::Scenes;

/// What is said of the drawing as a whole. Each may be said more than once.
#[derive(Default)]
struct Statements {
    titles: Vec<Note>,
    notes: Vec<String>,
    materials: Vec<Note>,
    scales: Vec<Note>,
    general_tolerances: Vec<Note>,
    general_roughnesses: Vec<PlacedCallout>,
    datums: Vec<(String, Option<usize>)>,
    warned: FxHashSet<String>,
}

/// The room that each of a sheet's marks takes up, where that is known.
pub(super) fn extents(marks: &[Mark]) -> Vec<MarkExtent> {
    let extent = |mark: &Mark| {
        Some(MarkExtent {
            at: mark.label.at?,
            bounds: mark.label.bounds.filter(Rect::is_finite)?,
        })
    };
    marks.iter().filter_map(extent).collect()
}

pub(super) fn picture(scenes: Scenes, extents: Vec<Vec<MarkExtent>>) -> Picture {
    let sheets = scenes.scenes.into_iter().zip(extents);
    let views = sheets.map(|(scene, marks)| View {
        marks,
        ..scene.view
    });
    Picture {
        file: scenes.file,
        views: views.collect(),
        pdf: scenes.pdf,
    }
}

pub(super) fn reading(scenes: &Scenes, sheets: Vec<Vec<Mark>>, maps: &[Arc<PageMap>]) -> Reading {
    let mut reading = Reading {
        warnings: scenes.warnings.clone(),
        ..Reading::default()
    };
    let mut statements = Statements::default();
    let (source, spans) = transcript(scenes, &sheets);
    let mut spans = spans.into_iter();
    let mut earlier_marks = 0;
    for ((page, marks), map) in (1..).zip(sheets).zip(maps) {
        let count = marks.len();
        for (mut mark, span) in marks.into_iter().zip(&mut spans) {
            let at = mark
                .label
                .at
                .filter(|at| at.is_finite())
                .unwrap_or_default();
            let point = PagePoint::new(page, at.x, at.y);
            mark.surface = mark.surface.map(|surface| earlier_marks + surface);
            let is_text = scenes.source.is_some();
            let location = source.at(span).on_page(point, Arc::clone(map), is_text);
            statements.add(&mut reading, mark, location);
        }
        earlier_marks += count;
    }
    statements.fill(&mut reading);
    reading
}

/// The text that locations point into, and the place of each mark in it.
///
/// A file that is not text gets one with a line for each mark, as it prints.
fn transcript(scenes: &Scenes, sheets: &[Vec<Mark>]) -> (Arc<Source>, Vec<Range<usize>>) {
    let labels = sheets.iter().flatten().map(|mark| &mark.label);
    if let Some(source) = &scenes.source {
        let spans = labels.map(|label| label.provenance.span.range());
        return (Arc::clone(source), spans.collect());
    }
    let mut text = String::new();
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut last: Option<&MarkLabel> = None;
    for label in labels {
        let is_same = last.is_some_and(|last| last.text == label.text && last.at == label.at);
        let span = spans
            .last()
            .filter(|_| is_same)
            .cloned()
            .unwrap_or_else(|| {
                let start = text.len();
                text.extend([&label.text.replace(['\n', '\r'], " "), "\n"]);
                start..text.len() - 1
            });
        spans.push(span);
        last = Some(label);
    }
    (Source::new(&scenes.file, text), spans)
}

impl Statements {
    fn add(&mut self, reading: &mut Reading, mark: Mark, location: Location) {
        let MarkLabel {
            text, provenance, ..
        } = mark.label;
        let placed = |callout, measured| PlacedCallout {
            label: provenance.label.clone(),
            feature: mark.surface,
            measured,
            ..PlacedCallout::new(callout, text.clone(), location.clone())
        };
        if let Some(topic) = mark.sense.topic() {
            reading.facts.push(PlacedFact {
                topic,
                text: text.clone(),
                location: location.clone(),
                feature: mark.surface,
            });
        }
        match mark.sense {
            Sense::Callout(callout) => reading.items.push(placed(callout, None)),
            Sense::Override(callout, measured) => {
                reading.items.push(placed(callout, Some(measured)))
            }
            Sense::GeneralRoughness(roughness) => {
                let callout = placed(Callout::Roughness(roughness), None);
                self.general_roughnesses.push(callout);
            }
            Sense::Unread(reason) => reading.unread.push(Unread {
                text,
                reason,
                location,
            }),
            Sense::SetAside(why) => {
                if matches!(why, Aside::Note | Aside::TitleBlock) {
                    self.notes.push(text.clone());
                }
                let reason = why.to_string();
                reading.set_aside.push(SetAside {
                    text,
                    reason,
                    location,
                });
            }
            Sense::Words => self.notes.push(text),
            Sense::Datum => {
                self.datums.push((text.clone(), mark.surface));
                reading.datum_marks.push(Note { text, location });
            }
            Sense::Title => self.titles.push(Note { text, location }),
            Sense::Material => self.materials.push(Note { text, location }),
            Sense::Scale => self.scales.push(Note { text, location }),
            Sense::GeneralTolerance(text) => self.general_tolerances.push(Note { text, location }),
            Sense::ToleranceTable => reading.has_tolerance_table = true,
            Sense::TitleBlock => reading.has_title_block = true,
            Sense::Drafting => reading.has_dimensions = true,
            Sense::DrawnScale(_) => {}
            Sense::Warning { message, help } => {
                if self.warned.insert(message.clone()) {
                    reading
                        .warnings
                        .push(Diagnostic::warning(message).with_help(help).at(location));
                }
            }
        }
    }

    fn fill(mut self, reading: &mut Reading) {
        let warnings = &mut reading.warnings;
        reading.notes = Some(self.notes);
        reading.title = self.titles.into_iter().next().map(|it| it.text);
        reading.scale = self.scales.into_iter().next().map(|it| it.text);
        reading.material = Note::sole(self.materials, "material", warnings);
        reading.general_tolerance = Note::general_tolerance(self.general_tolerances, warnings);

        reading.set_general_roughness(self.general_roughnesses);

        // With none found, they may be drawn in a way that is not recognised.
        self.datums.sort();
        let mut letters: Vec<String> = self.datums.iter().map(|it| it.0.clone()).collect();
        letters.dedup();
        reading.datums = Some(letters).filter(|it| !it.is_empty());
        let placed = self
            .datums
            .into_iter()
            .filter_map(|(letter, surface)| Some((letter, surface?)));
        reading.datum_features = placed.collect();
    }
}
