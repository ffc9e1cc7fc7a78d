//! Turns a drawing's entities into a [`Picture`].

mod annotations;
mod curves;
mod hatch;

use kurbo::{Affine, BezPath, Point, Rect};

use super::database::{Database, Layout, is_dimension};
use super::lettering::Lettering;
use super::record::Record;
use super::walk::{InsertScope, Placed, walk};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::readers::picture::{Figure, Pen, Picture, View};

/// The thinnest line weight that is drawn thick, in hundredths of a millimetre.
const THICK: i32 = 35;
/// The most dashes and gaps that a line type can have.
const DASHES: usize = 12;

pub(super) fn draw(database: &Database) -> Result<Picture, Diagnostic> {
    let mut painter = Painter {
        database,
        paper: false,
        in_dimension: false,
        shapes: Vec::new(),
        segments: 0,
        hatch_work: limits::PICTURE_HATCH_WORK,
    };
    let mut views = Vec::new();
    for sheet in &database.layouts {
        let shapes = painter.layout(sheet, Affine::IDENTITY)?;
        views.push(View {
            name: sheet.name.clone(),
            shapes,
        });
    }
    Ok(Picture { views })
}

struct Painter<'a> {
    database: &'a Database<'a>,
    /// Whether the entities being drawn are a layout's own.
    paper: bool,
    in_dimension: bool,
    shapes: Vec<Figure>,
    segments: usize,
    /// What is left of the work allowed for hatching.
    hatch_work: usize,
}

impl<'a> Painter<'a> {
    fn layout(
        &mut self,
        sheet: &'a Layout<'a>,
        to_sheet: Affine,
    ) -> Result<Vec<Figure>, Diagnostic> {
        let outer = std::mem::take(&mut self.shapes);
        let paper = std::mem::replace(&mut self.paper, sheet.paper);
        self.entities(&sheet.entities, InsertScope::placed_by(to_sheet))?;
        self.paper = paper;
        Ok(std::mem::replace(&mut self.shapes, outer))
    }

    fn entities(
        &mut self,
        entities: &'a [Record<'a>],
        scope: InsertScope<'a>,
    ) -> Result<(), Diagnostic> {
        walk(self.database, entities, scope, &mut |placed| {
            // Even what draws nothing takes work, and each viewport goes over the model again.
            self.segments += 1 + placed.entity.size() / 256;
            self.entity(placed)?;
            if self.segments <= limits::PICTURE_SEGMENTS {
                return Ok(());
            }
            let limit = limits::PICTURE_SEGMENTS;
            Err(
                Diagnostic::error(format!("the drawing has more than {limit} lines to draw"))
                    .with_help("choose a report format without a picture")
                    .at(self.database.source.at(placed.entity.span())),
            )
        })
    }

    fn entity(&mut self, placed: Placed<'a>) -> Result<(), Diagnostic> {
        let entity = placed.entity;
        let to_sheet = placed.scope.to_sheet;
        if placed.is_hidden(self.database) {
            return Ok(());
        }
        match entity.kind() {
            _ if is_dimension(entity) => return self.dimension(placed),
            "VIEWPORT" if self.paper => return self.viewport(entity),
            "ATTRIB" | "ATTDEF" if entity.integer(70) & 1 != 0 => return Ok(()),
            "TOLERANCE" => self.frame(placed),
            "LEADER" => self.leader(placed),
            "MULTILEADER" | "MLEADER" => self.multileader(placed),
            "HATCH" => self.hatch(placed),
            "SOLID" | "TRACE" => self.add(Figure::Solid(to_sheet * curves::solid(entity))),
            _ => {
                if let Some(path) = curves::outline(placed) {
                    self.add(Figure::Stroke(to_sheet * path, self.pen(placed)));
                }
            }
        }
        if let Some(lettering) = Lettering::of(self.database, entity) {
            self.letter(&lettering, to_sheet);
        }
        Ok(())
    }

    fn dimension(&mut self, placed: Placed<'a>) -> Result<(), Diagnostic> {
        let block = self.database.block_of(placed.entity);
        let Some(block) = block.filter(|block| !block.entities.is_empty()) else {
            self.plain_dimension(placed);
            return Ok(());
        };
        let shift = placed.entity.point(12).unwrap_or_default().to_vec2();
        let outer = std::mem::replace(&mut self.in_dimension, true);
        self.entities(
            &block.entities,
            placed.inside(self.database, Affine::translate(shift)),
        )?;
        self.in_dimension = outer;
        Ok(())
    }

    /// Shows model space through a layout's viewport, if it looks straight down.
    fn viewport(&mut self, viewport: Record) -> Result<(), Diagnostic> {
        let number = |code| viewport.number(code).unwrap_or_default();
        let point = |code| viewport.point(code).unwrap_or_default();
        let scale = number(41) / number(45);
        // The first viewport is the layout's own window on the screen.
        let is_sheet = viewport.integer(69) == 1 || (point(10) == point(12) && scale == 1.0);
        let model = self.database.layouts.first().filter(|sheet| !sheet.paper);
        if let Some(model) = model
            && !is_sheet
            && scale.is_normal()
            && point(16) == Point::ORIGIN
        {
            let to_sheet = Affine::translate(point(10).to_vec2())
                * Affine::scale(scale)
                * Affine::translate(-point(12).to_vec2())
                * Affine::rotate(viewport.angle(51))
                * Affine::translate(-point(17).to_vec2());
            let window = Rect::from_center_size(point(10), (number(40), number(41)));
            let inside = self.layout(model, to_sheet)?;
            self.add(Figure::Window(window, inside));
        }
        Ok(())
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
        for mut text in lettering.layout() {
            text.place = to_sheet * lettering.place * text.place;
            self.add(Figure::Text(text));
        }
    }

    fn thin(&mut self, path: BezPath) {
        self.add(Figure::Stroke(path, Pen::default()));
    }

    fn add(&mut self, shape: Figure) {
        self.segments += match &shape {
            Figure::Stroke(path, _)
            | Figure::Hatching(path)
            | Figure::Solid(path)
            | Figure::Tint(path) => path.elements().len(),
            Figure::Text(text) => text.text.len(),
            Figure::Glyph(..) | Figure::Window(..) => 1,
        };
        self.shapes.push(shape);
    }
}

/// The dashes and gaps of a line type or of a hatch line, which stores gaps as negative lengths.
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
