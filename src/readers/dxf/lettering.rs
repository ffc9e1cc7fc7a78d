//! The text of an entity, and where its letters stand.
//!
//! The drawing's fonts are not at hand, so widths are those of a typical drafting font, unless
//! the file gives them.

use std::ops::Range;

use kurbo::{Affine, Point, Rect, Vec2};

use super::database::Database;
use super::markup::{self, Look, StyledRun, TextLine};
use super::record::Record;
use super::{font, plane};
use crate::base::source::Span;
use crate::readers::picture::Text;

/// From one baseline to the next, in letter heights.
const LINE_PITCH: f64 = 5.0 / 3.0;
/// The height of stacked letters, where the text does not shrink them itself.
const STACKED: f64 = 0.7;
/// How much narrower or wider than the typical font another may be.
const FONT_WIDTHS: Range<f64> = 0.3..2.0;

pub(super) struct Lettering {
    pub(super) lines: Vec<TextLine>,
    /// The place of the text in the file.
    pub(super) span: Span,
    /// From a frame with the insertion point at its origin and capitals 1 high.
    pub(super) place: Affine,
    /// Where that point is in the text's box, from 0 (left, last baseline) to 1 (right, top).
    align: Vec2,
    /// The width at which lines wrap.
    wrap: f64,
    pitch: f64,
    /// The width of letters against the usual, where the text does not set it.
    stretch: f64,
}

/// A row of letters in the frame of a [`Lettering`].
struct LaidRow {
    /// The index of the line that it is, or is a part of.
    line: usize,
    text: TextLine,
    /// Where its baseline starts.
    start: Point,
}

impl Lettering {
    /// Lines centred on the origin of `place`.
    pub(super) fn centred(lines: Vec<TextLine>, place: Affine) -> Self {
        Self {
            lines,
            span: Span::default(),
            place,
            align: Vec2::new(0.5, 0.5),
            wrap: f64::INFINITY,
            pitch: LINE_PITCH,
            stretch: 1.0,
        }
    }

    /// Lines that start at the origin of `place`.
    pub(super) fn starting_at(lines: Vec<TextLine>, place: Affine) -> Self {
        Self {
            align: Vec2::ZERO,
            ..Self::centred(lines, place)
        }
    }

    /// The text of an entity that has some, in the coordinates of its block.
    pub(super) fn of(database: &Database, entity: Record) -> Option<Self> {
        let style = || database.entry("STYLE", entity.name(7)).unwrap_or_default();
        let font = || font::of_style(style());
        match entity.kind() {
            // Only a constant definition shows in an insert; the others are replaced by attributes.
            "ATTDEF" if entity.integer(70) & 2 == 0 => None,
            "ATTRIB" | "ATTDEF" if entity.from(101).get(1).is_some() => {
                Self::mtext(entity.from(101), style())
            }
            "TEXT" => Self::text(entity, font(), entity.integer(73)),
            "ATTRIB" | "ATTDEF" => Self::text(entity, font(), entity.integer(74)),
            "MTEXT" => Self::mtext(entity.before(101), style()),
            "MULTILEADER" | "MLEADER" => Self::multileader(database, entity),
            _ => None,
        }
    }

    fn text(entity: Record, font: &str, vertical: i32) -> Option<Self> {
        let text = entity.get(1)?;
        let lines = markup::single_line(text.value, font);
        let start = entity.point(10).unwrap_or_default();
        let second = entity.point(11).unwrap_or(start);
        let mut height = positive(entity, 40);
        let mut width = height * positive(entity, 41);
        let rise = match vertical {
            2 => 0.5,
            3 => 1.0,
            _ => 0.0,
        };
        let (origin, align) = match entity.integer(72) {
            0 if vertical == 0 => (start, (0.0, 0.0)),
            1 => (second, (0.5, rise)),
            2 => (second, (1.0, rise)),
            4 => (second, (0.5, 0.5)),
            // Stretched between the two points, in proportion (3) or not (5).
            mode @ (3 | 5) => {
                let fitted = start.distance(second) / widest(&lines, 1.0);
                if fitted.is_normal() {
                    height *= if mode == 3 { fitted / width } else { 1.0 };
                    width = fitted;
                }
                (start, (0.0, 0.0))
            }
            _ => (second, (0.0, rise)),
        };
        let mirror = |flag| {
            if entity.integer(71) & flag == 0 {
                1.0
            } else {
                -1.0
            }
        };
        let place = plane::to_world(entity)
            * frame(origin, entity.angle(50), 1.0)
            * Affine::scale_non_uniform(width * mirror(2), height * mirror(4));
        let mut lettering = Self {
            span: text.span,
            align: align.into(),
            ..Self::centred(lines, place)
        };
        // Where a text is centred or set right, the file also says where it starts.
        let to_anchor = (origin - start).dot(Vec2::from_angle(entity.angle(50)));
        lettering.fit(to_anchor / lettering.align.x / width);
        Some(lettering)
    }

