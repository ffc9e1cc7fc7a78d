//! Arrowheads and datum triangles, and the leaders that end in them.

use kurbo::{Point, Rect, Vec2};

use super::axes::{Axes, distance_to, is_parallel};
use super::corner::Corner;
use super::linework::Linework;
use super::rect_index::RectIndex;

/// The most bends in a leader.
const BENDS: usize = 3;

/// What ends a leader or a dimension line. For a triangle, the tip is the middle of its base.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Arrowhead {
    pub(crate) tip: Point,
    /// The unit vector along which it points.
    pub(crate) direction: Vec2,
    pub(crate) length: f64,
    pub(crate) is_triangle: bool,
}

impl Arrowhead {
    pub(crate) fn tail(&self) -> Point {
        self.tip - self.direction * self.length
    }

    fn of(corner: &Corner, linework: &Linework) -> Option<Self> {
        let [first, second] = corner.legs.map(|leg| corner.apex + leg);
        let base = first.midpoint(second);
        let length = corner.apex.distance(base);
        if !corner.is_isosceles() || length > 4.0 * linework.letter {
            return None;
        }
        let is_closed = linework.joins(first, second);
        if corner.degrees > 48.0 {
            return is_closed.then(|| Self {
                tip: base,
                direction: corner.bisector(),
                length,
                is_triangle: true,
            });
        }
        let mut head = Self {
            tip: corner.apex,
            direction: -corner.bisector(),
            length,
            is_triangle: false,
        };
        let shaft = head.shaft(linework);
        head.direction = shaft.unwrap_or(head.direction);
        (shaft.is_some() || is_closed).then_some(head)
    }

    /// The direction of the line that it stands on, which is more exact than its own.
    fn shaft(&self, linework: &Linework) -> Option<Vec2> {
        let slack = 0.05 * self.length + linework.touch / 2.0;
        let passes_tip = |point: Point, along: Vec2| along.cross(self.tip - point).abs() < slack;
        let shaft = linework
            .near(self.tail(), 0.2 * self.length)
            .filter(|it| it.direction.cross(self.direction).abs() < 0.07)
            .filter(|it| passes_tip(it.from, it.direction))
            .max_by(|a, b| a.length.total_cmp(&b.length))?;
        Some(shaft.direction * shaft.direction.dot(self.direction).signum())
    }
}

/// Every arrowhead and triangle of a scene.
pub(crate) struct Pointers<'a> {
    linework: &'a Linework,
    heads: Vec<Arrowhead>,
    index: RectIndex,
}

impl<'a> Pointers<'a> {
    pub(crate) fn new(linework: &'a Linework, corners: &[Corner]) -> Self {
        let found = corners.iter().filter_map(|it| Arrowhead::of(it, linework));
        let found: Vec<Arrowhead> = found.collect();
        let all = Self::of(linework, found);
        // An outline, a fill and a second copy each give the same head.
        let is_first = |&(at, head): &(usize, &Arrowhead)| {
            let near = Rect::from_center_size(head.tip, (linework.touch, linework.touch));
            !all.index.touching(near).any(|other| {
                let twin = &all.heads[other];
                other < at
                    && twin.tip.distance(head.tip) < linework.touch
                    && twin.direction.dot(head.direction) > 0.9995
            })
        };
        let heads = all.heads.iter().enumerate().filter(is_first);
        Self::of(linework, heads.map(|(_, head)| *head).collect())
    }

    fn of(linework: &'a Linework, heads: Vec<Arrowhead>) -> Self {
        let boxes = heads.iter().map(|it| Rect::from_points(it.tip, it.tail()));
        Self {
            linework,
            index: RectIndex::new(boxes, &linework.effort),
            heads,
        }
    }

    pub(crate) fn all(&self) -> &[Arrowhead] {
        &self.heads
    }

    pub(crate) fn within(&self, rect: Rect) -> impl Iterator<Item = Arrowhead> {
        self.index.touching(rect).map(|at| self.heads[at])
    }

    /// The heads that lie along the line from `start`, each with how far on its tip is.
    pub(crate) fn along(
        &self,
        start: Point,
        direction: Vec2,
        from: f64,
        to: f64,
    ) -> Vec<(f64, Arrowhead)> {
        let touch = self.linework.touch;
        let stretch = Rect::from_points(start + direction * from, start + direction * to);
        let is_on_line = |head: &Arrowhead| {
            let offset = head.tip - start;
            let slack = touch + 0.04 * head.length + 0.002 * offset.hypot();
            is_parallel(head.direction, direction) && direction.cross(offset).abs() < slack
        };
        let near = self
            .index
            .touching(stretch.inflate(2.0 * touch, 2.0 * touch));
        let heads = near.map(|at| self.heads[at]).filter(is_on_line);
        let mut found: Vec<_> = heads
            .map(|it| ((it.tip - start).dot(direction), it))
            .collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found
    }

    /// The heads that the line from `start` leads to, round its bends and down its branches.
    pub(crate) fn follow(&self, start: Point, direction: Vec2) -> Vec<Arrowhead> {
        let mut found = Vec::new();
        self.follow_leg(start, direction, BENDS, &mut found);
        found
    }

    fn follow_leg(&self, start: Point, direction: Vec2, bends: usize, found: &mut Vec<Arrowhead>) {
        let touch = self.linework.touch;
        let length = self.linework.reach(start, direction, 0.0);
        let heads = self.along(start, direction, 0.0, length + touch);
        let ahead =
            |(at, head): &(f64, Arrowhead)| *at > touch && head.direction.dot(direction) > 0.0;
        if let Some((_, head)) = heads.into_iter().find(ahead) {
            if !found.contains(&head) {
                found.push(head);
            }
            return;
        }
        if bends == 0 || length <= touch {
            return;
        }
        let end = start + direction * length;
        let mut turns: Vec<Vec2> = Vec::new();
        for (_, away) in self.linework.leaving(end) {
            let is_new = |turn: &Vec2| turn.dot(away) < 0.9999;
            if away.cross(direction).abs() > 0.02 && turns.iter().all(is_new) {
                turns.push(away);
                self.follow_leg(end, away, bends - 1, found);
            }
        }
    }

    /// The heads of the leaders that start on any of some boxes.
    pub(crate) fn leaving(&self, axes: Axes, boxes: &[Rect], slack: f64) -> Vec<Arrowhead> {
        let slack = slack + self.linework.touch / axes.height;
        let gap = |point: Point| {
            let gaps = boxes
                .iter()
                .map(|&it| distance_to(it, axes.to_local(point)));
            gaps.fold(f64::INFINITY, f64::min)
        };
        let all = boxes.iter().copied().reduce(|all, one| all.union(one));
        let window = axes.box_on_sheet(all.unwrap_or_default().inflate(slack, slack));
        let mut found = Vec::new();
        for segment in self.linework.within(window) {
            for (start, away) in segment.ends() {
                let end = start + away * segment.length;
                if gap(start) <= slack && gap(end) > gap(start) + 0.1 {
                    self.follow_leg(start, away, BENDS, &mut found);
                }
            }
        }
        // A triangle may stand right on the box, with no line between.
        let touching = self.within(window);
        let stands_on =
            |it: &Arrowhead| it.is_triangle && gap(it.tail()) <= slack && gap(it.tip) > 0.3;
        for head in touching.filter(stands_on) {
            if !found.contains(&head) {
                found.push(head);
            }
        }
        found
    }
}
