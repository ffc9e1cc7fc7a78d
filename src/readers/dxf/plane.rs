//! The plane in which an entity is drawn: its object coordinate system.

use kurbo::{Affine, Point};

use super::record::Record;

type Vector = [f64; 3];

/// The plane's axes in world coordinates.
pub(super) struct Plane {
    x: Vector,
    y: Vector,
    normal: Vector,
}

impl Plane {
    /// Derives the axes from the entity's normal, by the format's arbitrary axis algorithm.
    pub(super) fn of(entity: Record) -> Self {
        const UP: Vector = [0.0, 0.0, 1.0];
        let normal = unit(vector(entity, 210)).unwrap_or(UP);
        let nearly_up = normal[0].abs() < 1.0 / 64.0 && normal[1].abs() < 1.0 / 64.0;
        let across = if nearly_up { [0.0, 1.0, 0.0] } else { UP };
        let x = unit(cross(across, normal)).unwrap_or([1.0, 0.0, 0.0]);
        Self {
            x,
            y: cross(normal, x),
            normal,
        }
    }

    /// From the plane at this elevation to the world, seen from above.
    pub(super) fn to_world(&self, elevation: f64) -> Affine {
        let Self { x, y, normal } = self;
        Affine::new([
            x[0],
            x[1],
            y[0],
            y[1],
            normal[0] * elevation,
            normal[1] * elevation,
        ])
    }

    /// A point that the entity stores in world coordinates, in the plane.
    pub(super) fn point(&self, entity: Record, code: i16) -> Option<Point> {
        entity.get(code)?;
        let world = vector(entity, code);
        Some(Point::new(dot(world, self.x), dot(world, self.y)))
    }

    /// Whether the plane is seen from behind, so that its angles run clockwise.
    pub(super) fn is_reversed(&self) -> bool {
        self.normal[2] < 0.0
    }
}

/// From an entity's plane to the world, seen from above.
pub(super) fn to_world(entity: Record) -> Affine {
    let elevation = entity.number(30).or_else(|| entity.number(38));
    Plane::of(entity).to_world(elevation.unwrap_or_default())
}

fn vector(entity: Record, code: i16) -> Vector {
    [code, code + 10, code + 20].map(|code| entity.number(code).unwrap_or_default())
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [
        a[1] * b[2] - a[2] * b[1],
        a[2] * b[0] - a[0] * b[2],
        a[0] * b[1] - a[1] * b[0],
    ]
}

fn unit(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    length.is_normal().then(|| vector.map(|part| part / length))
}
