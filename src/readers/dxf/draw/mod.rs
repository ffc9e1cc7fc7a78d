//! Turns a drawing's entities into the figures of a picture.

mod annotations;
mod hatch;

use kurbo::{Affine, BezPath, Point};

use super::curves;
use super::database::{Database, is_dimension};
use super::layout::Layout;
use super::lettering::{self, Lettering};
use super::proxy::{self, Primitive};
use super::record::Record;
use super::viewport::Viewport;
use super::walk::{InsertScope, Placed, Walker};
use crate::base::limits;
use crate::readers::picture::{Figure, Pen};

/// The thinnest line weight that is drawn thick, in hundredths of a millimetre.
const THICK: i32 = 35;
/// The most dashes and gaps that a line type can have.
const DASHES: usize = 12;
/// An entity counts as one more segment for each so many bytes, since reading it takes work.
const SEGMENT_BYTES: usize = 256;

pub(super) struct Painter<'a> {
    database: &'a Database<'a>,
    /// Whether the entities being drawn are a paper layout's own.
    pub(super) paper: bool,
    in_dimension: bool,
    figures: Vec<Figure>,
    /// How much has been drawn, apart from hatching.
    pub(super) segments: usize,
    /// What is left of the lines and of the work that are allowed for hatching.
    hatch_segments: usize,
    hatch_work: usize,
}

impl<'a> Painter<'a> {
    pub(super) fn new(database: &'a Database<'a>) -> Self {
        Self {
            database,
            paper: false,
            in_dimension: false,
            figures: Vec::new(),
            segments: 0,
            hatch_segments: limits::PICTURE_HATCH_SEGMENTS,
            hatch_work: limits::PICTURE_HATCH_WORK,
        }
    }

    /// What has been drawn since the last call.
    pub(super) fn take(&mut self) -> Vec<Figure> {
        std::mem::take(&mut self.figures)
    }

    /// Whether it has stopped drawing.
    pub(super) fn is_full(&self) -> bool {
        self.segments > limits::PICTURE_SEGMENTS
    }

    /// What a viewport shows of model space.
    pub(super) fn window(&mut self, viewport: &'a Viewport, model: &'a Layout) -> Figure {
        self.paper = false;
        let scope = InsertScope::new(viewport.to_sheet, &viewport.frozen);
        self.entities(&model.entities, scope);
        let mut inside = self.take();
        inside.retain(|figure| {
            figure
                .bounds()
                .is_some_and(|it| it.overlaps(viewport.window))
        });
        Figure::Window(viewport.window, inside)
    }

