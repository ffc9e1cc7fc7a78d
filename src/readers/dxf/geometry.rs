//! What a dimension measures, from its definition points.
//!
//! The stored measurement is a last resort: R12 has none, and some exporters write −1.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use super::plane::Plane;
use super::record::Record;

/// What is measured, in the dimension's own plane.
#[derive(Debug, Clone, Copy)]
pub(super) enum Geometry {
    /// The distance between two points along a unit vector.
    Linear {
        ends: [Point; 2],
        along: Vec2,
    },
    Diameter {
        ends: [Point; 2],
    },
    Radius {
        centre: Point,
        rim: Point,
    },
    /// A point's distance from the origin along a unit vector.
    Ordinate {
        origin: Point,
        feature: Point,
        along: Vec2,
    },
    Angle(Sector),
    ArcLength(Sector),
}

/// Runs anticlockwise from `start`, in radians.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sector {
    pub(super) centre: Point,
    pub(super) radius: f64,
    pub(super) start: f64,
    pub(super) sweep: f64,
}

/// The kinds of dimension.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum DimensionKind {
    Rotated,
    Aligned,
    TwoLineAngle,
    Diameter,
    Radius,
    ThreePointAngle,
    Ordinate,
    ArcLength,
}

impl DimensionKind {
    pub(super) fn of(entity: Record) -> Option<Self> {
        Some(match (entity.kind(), entity.integer(70) & 15) {
            ("ARC_DIMENSION", _) | (_, 8) => Self::ArcLength,
            ("LARGE_RADIAL_DIMENSION", _) | (_, 4 | 9) => Self::Radius,
            (_, 0) => Self::Rotated,
            (_, 1) => Self::Aligned,
            (_, 2) => Self::TwoLineAngle,
            (_, 3) => Self::Diameter,
            (_, 5) => Self::ThreePointAngle,
            (_, 6) => Self::Ordinate,
            _ => return None,
        })
    }

    pub(super) fn is_angle(self) -> bool {
        matches!(self, Self::TwoLineAngle | Self::ThreePointAngle)
    }
}

impl Geometry {
    pub(super) fn of(entity: Record) -> Option<Self> {
        let plane = Plane::of(entity);
        let point = |code| plane.point(entity, code);
        let ends = || Some([point(13)?, point(14)?]);
        Some(match DimensionKind::of(entity)? {
            DimensionKind::Rotated => Self::Linear {
                ends: ends()?,
                along: Vec2::from_angle(entity.angle(50)),
            },
            DimensionKind::Aligned => Self::Linear {
                ends: ends()?,
                along: (point(14)? - point(13)?).normalize(),
            },
            DimensionKind::Diameter => Self::Diameter {
                ends: [point(10)?, point(15)?],
            },
            DimensionKind::Radius => Self::Radius {
                centre: point(10)?,
                rim: point(15)?,
            },
            DimensionKind::Ordinate => {
                let x = Vec2::from_angle(-entity.angle(51));
                let along = if entity.integer(70) & 64 == 0 {
                    x.turn_90()
                } else {
                    x
                };
                Self::Ordinate {
                    origin: point(10)?,
                    feature: point(13)?,
                    along,
                }
            }
            DimensionKind::TwoLineAngle => {
                let second = [point(15)?, point(10)?];
                Self::Angle(Sector::between_lines(ends()?, second, entity.point(16)?))
            }
            DimensionKind::ThreePointAngle => {
                Self::Angle(Sector::through(point(15)?, ends()?, point(10)?))
            }
            DimensionKind::ArcLength => Self::ArcLength(Sector {
                radius: point(15)?.distance(point(13)?),
                ..Sector::through(point(15)?, ends()?, point(10)?)
            }),
        })
    }

    fn value(self) -> f64 {
        match self {
            Self::Linear {
                ends: [a, b],
                along,
            }
            | Self::Ordinate {
                origin: a,
                feature: b,
                along,
            } => (b - a).dot(along).abs(),
            Self::Diameter { ends: [a, b] } | Self::Radius { centre: a, rim: b } => a.distance(b),
            Self::Angle(sector) => sector.sweep,
            Self::ArcLength(sector) => sector.sweep * sector.radius,
        }
    }
}

/// The measurement in drawing units or radians, if the entity holds enough to tell.
pub(super) fn measure(entity: Record) -> Option<f64> {
    let stored = entity.number(42).filter(|stored| *stored > 0.0);
    // Exporters disagree on which of a jogged radius's points lies on the arc.
    let preferred = stored.filter(|_| entity.kind() == "LARGE_RADIAL_DIMENSION");
    // Only an ordinate can be zero. Other points that coincide were never filled in.
    let zero = DimensionKind::of(entity) == Some(DimensionKind::Ordinate);
    let drawn = Geometry::of(entity).map(Geometry::value);
    preferred
        .or(drawn.filter(|value| value.is_finite() && (*value > 0.0 || zero)))
        .or(stored)
}

/// Where the extension lines from these feet meet the dimension line, in the dimension's plane.
pub(super) fn arrow_tips(entity: Record, feet: [Point; 2], along: Vec2) -> [Point; 2] {
    let on_line = Plane::of(entity).point(entity, 10).unwrap_or_default();
    feet.map(|foot| on_line + along * (foot - on_line).dot(along))
}

impl Sector {
    /// Of the two sectors between the rays to `ends`, the one that holds `on_arc`.
    fn through(centre: Point, ends: [Point; 2], on_arc: Point) -> Self {
        let [first, second] = ends.map(|end| (end - centre).angle());
        let turn = |to: f64| (to - first).rem_euclid(TAU);
        let at = turn((on_arc - centre).angle());
        // The point often lies on one of the rays, and then the order of the ends decides.
        let outside = at > turn(second) + 1e-6 && at < TAU - 1e-6;
        let (start, sweep) = if outside {
            (second, TAU - turn(second))
        } else {
            (first, turn(second))
        };
        Self {
            centre,
            radius: centre.distance(on_arc),
            start,
            sweep,
        }
    }

    /// Of the four sectors that two lines make, the one that holds `on_arc`.
    fn between_lines([a, b]: [Point; 2], [c, d]: [Point; 2], on_arc: Point) -> Self {
        let u = b - a;
        let v = d - c;
        let centre = a + u * ((c - a).cross(v) / u.cross(v));
        let out = on_arc - centre;
        let towards = |side: Vec2, other: Vec2| {
            let share = out.cross(other) / side.cross(other) * side.length();
            if share < -1e-6 * out.length() {
                -side
            } else {
                side
            }
        };
        let first = towards(u, v);
        let second = towards(v, u);
        let turn = first.cross(second);
        let start = if turn > 0.0 { first } else { second };
        let sweep = if centre.is_finite() {
            turn.abs().atan2(first.dot(second))
        } else {
            f64::NAN
        };
        Self {
            centre,
            radius: out.length(),
            start: start.angle(),
            sweep,
        }
    }
}
