//! Finds the size of the surface that a roughness mark, a frame or a datum lies on.
//!
//! The mark touches an outline or an extension line, and a size's arrow touches the same line.
//! Where two sizes fit, the mark is tied to neither.

use kurbo::{Line, ParamCurveNearest, Point, Rect, Vec2};

use super::ink::{Arrowhead, Axes, Linework, RectIndex, is_parallel, is_square_to};

/// The gap that may part an extension line from its outline, in heights of letters.
const EXTENSION_GAP: f64 = 0.9;

/// The largest circle that marks are tied round, in heights of letters.
const LARGEST_CIRCLE: f64 = 60.0;

/// A size or a thread that a mark may lie on.
#[derive(Debug, Clone)]
pub(super) struct Host {
    pub(super) text: String,
    pub(super) is_diameter: bool,
    pub(super) ends: Vec<Contact>,
    /// The dimension line, or the shelf of the leader.
    pub(super) line: Option<Line>,
    pub(super) text_place: (Axes, Rect),
}

/// Where an arrow, a triangle or a tick meets a line.
#[derive(Debug, Clone, Copy)]
pub(super) struct Contact {
    pub(super) point: Point,
    /// The unit vector along which it comes.
    pub(super) direction: Vec2,
    /// The point of the part that the extension line comes from, if the file says.
    pub(super) foot: Option<Point>,
}

impl Contact {
    pub(super) fn new(point: Point, direction: Vec2) -> Self {
        Self {
            point,
            direction,
            foot: None,
        }
    }
}

impl From<&Arrowhead> for Contact {
    fn from(head: &Arrowhead) -> Self {
        Self::new(head.tip, head.direction)
    }
}

/// How a mark shows which surface it is about.
#[derive(Debug, Clone, Default)]
pub(super) struct Indication {
    /// Where a tick's own tip stands.
    pub(super) tip: Option<Contact>,
    /// Where its leaders end.
    pub(super) leaders: Vec<Contact>,
    /// A frame's box, which may hang under a size.
    pub(super) frame: Option<(Axes, Rect)>,
}

/// What a search for a size came to.
enum Match {
    None,
    One(usize),
    Several,
}

pub(super) struct Hosts<'a> {
    hosts: &'a [Host],
    linework: &'a Linework,
    /// By the box round each host's arrows, extension lines and dimension line.
    by_lines: RectIndex,
    by_text: RectIndex,
}

impl<'a> Hosts<'a> {
    pub(super) fn new(hosts: &'a [Host], linework: &'a Linework) -> Self {
        let text = |host: &Host| host.text_place.0.box_on_sheet(host.text_place.1);
        let lines = |host: &Host| {
            let ends = host
                .ends
                .iter()
                .flat_map(|end| [end.point, end.foot.unwrap_or(end.point)]);
            let points = ends.chain(host.line.iter().flat_map(|line| [line.p0, line.p1]));
            points.fold(text(host), |all, point| all.union_pt(point))
        };
        Self {
            by_lines: RectIndex::new(hosts.iter().map(lines), &linework.effort),
            by_text: RectIndex::new(hosts.iter().map(text), &linework.effort),
            hosts,
            linework,
        }
    }

    /// The position of the one host that a mark indicates.
    pub(super) fn find(&self, mark: &Indication) -> Option<usize> {
        if let Some(host) = mark
            .frame
            .and_then(|frame| self.over(frame, mark.leaders.is_empty()))
        {
            return Some(host);
        }
        if let Some(tip) = mark.tip {
            let host = self.on_outline(tip).or_else(|| self.on_dimension_line(tip));
            match host.or_else(|| self.on_circle(tip)) {
                Match::One(host) => return Some(host),
                Match::Several => return None,
                Match::None => {}
            }
        }
        let mut found = Vec::new();
        for &leader in &mark.leaders {
            let host = self.in_line(leader).or_else(|| self.on_outline(leader));
            match host.or_else(|| self.on_circle(leader)) {
                Match::One(host) => found.push(host),
                // An arrow that was put down beside its line says nothing.
                Match::None if self.line_at(leader).is_none() => {}
                Match::Several | Match::None => return None,
            }
        }
        found
            .first()
            .copied()
            .filter(|first| found.iter().all(|it| it == first))
    }

    /// The size that a frame hangs under.
    fn over(&self, (axes, frame): (Axes, Rect), has_no_leader: bool) -> Option<usize> {
        let above = Rect::new(frame.x0, frame.y1, frame.x1, frame.y1 + 1.3);
        let found = self
            .by_text
            .touching(axes.box_on_sheet(above))
            .filter(|&at| {
                let host = &self.hosts[at];
                let text = axes.box_from(host.text_place.0, host.text_place.1);
                let is_over = axes.reads_like(host.text_place.0)
                    && text.overlaps(above)
                    && text.y0 > frame.y1 - 0.3;
                is_over && (has_no_leader || host.ends.len() < 2)
            });
        match self.sole(found.collect(), axes.origin) {
            Match::One(host) => Some(host),
            Match::None | Match::Several => None,
        }
    }

    fn near(&self, rect: Rect) -> impl Iterator<Item = (usize, &Host)> {
        let touch = 2.0 * self.linework.touch;
        let found = self.by_lines.touching(rect.inflate(touch, touch));
        found.map(|at| (at, &self.hosts[at]))
    }

    /// A leader in line with a dimension line is about that size.
    fn in_line(&self, contact: Contact) -> Match {
        let meets = |end: &Contact| {
            is_parallel(end.direction, contact.direction)
                && end.point.distance(contact.point) < 2.0 * self.linework.touch
        };
        let near = self.near(Rect::from_points(contact.point, contact.point));
        let found = near.filter(|(_, host)| host.ends.iter().any(meets));
        self.sole(found.map(|(at, _)| at).collect(), contact.point)
    }

