//! Frames, leaders, and dimensions that come without a block of their own.

use kurbo::{Affine, Point, Rect, Shape as _, Vec2};

use super::Painter;
use crate::readers::dxf::dimension_text::DimensionText;
use crate::readers::dxf::dimstyle::{ARROW_SIZE, DimStyle};
use crate::readers::dxf::geometry::{self, Geometry, Sector};
use crate::readers::dxf::lettering::{self, Lettering};
use crate::readers::dxf::plane::{self, Plane};
use crate::readers::dxf::record::Record;
use crate::readers::dxf::walk::Placed;
use crate::readers::dxf::{curves, frame};
use crate::readers::picture::{Figure, Text};

/// What a line ends in, with its length.
#[derive(Clone, Copy)]
enum Terminator {
    None,
    Arrow(f64),
    /// A triangle that stands on the surface.
    Datum(f64),
}

impl Terminator {
    /// From the `BLOCK_RECORD` of an arrowhead, if it is not the usual one.
    fn of(block: Option<Record>, length: f64) -> Self {
        let name = block.map_or("", |block| block.name(2)).to_ascii_uppercase();
        match name.trim_start_matches('_') {
            _ if length <= 0.0 => Self::None,
            "NONE" => Self::None,
            "DATUMFILLED" | "DATUMBLANK" => Self::Datum(length),
            _ => Self::Arrow(length),
        }
    }
}

impl<'a> Painter<'a> {
    pub(super) fn frame(&mut self, placed: Placed<'a>) {
        let mut place = placed.scope.to_sheet * frame::place(self.database, placed.entity);
        for row in frame::rows(self.database, placed.entity) {
            let mut left = 0.0;
            for text in row {
                let width = lettering::width(&text);
                let room = frame::cell_width(&text);
                let middle = left + room / 2.0;
                left += room;
                let walls = Rect::from_center_size((middle, 0.0), (room, frame::ROW_HEIGHT));
                self.thin(place * walls.to_path(0.0));
                if !text.is_empty() {
                    let place = place * Affine::translate((middle - width / 2.0, -0.5));
                    self.add(Figure::Text(Text { text, place, width }));
                }
            }
            place *= Affine::translate((0.0, -frame::ROW_HEIGHT));
        }
    }

    pub(super) fn leader(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let style = DimStyle::of(self.database, entity);
        let end = match entity.number(71) {
            Some(0.0) => Terminator::None,
            _ => Terminator::of(style.leader_arrow(), style.size(ARROW_SIZE)),
        };
        let points: Vec<Point> = entity.points(10).collect();
        self.pointer(&points, end, placed.scope.to_sheet);
    }

    pub(super) fn multileader(&mut self, placed: Placed) {
        let content = placed.entity.from(300).before(301);
        let arrow = self.database.by_handle(placed.entity.from(301).name(342));
        let end = Terminator::of(arrow, content.number(140).unwrap_or_default());
        for leader in content.parts(302) {
            let landing = leader.before(304);
            let knee = landing.point(10);
            let direction = landing.point(11).unwrap_or_default().to_vec2();
            let reach = direction * landing.number(40).unwrap_or_default();
            for line in leader.parts(304) {
                let mut points: Vec<Point> = line.points(10).collect();
                points.extend(knee.into_iter().flat_map(|knee| [knee, knee + reach]));
                self.pointer(&points, end, placed.scope.to_sheet);
            }
        }
    }

    pub(super) fn plain_dimension(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let to_sheet = placed.scope.to_sheet * plane::to_world(entity);
        let arrow = Terminator::Arrow(DimStyle::of(self.database, entity).size(ARROW_SIZE));
        match Geometry::of(entity) {
            Some(Geometry::Linear { ends, along }) => {
                let tips = geometry::arrow_tips(entity, ends, along);
                for (foot, tip) in ends.into_iter().zip(tips) {
                    self.thin(to_sheet * curves::through([foot, tip]));
                }
                self.dimension_line(tips, arrow, to_sheet);
            }
            Some(Geometry::Diameter { ends }) => self.dimension_line(ends, arrow, to_sheet),
            Some(Geometry::Radius { centre, rim }) => self.pointer(&[rim, centre], arrow, to_sheet),
            Some(Geometry::Ordinate { feature, .. }) => {
                let end = Plane::of(entity).point(entity, 14).unwrap_or(feature);
                self.thin(to_sheet * curves::through([feature, end]));
            }
            Some(Geometry::Angle(arc) | Geometry::ArcLength(arc)) => {
                self.dimension_arc(arc, arrow, to_sheet);
            }
            None => {}
        }
        if let Ok(text) = DimensionText::new(self.database, entity, self.paper)
            && let Ok(wording) = text.wording()
        {
            let lettering = Lettering::centred(wording.lines, text.place());
            self.letter(&lettering, placed.scope.to_sheet);
        }
    }

    fn dimension_line(&mut self, [a, b]: [Point; 2], end: Terminator, to_sheet: Affine) {
        self.pointer(&[a, b], end, to_sheet);
        self.terminator(b, a - b, end, to_sheet);
    }

    fn dimension_arc(&mut self, arc: Sector, end: Terminator, to_sheet: Affine) {
        self.thin(to_sheet * curves::arc(arc.centre, arc.radius, arc.start, arc.sweep));
        for (angle, side) in [(arc.start, 1.0), (arc.start + arc.sweep, -1.0)] {
            let outwards = Vec2::from_angle(angle);
            let tip = arc.centre + outwards * arc.radius;
            self.terminator(tip, outwards.turn_90() * side, end, to_sheet);
        }
    }

    /// A line through the points, with a terminator at the first.
    fn pointer(&mut self, points: &[Point], end: Terminator, to_sheet: Affine) {
        self.thin(to_sheet * curves::through(points.iter().copied()));
        if let [tip, rest @ ..] = points
            && let Some(next) = rest.iter().find(|next| *next != tip)
        {
            self.terminator(*tip, *next - *tip, end, to_sheet);
        }
    }

    /// Ends a line that leaves `tip` in the direction `back`.
    fn terminator(&mut self, tip: Point, back: Vec2, end: Terminator, to_sheet: Affine) {
        let behind = |length: f64| tip + back.normalize() * length;
        let triangle = match end {
            Terminator::None => return,
            Terminator::Arrow(length) => curves::triangle(tip, behind(length), length / 3.0),
            // An equilateral triangle.
            Terminator::Datum(length) => curves::triangle(behind(length), tip, length * 1.155),
        };
        self.add(Figure::Solid(to_sheet * triangle));
    }
}
