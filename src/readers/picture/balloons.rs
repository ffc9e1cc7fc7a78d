//! Where balloons stand: near their callouts, and clear of lettering and of each other.
//!
//! Everything here is in the coordinates of the page.

use std::f64::consts::TAU;

use kurbo::{Affine, BezPath, Line, ParamCurve, Point, Rect, Vec2};
use rustc_hash::FxHashMap;

use super::{Figure, MarkExtent, View};

/// A numbered marker for the callout at a point of a view.
#[derive(Debug, Clone)]
pub(crate) struct Balloon<'a> {
    /// With none, it bears a tick.
    pub(crate) number: Option<usize>,
    /// The callout's anchor, in drawing units.
    pub(crate) x: f64,
    pub(crate) y: f64,
    /// The verdict's name, such as `fail`. It decides the shape and the colour.
    pub(crate) class: &'a str,
    /// A place on the same page, such as `#check-3`. Anything else gives no link.
    pub(crate) href: String,
    /// Shown on hover and read by screen readers.
    pub(crate) title: String,
}

/// The radius of a circle that holds a balloon of any shape.
pub(crate) const RADIUS: f64 = 19.0;

/// The shape for a verdict's name, as SVG path data around the origin.
pub(crate) fn outline(class: &str) -> &'static str {
    match class {
        "pass" | "not_applicable" => "M-15 0a15 15 0 1 0 30 0a15 15 0 1 0-30 0Z",
        "fail" | "waived" => "M-14-14h28v28h-28Z",
        "warning" => "M-18 0l9-15.5h18l9 15.5l-9 15.5h-18Z",
        _ => "M-19 0l19-19l19 19l-19 19Z",
    }
}

/// The size at which a label fits into a balloon.
pub(crate) fn font_size(label: &str) -> f64 {
    match label.chars().count() {
        ..3 => 17.0,
        3 => 13.0,
        _ => 10.0,
    }
}

/// The side of the squares in which the page's use is recorded.
const CELL: f64 = 6.0;
const DIRECTIONS: u32 = 16;
const RINGS: u32 = 10;

/// What it costs to cover one square, against 1 for each unit of a leader's length.
const LINE_COST: f64 = 2.5;
const TEXT_COST: f64 = 80.0;
const BALLOON_COST: f64 = 1000.0;

/// What stands on the page so far.
pub(crate) struct Page {
    bounds: Rect,
    costs: FxHashMap<(i32, i32), f64>,
    texts: Vec<Rect>,
    marks: Vec<MarkExtent>,
}

/// A balloon's centre, and the point by its callout where its leader ends.
pub(crate) struct Spot {
    pub(crate) centre: Point,
    pub(crate) tip: Point,
}

impl Page {
    /// A page of these bounds with a view on it.
    pub(crate) fn of(view: &View, to_page: Affine, bounds: Rect) -> Self {
        let mut page = Self::new(bounds);
        for shape in &view.shapes {
            let extent = shape.bounds().map(|it| to_page.transform_rect_bbox(it));
            match (shape, extent.filter(|it| bounds.contains_rect(*it))) {
                (Figure::Text(_) | Figure::Glyph(..), Some(extent)) => page.add_text(extent),
                (Figure::Stroke(path, _) | Figure::Solid(path), Some(_)) => {
                    page.add_lines(&(to_page * path));
                }
                _ => {}
            }
        }
        // Letters that are drawn as lines are known only as marks.
        for mark in &view.marks {
            let extent = to_page.transform_rect_bbox(mark.bounds).intersect(bounds);
            page.mark(cells_in(extent), TEXT_COST);
            page.marks.push(MarkExtent {
                at: to_page * mark.at,
                bounds: extent,
            });
        }
        page
    }

    fn new(bounds: Rect) -> Self {
        Self {
            bounds,
            costs: FxHashMap::default(),
            texts: Vec::new(),
            marks: Vec::new(),
        }
    }

    fn add_lines(&mut self, path: &BezPath) {
        for segment in path.segments() {
            let length = segment.start().distance(segment.end());
            self.mark(cells_along(segment, length), LINE_COST);
        }
    }

    fn add_text(&mut self, text: Rect) {
        self.mark(cells_in(text.intersect(self.bounds)), TEXT_COST);
        self.texts.push(text);
    }

    /// Finds the best free spot by the callout at `anchor`, and takes it.
    pub(crate) fn place(&mut self, anchor: Point) -> Spot {
        self.place_by(self.callout_at(anchor))
    }

