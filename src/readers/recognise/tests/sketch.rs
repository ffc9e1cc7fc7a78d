//! Draws small sheets as a PDF would hold them: loose lines, and one run for each letter.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Circle, Point, Shape, Vec2};

use crate::readers::picture::{Figure, Pen};
use crate::readers::scene::{Scene, TextRun};

/// The height of capitals, in millimetres.
pub(super) const LETTER: f64 = 3.5;

/// The width of a letter, for a height of 1.
const ADVANCE: f64 = 0.7;

type At = (f64, f64);

#[derive(Default)]
pub(super) struct Sketch(pub(super) Scene);

impl Sketch {
    /// Strokes a path in SVG's notation, with y upwards.
    pub(super) fn path(mut self, path: &str) -> Self {
        let path = BezPath::from_svg(path).unwrap();
        self.0
            .view
            .shapes
            .push(Figure::Stroke(path, Pen::default()));
        self
    }

    pub(super) fn line(self, from: At, to: At) -> Self {
        self.path(&format!("M{} {}L{} {}", from.0, from.1, to.0, to.1))
    }

    pub(super) fn rectangle(self, (x0, y0): At, (x1, y1): At) -> Self {
        self.path(&format!("M{x0} {y0}H{x1}V{y1}H{x0}Z"))
    }

    pub(super) fn circle(self, centre: At, radius: f64) -> Self {
        self.path(&Circle::new(centre, radius).to_path(0.001).to_svg())
    }

    fn triangle(mut self, apex: Point, base: Point, half_width: f64) -> Self {
        let side = (base - apex).normalize().turn_90() * half_width;
        let mut path = BezPath::new();
        path.move_to(apex);
        path.line_to(base + side);
        path.line_to(base - side);
        self.0.view.shapes.push(Figure::Solid(path));
        self
    }

    /// A line with an arrowhead at `tip`.
    pub(super) fn arrow(self, from: At, tip: At) -> Self {
        let back = (Point::from(from) - Point::from(tip)).normalize() * LETTER;
        self.line(from, tip)
            .triangle(tip.into(), Point::from(tip) + back, 0.6)
    }

    pub(super) fn dimension_line(self, a: At, b: At) -> Self {
        self.arrow(a, b).arrow(b, a)
    }

    /// A boxed letter 10 mm below a datum's triangle.
    pub(super) fn datum(self, (x, y): At, letter: &str) -> Self {
        self.triangle((x, y - 3.0).into(), (x, y).into(), 1.73)
            .line((x, y - 3.0), (x, y - 10.0))
            .rectangle((x - 3.5, y - 17.0), (x + 3.5, y - 10.0))
            .text((x - 1.2, y - 15.25), letter)
    }

    /// A closed roughness tick with a bar, standing on a point.
    pub(super) fn tick(self, (x, y): At) -> Self {
        self.path(&format!("M{x} {y}l-2.89 5h5.78M{x} {y}l6.06 10.5h16"))
    }

    /// A frame 7 mm high. The symbol is a path within a square of 7 mm.
    pub(super) fn frame(mut self, (x, y): At, symbol: &str, cells: &[&str]) -> Self {
        let symbol = Affine::translate((x, y)) * BezPath::from_svg(symbol).unwrap();
        self = self
            .path(&symbol.to_svg())
            .rectangle((x, y), (x + 7.0, y + 7.0));
        let mut left = x + 7.0;
        for cell in cells {
            let right = left + 4.0 + LETTER * ADVANCE * cell.chars().count() as f64;
            self = self
                .rectangle((left, y), (right, y + 7.0))
                .text((left + 2.0, y + 1.75), cell);
            left = right;
        }
        self
    }

    pub(super) fn text(self, at: At, text: &str) -> Self {
        self.lettered(at, 0.0, LETTER, text)
    }

    /// Text that reads upwards.
    pub(super) fn upright(self, at: At, text: &str) -> Self {
        self.lettered(at, 90.0, LETTER, text)
    }

    pub(super) fn lettered(mut self, at: At, degrees: f64, height: f64, text: &str) -> Self {
        let mut place =
            Affine::translate(at) * Affine::rotate(degrees.to_radians()) * Affine::scale(height);
        for letter in text.chars() {
            let width = if " .,".contains(letter) { 0.4 } else { ADVANCE };
            if letter != ' ' {
                self.0.runs.push(TextRun {
                    text: letter.into(),
                    place,
                    width,
                    ..TextRun::default()
                });
            }
            place = place.pre_translate(Vec2::new(width, 0.0));
        }
        self
    }

    /// Gives each run that claims to be `letter` the shape of a stroked path, as a symbol font does.
    pub(super) fn shaped(mut self, letter: &str, path: &str) -> Self {
        let path = BezPath::from_svg(path).unwrap();
        let outline = kurbo::stroke(
            path,
            &kurbo::Stroke::new(0.09),
            &kurbo::StrokeOpts::default(),
            0.002,
        );
        for run in self.0.runs.iter_mut().filter(|run| run.text == letter) {
            run.outline = Some(Arc::new(outline.clone()));
        }
        self
    }

    /// A horizontal size with its extension lines, which come down from `y + 10`.
    pub(super) fn length(self, (x0, x1): At, y: f64) -> Self {
        self.line((x0, y + 10.0), (x0, y - 2.0))
            .line((x1, y + 10.0), (x1, y - 2.0))
            .dimension_line((x0, y), (x1, y))
    }
}

/// The scene moved as a whole.
pub(super) fn transformed(mut scene: Scene, transform: Affine) -> Scene {
    for figure in &mut scene.view.shapes {
        match figure {
            Figure::Stroke(path, _)
            | Figure::Solid(path)
            | Figure::Tint(path)
            | Figure::Hatching(path) => path.apply_affine(transform),
            Figure::Glyph(_, place) => *place = transform * *place,
            Figure::Text(_) | Figure::Window(..) => {}
        }
    }
    for run in &mut scene.runs {
        run.place = transform * run.place;
    }
    scene
}
