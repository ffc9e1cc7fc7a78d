//! Frames, leaders, and dimensions that come without a block of their own.

use kurbo::{Affine, Point, Rect, Shape as _, Vec2};

use super::{Painter, curves};
use crate::readers::dxf::dimension_text::DimensionText;
use crate::readers::dxf::dimstyle::{ARROW_SIZE, DimStyle, TEXT_HEIGHT};
use crate::readers::dxf::frame;
use crate::readers::dxf::geometry::Geometry;
use crate::readers::dxf::lettering::{self, Lettering};
use crate::readers::dxf::plane::{self, Plane};
use crate::readers::dxf::walk::Placed;
use crate::readers::picture::{Figure, Text};

impl<'a> Painter<'a> {
    pub(super) fn frame(&mut self, placed: Placed<'a>) {
        let place = placed.scope.to_sheet * frame::place(self.database, placed.entity);
        for (index, row) in frame::rows(placed.entity).iter().enumerate() {
            let y = -frame::ROW_HEIGHT * index as f64;
            let mut x = 0.0;
            for (column, cell) in row.cells.iter().enumerate() {
                let width = lettering::width(cell);
                let room = frame::cell_width(cell);
                let left = x;
                let right = x + room;
                x = right;
                let walls =
                    Rect::from_center_size(((left + right) / 2.0, y), (room, frame::ROW_HEIGHT));
                self.thin(place * walls.to_path(0.0));
                if column > 0 || !row.lower {
                    let place = place * Affine::translate((left + (room - width) / 2.0, y - 0.5));
                    self.add(Figure::Text(Text {
                        text: cell.clone(),
                        place,
                        width,
                    }));
                }
            }
        }
    }

    pub(super) fn leader(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let arrow = entity.number(71) != Some(0.0);
        let size = if arrow {
            DimStyle::of(self.database, entity).size(ARROW_SIZE)
        } else {
            0.0
        };
        self.pointer(
            &entity.points(10).collect::<Vec<_>>(),
            size,
            placed.scope.to_sheet,
        );
    }

    pub(super) fn multileader(&mut self, placed: Placed) {
        let content = placed.entity.from(300).before(301);
        let size = content.number(140).unwrap_or_default();
        for leader in content.parts(302) {
            let landing = leader.before(304);
            let knee = landing.point(10);
            let reach = landing.point(11).unwrap_or_default().to_vec2()
                * landing.number(40).unwrap_or_default();
            for line in leader.parts(304) {
                let points = line
                    .points(10)
                    .chain(knee)
                    .chain(knee.map(|knee| knee + reach));
                self.pointer(&points.collect::<Vec<_>>(), size, placed.scope.to_sheet);
            }
        }
    }

    pub(super) fn plain_dimension(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let to_sheet = placed.scope.to_sheet * plane::to_world(entity);
        let style = DimStyle::of(self.database, entity);
        let size = style.size(ARROW_SIZE);
        let point = |code| Plane::of(entity).point(entity, code).unwrap_or_default();
        let mut direction = Vec2::new(1.0, 0.0);
        let mut span = |painter: &mut Self, [a, b]: [Point; 2]| {
            painter.pointer(&[a, a.midpoint(b)], size, to_sheet);
            painter.pointer(&[b, a.midpoint(b)], size, to_sheet);
            direction = b - a;
        };
        match Geometry::of(entity) {
            Some(Geometry::Linear { ends, along }) => {
                let foot = |end: Point| point(10) + along * (end - point(10)).dot(along);
                for end in ends {
                    self.thin(to_sheet * curves::through([end, foot(end)]));
                }
                span(self, ends.map(foot));
            }
            Some(Geometry::Diameter { ends }) => span(self, ends),
            Some(Geometry::Radius { centre, rim }) => self.pointer(&[rim, centre], size, to_sheet),
            Some(Geometry::Ordinate { feature, .. }) => {
                self.pointer(&[feature, point(14)], 0.0, to_sheet)
            }
            Some(Geometry::Angle(arc) | Geometry::ArcLength(arc)) => {
                self.thin(to_sheet * curves::arc(arc.centre, arc.radius, arc.start, arc.sweep));
            }
            None => {}
        }
        if let Ok(wording) =
            DimensionText::new(self.database, entity, self.paper).and_then(|d| d.wording())
        {
            // Text reads from the bottom or from the right, and stands clear of its line.
            let upright = direction.x > 1e-9 || (direction.x > -1e-9 && direction.y > 0.0);
            let angle = if upright { direction } else { -direction }.angle();
            let middle = entity.point(11).unwrap_or(point(10));
            let place = lettering::frame(middle, angle, style.size(TEXT_HEIGHT));
            self.letter(&Lettering::centred(wording.lines, place), to_sheet);
        }
    }

    /// A line through the points, with an arrowhead of this length at the first.
    fn pointer(&mut self, points: &[Point], size: f64, to_sheet: Affine) {
        self.thin(to_sheet * curves::through(points.iter().copied()));
        if let [tip, next, ..] = *points
            && size > 0.0
        {
            let back = (next - tip).normalize() * size;
            let side = back.turn_90() / 6.0;
            self.add(Figure::Solid(
                to_sheet * curves::through([tip, tip + back + side, tip + back - side]),
            ));
        }
    }
}
