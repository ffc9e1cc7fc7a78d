//! Hatches: an outline, filled or ruled with families of parallel lines.

use kurbo::{Affine, BezPath, Line, PathEl, Point, Shape as _, Vec2};

use super::Painter;
use crate::readers::dxf::record::Record;
use crate::readers::dxf::walk::Placed;
use crate::readers::dxf::{curves, plane};
use crate::readers::picture::Figure;

/// More lines than this across one hatch would print as a flat grey anyway.
const DENSEST: f64 = 500.0;
/// The flag of a loop that is a polyline rather than a list of edges.
const POLYLINE: i32 = 2;
/// A filled outline with more edges than this is an area rather than an arrowhead or a dot.
const MARK_EDGES: usize = 24;
/// The same for an outline that has a colour of its own, which is more often an area.
const COLOURED_MARK_EDGES: usize = 8;

impl Painter<'_> {
    pub(super) fn hatch(&mut self, placed: Placed) {
        let entity = placed.entity;
        let to_sheet = placed.scope.to_sheet * plane::to_world(entity);
        let outline: BezPath = entity
            .from(91)
            .before(75)
            .parts(92)
            .flat_map(boundary)
            .collect();
        if outline.is_empty() || !outline.is_finite() {
            return;
        }
        if entity.integer(70) == 1 {
            let is_coloured = entity.integer(420) != 0;
            let most = if is_coloured {
                COLOURED_MARK_EDGES
            } else {
                MARK_EDGES
            };
            let mark = outline.elements().len() <= most;
            let fill = if mark { Figure::Solid } else { Figure::Tint };
            return self.add(fill(to_sheet * outline));
        }
        let edges = edges(&outline);
        for family in entity.from(78).before(98).parts(53) {
            let Some(lines) = self.rule(&edges, family).filter(|_| !is_dotted(family)) else {
                return self.add(Figure::Tint(to_sheet * outline));
            };
            self.add(Figure::Hatching(to_sheet * lines));
        }
    }

    /// The parts of a family's lines that lie inside the edges, unless there are too many.
    fn rule(&mut self, edges: &[Line], family: Record) -> Option<BezPath> {
        self.hatch_work = self.hatch_work.checked_sub(edges.len())?;
        let pair = |x, y| Some(Vec2::new(family.number(x)?, family.number(y)?));
        let spacing = Vec2::from_angle(family.angle(53))
            .cross(pair(45, 46)?)
            .abs();
        // In this frame the lines are level, at every whole y.
        let frame = Affine::translate(pair(43, 44)?)
            * Affine::rotate(family.angle(53))
            * Affine::scale(spacing);
        let inverse = frame.inverse();
        let edges: Vec<Line> = edges.iter().map(|edge| inverse * *edge).collect();
        let bounds = edges
            .iter()
            .map(Line::bounding_box)
            .reduce(|all, one| all.union(one))?;
        let count = Some(bounds.height()).filter(|count| *count < DENSEST)? as u32 + 1;
        self.hatch_work = self.hatch_work.checked_sub(edges.len() * count as usize)?;
        let mut lines = BezPath::new();
        for y in (0..count).map(|index| bounds.y0.ceil() + f64::from(index)) {
            let mut crossings: Vec<f64> = edges
                .iter()
                .filter(|edge| (edge.p0.y <= y) != (edge.p1.y <= y))
                .map(|Line { p0, p1 }| p0.x + (p1.x - p0.x) * (y - p0.y) / (p1.y - p0.y))
                .collect();
            crossings.sort_by(f64::total_cmp);
            for &[from, to] in crossings.as_chunks().0 {
                lines.move_to((from, y));
                lines.line_to((to, y));
            }
        }
        self.hatch_segments = self.hatch_segments.saturating_sub(lines.elements().len());
        (self.hatch_segments > 0).then(|| frame * lines)
    }
}

/// Whether a family's lines are more gap than ink, as in a pattern of dots. Gaps are negative.
fn is_dotted(family: Record) -> bool {
    let lengths = family.all(49).filter_map(|length| length.number());
    lengths.sum::<f64>() < 0.0
}

/// One closed loop of an outline.
fn boundary(part: Record) -> BezPath {
    if part.integer(92) & POLYLINE != 0 {
        return curves::polyline(part.parts(10), true);
    }
    let mut steps = part.parts(72).filter_map(edge).flatten();
    let Some(start) = steps.next().and_then(|first| first.end_point()) else {
        return BezPath::new();
    };
    let joined = steps.map(|step| match step {
        PathEl::MoveTo(point) => PathEl::LineTo(point),
        step => step,
    });
    [PathEl::MoveTo(start)]
        .into_iter()
        .chain(joined)
        .chain([PathEl::LineTo(start)])
        .collect()
}

fn edge(edge: Record) -> Option<BezPath> {
    // A clockwise edge stores its angles mirrored.
    let side = if edge.integer(73) == 0 { -1.0 } else { 1.0 };
    let start = edge.angle(50);
    let end = edge.angle(51);
    Some(match edge.integer(72) {
        1 => curves::through([edge.point(10)?, edge.point(11)?]),
        2 => curves::arc(
            edge.point(10)?,
            edge.number(40)?,
            side * start,
            side * curves::sweep(start, end),
        ),
        3 => {
            let major = edge.point(11)?.to_vec2();
            let ratio = edge.number(40)?;
            // Unlike the entity, the edge stores true angles rather than parameters.
            let [start, end] = [start, end].map(|angle| angle.sin().atan2(angle.cos() * ratio));
            let axes = [major, major.turn_90() * ratio * side];
            curves::elliptic(edge.point(10)?, axes, start, curves::sweep(start, end))
        }
        _ => curves::spline(edge, edge.integer(94), 42),
    })
}

/// The outline as straight edges.
fn edges(outline: &BezPath) -> Vec<Line> {
    let bounds = outline.control_box();
    let size = bounds.size().max_side();
    let mut edges = Vec::new();
    if !size.is_normal() {
        return edges;
    }
    // Flattening at unit size keeps the number of edges bounded, whatever the coordinates.
    let from_unit = Affine::translate(bounds.origin().to_vec2()) * Affine::scale(size);
    let unit =
        Affine::scale(size.recip()) * (Affine::translate(-bounds.origin().to_vec2()) * outline);
    let mut last = Point::ORIGIN;
    kurbo::flatten(unit, 5e-4, |step| {
        if let PathEl::LineTo(point) = step {
            edges.push(from_unit * Line::new(last, point));
        }
        last = step.end_point().unwrap_or(last);
    });
    edges
}
