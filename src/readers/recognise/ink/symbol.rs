//! Tells which drafting symbol some lines draw, by comparing them with those of `symbols.tsv`.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use kurbo::{Affine, BezPath, Line, ParamCurve, PathEl, Point, Rect, Shape};

/// The side of the grid that shapes are drawn on to be compared.
const SIDE: usize = 28;

/// The greatest difference between a shape and the symbol that it is, as a share of its side.
const MATCH: f32 = 0.062;

/// A shape that differs by more than this is nothing like the symbol.
const RESEMBLANCE: f32 = 0.075;

/// The next symbol must differ from the shape this many times as much as the best does.
const MARGIN: f32 = 1.3;

/// A shape this many times as wide as it is high is a line, and is not stretched.
const FLAT: f64 = 5.0;

/// How far italic letters lean, for a height of 1.
const ITALIC: f64 = 0.27;

const NO_SYMBOL: char = '-';

static TEMPLATES: LazyLock<Vec<SymbolShape>> = LazyLock::new(|| {
    let rows = include_str!("symbols.tsv").lines();
    let upright = rows.clone().filter_map(|row| SymbolShape::parse(row, 0.0));
    let italic = rows.filter_map(|row| SymbolShape::parse(row, ITALIC));
    upright
        .chain(italic.filter(|it| it.set == SymbolSet::Text))
        .collect()
});

/// The symbols that can stand in a place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SymbolSet {
    Frame,
    Text,
    Any,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Likeness {
    Is(char),
    /// It is like this symbol, but not enough, or like another too.
    Resembles(char),
    Nothing,
}

impl SymbolSet {
    pub(crate) fn compare(self, lines: &[Line]) -> Likeness {
        let Some(shape) = Raster::of(lines) else {
            return Likeness::Nothing;
        };
        let mut differences: Vec<(f32, char)> = TEMPLATES
            .iter()
            .filter(|it| self == it.set || (self == Self::Any && it.symbol != NO_SYMBOL))
            .filter(|it| it.widths.contains(&shape.width))
            .map(|it| (shape.difference(&it.raster), it.symbol))
            .collect();
        differences.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some(&(best, symbol)) = differences.first() else {
            return Likeness::Nothing;
        };
        let next = differences.iter().find(|(_, other)| *other != symbol);
        let is_clear = next.is_none_or(|(next, _)| *next > MARGIN * best);
        match symbol {
            NO_SYMBOL => Likeness::Nothing,
            _ if best <= MATCH && is_clear => Likeness::Is(symbol),
            _ if best <= RESEMBLANCE => Likeness::Resembles(symbol),
            _ => Likeness::Nothing,
        }
    }
}

struct SymbolShape {
    symbol: char,
    set: SymbolSet,
    widths: RangeInclusive<f64>,
    raster: Raster,
}

impl SymbolShape {
    fn parse(row: &str, slant: f64) -> Option<Self> {
        let mut cells = row.split('\t');
        let symbol = cells.next()?.parse().ok()?;
        let set = match cells.next()? {
            "frame" => SymbolSet::Frame,
            _ => SymbolSet::Text,
        };
        let (least, most) = cells.next()?.split_once(' ')?;
        let path = Affine::skew(slant, 0.0) * BezPath::from_svg(cells.next()?).ok()?;
        Some(Self {
            symbol,
            set,
            widths: least.parse().ok()?..=most.parse().ok()?,
            raster: Raster::of(&flattened(&path, 0.02))?,
        })
    }
}

/// A shape stretched to fill the grid. Filling it or drawing it twice changes little here.
struct Raster {
    /// Its width before it was stretched, for a height of 1.
    width: f64,
    inked: Vec<usize>,
    /// From each square to the nearest inked one, as a share of the side.
    distances: Vec<f32>,
}

