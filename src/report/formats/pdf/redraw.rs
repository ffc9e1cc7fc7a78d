//! A view of a DXF or DWG file, drawn as a page.

use kurbo::{Affine, Rect, Size};
use lopdf::Dictionary;

use super::canvas::{Canvas, Colour, Painting};
use super::document::{DrawingPage, PdfBuilder};
use super::fonts::{self, CAPITALS, UsedFonts, Weight};
use crate::readers::picture::{Figure, Pen, Text, View};
use crate::report::formats::style::safe;

/// A3, A2, A1 and A0, lying, in points like every length here.
const PAPERS: [Size; 4] = [
    Size::new(1190.55, 841.89),
    Size::new(1683.78, 1190.55),
    Size::new(2383.94, 1683.78),
    Size::new(3370.39, 2383.94),
];

/// Room for marks around the drawing.
const MARGIN: f64 = 40.0;
/// The least height at which capitals are easy to read in print.
const LEGIBLE: f64 = 5.0;

const THICK: f64 = 1.0;
const THIN: f64 = 0.4;
/// Dashes that repeat in less than this would blur into a grey line.
const SHORTEST_PATTERN: f64 = 2.0;
const TINT: Colour = Colour([0xe0; 3]);

/// A narrow letter such as `I` is centred in its room, rather than stretched further than this.
const MOST_STRETCH: f64 = 1.3;

pub(super) fn add_page(builder: &mut PdfBuilder, file: &str, view: &View) -> DrawingPage {
    let bounds = view.bounds();
    let paper = paper_for(view, bounds.size()).to_rect();
    let scale = scale_to_fit(bounds.size(), paper.size());
    let to_paper = Affine::translate(paper.center().to_vec2())
        * Affine::scale(scale)
        * Affine::translate(-bounds.center().to_vec2());
    let mut plotter = ViewPlotter {
        canvas: Canvas::default(),
        fonts: &mut builder.fonts,
        to_paper,
        scale,
        pen: None,
    };
    plotter.shapes(&view.shapes);
    plotter.caption(file, view);
    let canvas = plotter.canvas;
    DrawingPage {
        page: builder.add_page(paper, canvas, Dictionary::new()),
        paper,
        to_paper,
        to_page: Affine::IDENTITY,
    }
}

/// The smallest paper on which the view's usual lettering can be read.
fn paper_for(view: &View, drawing: Size) -> Size {
    let height = |shape: &Figure| match shape {
        Figure::Text(text) => Some(text.place.determinant().abs().sqrt()),
        _ => None,
    };
    let mut heights: Vec<f64> = view.shapes.iter().filter_map(height).collect();
    heights.sort_by(f64::total_cmp);
    let usual = heights.get(heights.len() / 2);
    let is_upright = drawing.height > drawing.width;
    let turned = |paper: Size| Size::new(paper.height, paper.width);
    let [smaller @ .., largest] = PAPERS.map(|it| if is_upright { turned(it) } else { it });
    let is_legible =
        |paper: &Size| usual.is_none_or(|height| height * scale_to_fit(drawing, *paper) >= LEGIBLE);
    smaller.into_iter().find(is_legible).unwrap_or(largest)
}

fn scale_to_fit(drawing: Size, paper: Size) -> f64 {
    let room = paper.to_rect().inset(-MARGIN);
    let scale = (room.width() / drawing.width).min(room.height() / drawing.height);
    if scale.is_normal() { scale } else { 1.0 }
}

struct ViewPlotter<'a> {
    canvas: Canvas,
    fonts: &'a mut UsedFonts,
    to_paper: Affine,
    scale: f64,
    /// The pen that the canvas is set to.
    pen: Option<Pen>,
}

impl ViewPlotter<'_> {
    fn shapes(&mut self, shapes: &[Figure]) {
        let shapes = shapes.iter().filter(|it| it.bounds().is_some());
        // Tints are opaque, so they go under the rest.
        let (tints, others): (Vec<_>, Vec<_>) =
            shapes.partition(|it| matches!(it, Figure::Tint(_)));
        for (colour, shapes) in [(TINT, tints), (Colour::BLACK, others)] {
            self.canvas.set_fill(colour);
            for shape in shapes {
                self.shape(shape);
            }
        }
    }

    fn shape(&mut self, shape: &Figure) {
        let (path, painting) = match shape {
            Figure::Stroke(path, pen) => {
                self.take_pen(pen);
                (self.to_paper * path, Painting::Stroke)
            }
            Figure::Hatching(path) => {
                self.take_pen(&Pen::default());
                (self.to_paper * path, Painting::Stroke)
            }
            Figure::Solid(path) | Figure::Tint(path) => {
                (self.to_paper * path, Painting::FillEvenOdd)
            }
            Figure::Glyph(outline, place) => (self.to_paper * *place * &**outline, Painting::Fill),
            Figure::Text(text) => return self.text(text),
            Figure::Window(window, inside) => return self.window(*window, inside),
        };
        self.canvas.paint(&path, painting);
    }

    fn take_pen(&mut self, pen: &Pen) {
        if self.pen.as_ref() == Some(pen) {
            return;
        }
        let width = if pen.thick { THICK } else { THIN };
        self.canvas.set_pen(Colour::BLACK, width);
        let dashes: Vec<f64> = pen.dashes.iter().map(|it| it.abs() * self.scale).collect();
        if dashes.iter().sum::<f64>() >= SHORTEST_PATTERN {
            self.canvas.set_dashes(&dashes);
        }
        self.pen = Some(pen.clone());
    }

    fn text(&mut self, text: &Text) {
        let letters = safe(&text.text);
        let natural = fonts::width(&letters, Weight::Regular) / CAPITALS;
        let stretch = (text.width / natural).min(MOST_STRETCH);
        let place = self.to_paper
            * text.place
            * Affine::translate(((text.width - natural * stretch) / 2.0, 0.0))
            * Affine::scale_non_uniform(stretch / CAPITALS, 1.0 / CAPITALS);
        if place.determinant().is_normal() {
            self.canvas
                .text(self.fonts, place, Weight::Regular, &letters);
        }
    }

    fn window(&mut self, window: Rect, inside: &[Figure]) {
        let window = self.to_paper.transform_rect_bbox(window);
        self.canvas.save();
        self.canvas.paint(&window, Painting::Clip);
        self.shapes(inside);
        self.canvas.restore();
        self.pen = None;
    }

    fn caption(&mut self, file: &str, view: &View) {
        let caption = format!(
            "{file}, {}. Redrawn by drawcheck, and not to scale.",
            view.name
        );
        let place = Affine::translate((MARGIN, MARGIN / 2.0)) * Affine::scale(8.0);
        self.canvas.set_fill(Colour::GREY);
        self.canvas
            .text(self.fonts, place, Weight::Regular, &safe(&caption));
    }
}
