//! Records what the interpreter draws on one page.

use std::sync::Arc;

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask,
    StrokeProps,
};
use kurbo::{Affine, BezPath, Point, Rect, Shape};

use super::fonts::Fonts;
use crate::readers::picture::{Figure, Pen};
use crate::readers::scene::Scene;

/// The thinnest line that is drawn thick, in millimetres.
const THICK: f64 = 0.33;

/// A filled area with a longer side than this, in millimetres, is shading and not ink.
const LARGEST_SOLID: f64 = 15.0;

pub(super) struct Recorder<'a> {
    paper: Rect,
    fonts: &'a mut Fonts,
    /// How many more lines and letters the file may draw.
    budget: &'a mut usize,
    /// The box of each clipping path in force, cut down to those before it.
    clips: Vec<Rect>,
    glyphs: Vec<PlacedGlyph>,
    /// Whether a Type 3 glyph is being drawn, whose paths are no line work.
    is_in_glyph: bool,
    scene: Scene,
}

struct PlacedGlyph {
    number: usize,
    place: Affine,
    is_overlay: bool,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(paper: Rect, fonts: &'a mut Fonts, budget: &'a mut usize) -> Self {
        Self {
            paper,
            fonts,
            budget,
            clips: Vec::new(),
            glyphs: Vec::new(),
            is_in_glyph: false,
            scene: Scene::default(),
        }
    }

    pub(super) fn is_over_budget(&self) -> bool {
        *self.budget == 0
    }

    /// The runs come last, once the fonts have shown how high their capitals are.
    pub(super) fn finish(mut self) -> Scene {
        let mut glyphs = self.glyphs.iter().peekable();
        while let Some(glyph) = glyphs.next() {
            let Some(mut run) = self.fonts.run(glyph.number, glyph.place, glyph.is_overlay) else {
                continue;
            };
            let is_space_after = |next: &PlacedGlyph| {
                let start = run.place.inverse() * (next.place * Point::ORIGIN);
                let offset = start - Point::new(run.width, 0.0);
                self.fonts.glyph(next.number).is_space() && offset.hypot() < 0.5
            };
            if glyphs.peek().copied().is_some_and(is_space_after) {
                run.text.push(' ');
            }
            if let Some(sign) = glyphs
                .peek()
                .and_then(|next| self.fonts.wide_sign(glyph.number, next.number))
            {
                run.text = sign.into();
                run.outline = None;
                glyphs.next();
            }
            self.scene.runs.push(run);
        }
        self.scene
    }

    fn spend(&mut self, work: usize) {
        *self.budget = self.budget.saturating_sub(work);
        if self.is_over_budget() {
            // The interpreter has no other way to be stopped.
            std::panic::resume_unwind(Box::new(()));
        }
    }

    fn clip(&self) -> Rect {
        self.clips.last().copied().unwrap_or(self.paper)
    }

    fn shows(&self, bounds: Rect) -> bool {
        bounds.is_finite() && self.clip().overlaps(bounds)
    }
}

/// White and transparent paint only masks what lies under it.
fn is_ink(paint: &Paint) -> bool {
    let Paint::Color(colour) = paint else {
        return true;
    };
    let [red, green, blue, alpha] = colour.to_rgba().components();
    alpha > 0.05 && red.min(green).min(blue) < 0.93
}

fn pen(stroke: &StrokeProps, transform: Affine) -> Pen {
    let scale = transform.determinant().abs().sqrt();
    let length = |length: &f32| f64::from(*length) * scale;
    Pen {
        thick: length(&stroke.line_width) >= THICK,
        dashes: stroke.dash_array.iter().map(length).collect(),
    }
}

impl<'a> Device<'a> for Recorder<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.spend(1 + path.elements().len());
        let path = props.transform * path;
        let bounds = path.control_box();
        if !is_ink(&props.paint) || !path.is_finite() || !self.shows(bounds) {
            return;
        }
        let figure = match mode {
            DrawMode::Invisible => return,
            _ if self.is_in_glyph => Figure::Glyph(Arc::new(path), Affine::IDENTITY),
            DrawMode::Stroke(stroke) => Figure::Stroke(path, pen(stroke, props.transform)),
            _ if bounds.size().max_side() <= LARGEST_SOLID => Figure::Solid(path),
            // Some printers' drivers draw a line as a long thin area.
            _ if path.area().abs() < 0.5 * path.perimeter(0.1) => Figure::Solid(path),
            DrawMode::FillAndStroke(_, stroke) => {
                Figure::Stroke(path, pen(stroke, props.transform))
            }
            DrawMode::Fill(_) => Figure::Tint(path),
        };
        self.scene.view.shapes.push(figure);
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.spend(1 + run.glyphs().len());
        let is_overlay = matches!(mode, DrawMode::Invisible) || !is_ink(&props.paint);
        for glyph in run.glyphs() {
            let place = props.transform * glyph.transform();
            let square = place.transform_rect_bbox(Rect::new(0.0, 0.0, 500.0, 700.0));
            if self.is_in_glyph || !self.shows(square) {
                continue;
            }
            let number = self.fonts.add(glyph);
            self.glyphs.push(PlacedGlyph {
                number,
                place,
                is_overlay,
            });
            match &**glyph {
                _ if is_overlay => {}
                Glyph::Outline(_) => {
                    let outline = Arc::clone(&self.fonts.glyph(number).outline);
                    self.scene.view.shapes.push(Figure::Glyph(outline, place));
                }
                Glyph::Type3(drawn) => {
                    self.is_in_glyph = true;
                    drawn.interpret(self, props.transform, glyph.transform(), &props.paint);
                    self.is_in_glyph = false;
                }
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.spend(1);
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let bounds = props.transform.transform_rect_bbox(pixels);
        if self.shows(bounds) {
            self.scene.raster_share += bounds.intersect(self.clip()).area() / self.paper.area();
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.spend(1 + clip.path.elements().len());
        self.clips
            .push(self.clip().intersect(clip.path.control_box()));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {
        self.spend(1);
    }

    fn pop_transparency_group(&mut self) {}
}
