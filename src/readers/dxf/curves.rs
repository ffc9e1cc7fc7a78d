//! The outlines of lines, arcs, polylines and splines.

use std::f64::consts::TAU;

use kurbo::{Affine, Arc, BezPath, Point, Shape as _, Vec2};

use super::plane::{self, Plane};
use super::record::Record;
use super::walk::Placed;

/// How far a drawn arc may stray from the true one, against its radius.
const ARC_TOLERANCE: f64 = 1e-4;
/// How many straight pieces stand for a spline between two knots.
const SPLINE_STEPS: u32 = 12;
/// The highest degree that CAD systems give a spline.
const SPLINE_DEGREE: usize = 11;

// Flags of a polyline.
const CLOSED: i32 = 1;
const SPATIAL: i32 = 8;
const MESH: i32 = 16 | 64;
/// The flag of a vertex that only steers a fitted curve.
const CONTROL_VERTEX: i32 = 16;

/// The line that an entity draws, in the coordinates of its block.
pub(super) fn outline(placed: Placed) -> Option<BezPath> {
    let entity = placed.entity;
    let is_closed = || entity.integer(70) & CLOSED != 0;
    let flat = match entity.kind() {
        "LINE" => return Some(through([entity.point(10)?, entity.point(11)?])),
        "MLINE" => return Some(through(entity.points(11))),
        "3DFACE" => {
            return Some(through(
                [10, 11, 12, 13, 10]
                    .into_iter()
                    .filter_map(|c| entity.point(c)),
            ));
        }
        "SPLINE" => return Some(spline(entity, entity.integer(71), 41)),
        "ELLIPSE" => {
            let major = entity.point(11)?.to_vec2();
            let side = if Plane::of(entity).is_reversed() {
                -1.0
            } else {
                1.0
            };
            let minor = major.turn_90() * entity.number(40)? * side;
            let start = entity.number(41).unwrap_or_default();
            let sweep = sweep(start, entity.number(42).unwrap_or(TAU));
            return Some(elliptic(entity.point(10)?, [major, minor], start, sweep));
        }
        "CIRCLE" => arc(entity.point(10)?, entity.number(40)?, 0.0, TAU),
        "ARC" => {
            let sweep = sweep(entity.angle(50), entity.angle(51));
            arc(
                entity.point(10)?,
                entity.number(40)?,
                entity.angle(50),
                sweep,
            )
        }
        "LWPOLYLINE" => polyline(entity.parts(10), is_closed()),
        "POLYLINE" if entity.integer(70) & MESH == 0 => {
            let vertices = (placed.following.iter().copied())
                .take_while(|vertex| vertex.kind() == "VERTEX")
                .filter(|vertex| vertex.integer(70) & CONTROL_VERTEX == 0);
            let path = polyline(vertices, is_closed());
            if entity.integer(70) & SPATIAL != 0 {
                return Some(path);
            }
            path
        }
        _ => return None,
    };
    Some(plane::to_world(entity) * flat)
}

/// The arrowheads in a polyline: its straight segments that widen from nothing, or narrow to it.
pub(super) fn tapers(entity: Record) -> Vec<BezPath> {
    if entity.kind() != "LWPOLYLINE" {
        return Vec::new();
    }
    let taper = |(from, to): (Record, Record)| {
        let number = |code| from.number(code).unwrap_or_default();
        let (tip, base, width) = match [number(40), number(41), number(42)] {
            [0.0, width, 0.0] if width > 0.0 => (from, to, width),
            [width, 0.0, 0.0] if width > 0.0 => (to, from, width),
            _ => return None,
        };
        Some(plane::to_world(entity) * triangle(tip.point(10)?, base.point(10)?, width))
    };
    let segments = entity.parts(10).zip(entity.parts(10).skip(1));
    segments.filter_map(taper).collect()
}

/// A triangle from its apex, and from the middle and the width of its base.
pub(super) fn triangle(apex: Point, base: Point, width: f64) -> BezPath {
    let side = (base - apex).normalize().turn_90() * width / 2.0;
    closed([apex, base + side, base - side])
}

/// Straight lines through the points and back to the first.
pub(super) fn closed(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = through(points);
    if !path.elements().is_empty() {
        path.close_path();
    }
    path
}

/// A filled triangle or quadrilateral, whose corners are stored in a zigzag.
pub(super) fn solid(entity: Record) -> BezPath {
    let corners = [10, 11, 13, 12].map(|code| entity.point(code));
    let mut corners: Vec<Point> = corners.into_iter().flatten().collect();
    corners.dedup();
    plane::to_world(entity) * closed(corners)
}

/// Straight lines through the points.
pub(super) fn through(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = BezPath::new();
    for point in points {
        match path.elements() {
            [] => path.move_to(point),
            _ => path.line_to(point),
        }
    }
    path
}

