//! All the lines of a scene as straight segments, and the questions that are asked of them.

use std::ops::Range;

use kurbo::{BezPath, Line, ParamCurveNearest, Point, Rect, Vec2};

use super::axes::Axes;
use super::rect_index::{Effort, RectIndex};
use super::symbol::polylines;
use crate::readers::picture::Figure;

/// Two things touch if they are this close, in heights of the sheet's usual letters.
const TOUCH: f64 = 0.06;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Segment {
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) length: f64,
    /// A unit vector.
    pub(crate) direction: Vec2,
    /// The polyline that it is a part of.
    polyline: usize,
}

impl Segment {
    pub(crate) fn line(&self) -> Line {
        Line::new(self.from, self.to)
    }

    /// The segment as seen from each of its ends: that end, and the direction away from it.
    pub(crate) fn ends(&self) -> [(Point, Vec2); 2] {
        [(self.from, self.direction), (self.to, -self.direction)]
    }

    fn distance_to(&self, point: Point) -> f64 {
        self.line().nearest(point, 0.0).distance_sq.sqrt()
    }
}

/// What the pen draws without being lifted.
struct Polyline {
    bounds: Rect,
    segments: Range<usize>,
}

pub(crate) struct Linework {
    segments: Vec<Segment>,
    polylines: Vec<Polyline>,
    index: RectIndex,
    pub(crate) effort: Effort,
    /// The height of the sheet's usual letters, which all lengths are judged against.
    pub(crate) letter: f64,
    /// The distance within which two things touch.
    pub(crate) touch: f64,
    /// The box around all the lines.
    pub(crate) bounds: Rect,
}

impl Linework {
    /// A polyline for whose box `is_lettering` holds is left out.
    pub(crate) fn new(
        figures: &[Figure],
        letter: f64,
        effort: &Effort,
        is_lettering: impl Fn(Rect) -> bool,
    ) -> Self {
        let mut segments = Vec::new();
        let mut found = Vec::new();
        for points in all_polylines(figures, letter, effort) {
            let boxes = points.iter().map(|&point| Rect::from_points(point, point));
            let bounds = boxes.reduce(|all, one| all.union(one)).unwrap_or_default();
            if is_lettering(bounds) {
                continue;
            }
            let first = segments.len();
            for pair in points.windows(2) {
                let length = pair[0].distance(pair[1]);
                if length.is_normal() {
                    segments.push(Segment {
                        from: pair[0],
                        to: pair[1],
                        length,
                        direction: (pair[1] - pair[0]) / length,
                        polyline: found.len(),
                    });
                }
            }
            found.push(Polyline {
                bounds,
                segments: first..segments.len(),
            });
        }
        let boxes = segments.iter().map(|it| Rect::from_points(it.from, it.to));
        let bounds = found.iter().map(|polyline| polyline.bounds);
        Self {
            index: RectIndex::new(boxes, effort),
            bounds: bounds.reduce(|all, one| all.union(one)).unwrap_or_default(),
            segments,
            polylines: found,
            effort: effort.clone(),
            letter,
            touch: TOUCH * letter,
        }
    }

    pub(crate) fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The segments whose boxes touch `rect`.
    pub(crate) fn within(&self, rect: Rect) -> impl Iterator<Item = &Segment> {
        self.index.touching(rect).map(|at| &self.segments[at])
    }

    /// The segments that pass within `distance` of a point.
    pub(crate) fn near(&self, point: Point, distance: f64) -> impl Iterator<Item = &Segment> {
        self.within(square_round(point, distance))
            .filter(move |segment| segment.distance_to(point) <= distance)
    }

    pub(crate) fn has_ink_at(&self, point: Point) -> bool {
        self.near(point, self.touch).next().is_some()
    }

    /// Each segment that ends at a point, with the direction in which it leaves.
    pub(crate) fn leaving(&self, point: Point) -> impl Iterator<Item = (&Segment, Vec2)> {
        let near = self.within(square_round(point, self.touch));
        near.filter_map(move |segment| {
            let [first, last] = segment.ends();
            let is_first = first.0.distance(point) <= last.0.distance(point);
            let (end, away) = if is_first { first } else { last };
            (end.distance(point) <= self.touch).then_some((segment, away))
        })
    }

    /// How far a straight line runs from `start`, over gaps no longer than `gap`.
    pub(crate) fn reach(&self, start: Point, direction: Vec2, gap: f64) -> f64 {
        self.reach_until(start, direction, gap, f64::INFINITY)
    }