impl Raster {
    fn of(lines: &[Line]) -> Option<Self> {
        let boxes = lines.iter().map(|it| Rect::from_points(it.p0, it.p1));
        let bounds = boxes.reduce(|all, one| all.union(one))?;
        let width = (bounds.width() / bounds.height()).min(100.0);
        let height = if width >= FLAT {
            bounds.width()
        } else {
            bounds.height()
        };
        if !bounds.width().is_normal() || !height.is_normal() {
            return None;
        }
        let last = (SIDE - 1) as f64;
        let on_grid = |point: Point| {
            let offset = point - bounds.center();
            Point::new(
                (0.5 + offset.x / bounds.width()) * last,
                (0.5 + offset.y / height) * last,
            )
        };
        let mut distances = vec![f32::INFINITY; SIDE * SIDE];
        for line in lines
            .iter()
            .map(|it| Line::new(on_grid(it.p0), on_grid(it.p1)))
        {
            let steps = (2.0 * line.length()) as usize + 1;
            for point in (0..=steps).map(|step| line.eval(step as f64 / steps as f64).round()) {
                *distances.get_mut(point.y as usize * SIDE + point.x as usize)? = 0.0;
            }
        }
        let inked = (0..distances.len())
            .filter(|&at| distances[at] == 0.0)
            .collect();
        spread(&mut distances);
        distances.reverse();
        spread(&mut distances);
        distances.reverse();
        Some(Self {
            width,
            inked,
            distances,
        })
    }

    /// The greater of how far each shape strays from the other. A cube makes a missing stroke count.
    fn difference(&self, other: &Self) -> f32 {
        let strays = |from: &Self, to: &Self| {
            let cubes = from.inked.iter().map(|&at| to.distances[at].powi(3));
            (cubes.sum::<f32>() / from.inked.len() as f32).cbrt()
        };
        strays(self, other).max(strays(other, self))
    }
}

/// One of the two passes of a chamfer distance transform.
fn spread(distances: &mut [f32]) {
    const STRAIGHT: f32 = 1.0 / SIDE as f32;
    const DIAGONAL: f32 = std::f32::consts::SQRT_2 * STRAIGHT;
    // The row above, between two columns that are never the nearest.
    let mut above = [f32::INFINITY; SIDE + 2];
    for row in distances.as_chunks_mut::<SIDE>().0 {
        for (distance, &[left, middle, right]) in row.iter_mut().zip(above.array_windows()) {
            *distance = distance
                .min(middle + STRAIGHT)
                .min(left.min(right) + DIAGONAL);
        }
        let mut before = f32::INFINITY;
        for distance in row.iter_mut() {
            before = distance.min(before + STRAIGHT);
            *distance = before;
        }
        above[1..=SIDE].copy_from_slice(row);
    }
}

/// The points of each part of a path, with its curves made straight.
pub(super) fn polylines(path: &BezPath, tolerance: f64) -> Vec<Vec<Point>> {
    let mut found: Vec<Vec<Point>> = Vec::new();
    if !path.is_finite() {
        return found;
    }
    // A huge curve is not cut into countless pieces.
    let tolerance = tolerance.max(path.control_box().size().max_side() * 1e-5);
    kurbo::flatten(path, tolerance, |step| match (step, found.last_mut()) {
        (PathEl::MoveTo(point), _) => found.push(vec![point]),
        (PathEl::LineTo(point), Some(points)) => points.push(point),
        (PathEl::ClosePath, Some(points)) => points.extend(points.first().copied()),
        _ => {}
    });
    found
}

fn flattened(path: &BezPath, tolerance: f64) -> Vec<Line> {
    let lines =
        |points: Vec<Point>| Vec::from_iter(points.windows(2).map(|it| Line::new(it[0], it[1])));
    polylines(path, tolerance)
        .into_iter()
        .flat_map(lines)
        .collect()
}

/// The lines down the middle of a glyph's strokes, so that a bold font gives the same shape.
pub(crate) fn middle_lines(outline: &BezPath) -> Vec<Line> {
    let half_stroke = outline.area() / outline.perimeter(0.01);
    let mut lines = Vec::new();
    for mut points in polylines(outline, 0.01) {
        points.dedup();
        if points.first() == points.last() {
            points.pop();
        }
        let count = points.len();
        let moved = |at: usize| {
            let [before, here, after] = [count - 1, 0, 1].map(|step| points[(at + step) % count]);
            let inward = [here - before, after - here].map(|side| side.normalize().turn_90());
            let mitre = (inward[0] + inward[1]) / (1.0 + inward[0].dot(inward[1])).max(0.5);
            here + mitre * half_stroke
        };
        lines.extend((0..count).map(|at| Line::new(moved(at), moved(at + 1))));
    }
    lines.retain(|line| line.is_finite());
    lines
}