    fn mtext(entity: Record, style: Record) -> Option<Self> {
        // Long text comes in pieces with code 3, before a last one with code 1.
        let pieces = || entity.all(3).chain(entity.all(1));
        let raw: String = pieces().map(|piece| piece.value).collect();
        let height = positive(entity, 40);
        let angle = entity
            .point(11)
            .map_or(entity.angle(50), |x| x.to_vec2().angle());
        let attachment = entity.integer(71).clamp(1, 9) - 1;
        let wrap = entity.number(41).filter(|width| *width > 0.0);
        let mut lettering = Self {
            lines: markup::formatted(&raw, font::of_style(style), height),
            span: pieces().next()?.span,
            place: frame(entity.point(10).unwrap_or_default(), angle, height),
            stretch: positive(style, 41),
            align: Vec2::new(f64::from(attachment % 3), f64::from(2 - attachment / 3)) / 2.0,
            wrap: wrap.map_or(f64::INFINITY, |width| width / height),
            pitch: LINE_PITCH * entity.number(44).unwrap_or(1.0).clamp(0.25, 4.0),
        };
        // Some programs save the width and the height that the text has in its own font.
        let stored = |code| entity.number(code).map(|length| length / height);
        let unwrapped_height = 1.0 + lettering.pitch * (lettering.lines.len() as f64 - 0.5);
        let is_unwrapped = wrap.is_none() || stored(43).is_some_and(|it| it < unwrapped_height);
        if let Some(width) = stored(42).filter(|_| is_unwrapped) {
            lettering.fit(width);
        }
        Some(lettering)
    }

    /// Gives the widest line this width in letter heights, if a font could have it.
    fn fit(&mut self, width: f64) {
        let factor = width / widest(&self.lines, self.stretch);
        if FONT_WIDTHS.contains(&factor) {
            self.place = self.place.pre_scale_non_uniform(factor, 1.0);
            self.wrap = f64::INFINITY;
        }
    }

    fn multileader(database: &Database, entity: Record) -> Option<Self> {
        let content = entity.from(300).before(301).before(302);
        let height = positive(content, 41);
        // With a block for content, the text is in the values of the block's attributes.
        let values = || content.all(304).chain(entity.from(301).all(302));
        let font = database
            .by_handle(content.name(340))
            .map_or("", font::of_style);
        let lines = values().flat_map(|text| markup::formatted(text.value, font, height));
        let origin = content.point(12).or(content.point(15)).unwrap_or_default();
        let angle = content.point(13).unwrap_or_default().to_vec2().angle();
        Some(Self {
            span: values().next()?.span,
            align: Vec2::new(f64::from(content.integer(171).clamp(1, 3) - 1) / 2.0, 1.0),
            ..Self::centred(lines.collect(), frame(origin, angle, height))
        })
    }

    /// The lines that have text, as they would be typed.
    pub(super) fn plain(&self) -> Vec<String> {
        plain(&self.lines)
    }

    /// The box around the text, in the frame of `place`.
    pub(super) fn bounds(&self) -> Rect {
        let pieces = self.layout();
        let boxes = pieces.iter().map(|(text, _)| letter_box(text));
        boxes.reduce(|all, one| all.union(one)).unwrap_or_default()
    }

    /// Each line that has text, as it would be typed, in the frame of `place`. A line that wraps
    /// stands where it starts, since the true breaks depend on the font.
    pub(super) fn whole_lines(&self) -> Vec<Text> {
        let rows = self.rows();
        let first_rows = rows
            .chunk_by(|a, b| a.line == b.line)
            .flat_map(<[_]>::first);
        let placed = first_rows.zip(&self.lines).filter_map(|(row, line)| {
            let pieces = self.pieces(row);
            let shown = || pieces.iter().filter(|(_, look)| !look.is_struck);
            let boxes = shown().map(|(text, _)| letter_box(text));
            let bounds = boxes.reduce(|all, one| all.union(one)).unwrap_or_default();
            let size = shown()
                .map(|(_, look)| look.size)
                .reduce(f64::max)
                .unwrap_or(1.0);
            let text = Some(line.plain()).filter(|text| !text.is_empty())?;
            Some(Text {
                text,
                place: frame(Point::new(bounds.x0, row.start.y), 0.0, size),
                width: bounds.width() / size,
            })
        });
        placed.collect()
    }

    /// Each run of letters with its look, in the frame of `place`.
    pub(super) fn layout(&self) -> Vec<(Text, Look)> {
        self.rows()
            .iter()
            .flat_map(|row| self.pieces(row))
            .collect()
    }

    fn rows(&self) -> Vec<LaidRow> {
        let mut rows = Vec::new();
        let mut y = 0.0;
        for (line, text) in self.lines.iter().enumerate() {
            for text in wrapped(text, self.wrap, self.stretch) {
                let sizes = text.runs.iter().map(|run| run.look.size);
                let size = sizes.reduce(f64::max).unwrap_or(1.0);
                y -= size * if rows.is_empty() { 1.0 } else { self.pitch };
                let start = Point::new(-line_width(&text, self.stretch) * self.align.x, y);
                rows.push(LaidRow { line, text, start });
            }
        }
        for row in &mut rows {
            row.start.y -= y * (1.0 - self.align.y);
        }
        rows
    }