    fn on_dimension_line(&self, tip: Contact) -> Match {
        let carries = |line: Line| {
            is_square_to((line.p1 - line.p0).normalize(), tip.direction)
                && line.nearest(tip.point, 0.0).distance_sq.sqrt() < 2.0 * self.linework.touch
        };
        let near = self.near(Rect::from_points(tip.point, tip.point));
        let found = near.filter(|(_, host)| host.line.is_some_and(carries));
        self.sole(found.map(|(at, _)| at).collect(), tip.point)
    }

    /// Two journals of one diameter are in line, so an unbroken line is followed before a broken one.
    fn on_outline(&self, contact: Contact) -> Match {
        let Some((start, along)) = self.line_at(contact) else {
            return Match::None;
        };
        let direct = self.on_stretch(start, along, 0.0);
        let mut found = self.on_stretch(start, along, EXTENSION_GAP * self.linework.letter);
        if !direct.is_empty() {
            // A size whose extension line leaves the unbroken line is on it too.
            found.retain(|it| direct.contains(it) || self.extends(start, it.1));
        }
        self.sole(found.iter().map(|it| it.0).collect(), start)
    }

    /// Each host that has an arrow on the line through a point, and the arrow's tip.
    fn on_stretch(&self, start: Point, along: Vec2, gap: f64) -> Vec<(usize, Point)> {
        let slack = self.linework.touch + gap;
        let back = self.linework.reach(start, -along, gap) + slack;
        let ahead = self.linework.reach(start, along, gap) + slack;
        let is_on = |point: Point| {
            let offset = point - start;
            along.cross(offset).abs() < 0.7 * self.linework.touch
                && (-back..=ahead).contains(&offset.dot(along))
        };
        let touches = |end: &&Contact| {
            is_square_to(end.direction, along) && (is_on(end.point) || end.foot.is_some_and(is_on))
        };
        let near = self.near(Rect::from_points(
            start - along * back,
            start + along * ahead,
        ));
        near.filter_map(|(at, host)| Some((at, host.ends.iter().find(touches)?.point)))
            .collect()
    }

    /// Whether an arrow's tip is at the free end of a line that one gap parts from the line through `start`.
    fn extends(&self, start: Point, tip: Point) -> bool {
        let linework = self.linework;
        let away = (tip - start).normalize();
        let drawn = linework.reach(start, away, 0.0) + linework.reach(tip, -away, 0.0);
        start.distance(tip) - drawn < EXTENSION_GAP * linework.letter
            && linework.reach(tip, away, 0.0) < EXTENSION_GAP * linework.letter
    }

    /// The line that runs past a contact on both sides. At a corner there is no telling.
    fn line_at(&self, contact: Contact) -> Option<(Point, Vec2)> {
        let least = 0.15 * self.linework.letter;
        let mut lines: Vec<(Point, Vec2)> = Vec::new();
        for segment in self.linework.near(contact.point, 3.0 * self.linework.touch) {
            let along = segment.direction;
            let foot = segment.from + along * along.dot(contact.point - segment.from);
            let runs_past = || {
                [along, -along]
                    .iter()
                    .all(|&it| self.linework.reach(foot, it, 0.0) > least)
            };
            if along.cross(contact.direction).abs() > 0.2 && runs_past() {
                lines.push((foot, along));
            }
        }
        let is_square = |line: &(Point, Vec2)| is_square_to(line.1, contact.direction);
        if lines.iter().any(is_square) {
            lines.retain(is_square);
        }
        let distance = |line: &(Point, Vec2)| line.0.distance(contact.point);
        lines
            .into_iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// A diameter's arrow points at the centre of a circle that is drawn from its tip to the mark.
    fn on_circle(&self, contact: Contact) -> Match {
        let shares_circle = |end: &Contact| {
            let chord = contact.point - end.point;
            let centre =
                end.point + end.direction * chord.hypot2() / (2.0 * chord.dot(end.direction));
            let [own, other] = [contact.point - centre, end.point - centre];
            let sweep = own.cross(other).atan2(own.dot(other));
            let is_drawn = |share: f64| {
                let turned = Vec2::from_angle(own.angle() + share * sweep);
                self.linework.has_ink_at(centre + turned * own.hypot())
            };
            sweep.abs() > 0.2 && [0.2, 0.4, 0.5, 0.6, 0.8].into_iter().all(is_drawn)
        };
        let reach = LARGEST_CIRCLE * self.linework.letter;
        let near = self.near(Rect::from_center_size(contact.point, (reach, reach)));
        let found =
            near.filter(|(_, host)| host.is_diameter && host.ends.iter().any(shares_circle));
        self.sole(found.map(|(at, _)| at).collect(), contact.point)
    }

    /// A length may be measured from a cylinder's outline, and one size may be written twice.
    fn sole(&self, mut found: Vec<usize>, near: Point) -> Match {
        if found.iter().any(|&at| self.hosts[at].is_diameter) {
            found.retain(|&at| self.hosts[at].is_diameter);
        }
        let distance = |&at: &usize| self.hosts[at].text_place.0.origin.distance(near);
        let nearest = found
            .iter()
            .copied()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let is_same = |a: &Host, b: &Host| a.is_diameter && a.text == b.text;
        match nearest {
            None => Match::None,
            Some(host)
                if found
                    .iter()
                    .all(|&at| at == host || is_same(&self.hosts[at], &self.hosts[host])) =>
            {
                Match::One(host)
            }
            Some(_) => Match::Several,
        }
    }
}

impl Match {
    fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        match self {
            Self::None => other(),
            found => found,
        }
    }
}
