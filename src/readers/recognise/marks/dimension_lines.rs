//! The dimension line or the leader that a text stands on. It makes a bare `120` a size.

use kurbo::{Line, Point, Vec2};

use super::survey::Survey;
use crate::readers::recognise::ink::{Arrowhead, Linework, distance_to, is_parallel};
use crate::readers::recognise::text::Phrase;

/// How far apart two arrows may be that point at each other with no line between, in letters.
const OPEN_SPAN: f64 = 14.0;

/// A line that a text may belong to.
#[derive(Debug, Clone)]
pub(super) struct Guide {
    /// Two for a dimension line, one or more for a leader, and none for a plain line.
    pub(super) heads: Vec<Arrowhead>,
    /// The distance between the arrows of a dimension line.
    pub(super) span: Option<f64>,
    pub(super) line: Line,
    pub(super) stance: Stance,
    /// The less, the more surely it is the text's own.
    cost: f64,
}

/// How a text stands to a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stance {
    Over,
    /// At the end of the line or in a gap of it, and reading along it.
    InLine,
    Other,
}

/// A straight line near a text, from `origin + direction * from` to `origin + direction * to`.
struct Rail {
    /// The point nearest to the middle of the text.
    origin: Point,
    direction: Vec2,
    from: f64,
    to: f64,
    stance: Stance,
    cost: f64,
}

/// The lines that a text may belong to, the likeliest first.
pub(super) fn guides(survey: &Survey, phrase: &Phrase) -> Vec<Guide> {
    let mut guides: Vec<Guide> = rails(survey, phrase)
        .iter()
        .flat_map(|rail| rail.guides(survey, phrase))
        .collect();
    guides.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    guides
}

fn stance(phrase: &Phrase, line: Line) -> Option<(Stance, f64)> {
    let text = phrase.bounds;
    let ends = [line.p0, line.p1].map(|it| phrase.axes.to_local(it));
    let gap = distance_to(text, ends[0]).min(distance_to(text, ends[1]));
    if is_parallel((line.p1 - line.p0).normalize(), phrase.axes.along) {
        let y = ends[0].y
            + (ends[1].y - ends[0].y) * (text.center().x - ends[0].x) / (ends[1].x - ends[0].x);
        let overlap = ends[0].x.max(ends[1].x).min(text.x1) - ends[0].x.min(ends[1].x).max(text.x0);
        return match (y - text.y0, y - text.y1) {
            (below @ -1.5..0.1, _) if overlap > -0.3 => Some((Stance::Over, -below)),
            (-0.1.., ..0.1) if overlap < 0.6 + phrase.slack() && gap < 2.0 + phrase.slack() => {
                Some((Stance::InLine, 0.3 + gap / 2.0))
            }
            (_, above @ ..0.9) if y > text.y0 && overlap > 0.0 => {
                Some((Stance::Other, 1.8 + above.max(0.0)))
            }
            _ => None,
        };
    }
    // Level text in the gap of a line at any angle, or at its end.
    let direction = (ends[1] - ends[0]).normalize();
    let off_line = direction.cross(text.center() - ends[0]).abs();
    let half_width =
        (direction.y * text.width()).abs() / 2.0 + (direction.x * text.height()).abs() / 2.0;
    let sides = ends.map(|end| direction.dot(end - text.center()));
    let stops_short = sides[0] * sides[1] > 0.0;
    (off_line < half_width + 0.2 && gap < 1.5 && stops_short)
        .then_some((Stance::Other, 0.7 + gap / 2.0 + off_line / 4.0))
}

fn rails(survey: &Survey, phrase: &Phrase) -> Vec<Rail> {
    let linework = survey.linework;
    let window = phrase.bounds.inflate(2.0 + phrase.slack(), 1.6);
    let mut rails: Vec<Rail> = Vec::new();
    let window = phrase.axes.box_on_sheet(window);
    let long = linework
        .within(window)
        .filter(|it| it.length > 0.3 * phrase.axes.height);
    // Where there is little room, an arrowhead stands with no line.
    let heads = survey.pointers.within(window).filter(|it| !it.is_triangle);
    for line in long
        .map(|it| it.line())
        .chain(heads.map(|it| Line::new(it.tail(), it.tip)))
    {
        let Some((stance, cost)) = stance(phrase, line) else {
            continue;
        };
        let direction = (line.p1 - line.p0).normalize();
        let is_same = |rail: &Rail| {
            is_parallel(rail.direction, direction)
                && rail.direction.cross(line.p0 - rail.origin).abs() < 1.5 * linework.touch
        };
        let at = rails.iter().position(is_same).unwrap_or_else(|| {
            rails.push(Rail {
                origin: line.p0 + direction * direction.dot(phrase.centre() - line.p0),
                direction,
                from: f64::INFINITY,
                to: f64::NEG_INFINITY,
                stance,
                cost,
            });
            rails.len() - 1
        });
        let rail = &mut rails[at];
        rail.take_in(linework, line.p0);
        rail.take_in(linework, line.p1);
        if cost < rail.cost {
            rail.cost = cost;
            rail.stance = stance;
        }
    }
    // A line may stop at the base of an arrowhead, and go on from its tip.
    for rail in &mut rails {
        for (_, head) in survey
            .pointers
            .along(rail.origin, rail.direction, rail.from, rail.to)
        {
            rail.take_in(linework, head.tail());
            rail.take_in(linework, head.tip);
        }
    }
    rails
}