    /// Finds the best free spot outside a box, and takes it.
    pub(crate) fn place_by(&mut self, callout: Rect) -> Spot {
        let candidates = (0..RINGS).flat_map(|ring| {
            (0..DIRECTIONS).map(move |step| {
                // Up and to the right comes first, and so wins a tie.
                let angle = TAU * (f64::from(step) / f64::from(DIRECTIONS) - 0.125);
                let direction = Vec2::from_angle(angle);
                let tip = edge(callout, direction);
                let centre = tip + direction * RADIUS * (1.7 + 0.8 * f64::from(ring));
                Spot { centre, tip }
            })
        });
        let best = candidates
            .map(|spot| (self.cost(&spot), spot))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let spot = best.map_or(
            Spot {
                centre: callout.center(),
                tip: callout.center(),
            },
            |(_, spot)| spot,
        );
        self.mark(cells_in(spot.room()), BALLOON_COST);
        self.mark(spot.leader_cells(), TEXT_COST / 4.0);
        spot
    }

    /// The box around the callout at `anchor`.
    pub(crate) fn callout_at(&self, anchor: Point) -> Rect {
        let known = self.marks.iter().find(|it| it.at.distance(anchor) < 1.0);
        let bounds = known.map_or_else(|| self.lettering_at(anchor), |it| it.bounds);
        bounds.inflate(1.5, 1.5)
    }

    /// The box around the texts at `anchor` and those that adjoin them, such as deviations.
    fn lettering_at(&self, anchor: Point) -> Rect {
        let with_adjoining = |known: Rect| {
            let near = self.texts.iter().filter(|text| {
                let slack = text.size().min_side() * 0.4;
                text.inflate(slack, slack).overlaps(known)
            });
            near.fold(known, |all, text| all.union(*text))
        };
        with_adjoining(with_adjoining(Rect::from_center_size(anchor, (2.0, 2.0))))
    }

    fn cost(&self, spot: &Spot) -> f64 {
        if !self.bounds.contains_rect(spot.room()) {
            return f64::INFINITY;
        }
        let cost = |cell| self.costs.get(&cell).copied().unwrap_or_default();
        let covered: f64 = cells_in(spot.room()).map(cost).sum();
        let crossed: f64 = spot.leader_cells().skip(2).map(cost).sum();
        (covered + crossed / 2.0 + spot.centre.distance(spot.tip)).round()
    }

    fn mark(&mut self, cells: impl Iterator<Item = (i32, i32)>, cost: f64) {
        for cell in cells {
            let known = self.costs.entry(cell).or_default();
            *known = known.max(cost);
        }
    }
}

impl Spot {
    /// The square that holds the balloon.
    pub(crate) fn room(&self) -> Rect {
        Rect::from_center_size(self.centre, (2.0 * RADIUS, 2.0 * RADIUS))
    }

    fn leader_cells(&self) -> impl Iterator<Item = (i32, i32)> + use<> {
        let leader = Line::new(self.tip, self.centre);
        cells_along(leader, leader.length())
    }
}

/// Where a ray from the middle of `rect` leaves it.
fn edge(rect: Rect, direction: Vec2) -> Point {
    let reach = (rect.width() / direction.x.abs()).min(rect.height() / direction.y.abs());
    rect.center() + direction * reach / 2.0
}

fn cell(point: Point) -> (i32, i32) {
    (
        (point.x / CELL).floor() as i32,
        (point.y / CELL).floor() as i32,
    )
}

fn cells_in(rect: Rect) -> impl Iterator<Item = (i32, i32)> {
    let (left, top) = cell(rect.origin());
    let (right, bottom) = cell(Point::new(rect.x1, rect.y1));
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| (x, y)))
}

fn cells_along(curve: impl ParamCurve, length: f64) -> impl Iterator<Item = (i32, i32)> {
    let steps = (length / CELL).ceil().max(1.0) as u32;
    (0..=steps).map(move |step| cell(curve.eval(f64::from(step) / f64::from(steps))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn balloons_of_one_callout_cover_neither_it_nor_each_other() {
        let text = Rect::new(460.0, 490.0, 540.0, 510.0);
        let mut page = Page::new(Rect::new(0.0, 0.0, 1000.0, 1000.0));
        page.add_text(text);
        let spots: Vec<Spot> = (0..12).map(|_| page.place(text.center())).collect();
        for (index, spot) in spots.iter().enumerate() {
            assert!(!spot.room().overlaps(text));
            assert!(spot.centre.distance(spot.tip) < 8.0 * RADIUS);
            for other in &spots[..index] {
                assert!(spot.centre.distance(other.centre) >= 2.0 * RADIUS);
            }
        }
    }
}
