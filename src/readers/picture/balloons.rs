//! Where balloons stand: near their callouts, and clear of lettering and of each other.
//!
//! Everything here is in the coordinates of the page.

use std::f64::consts::TAU;

use kurbo::{BezPath, Line, ParamCurve, Point, Rect, Vec2};
use rustc_hash::FxHashMap;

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
pub(super) const RADIUS: f64 = 19.0;

/// The side of the squares in which the page's use is recorded.
const CELL: f64 = 6.0;
const DIRECTIONS: u32 = 16;
const RINGS: u32 = 10;

/// What it costs to cover one square, against 1 for each unit of a leader's length.
const LINE_COST: f64 = 2.5;
const TEXT_COST: f64 = 80.0;
const BALLOON_COST: f64 = 1000.0;

/// What stands on the page so far.
pub(super) struct Page {
    bounds: Rect,
    costs: FxHashMap<(i32, i32), f64>,
    texts: Vec<Rect>,
}

/// A balloon's centre, and the point by its callout where its leader ends.
pub(super) struct Spot {
    pub(super) centre: Point,
    pub(super) tip: Point,
}

impl Page {
    pub(super) fn new(bounds: Rect) -> Self {
        Self {
            bounds,
            costs: FxHashMap::default(),
            texts: Vec::new(),
        }
    }

    pub(super) fn add_lines(&mut self, path: &BezPath) {
        for segment in path.segments() {
            let length = segment.start().distance(segment.end());
            self.mark(cells_along(segment, length), LINE_COST);
        }
    }

    pub(super) fn add_text(&mut self, text: Rect) {
        self.mark(cells_in(text.intersect(self.bounds)), TEXT_COST);
        self.texts.push(text);
    }

    /// Finds the best free spot by the callout at `anchor`, and takes it.
    pub(super) fn place(&mut self, anchor: Point) -> Spot {
        let callout = self.callout_at(anchor);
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
                centre: anchor,
                tip: anchor,
            },
            |(_, spot)| spot,
        );
        self.mark(cells_in(spot.room()), BALLOON_COST);
        self.mark(spot.leader_cells(), TEXT_COST / 4.0);
        spot
    }

    /// The box around the lettering at `anchor`.
    fn callout_at(&self, anchor: Point) -> Rect {
        let point = Rect::from_center_size(anchor, (2.0, 2.0));
        let near = self.texts.iter().filter(|text| {
            let slack = text.width().min(text.height()) * 0.4;
            text.inflate(slack, slack).contains(anchor)
        });
        near.fold(point, |all, text| all.union(*text))
            .inflate(1.5, 1.5)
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
    fn room(&self) -> Rect {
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
