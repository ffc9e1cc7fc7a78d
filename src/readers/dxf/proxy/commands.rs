//! Runs the drawing commands that proxy graphics consist of.

use std::f64::consts::TAU;

use encoding_rs::Encoding;
use kurbo::{Affine, BezPath, Point, Vec2};

use super::fields::Fields;
use super::{Primitive, polyline};
use crate::readers::dxf::database::Database;
use crate::readers::dxf::lettering::{self, Lettering};
use crate::readers::dxf::record::Record;
use crate::readers::dxf::{curves, decode, markup};

const EXTENTS: i32 = 1;
const CIRCLE: i32 = 2;
const CIRCLE_THROUGH: i32 = 3;
const ARC: i32 = 4;
const ARC_THROUGH: i32 = 5;
const POLYLINE: i32 = 6;
const POLYGON: i32 = 7;
const SHELL: i32 = 9;
const TEXT: i32 = 10;
const STYLED_TEXT: i32 = 11;
const LAYER: i32 = 16;
const FILL: i32 = 20;
const PUSH_TRANSFORM: i32 = 29;
const PUSH_MODEL_TRANSFORM: i32 = 30;
const POP_TRANSFORM: i32 = 31;
const POLYLINE_WITH_NORMAL: i32 = 32;
const LIGHTWEIGHT_POLYLINE: i32 = 33;
const UNICODE_TEXT: i32 = 36;
const STYLED_UNICODE_TEXT: i32 = 38;
const ELLIPTIC_ARC: i32 = 44;

/// The value of `FILL` that switches it on.
const FILL_ALWAYS: i32 = 1;
/// The length of the whole and the number of commands, and in a command its length and its kind.
const HEADER_BYTES: usize = 8;

/// `None` if the commands are damaged, or draw only a box in place of the entity.
pub(super) fn run<'a>(
    database: &Database<'a>,
    entity: Record<'a>,
    bytes: &[u8],
) -> Option<Vec<(&'a str, Primitive)>> {
    let mut rest = Fields(bytes);
    let length = rest.count()?;
    let count = rest.count()?;
    let mut rest = Fields(rest.bytes(length.checked_sub(HEADER_BYTES)?)?);
    let mut plotter = ProxyPlotter {
        database,
        entity,
        layer: entity.name(8),
        fills: false,
        transforms: Vec::new(),
        drawn: Vec::new(),
    };
    let mut has_extents = false;
    for _ in 0..count {
        let length = rest.count()?;
        let kind = rest.integer()?;
        let fields = rest.bytes(length.checked_sub(HEADER_BYTES)?)?;
        plotter.command(kind, &mut Fields(fields))?;
        has_extents |= kind == EXTENTS;
    }
    Some(plotter.drawn).filter(|drawn| !(has_extents && drawn.is_empty()))
}

struct ProxyPlotter<'d, 'a> {
    database: &'d Database<'a>,
    entity: Record<'a>,
    layer: &'a str,
    fills: bool,
    /// Each includes those before it.
    transforms: Vec<Affine>,
    drawn: Vec<(&'a str, Primitive)>,
}

impl ProxyPlotter<'_, '_> {
    fn command(&mut self, kind: i32, fields: &mut Fields) -> Option<()> {
        match kind {
            CIRCLE => self.stroke(curves::arc(fields.point()?, fields.number()?, 0.0, TAU)),
            CIRCLE_THROUGH | ARC_THROUGH => self.stroke(arc_through(fields, kind == ARC_THROUGH)?),
            ARC => self.stroke(arc(fields)?),
            ELLIPTIC_ARC => self.stroke(elliptic_arc(fields)?),
            POLYLINE | POLYLINE_WITH_NORMAL => self.stroke(curves::through(fields.points()?)),
            LIGHTWEIGHT_POLYLINE => {
                let length = fields.count()?;
                self.stroke(polyline::read(fields.bytes(length)?)?);
            }
            POLYGON => self.area(curves::closed(fields.points()?)),
            SHELL => self.area(shell(fields)?),
            TEXT | STYLED_TEXT | UNICODE_TEXT | STYLED_UNICODE_TEXT => self.text(kind, fields)?,
            LAYER => {
                let layer = fields.count().and_then(|it| self.database.layers.get(it));
                self.layer = layer.copied().unwrap_or(self.entity.name(8));
            }
            FILL => self.fills = fields.integer()? == FILL_ALWAYS,
            PUSH_TRANSFORM | PUSH_MODEL_TRANSFORM => {
                self.transforms.push(self.transform() * matrix(fields)?);
            }
            POP_TRANSFORM => _ = self.transforms.pop(),
            // Colours, line weights, clipping, meshes and construction lines.
            _ => {}
        }
        Some(())
    }

    fn transform(&self) -> Affine {
        self.transforms.last().copied().unwrap_or_default()
    }

    fn stroke(&mut self, path: BezPath) {
        self.drawn
            .push((self.layer, Primitive::Stroke(self.transform() * path)));
    }

    fn area(&mut self, path: BezPath) {
        let draw = if self.fills {
            Primitive::Fill
        } else {
            Primitive::Stroke
        };
        self.drawn.push((self.layer, draw(self.transform() * path)));
    }

