//! The tick of a roughness mark: two strokes at 60°, one about twice as long as the other.

use std::f64::consts::FRAC_PI_6;

use kurbo::{Point, Rect, Vec2};

use crate::readers::recognise::ink::{Axes, Corner, Linework, RectIndex, distance_to, is_parallel};
use crate::readers::recognise::text::Phrase;

/// Its axes have the tip at their origin, and the height of the short stroke for their unit.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tick {
    pub(super) axes: Axes,
    /// The top of the long stroke.
    pub(super) top: Point,
}

impl Tick {
    fn of(corner: &Corner, linework: &Linework) -> Option<Self> {
        if !(48.0..=72.0).contains(&corner.degrees) {
            return None;
        }
        let strokes = corner.legs.map(|leg| {
            let direction = leg.normalize();
            direction * linework.reach(corner.apex, direction, 0.0)
        });
        let [short, long] = if strokes[0].hypot() < strokes[1].hypot() {
            strokes
        } else {
            [strokes[1], strokes[0]]
        };
        let along = -corner.bisector().turn_90();
        let is_free = |stroke: Vec2| {
            let mut onward = linework.leaving(corner.apex + stroke);
            onward.all(|(_, away)| {
                is_parallel(away, stroke.normalize()) || away.cross(along).abs() < 0.15
            })
        };
        let is_tick =
            (1.4..3.6).contains(&(long.hypot() / short.hypot())) && is_free(short) && is_free(long);
        let axes = Axes {
            origin: corner.apex,
            along,
            height: short.hypot() * FRAC_PI_6.cos(),
        };
        is_tick.then(|| Self {
            axes,
            top: axes.to_local(corner.apex + long),
        })
    }

    pub(super) fn all(linework: &Linework, corners: &[Corner]) -> Vec<Self> {
        let ticks: Vec<Self> = corners
            .iter()
            .filter_map(|it| Self::of(it, linework))
            .collect();
        let tip = |tick: &Self| {
            Rect::from_center_size(tick.axes.origin, (linework.touch, linework.touch))
        };
        let index = RectIndex::new(ticks.iter().map(tip), &linework.effort);
        let is_first = |&(at, tick): &(usize, &Self)| {
            index
                .touching(tip(tick))
                .all(|other| other >= at || !ticks[other].axes.reads_like(tick.axes))
        };
        ticks
            .iter()
            .enumerate()
            .filter(is_first)
            .map(|(_, tick)| *tick)
            .collect()
    }

    /// How far a text is from where a value is written, in heights of its letters.
    pub(super) fn distance_to(&self, phrase: &Phrase) -> Option<f64> {
        let letter = phrase.axes.height / self.axes.height;
        let place = self.axes.box_from(phrase.axes, phrase.bounds);
        let beside = self.top.x + 0.5 * letter * self.top.x.signum();
        let spots = [
            Point::new(-0.1 * self.top.x, 1.0 + 0.7 * letter),
            Point::new(beside, self.top.y - 0.8 * letter),
            Point::new(beside, self.top.y + 0.8 * letter),
        ];
        let nearest = spots
            .map(|spot| distance_to(place, spot))
            .into_iter()
            .fold(f64::INFINITY, f64::min);
        ((0.3..2.2).contains(&letter) && place.center().y > 0.4).then_some(nearest / letter)
    }
}
