//! A drawing as line work and lettering, whichever file it came from, and its rendering as SVG.
//!
//! Everything is in drawing units with y upwards, and already in its final place.

pub(crate) mod balloons;
mod svg;
pub(crate) mod symbols;

use std::sync::Arc;

use hayro_interpret::hayro_syntax::PdfData;
use kurbo::{Affine, BezPath, Point, Rect, Shape as _};

pub(crate) use balloons::Balloon;
pub(crate) use svg::STYLE;

/// Every sheet of a drawing.
#[derive(Debug, Default)]
pub(crate) struct Picture {
    pub(crate) file: String,
    /// In the order of the pages.
    pub(crate) views: Vec<View>,
    /// The file itself, if it is a PDF, so that its own pages can be marked up.
    pub(crate) pdf: Option<PdfData>,
}

/// One sheet: model space or a layout.
#[derive(Debug, Default)]
pub(crate) struct View {
    pub(crate) name: String,
    pub(crate) shapes: Vec<Figure>,
    pub(crate) marks: Vec<MarkExtent>,
}

/// The room that a callout or another mark takes up.
#[derive(Debug)]
pub(crate) struct MarkExtent {
    /// The point that its location gives.
    pub(crate) at: Point,
    pub(crate) bounds: Rect,
}

/// One thing to draw.
#[derive(Debug)]
pub(crate) enum Figure {
    Stroke(BezPath, Pen),
    /// The lines that shade a section, which recognition passes over.
    Hatching(BezPath),
    /// An area filled with ink, by the even-odd rule.
    Solid(BezPath),
    /// An area shaded lightly, so that what lies over it can still be read.
    Tint(BezPath),
    Text(Text),
    /// A letter's outline, and the transform that puts it in its place.
    Glyph(Arc<BezPath>, Affine),
    /// Shapes that show only within a rectangle.
    Window(Rect, Vec<Figure>),
}

/// How a line is drawn.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Pen {
    pub(crate) thick: bool,
    /// The lengths of dashes and gaps in turn. Empty for a continuous line.
    pub(crate) dashes: Vec<f64>,
}

/// A run of letters on one baseline.
#[derive(Debug)]
pub(crate) struct Text {
    pub(crate) text: String,
    /// From a frame in which the baseline starts at the origin and capitals are 1 high.
    pub(crate) place: Affine,
    /// The run's length in that frame. Letters are fitted to it, so any font gives the same layout.
    pub(crate) width: f64,
}

impl View {
    /// The box around all that is drawn.
    pub(crate) fn bounds(&self) -> Rect {
        let boxes = self.shapes.iter().filter_map(Figure::bounds);
        boxes.reduce(|all, one| all.union(one)).unwrap_or_default()
    }
}

impl Figure {
    /// The rectangle that the shape lies in, unless it is empty or not finite.
    pub(crate) fn bounds(&self) -> Option<Rect> {
        let bounds = match self {
            Self::Stroke(path, _) | Self::Hatching(path) | Self::Solid(path) | Self::Tint(path) => {
                (path.is_finite() && !path.is_empty()).then(|| path.bounding_box())?
            }
            Self::Text(text) => {
                let letters = Rect::new(0.0, -0.2, text.width, 1.1);
                text.place
                    .is_finite()
                    .then(|| text.place.transform_rect_bbox(letters))?
            }
            Self::Glyph(outline, place) => place.transform_rect_bbox(outline.control_box()),
            Self::Window(window, _) => *window,
        };
        bounds.is_finite().then_some(bounds)
    }
}
