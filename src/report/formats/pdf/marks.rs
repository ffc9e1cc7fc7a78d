//! The annotations on a drawing's page: a ring round the callout, and a leader to a badge.
//!
//! Places are worked out on a layout whose units are those of [`balloons`].

use kurbo::{Affine, Line, Point, Rect, Shape};
use lopdf::{dictionary, text_string};

use super::canvas::{Canvas, Painting};
use super::document::{DrawingPage, PdfBuilder, PdfDestination};
use super::item::MarkupItem;
use super::objects::{numbers, rectangle};
use crate::readers::picture::View;
use crate::readers::picture::balloons::{self, RADIUS, Spot};

/// A badge's radius on A4, in points. It grows with the root of the paper's length.
const RADIUS_ON_A4: f64 = 11.5;
const A4_LENGTH: f64 = 841.89;
/// Paper larger than A0 gets no finer a layout, since the work grows with the layout's area.
const LONGEST_LAYOUT: f64 = 2800.0;

const PEN: f64 = 1.8;
/// The gap between a callout and its ring.
const GAP: f64 = 3.0;
/// The flag by which an annotation is printed.
const PRINTS: i64 = 4;

pub(super) struct PageMarker {
    page: usize,
    layout: balloons::Page,
    bounds: Rect,
    from_view: Affine,
    to_page: Affine,
    /// The callouts that have a ring. The gravest finding comes first, and gives it its colour.
    ringed: Vec<Rect>,
    /// The marks that point at nothing.
    loose: usize,
    marks: usize,
}

impl PageMarker {
    pub(super) fn new(page: &DrawingPage, view: &View) -> Self {
        let length = page.paper.size().max_side();
        let radius = RADIUS_ON_A4 * (length / A4_LENGTH).sqrt();
        let to_layout = Affine::scale((RADIUS / radius).min(LONGEST_LAYOUT / length));
        let bounds = to_layout.transform_rect_bbox(page.paper);
        let from_view = to_layout * page.to_paper;
        Self {
            page: page.page,
            layout: balloons::Page::of(view, from_view, bounds),
            bounds,
            from_view,
            to_page: page.to_page * to_layout.inverse(),
            ringed: Vec::new(),
            loose: 0,
            marks: 0,
        }
    }

    /// The ring round the callout at a point of the view, if that is on the page.
    pub(super) fn ring_at(&self, point: Point) -> Option<Rect> {
        let anchor = self.from_view * point;
        let ring = || self.layout.callout_at(anchor).inflate(GAP, GAP);
        self.bounds.contains(anchor).then(ring)
    }

    /// Marks the callout in a ring.
    pub(super) fn mark(
        &mut self,
        builder: &mut PdfBuilder,
        item: &MarkupItem,
        ring: Rect,
    ) -> PdfDestination {
        let spot = self.layout.place_by(ring);
        let leader = Line::new(spot.tip, spot.centre);
        let mut bounds = leader.bounding_box();
        let mut canvas = self.canvas();
        canvas.save();
        canvas.only_darken();
        canvas.set_pen(item.badge.colour(), PEN);
        canvas.paint(&leader, Painting::Stroke);
        if !self.ringed.contains(&ring) {
            self.ringed.push(ring);
            canvas.paint(&ring.to_rounded_rect(2.0 * GAP), Painting::Stroke);
            bounds = bounds.union(ring);
        }
        canvas.restore();
        self.annotate(builder, item, &spot, canvas, bounds)
    }

    /// Marks what is about no callout, in a row along the top of the page, until that is full.
    pub(super) fn mark_page(
        &mut self,
        builder: &mut PdfBuilder,
        item: &MarkupItem,
    ) -> Option<PdfDestination> {
        let pitch = 2.5 * RADIUS;
        let room = self.bounds.inset(-2.0 * pitch);
        let anchor = Point::new(room.x0 + self.loose as f64 * pitch, room.y1);
        if anchor.x > room.x1 {
            return None;
        }
        self.loose += 1;
        let spot = self.layout.place(anchor);
        let bounds = spot.room();
        Some(self.annotate(builder, item, &spot, self.canvas(), bounds))
    }

    fn canvas(&self) -> Canvas {
        let mut canvas = Canvas::default();
        canvas.transform(self.to_page);
        canvas
    }

    /// Adds the badge to what is drawn within `bounds`.
    fn annotate(
        &mut self,
        builder: &mut PdfBuilder,
        item: &MarkupItem,
        spot: &Spot,
        mut canvas: Canvas,
        bounds: Rect,
    ) -> PdfDestination {
        let place = Affine::translate(spot.centre.to_vec2());
        item.badge.draw(&mut canvas, &mut builder.fonts, place);
        let bounds = bounds.union(spot.room()).inflate(PEN, PEN);
        let on_page = self.to_page.transform_rect_bbox(bounds);
        self.marks += 1;
        // A square, and not a stamp, is what browsers too show a comment for.
        let annotation = dictionary! {
            "Subtype" => "Square",
            "Rect" => rectangle(on_page),
            "F" => PRINTS,
            "C" => numbers(item.badge.colour().components()),
            "NM" => text_string(&format!("drawcheck-{}-{}", self.page + 1, self.marks)),
            "T" => text_string("drawcheck"),
            "Subj" => text_string(&item.subject()),
            "Contents" => text_string(&item.comment()),
            "AP" => builder.add_appearance(on_page, canvas),
        };
        builder.annotate(self.page, annotation);
        let window = bounds
            .inflate(4.0 * RADIUS, 4.0 * RADIUS)
            .intersect(self.bounds);
        PdfDestination {
            page: self.page,
            corner: Some(self.to_page * Point::new(window.x0, window.y1)),
        }
    }
}