    fn pieces(&self, row: &LaidRow) -> Vec<(Text, Look)> {
        let mut pieces = Vec::new();
        let Point { mut x, y } = row.start;
        for run in &row.text.runs {
            let size = letter_size(run);
            let stretch = run.look.stretch.unwrap_or(self.stretch);
            let mut put = |text: &str, y: f64| {
                let indent = (width(text) - width(text.trim_start())) * stretch;
                let text = text.trim();
                let piece = Text {
                    text: text.into(),
                    place: frame(Point::new(x + indent * size, y), 0.0, size),
                    width: width(text) * stretch,
                };
                if !text.is_empty() {
                    pieces.push((piece, run.look));
                }
            };
            match &run.under {
                None => put(&run.text, y),
                Some(under) => {
                    put(&run.text, y + size * 0.95);
                    put(under, y - size * 0.3);
                }
            }
            x += run_width(run, self.stretch);
        }
        pieces
    }
}

fn letter_box(text: &Text) -> Rect {
    text.place
        .transform_rect_bbox(Rect::new(0.0, 0.0, text.width, 1.0))
}

/// The lines that have text, as they would be typed.
pub(super) fn plain(lines: &[TextLine]) -> Vec<String> {
    lines
        .iter()
        .map(TextLine::plain)
        .filter(|line| !line.is_empty())
        .collect()
}

/// Whether the entity is an attribute that does not show.
pub(super) fn is_invisible(entity: Record) -> bool {
    is_attribute(entity) && entity.integer(70) & 1 != 0
}

pub(super) fn is_attribute(entity: Record) -> bool {
    matches!(entity.kind(), "ATTRIB" | "ATTDEF")
}

/// A frame at `origin`, turned by `angle`, whose unit is `size`.
pub(super) fn frame(origin: Point, angle: f64, size: f64) -> Affine {
    Affine::translate(origin.to_vec2()) * Affine::rotate(angle) * Affine::scale(size)
}

/// The length of a text whose capitals are 1 high.
pub(super) fn width(text: &str) -> f64 {
    let advance = |letter| match letter {
        ' ' | '.' | ',' | ':' | ';' | '\'' | '|' | '!' | 'i' | 'j' | 'l' | 'I' => 0.36,
        '(' | ')' | '/' | '-' | '°' | 'f' | 'r' | 't' => 0.46,
        'm' | 'w' | 'M' | 'W' => 1.05,
        '\u{2190}'..='\u{2dff}' => 1.15,
        '\u{2e00}'.. => 1.45,
        capital if char::is_uppercase(capital) => 0.9,
        _ => 0.75,
    };
    text.chars().map(advance).sum()
}

/// A height or a width factor; 1 if there is none.
fn positive(entity: Record, code: i16) -> f64 {
    entity
        .number(code)
        .filter(|size| *size > 0.0)
        .unwrap_or(1.0)
}

fn letter_size(run: &StyledRun) -> f64 {
    match run.under {
        Some(_) if run.look.size == 1.0 => STACKED,
        _ => run.look.size,
    }
}

/// `stretch` is the width of letters where the run does not set it.
fn run_width(run: &StyledRun, stretch: f64) -> f64 {
    let widest = width(&run.text).max(run.under.as_deref().map_or(0.0, width));
    widest * letter_size(run) * run.look.stretch.unwrap_or(stretch)
}

fn line_width(line: &TextLine, stretch: f64) -> f64 {
    line.runs.iter().map(|run| run_width(run, stretch)).sum()
}

fn widest(lines: &[TextLine], stretch: f64) -> f64 {
    let widths = lines.iter().map(|line| line_width(line, stretch));
    widths.fold(0.0, f64::max)
}

/// Breaks a line between words. It may overrun a little, since widths are estimates.
fn wrapped(line: &TextLine, limit: f64, stretch: f64) -> Vec<TextLine> {
    let limit = limit * 1.15;
    if line_width(line, stretch) <= limit {
        return vec![line.clone()];
    }
    let mut rows = Vec::new();
    let mut row = TextLine::default();
    let mut used = 0.0;
    let mut after_space = false;
    for run in &line.runs {
        let words = match run.under {
            Some(_) => vec![run.text.as_str()],
            None => run.text.split_inclusive(' ').collect(),
        };
        for word in words {
            let word = StyledRun {
                text: word.into(),
                under: run.under.clone(),
                look: run.look,
            };
            if after_space && used + run_width(&word, stretch) > limit {
                rows.push(std::mem::take(&mut row));
                used = 0.0;
            }
            used += run_width(&word, stretch);
            after_space = word.text.ends_with(' ');
            row.runs.push(word);
        }
    }
    rows.push(row);
    rows
}