    /// The same, but the line is not followed on once it is `enough` long.
    fn reach_until(&self, start: Point, direction: Vec2, gap: f64, enough: f64) -> f64 {
        let gap = gap.max(self.touch);
        let mut reached = 0.0;
        while reached < enough {
            let here = start + direction * reached;
            let ahead = Rect::from_points(here, here + direction * gap);
            let onward = self
                .within(ahead.inflate(self.touch, self.touch))
                .filter_map(|segment| self.stretch_along(segment, here, direction))
                .filter(|stretch| stretch.start <= gap)
                .fold(0.0, |most, stretch| stretch.end.max(most));
            if onward <= self.touch / 100.0 {
                break;
            }
            reached += onward;
        }
        reached
    }

    /// Where a segment lies along a ray, if it lies on the ray's line.
    fn stretch_along(&self, segment: &Segment, origin: Point, along: Vec2) -> Option<Range<f64>> {
        let is_on_line =
            |end: Vec2| along.cross(end).abs() <= 0.6 * self.touch + 0.002 * end.hypot();
        let is_aligned = along.cross(segment.direction).abs() < 0.1;
        let from = segment.from - origin;
        let to = segment.to - origin;
        (is_aligned && is_on_line(from) && is_on_line(to)).then(|| {
            let [a, b] = [from.dot(along), to.dot(along)];
            a.min(b)..a.max(b)
        })
    }

    /// Whether a straight line is drawn all the way between two points.
    pub(crate) fn joins(&self, from: Point, to: Point) -> bool {
        let length = from.distance(to);
        let enough = length - 1.5 * self.touch;
        self.reach_until(from, (to - from) / length, 0.0, enough) >= enough
    }

    /// The polylines that lie wholly inside a box, each as lines in the box's own axes.
    pub(crate) fn polylines_inside(&self, axes: Axes, window: Rect) -> Vec<Vec<Line>> {
        let on_sheet = axes.box_on_sheet(window);
        let mut found: Vec<usize> = self.within(on_sheet).map(|it| it.polyline).collect();
        found.sort_unstable();
        found.dedup();
        let local = |it: &Segment| Line::new(axes.to_local(it.from), axes.to_local(it.to));
        let is_inside = |line: &Line| window.contains(line.p0) && window.contains(line.p1);
        found
            .into_iter()
            .map(|at| &self.polylines[at])
            .filter(|polyline| on_sheet.contains_rect(polyline.bounds))
            .map(|polyline| {
                Vec::from_iter(self.segments[polyline.segments.clone()].iter().map(local))
            })
            .filter(|lines| lines.iter().all(is_inside))
            .collect()
    }
}

fn square_round(point: Point, distance: f64) -> Rect {
    Rect::from_points(point, point).inflate(distance, distance)
}

fn all_polylines(figures: &[Figure], letter: f64, effort: &Effort) -> Vec<Vec<Point>> {
    let tolerance = TOUCH * letter / 4.0;
    let mut found = Vec::new();
    for figure in figures.iter().take_while(|_| effort.step()) {
        match figure {
            Figure::Stroke(path, _) => found.extend(polylines(path, tolerance)),
            Figure::Solid(path) => found.extend(outlines(path, letter, tolerance)),
            Figure::Window(window, inside) => {
                let shows = |points: &Vec<Point>| points.iter().any(|&it| window.contains(it));
                found.extend(
                    all_polylines(inside, letter, effort)
                        .into_iter()
                        .filter(shows),
                );
            }
            Figure::Hatching(_) | Figure::Tint(_) | Figure::Text(_) | Figure::Glyph(..) => {}
        }
    }
    found
}

/// The closed outlines of a filled path. A thin bar stands for the line down its middle.
fn outlines(path: &BezPath, letter: f64, tolerance: f64) -> Vec<Vec<Point>> {
    let mut found = polylines(path, tolerance);
    for points in &mut found {
        if points.first() != points.last() {
            points.extend(points.first().copied());
        }
        if let [a, b, c, d, _] = points[..] {
            let is_bar = |[a, b, c, d]: [Point; 4]| {
                let thickness = a.distance(b);
                let is_even = (thickness - c.distance(d)).abs() < 0.3 * thickness;
                is_even && thickness < 0.35 * letter && b.distance(c) > 3.0 * thickness
            };
            if let Some([a, b, c, d]) = [[a, b, c, d], [b, c, d, a]]
                .into_iter()
                .find(|&it| is_bar(it))
            {
                *points = vec![a.midpoint(b), c.midpoint(d)];
            }
        }
    }
    found
}
