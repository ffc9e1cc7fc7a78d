//! Gathers what a layout says: its texts, dimensions and frames, and those that do not print.

mod dimensions;
mod texts;

use std::collections::BTreeMap;

use kurbo::Point;
use rustc_hash::FxHashMap;

use super::database::{Database, is_dimension};
use super::escapes::unescape;
use super::lettering::Lettering;
use super::markup::TextLine;
use super::record::Record;
use super::walk::{HiddenLayer, LayerState, Placed};
use super::{frame, proxy};
use crate::base::limits;
use crate::base::source::{Diagnostic, Span};
use crate::readers::callout::LengthUnit;
use crate::readers::scene::{EntityOrigin, FrameEntity, Omitted, Scene, SceneOmission};

/// The flag of a block whose content is in another file.
const EXTERNAL: i32 = 4;
/// A long text counts against the limit once for each so many bytes.
const LINE_BYTES: usize = 64;

pub(super) struct Annotator<'a> {
    database: &'a Database<'a>,
    unit: LengthUnit,
    unit_is_given: bool,
    /// Whether the layout is in paper space.
    pub(super) paper: bool,
    scene: Scene,
    /// What counts against [`limits::DXF_ANNOTATIONS`] so far.
    seen: usize,
    /// How often each handle has been met, since a block may be inserted twice.
    copies: FxHashMap<&'a str, usize>,
    /// By message, so that each is given once.
    warnings: BTreeMap<String, Diagnostic>,
}

/// Where an annotation stands, in the file and on the sheet.
#[derive(Clone)]
struct Whereabouts<'a> {
    provenance: EntityOrigin,
    at: Option<Point>,
    hidden: Option<HiddenLayer<'a>>,
}

impl<'a> Annotator<'a> {
    pub(super) fn new(database: &'a Database<'a>, unit: LengthUnit, unit_is_given: bool) -> Self {
        Self {
            database,
            unit,
            unit_is_given,
            paper: false,
            scene: Scene::default(),
            seen: 0,
            copies: FxHashMap::default(),
            warnings: BTreeMap::new(),
        }
    }

    /// What has been gathered since the last call, as a scene with nothing drawn.
    pub(super) fn take(&mut self) -> Scene {
        std::mem::take(&mut self.scene)
    }

    pub(super) fn into_warnings(self) -> Vec<Diagnostic> {
        self.warnings.into_values().collect()
    }

    pub(super) fn entity(&mut self, placed: Placed<'a>) -> Result<(), Diagnostic> {
        let entity = placed.entity;
        match entity.kind() {
            _ if is_dimension(entity) => self.dimension(placed),
            _ if proxy::is_proxy(entity) => self.proxy(placed),
            "TOLERANCE" => self.frame(placed),
            "INSERT" if self.lacks_block(entity) => {
                let place = self.whereabouts(placed, entity.span(), entity.point(10));
                let reason =
                    "the block is not in this file; bind external references before exporting";
                self.unreadable(place, entity.name(2), reason.into());
            }
            kind @ ("OLE2FRAME" | "PDFUNDERLAY" | "DWFUNDERLAY") if placed.hidden.is_none() => {
                self.warn(
                    entity.span(),
                    format!("`{kind}` entities show other documents, which are not read"),
                    "if they hold callouts, import them into the drawing as text and lines",
                );
            }
            _ => match Lettering::of(self.database, entity) {
                Some(lettering) => self.text(placed, &lettering),
                None => return Ok(()),
            },
        }
        self.count(entity)
    }

    fn count(&mut self, entity: Record) -> Result<(), Diagnostic> {
        let texts = entity
            .groups()
            .filter(|it| matches!(it.code, 1 | 3 | 302 | 304));
        self.seen += 1 + texts.map(|text| text.value.len()).sum::<usize>() / LINE_BYTES;
        let limit = limits::DXF_ANNOTATIONS;
        if self.seen <= limit {
            return Ok(());
        }
        let message = format!("the drawing shows more than {limit} dimensions and lines of text");
        Err(Diagnostic::error(message)
            .with_help("export each sheet as a file of its own")
            .at(self.database.source.at(entity.span())))
    }

