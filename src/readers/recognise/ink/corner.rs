//! Where two short segments meet at an acute or a right angle.

use std::ops::RangeInclusive;

use kurbo::{Point, Vec2};

use super::linework::Linework;

/// The lengths of the strokes of arrowheads, triangles and ticks, in heights of letters.
const LEG: RangeInclusive<f64> = 0.2..=9.0;
const DEGREES: RangeInclusive<f64> = 5.0..=105.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Corner {
    pub(crate) apex: Point,
    /// From the apex to the far end of each segment. The second lies anticlockwise of the first.
    pub(crate) legs: [Vec2; 2],
    pub(crate) degrees: f64,
}

impl Corner {
    /// The unit vector that halves the angle, pointing into it.
    pub(crate) fn bisector(&self) -> Vec2 {
        (self.legs[0].normalize() + self.legs[1].normalize()).normalize()
    }

    pub(super) fn is_isosceles(&self) -> bool {
        let [a, b] = self.legs.map(Vec2::hypot);
        a.min(b) > 0.85 * a.max(b)
    }
}

pub(crate) fn corners(linework: &Linework) -> Vec<Corner> {
    let is_leg = |length: f64| LEG.contains(&(length / linework.letter));
    let mut found = Vec::new();
    for first in linework.segments().iter().filter(|it| is_leg(it.length)) {
        for (apex, away) in first.ends() {
            let turns_left = |(_, other): &(_, Vec2)| away.cross(*other) > 0.0;
            for (second, other) in linework.leaving(apex).filter(turns_left) {
                let degrees = away.cross(other).atan2(away.dot(other)).to_degrees();
                if is_leg(second.length) && DEGREES.contains(&degrees) {
                    found.push(Corner {
                        apex,
                        legs: [away * first.length, other * second.length],
                        degrees,
                    });
                }
            }
        }
    }
    found
}