    fn entities(&mut self, entities: &'a [Record<'a>], scope: InsertScope<'a>) {
        Walker::new(self.database).walk(entities, scope, |placed| self.entity(placed));
    }

    pub(super) fn entity(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let to_sheet = placed.scope.to_sheet;
        self.segments += 1 + entity.size() / SEGMENT_BYTES;
        if placed.hidden.is_some() || self.is_full() {
            return;
        }
        match entity.kind() {
            _ if is_dimension(entity) => return self.dimension(placed),
            _ if proxy::is_proxy(entity) => return self.proxy(placed),
            _ if lettering::is_invisible(entity) => return,
            "TOLERANCE" => self.frame(placed),
            "LEADER" => self.leader(placed),
            "MULTILEADER" | "MLEADER" => self.multileader(placed),
            "HATCH" => self.hatch(placed),
            "SOLID" | "TRACE" => self.add(Figure::Solid(to_sheet * curves::solid(entity))),
            _ => self.curve(placed),
        }
        if let Some(lettering) = Lettering::of(self.database, entity) {
            self.letter(&lettering, to_sheet);
        }
    }

    fn curve(&mut self, placed: Placed) {
        let to_sheet = placed.scope.to_sheet;
        if let Some(path) = curves::outline(placed) {
            self.add(Figure::Stroke(to_sheet * path, self.pen(placed)));
        }
        for arrowhead in curves::tapers(placed.entity) {
            self.add(Figure::Solid(to_sheet * arrowhead));
        }
    }

    fn dimension(&mut self, placed: Placed<'a>) {
        let block = self.database.block_of(placed.entity);
        let Some(block) = block.filter(|block| !block.entities.is_empty()) else {
            return self.plain_dimension(placed);
        };
        let shift = placed.entity.point(12).unwrap_or_default().to_vec2();
        let outer = std::mem::replace(&mut self.in_dimension, true);
        self.entities(&block.entities, placed.inside(Affine::translate(shift)));
        self.in_dimension = outer;
    }

    fn proxy(&mut self, placed: Placed<'a>) {
        let to_sheet = placed.scope.to_sheet;
        let graphics = proxy::graphics(self.database, placed.entity).unwrap_or_default();
        for (layer, primitive) in graphics {
            if placed.scope.hides(self.database, layer).is_some() {
                continue;
            }
            match primitive {
                Primitive::Stroke(path) => self.thin(to_sheet * path),
                Primitive::Fill(path) => self.add(Figure::Solid(to_sheet * path)),
                Primitive::Text(lettering) => self.letter(&lettering, to_sheet),
            }
        }
    }

    fn pen(&self, placed: Placed) -> Pen {
        let Placed { entity, scope, .. } = placed;
        let layer = self
            .database
            .entry("LAYER", placed.layer())
            .unwrap_or_default();
        let insert = scope.insert.unwrap_or_default();
        let by_block = entity.name(6).eq_ignore_ascii_case("BYBLOCK");
        let line_type = [if by_block { insert } else { entity }, layer]
            .map(|owner| owner.name(6))
            .into_iter()
            .find(|name| !name.is_empty() && !name.eq_ignore_ascii_case("BYLAYER"))
            .and_then(|name| self.database.entry("LTYPE", name));
        let overall = self
            .database
            .variable("$LTSCALE")
            .and_then(|scale| scale.number());
        let scale = overall.unwrap_or(1.0) * entity.number(48).unwrap_or(1.0);
        let dashes = dashes(line_type.unwrap_or_default(), scale, scope.to_sheet);
        let weight = [entity, layer]
            .map(|owner| owner.integer(370))
            .into_iter()
            .find(|w| *w > 0);
        // Without a weight, continuous lines are taken for outlines.
        let thick = weight.map_or(dashes.is_empty(), |weight| weight >= THICK);
        Pen {
            thick: thick && !self.in_dimension,
            dashes,
        }
    }

    fn letter(&mut self, lettering: &Lettering, to_sheet: Affine) {
        for (mut text, look) in lettering.layout() {
            text.place = to_sheet * lettering.place * text.place;
            if look.is_struck {
                let ends = [0.0, text.width].map(|x| Point::new(x, 0.5));
                self.thin(text.place * curves::through(ends));
            }
            self.add(Figure::Text(text));
        }
    }

    fn thin(&mut self, path: BezPath) {
        self.add(Figure::Stroke(path, Pen::default()));
    }

    fn add(&mut self, figure: Figure) {
        self.segments += match &figure {
            Figure::Stroke(path, _) | Figure::Solid(path) | Figure::Tint(path) => {
                path.elements().len()
            }
            Figure::Text(text) => text.text.len(),
            Figure::Hatching(_) | Figure::Glyph(..) | Figure::Window(..) => 0,
        };
        if figure.bounds().is_some() {
            self.figures.push(figure);
        }
    }
}

/// The dashes and gaps of a line type, which stores gaps as negative lengths.
fn dashes(pattern: Record, scale: f64, to_sheet: Affine) -> Vec<f64> {
    let scale = scale * to_sheet.determinant().abs().sqrt();
    let mut dashes: Vec<f64> = Vec::new();
    for length in pattern
        .all(49)
        .take(DASHES)
        .filter_map(|length| length.number())
    {
        if (length < 0.0) == dashes.len().is_multiple_of(2) {
            dashes.push(0.0);
        }
        dashes.push((length * scale).abs());
    }
    if !dashes.len().is_multiple_of(2) {
        dashes.push(0.0);
    }
    dashes
}