    fn lacks_block(&self, insert: Record) -> bool {
        let block = self.database.block_of(insert);
        block.is_none_or(|it| it.head.integer(70) & EXTERNAL != 0 && it.entities.is_empty())
    }

    fn frame(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let span = entity.get(1).map_or(entity.span(), |text| text.span);
        let whereabouts = self.whereabouts(placed, span, entity.point(10));
        let rows = frame::rows(self.database, entity);
        self.seen += rows.len().saturating_sub(1);
        let text: Vec<String> = rows.iter().map(|row| row.join(" | ")).collect();
        if rows.is_empty() || !self.prints(&whereabouts, &text) {
            return;
        }
        let width = |row: &Vec<String>| row.iter().map(|cell| frame::cell_width(cell)).sum();
        self.scene.frames.push(FrameEntity {
            provenance: whereabouts.provenance,
            place: placed.scope.to_sheet * frame::place(self.database, entity),
            widths: rows.iter().map(width).collect(),
            rows,
        });
    }

    /// `at` is in the coordinates of the entity's block.
    fn whereabouts(
        &mut self,
        placed: Placed<'a>,
        span: Span,
        at: Option<Point>,
    ) -> Whereabouts<'a> {
        let handle = placed.entity.name(5);
        let copy = self.copies.entry(handle).or_default();
        *copy += 1;
        let label = match (handle, *copy) {
            ("", _) => None,
            (_, 1) => Some(handle.into()),
            (_, copy) => Some(format!("{handle}-{copy}")),
        };
        let at = at.map(|at| placed.scope.to_sheet * at);
        Whereabouts {
            provenance: EntityOrigin { span, label },
            at: at.filter(|at| at.is_finite()),
            hidden: placed.hidden,
        }
    }

    /// Whether these lines print. If not, they are listed as omitted.
    fn prints(&mut self, place: &Whereabouts, lines: &[String]) -> bool {
        let Some(HiddenLayer { layer, state }) = place.hidden else {
            return true;
        };
        let (state, cure) = match state {
            LayerState::Frozen | LayerState::Off => {
                ("is frozen or off", "show the layer to have them checked")
            }
            LayerState::FrozenByViewport => (
                "is frozen in every viewport",
                "thaw the layer in a viewport to have them checked",
            ),
            LayerState::NotPlotted | LayerState::Defpoints => (
                "does not plot",
                "move them to a layer that plots to have them checked",
            ),
        };
        let cause = format!("layer `{}` {state}", unescape(layer));
        for line in lines {
            let cause = cause.clone();
            self.omit(
                place.clone(),
                line,
                SceneOmission::NotPrinted { cause, cure },
            );
        }
        false
    }

    /// Lists what is struck out of these lines as omitted.
    fn omit_struck(&mut self, place: &Whereabouts, lines: &[TextLine]) {
        for text in lines
            .iter()
            .map(TextLine::struck)
            .filter(|it| !it.is_empty())
        {
            let why = SceneOmission::NotPrinted {
                cause: "some text is struck out".into(),
                cure: "remove the line through them to have them checked",
            };
            self.omit(place.clone(), &text, why);
        }
    }

    fn unreadable(&mut self, place: Whereabouts, text: &str, reason: String) {
        if self.prints(&place, &[text.into()]) {
            self.omit(place, text, SceneOmission::Unreadable { reason });
        }
    }

    fn omit(&mut self, place: Whereabouts, text: &str, why: SceneOmission) {
        self.scene.omitted.push(Omitted {
            provenance: place.provenance,
            text: text.into(),
            at: place.at,
            why,
        });
    }

    pub(super) fn warn(&mut self, span: Span, message: String, help: &str) {
        let location = self.database.source.at(span);
        let entry = self.warnings.entry(message);
        entry.or_insert_with_key(|it| Diagnostic::warning(it).with_help(help).at(location));
    }
}