impl Rail {
    /// Makes the rail as long as the line that is drawn through one of its points.
    fn take_in(&mut self, linework: &Linework, point: Point) {
        let along = self.direction.dot(point - self.origin);
        self.from = self
            .from
            .min(along - linework.reach(point, -self.direction, 0.0));
        self.to = self
            .to
            .max(along + linework.reach(point, self.direction, 0.0));
    }

    fn at(&self, along: f64) -> Point {
        self.origin + self.direction * along
    }

    fn guide(&self, heads: Vec<Arrowhead>, span: Option<f64>, cost: f64) -> Guide {
        Guide {
            heads,
            span,
            line: Line::new(self.at(self.from), self.at(self.to)),
            stance: self.stance,
            cost: self.cost + cost,
        }
    }

    fn guides(&self, survey: &Survey, phrase: &Phrase) -> Vec<Guide> {
        let height = phrase.axes.height;
        let beyond = OPEN_SPAN * height;
        let mut heads = survey.pointers.along(
            self.origin,
            self.direction,
            self.from - beyond,
            self.to + beyond,
        );
        heads.retain(|(_, head)| !head.is_triangle);
        let is_own = |&(at, head): &(f64, Arrowhead)| {
            let reach = head.length + 2.0 * survey.linework.touch;
            (self.from - reach..=self.to + reach).contains(&at)
        };
        let mut guides = Vec::new();
        let stops: Vec<_> = heads
            .chunk_by(|a, b| b.0 - a.0 < survey.linework.touch)
            .collect();
        for pair in stops.windows(2) {
            let pairs = pair[0]
                .iter()
                .flat_map(|a| pair[1].iter().map(move |b| (a, b)));
            let mut opposed = pairs.filter(|(a, b)| a.1.direction.dot(b.1.direction) < 0.0);
            let faces_in = |a: &(f64, Arrowhead)| a.1.direction.dot(self.direction) > 0.0;
            let found = opposed.find(|(a, b)| {
                (is_own(a) && is_own(b)) || (faces_in(a) && (is_own(a) || is_own(b)))
            });
            if let Some((a, b)) = found {
                let outside = a.0.max(-b.0).max(0.0) / height;
                guides.push(self.guide(vec![a.1, b.1], Some(b.0 - a.0), (0.1 * outside).min(1.0)));
            }
        }
        if !guides.is_empty() {
            return guides;
        }
        let own = heads.iter().filter(|it| is_own(it));
        match own.min_by(|a, b| a.0.abs().total_cmp(&b.0.abs())) {
            Some(&(_, head)) => vec![self.guide(vec![head], None, 0.1)],
            None => vec![self.round_bends(survey, height)],
        }
    }

    /// The rail as a shelf, from which a leader or a dimension line goes on at an angle.
    fn round_bends(&self, survey: &Survey, height: f64) -> Guide {
        let inward = survey.linework.touch * 2.0;
        let mut heads = survey
            .pointers
            .follow(self.at(self.to - inward), self.direction);
        heads.extend(
            survey
                .pointers
                .follow(self.at(self.from + inward), -self.direction),
        );
        heads.retain(|head| !head.is_triangle);
        if let [head] = heads[..] {
            let ahead = survey
                .linework
                .reach(head.tip, head.direction, 0.0)
                .max(OPEN_SPAN * height);
            let behind = survey.linework.reach(head.tip, -head.direction, 0.0);
            let in_line = survey
                .pointers
                .along(head.tip, head.direction, -behind, ahead);
            let opposed = in_line.into_iter().filter(|(at, it)| {
                at.abs() > survey.linework.touch && it.direction.dot(head.direction) < 0.0
            });
            if let Some((at, other)) = opposed.min_by(|a, b| a.0.abs().total_cmp(&b.0.abs())) {
                return self.guide(vec![head, other], Some(at.abs()), 0.5);
            }
        }
        let cost = if heads.is_empty() { 10.0 } else { 0.5 };
        self.guide(heads, None, cost)
    }
}

/// The ratios of sizes to their spans on one sheet. Each view has one that its sizes share.
pub(super) struct Scales(Vec<(f64, f64)>);

impl Scales {
    /// From each size's number and its likeliest span.
    pub(super) fn new(sizes: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut ratios: Vec<_> = sizes
            .map(|(number, span)| (number / span, number))
            .collect();
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(ratios)
    }

    fn near(&self, ratio: f64, share: f64) -> &[(f64, f64)] {
        let from = self.0.partition_point(|it| it.0 < ratio * (1.0 - share));
        let to = self.0.partition_point(|it| it.0 <= ratio * (1.0 + share));
        self.0.get(from..to).unwrap_or_default()
    }

    /// Whether a size of another number is drawn at the same scale.
    pub(super) fn confirm(&self, number: f64, span: f64) -> bool {
        self.near(number / span, 0.025)
            .iter()
            .any(|&(_, other)| other != number)
    }

    /// The ratio that the most sizes share, if there are a few of them.
    pub(super) fn commonest(&self) -> Option<f64> {
        let groups = self.0.iter().map(|it| self.near(it.0, 0.005));
        let most = groups
            .max_by_key(|it| it.len())
            .filter(|it| it.len() >= 3)?;
        Some(most[most.len() / 2].0)
    }
}
