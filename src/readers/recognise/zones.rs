//! The zones that a sheet's border marks, with letters along one side and numbers along the next.

use kurbo::{Point, Rect, Vec2};

use super::Traced;
use super::ink::{Linework, is_square_to};
use super::marks::is_zone_mark;
use super::text::Phrase;
use crate::base::source::{PageMap, ZoneScale};

/// A side's first and last labels are within this many zones of the sheet's edges. If they are
/// further in, a label was not found, and the end zone would reach too far.
const END_GAP: f64 = 1.25;

/// A zone's letter or number.
#[derive(Clone, Copy)]
struct ZoneLabel<'a> {
    phrase: &'a Phrase,
    centre: Point,
    /// Its place in the alphabet, or its number.
    rank: u32,
    is_letter: bool,
}

impl<'a> ZoneLabel<'a> {
    fn of(phrase: &'a Phrase) -> Option<Self> {
        let (rank, is_letter) = match phrase.text.as_bytes() {
            &[letter] if letter.is_ascii_uppercase() => (letter.into(), true),
            _ => (phrase.text.parse().ok()?, false),
        };
        Some(Self {
            phrase,
            centre: phrase.centre(),
            rank,
            is_letter,
        })
    }

    /// Whether `next` is the label after this one. Most borders leave out I and O.
    fn precedes(&self, next: &Self) -> bool {
        let skips = self.is_letter && matches!(self.phrase.text.as_str(), "H" | "N");
        self.is_letter == next.is_letter
            && (next.rank == self.rank + 1 || skips && next.rank == self.rank + 2)
    }
}

pub(super) fn map(sheet: &Traced) -> PageMap {
    PageMap {
        name: sheet.scene.view.name.clone(),
        bounds: sheet.linework.bounds,
        zones: zones(sheet),
    }
}

fn zones(sheet: &Traced) -> Option<[ZoneScale; 2]> {
    let linework = &sheet.linework;
    let labels = sheet.phrases.iter().filter_map(ZoneLabel::of);
    let labels: Vec<_> = labels
        .filter(|label| is_zone_mark(linework, label.phrase))
        .collect();
    let ways = [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)];
    let [across, up] = ways.map(|way| side(&labels, way, linework.bounds));
    let sides = [(across?, ways[0]), (up?, ways[1])];
    let differ = sides[0].0[0].is_letter != sides[1].0[0].is_letter;
    differ.then(|| sides.map(|(labels, way)| scale(&labels, way, linework)))
}

/// The longest row of labels that runs along `way` and counts up or down without a gap.
fn side<'a>(labels: &[ZoneLabel<'a>], way: Vec2, sheet: Rect) -> Option<Vec<ZoneLabel<'a>>> {
    let along = |label: &ZoneLabel<'_>| label.centre.to_vec2().dot(way);
    let aside = |label: &ZoneLabel<'_>| label.centre.to_vec2().cross(way);
    let mut labels = labels.to_vec();
    labels.sort_by(|a, b| aside(a).total_cmp(&aside(b)));
    let lines = labels.chunk_by_mut(|a, b| aside(b) - aside(a) < a.phrase.axes.height);
    let rows = lines.filter_map(|row| {
        row.sort_by(|a, b| along(a).total_cmp(&along(b)));
        let rises = row.array_windows().all(|[a, b]| a.precedes(b));
        let falls = row.array_windows().all(|[a, b]| b.precedes(a));
        let gaps = row.array_windows().map(|[a, b]| along(b) - along(a));
        let zone = gaps.max_by(f64::total_cmp)?;
        let [start, end] =
            [sheet.origin(), (sheet.x1, sheet.y1).into()].map(|it| it.to_vec2().dot(way));
        let end_gap = (along(row.first()?) - start).max(end - along(row.last()?));
        (end_gap < END_GAP * zone && (rises || falls)).then(|| row.to_vec())
    });
    rows.max_by_key(Vec::len)
}

fn scale(labels: &[ZoneLabel<'_>], way: Vec2, linework: &Linework) -> ZoneScale {
    let divisions = labels.array_windows().map(|it| division(it, way, linework));
    ZoneScale {
        labels: labels.iter().map(|it| it.phrase.text.clone()).collect(),
        divisions: divisions.collect(),
    }
}

/// Where the border has a line between two labels, or else half-way. Zones can differ in length.
fn division([a, b]: &[ZoneLabel<'_>; 2], way: Vec2, linework: &Linework) -> f64 {
    let along = |point: Point| point.to_vec2().dot(way);
    let middle = along(a.centre.midpoint(b.centre));
    let clear = way * a.phrase.axes.height;
    let half = a.phrase.axes.height / 2.0;
    let between = Rect::from_points(a.centre + 2.0 * clear, b.centre - 2.0 * clear);
    let lines = linework.within(between.inflate(half, half));
    lines
        .filter(|line| is_square_to(line.direction, way))
        .map(|line| along(line.from))
        .min_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()))
        .unwrap_or(middle)
}