    fn text(&mut self, kind: i32, fields: &mut Fields) -> Option<()> {
        let code_page = matches!(kind, TEXT | STYLED_TEXT).then(|| self.code_page());
        let start = fields.point()?;
        let side = fields.side()?;
        let angle = fields.vector()?.angle();
        let text = match kind {
            TEXT | UNICODE_TEXT => ProxyText::plain(fields, code_page)?,
            _ => ProxyText::styled(fields, code_page)?,
        };
        let stretch = Some(text.stretch).filter(|it| *it > 0.0).unwrap_or(1.0);
        let place =
            lettering::frame(start, angle, text.height).pre_scale_non_uniform(stretch, side);
        let lines = markup::single_line(&text.letters, &text.font);
        let mut lettering = Lettering::starting_at(lines, self.transform() * place);
        lettering.span = self.entity.span();
        self.drawn.push((self.layer, Primitive::Text(lettering)));
        Some(())
    }

    fn code_page(&self) -> &'static Encoding {
        let name = self.database.variable("$DWGCODEPAGE");
        let stated = name.and_then(|name| decode::code_page(name.value.trim_ascii()));
        stated.unwrap_or(encoding_rs::WINDOWS_1252)
    }
}

/// What follows the place of a text.
struct ProxyText {
    letters: String,
    height: f64,
    stretch: f64,
    font: String,
}

impl ProxyText {
    fn plain(fields: &mut Fields, code_page: Option<&'static Encoding>) -> Option<Self> {
        let height = fields.number()?;
        let stretch = fields.number()?;
        let _slant = fields.number()?;
        Some(Self {
            letters: fields.text(code_page)?,
            height,
            stretch,
            font: String::new(),
        })
    }

    fn styled(fields: &mut Fields, code_page: Option<&'static Encoding>) -> Option<Self> {
        let letters = fields.text(code_page)?;
        // The number of letters, and whether they are raw.
        fields.bytes(2 * 4)?;
        let height = fields.number()?;
        let stretch = fields.number()?;
        // Slant and tracking, and five flags for mirroring and lines.
        fields.bytes(2 * 8 + 5 * 4)?;
        let mut family = String::new();
        if code_page.is_none() {
            // Bold, italic, the character set and the pitch.
            fields.bytes(4 * 4)?;
            family = fields.text(None)?;
        }
        let file = fields.text(code_page)?;
        Some(Self {
            letters,
            height,
            stretch,
            font: if family.is_empty() { file } else { family },
        })
    }
}

/// A matrix of four rows, seen from above.
fn matrix(fields: &mut Fields) -> Option<Affine> {
    let mut row = || Some((fields.vector()?, fields.number()?));
    let (x, shift_x) = row()?;
    let (y, shift_y) = row()?;
    Some(Affine::new([x.x, y.x, x.y, y.y, shift_x, shift_y]))
}

fn arc(fields: &mut Fields) -> Option<BezPath> {
    let centre = fields.point()?;
    let radius = fields.number()?;
    let side = fields.side()?;
    let start = fields.vector()?.angle();
    let sweep = fields.number()?.clamp(-TAU, TAU);
    Some(curves::arc(centre, radius, start, sweep * side))
}

/// The circle through three points, or its arc from the first to the last.
fn arc_through(fields: &mut Fields, is_arc: bool) -> Option<BezPath> {
    let first = fields.point()?;
    let to_middle = fields.point()? - first;
    let to_last = fields.point()? - first;
    let turn = to_middle.cross(to_last);
    let offset = to_last * to_middle.hypot2() - to_middle * to_last.hypot2();
    let to_centre = -offset.turn_90() / (2.0 * turn);
    if !to_centre.is_finite() {
        return Some(curves::through([first, first + to_last]));
    }
    let start = (-to_centre).angle();
    let end = (to_last - to_centre).angle();
    let sweep = if !is_arc {
        TAU
    } else if turn > 0.0 {
        curves::sweep(start, end)
    } else {
        -curves::sweep(end, start)
    };
    Some(curves::arc(
        first + to_centre,
        to_centre.length(),
        start,
        sweep,
    ))
}

fn elliptic_arc(fields: &mut Fields) -> Option<BezPath> {
    let centre = fields.point()?;
    let side = fields.side()?;
    let major = fields.number()?;
    let minor = fields.number()?;
    let start = fields.number()?;
    let end = fields.number()?;
    let along = Vec2::from_angle(fields.number()?);
    let axes = [along * major, along.turn_90() * minor].map(|it| Vec2::new(it.x * side, it.y));
    Some(curves::elliptic(
        centre,
        axes,
        start,
        curves::sweep(start, end),
    ))
}

/// Faces, each a count and the indices of its corners. The count of a hole is negative.
fn shell(fields: &mut Fields) -> Option<BezPath> {
    let points = fields.points()?;
    let length = fields.count()?.checked_mul(4)?;
    let mut faces = Fields(fields.bytes(length)?);
    let mut path = BezPath::new();
    while let Some(count) = faces.integer() {
        let corners = (0..count.unsigned_abs()).map(|_| points.get(faces.count()?).copied());
        path.extend(curves::closed(corners.collect::<Option<Vec<Point>>>()?));
    }
    Some(path)
}
