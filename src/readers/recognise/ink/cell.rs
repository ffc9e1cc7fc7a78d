//! The box or the ring that is drawn round a text.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use kurbo::{ParamCurveNearest, Point, Rect, Size, Vec2};

use super::axes::{Axes, is_parallel};
use super::linework::Linework;

/// How many lines above and below are tried as the box's own. Others may cross it.
const TRIES: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hand {
    Left,
    Right,
}

/// A rectangle with all four sides drawn: a frame's compartment, or a cell of a table.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Enclosure {
    pub(crate) axes: Axes,
    pub(crate) rect: Rect,
}

impl Enclosure {
    /// The smallest one round a point whose sides are no farther from it than `reach`.
    pub(crate) fn around(
        linework: &Linework,
        axes: Axes,
        centre: Point,
        reach: Size,
    ) -> Option<Self> {
        let probe = WallFinder { linework, axes };
        probe.rows(centre, reach.height).find_map(|[y0, y1]| {
            let x0 = probe.wall(centre, -reach.width, 0.1, [y0, y1])?;
            let x1 = probe.wall(centre, reach.width, 0.1, [y0, y1])?;
            probe.closed(Rect::new(x0, y0, x1, y1))
        })
    }

    /// The one that shares a wall with this, at the height `y`. It may span several rows.
    pub(crate) fn beside(
        &self,
        linework: &Linework,
        hand: Hand,
        y: f64,
        widest: f64,
    ) -> Option<Self> {
        let probe = WallFinder {
            linework,
            axes: self.axes,
        };
        let (wall, sign) = match hand {
            Hand::Left => (self.rect.x0, -1.0),
            Hand::Right => (self.rect.x1, 1.0),
        };
        let start = Point::new(wall + 0.15 * sign, y);
        probe.rows(start, 8.0).find_map(|[y0, y1]| {
            let far = probe.wall(start, sign * widest, 0.7, [y0, y1])?;
            probe.closed(Rect::new(wall, y0, far, y1).abs())
        })
    }

    pub(crate) fn on_sheet(&self) -> Rect {
        self.axes.box_on_sheet(self.rect)
    }

    pub(crate) fn holds(&self, point: Point) -> bool {
        self.rect.contains(self.axes.to_local(point))
    }
}

#[derive(Clone, Copy)]
struct WallFinder<'a> {
    linework: &'a Linework,
    axes: Axes,
}

impl WallFinder<'_> {
    /// How far along a ray each line crosses it at right angles, nearest first.
    fn crossings(self, start: Point, ray: Vec2, nearest: f64) -> Vec<f64> {
        let from = self.axes.to_sheet(start);
        let to = self.axes.to_sheet(start + ray);
        let along = (to - from).normalize();
        let crossing = self
            .linework
            .within(Rect::from_points(from, to).inflate(self.linework.touch, self.linework.touch));
        let mut found: Vec<f64> = crossing
            .filter(|it| is_parallel(it.direction, along.turn_90()))
            .filter(|it| along.cross(it.from - from) * along.cross(it.to - from) <= 0.0)
            .map(|it| (it.from - from).cross(it.direction) / along.cross(it.direction))
            .map(|distance| distance / self.axes.height)
            .filter(|distance| (nearest..=ray.hypot()).contains(distance))
            .collect();
        found.sort_by(f64::total_cmp);
        found.dedup_by(|a, b| *a - *b < 0.1);
        found
    }

    /// The heights of a floor and a ceiling that a point might lie between.
    fn rows(self, centre: Point, reach: f64) -> impl Iterator<Item = [f64; 2]> {
        let mut below = self.crossings(centre, Vec2::new(0.0, -reach), 0.4);
        let mut above = self.crossings(centre, Vec2::new(0.0, reach), 0.4);
        below.truncate(TRIES);
        above.truncate(TRIES);
        below.into_iter().flat_map(move |down| {
            let pair = move |up| [centre.y - down, centre.y + up];
            above.clone().into_iter().map(pair)
        })
    }

    /// The first wall that runs from the floor to the ceiling. `reach` is negative to the left.
    fn wall(self, start: Point, reach: f64, nearest: f64, [y0, y1]: [f64; 2]) -> Option<f64> {
        let crossings = self.crossings(start, Vec2::new(reach, 0.0), nearest);
        let mut walls = crossings.iter().map(|it| start.x + it.copysign(reach));
        walls.find(|&x| self.joins((x, y0), (x, y1)))
    }

    fn joins(self, from: (f64, f64), to: (f64, f64)) -> bool {
        self.linework
            .joins(self.axes.to_sheet(from), self.axes.to_sheet(to))
    }

    fn closed(self, rect: Rect) -> Option<Enclosure> {
        let is_drawn = |y| self.joins((rect.x0, y), (rect.x1, y));
        (is_drawn(rect.y0) && is_drawn(rect.y1)).then_some(Enclosure {
            axes: self.axes,
            rect,
        })
    }
}

/// The radius of a circle that is drawn about a point, more or less, in the units of `axes`.
pub(crate) fn ring_radius(
    linework: &Linework,
    axes: Axes,
    centre: Point,
    radii: RangeInclusive<f64>,
) -> Option<f64> {
    const SECTORS: usize = 12;
    let centre = axes.to_sheet(centre);
    let mut nearest = [f64::INFINITY; SECTORS];
    // A circle is drawn in short pieces, and a box in long ones.
    let pieces = linework.near(centre, radii.end() * axes.height);
    for piece in pieces.filter(|it| {
        it.length
            < 0.9
                * radii
                    .start()
                    .max(it.from.distance(centre) / axes.height * 0.7)
                * axes.height
    }) {
        let radius = piece.line().nearest(centre, 0.0).distance_sq.sqrt() / axes.height;
        let is_round = |end: Point| (end - centre).normalize().dot(piece.direction).abs() < 0.55;
        if radii.contains(&radius) && is_round(piece.from) && is_round(piece.to) {
            for point in [piece.from, piece.from.midpoint(piece.to), piece.to] {
                let turn = (point - centre).angle().rem_euclid(TAU) / TAU;
                let sector = &mut nearest[(turn * SECTORS as f64) as usize % SECTORS];
                *sector = sector.min(radius);
            }
        }
    }
    let least = nearest.iter().copied().fold(f64::INFINITY, f64::min);
    let most = nearest.iter().copied().fold(0.0, f64::max);
    (most.is_finite() && most < 1.7 * least).then_some(f64::midpoint(least, most))
}
