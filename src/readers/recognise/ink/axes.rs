//! A frame of reference that turns and scales with a text, so that no test depends on either.

use kurbo::{Affine, Point, Rect, Vec2};

/// The sine of the greatest angle between two directions that count as one.
const SAME_DIRECTION: f64 = 0.045;

/// `x` runs along the text and `y` up from its baseline, both in heights of its capitals.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Axes {
    pub(crate) origin: Point,
    /// A unit vector.
    pub(crate) along: Vec2,
    pub(crate) height: f64,
}

impl Axes {
    /// The upright axes of a text that may slant or be stretched, unless it has no size.
    pub(crate) fn of(place: Affine) -> Option<Self> {
        let [a, b, c, d, x, y] = place.as_coeffs();
        let along = Vec2::new(a, b).normalize();
        let height = along.cross(Vec2::new(c, d)).abs();
        (place.is_finite() && height.is_normal()).then_some(Self {
            origin: Point::new(x, y),
            along,
            height,
        })
    }

    pub(crate) fn up(self) -> Vec2 {
        self.along.turn_90()
    }

    pub(crate) fn to_sheet(self, local: impl Into<Point>) -> Point {
        let local = local.into();
        self.origin + (self.along * local.x + self.up() * local.y) * self.height
    }

    pub(crate) fn to_local(self, point: Point) -> Point {
        let offset = (point - self.origin) / self.height;
        Point::new(offset.dot(self.along), offset.dot(self.up()))
    }

    /// The upright box on the sheet that holds a local one.
    pub(crate) fn box_on_sheet(self, local: Rect) -> Rect {
        around(local, |corner| self.to_sheet(corner))
    }

    /// The local box that holds a box of other axes.
    pub(crate) fn box_from(self, other: Self, rect: Rect) -> Rect {
        around(rect, |corner| self.to_local(other.to_sheet(corner)))
    }

    pub(crate) fn reads_like(self, other: Self) -> bool {
        is_parallel(self.along, other.along) && self.along.dot(other.along) > 0.0
    }
}

fn around(rect: Rect, map: impl Fn(Point) -> Point) -> Rect {
    let rising = Rect::from_points(
        map((rect.x0, rect.y0).into()),
        map((rect.x1, rect.y1).into()),
    );
    let falling = Rect::from_points(
        map((rect.x0, rect.y1).into()),
        map((rect.x1, rect.y0).into()),
    );
    rising.union(falling)
}

/// Whether two unit vectors lie along one line, either way.
pub(crate) fn is_parallel(a: Vec2, b: Vec2) -> bool {
    a.cross(b).abs() < SAME_DIRECTION
}

pub(crate) fn is_square_to(a: Vec2, b: Vec2) -> bool {
    is_parallel(a, b.turn_90())
}

/// How far a point lies outside a box.
pub(crate) fn distance_to(rect: Rect, point: Point) -> f64 {
    let x = (rect.x0 - point.x).max(point.x - rect.x1).max(0.0);
    let y = (rect.y0 - point.y).max(point.y - rect.y1).max(0.0);
    x.hypot(y)
}