/// The anticlockwise turn from `start` to `end`: a full one if they are the same.
pub(super) fn sweep(start: f64, end: f64) -> f64 {
    Some((end - start).rem_euclid(TAU))
        .filter(|turn| *turn > 1e-7)
        .unwrap_or(TAU)
}

pub(super) fn arc(centre: Point, radius: f64, start: f64, sweep: f64) -> BezPath {
    elliptic(
        centre,
        [Vec2::new(radius, 0.0), Vec2::new(0.0, radius)],
        start,
        sweep,
    )
}

/// An arc of the ellipse with these half axes.
pub(super) fn elliptic(centre: Point, [u, v]: [Vec2; 2], start: f64, sweep: f64) -> BezPath {
    if !(start + sweep).is_finite() {
        return BezPath::new();
    }
    let unit = Arc::new(Point::ORIGIN, (1.0, 1.0), start, sweep, 0.0).into_path(ARC_TOLERANCE);
    Affine::new([u.x, u.y, v.x, v.y, centre.x, centre.y]) * unit
}

/// A polyline, whose vertices each have a point and may have a bulge towards the next.
pub(super) fn polyline<'a>(vertices: impl Iterator<Item = Record<'a>>, is_closed: bool) -> BezPath {
    let vertex = |v: Record| Some((v.point(10)?, v.number(42).unwrap_or_default()));
    bulged(vertices.filter_map(vertex).collect(), is_closed)
}

/// A polyline through points that each have a bulge towards the next.
pub(super) fn bulged(mut vertices: Vec<(Point, f64)>, is_closed: bool) -> BezPath {
    let first = vertices.first().copied();
    vertices.extend(first.filter(|_| is_closed));
    let mut path = through(first.map(|(point, _)| point));
    for &[(from, bulge), (to, _)] in vertices.array_windows() {
        if bulge.abs() < 1e-6 {
            path.line_to(to);
            continue;
        }
        // A bulge is the tangent of a quarter of the arc's angle.
        let centre = from.midpoint(to) + (to - from).turn_90() * (1.0 / bulge - bulge) / 4.0;
        let radius = from - centre;
        path.extend(
            arc(centre, radius.length(), radius.angle(), 4.0 * bulge.atan())
                .iter()
                .skip(1),
        );
    }
    path
}

/// A spline, from its control points if they fit its knots, or else through its fit points.
pub(super) fn spline(spline: Record, degree: i32, weight_code: i16) -> BezPath {
    let numbers = |code| spline.all(code).filter_map(|group| group.number());
    let knots: Vec<f64> = numbers(40).collect();
    let weights = numbers(weight_code).chain(std::iter::repeat(1.0));
    let controls: Vec<(Vec2, f64)> = spline
        .points(10)
        .zip(weights)
        .map(|(point, weight)| (point.to_vec2() * weight, weight))
        .collect();
    let degree = degree.unsigned_abs() as usize;
    if !(1..=SPLINE_DEGREE).contains(&degree)
        || controls.len() <= degree
        || knots.len() != controls.len() + degree + 1
    {
        let fit: Vec<Point> = spline.points(11).collect();
        return if fit.is_empty() {
            through(spline.points(10))
        } else {
            smooth(&fit)
        };
    }
    let spans = controls
        .windows(degree + 1)
        .zip(knots.windows(2 * degree + 2));
    through(spans.flat_map(|(controls, knots)| {
        let from = knots[degree];
        let to = knots[degree + 1];
        let steps = (0..=SPLINE_STEPS).filter(move |_| to > from);
        let at = move |step| from + (to - from) * f64::from(step) / f64::from(SPLINE_STEPS);
        steps.map(move |step| de_boor(controls, knots, at(step)))
    }))
}

/// The point at `t` of one span, from its weighted control points and twice as many knots.
fn de_boor(controls: &[(Vec2, f64)], knots: &[f64], t: f64) -> Point {
    let degree = controls.len() - 1;
    let mut points = controls.to_vec();
    for round in 1..=degree {
        for j in (round..=degree).rev() {
            let share = (t - knots[j]) / (knots[j + degree + 1 - round] - knots[j]);
            let (a, a_weight) = points[j - 1];
            let (b, b_weight) = points[j];
            points[j] = (a.lerp(b, share), a_weight + (b_weight - a_weight) * share);
        }
    }
    let (point, weight) = points[degree];
    (point / weight).to_point()
}

/// A Catmull-Rom curve through the points.
fn smooth(points: &[Point]) -> BezPath {
    let padded = points
        .first()
        .into_iter()
        .chain(points)
        .chain(points.last());
    let padded: Vec<Point> = padded.copied().collect();
    let mut path = through(points.first().copied());
    for &[before, from, to, after] in padded.array_windows() {
        path.curve_to(from + (to - before) / 6.0, to - (after - from) / 6.0, to);
    }
    path
}
