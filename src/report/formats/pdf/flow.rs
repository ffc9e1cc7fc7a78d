//! Sets rows of text on A4 pages. Lengths are in points, and `x` is from the left margin.

use kurbo::{Affine, Line, Point, Rect};
use lopdf::dictionary;

use super::badge::Badge;
use super::canvas::{Canvas, Colour, Painting};
use super::document::{PdfBuilder, PdfDestination};
use super::fonts::{self, CAPITALS, Weight};
use super::item::printable;
use crate::readers::pdf::LISTING_KEY;
use crate::readers::picture::balloons;
use crate::report::formats::style::{NO_BREAK_SPACE, keep_units_with_numbers};

const PAPER: Rect = Rect::new(0.0, 0.0, 595.28, 841.89);
const MARGIN: f64 = 48.0;
const TOP: f64 = PAPER.y1 - MARGIN;
const BOTTOM: f64 = 60.0;
pub(super) const WIDTH: f64 = PAPER.x1 - 2.0 * MARGIN;
/// A taller block may be split, rather than leave most of a page empty.
const TALLEST_BLOCK: f64 = 0.6 * (TOP - BOTTOM);

/// From one baseline to the next, for a font size of 1.
const LEADING: f64 = 1.36;
const BADGE_RADIUS: f64 = 10.5;

#[derive(Debug, Clone, Copy)]
pub(super) struct TextStyle {
    pub(super) size: f64,
    pub(super) weight: Weight,
    pub(super) colour: Colour,
    /// How far each line but the first is indented.
    pub(super) hanging: f64,
}

impl TextStyle {
    pub(super) const BODY: Self = Self {
        size: 9.0,
        weight: Weight::Regular,
        colour: Colour::BLACK,
        hanging: 0.0,
    };

    pub(super) const fn sized(self, size: f64) -> Self {
        Self { size, ..self }
    }

    pub(super) const fn bold(self) -> Self {
        let weight = Weight::Bold;
        Self { weight, ..self }
    }

    pub(super) const fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub(super) fn width(self, text: &str) -> f64 {
        self.size * fonts::width(text, self.weight)
    }
}

/// A strip across the page, which is never split.
#[derive(Default)]
pub(super) struct FlowRow {
    pub(super) height: f64,
    pub(super) texts: Vec<(f64, TextStyle, String)>,
    /// It stands at the margin, and may reach into the rows around.
    pub(super) badge: Option<Badge>,
    /// Lines along the row's foot, each from one `x` to another.
    pub(super) lines: Vec<(f64, f64, Colour)>,
    pub(super) link: Option<PdfDestination>,
}

impl FlowRow {
    pub(super) fn gap(height: f64) -> Self {
        Self {
            height,
            ..Self::default()
        }
    }

    /// A gap with a line across the page at its foot.
    pub(super) fn line(height: f64, colour: Colour) -> Self {
        Self {
            lines: vec![(0.0, WIDTH, colour)],
            ..Self::gap(height)
        }
    }

    /// Texts side by side. Each starts at its `x`, and wraps before the next.
    pub(super) fn columns(columns: &[(f64, TextStyle, &str)]) -> Vec<Self> {
        const GUTTER: f64 = 6.0;
        let mut rows: Vec<Self> = Vec::new();
        for (at, &(x, style, text)) in columns.iter().enumerate() {
            let end = columns.get(at + 1).map_or(WIDTH, |next| next.0 - GUTTER);
            let lines = wrap(&printable(text), style, end - x);
            rows.resize_with(rows.len().max(lines.len()), Self::default);
            let mut x = x;
            let indented = x + style.hanging;
            for (row, line) in rows.iter_mut().zip(lines) {
                row.height = row.height.max(LEADING * style.size);
                row.texts.push((x, style, line));
                x = indented;
            }
        }
        rows
    }
}

/// Breaks at spaces, and within a word only if it is longer than a line.
fn wrap(text: &str, style: TextStyle, width: f64) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut used = 0.0;
    for word in keep_units_with_numbers(text).split_inclusive(' ') {
        let word = word.replace(NO_BREAK_SPACE, " ");
        let mut needed = style.width(word.trim_end());
        for letter in word.chars() {
            let advance = style.size * fonts::letter_width(letter, style.weight);
            if letter != ' ' && !line.is_empty() && used + needed.max(advance) > width {
                lines.push(std::mem::take(&mut line));
                used = style.hanging;
            }
            line.push(letter);
            used += advance;
            needed = 0.0;
        }
    }
    lines.push(line);
    lines
}

/// The pages of the listing, which come after all others.
pub(super) struct PageFlow<'a> {
    pub(super) builder: &'a mut PdfBuilder,
    full: Vec<Canvas>,
    canvas: Canvas,
    /// The top of the next row.
    y: f64,
    /// Headings, which wait to be set with what follows them.
    waiting: Vec<FlowRow>,
    bookmarks: Vec<String>,
    links: Vec<(usize, Rect, PdfDestination)>,
}

impl<'a> PageFlow<'a> {
    pub(super) fn new(builder: &'a mut PdfBuilder) -> Self {
        Self {
            builder,
            full: Vec::new(),
            canvas: Canvas::default(),
            y: TOP,
            waiting: Vec::new(),
            bookmarks: Vec::new(),
            links: Vec::new(),
        }
    }

    /// Keeps rows for the start of the next block.
    pub(super) fn lead_with(&mut self, rows: impl IntoIterator<Item = FlowRow>) {
        self.waiting.extend(rows);
    }

    /// Bookmarks the next block.
    pub(super) fn bookmark(&mut self, title: &str) {
        self.bookmarks.push(printable(title));
    }

    /// Sets rows, on one page unless they are very many.
    pub(super) fn block(&mut self, rows: impl IntoIterator<Item = FlowRow>) {
        self.lead_with(rows);
        let rows = std::mem::take(&mut self.waiting);
        let height: f64 = rows.iter().map(|row| row.height).sum();
        self.make_room(height.min(TALLEST_BLOCK));
        let target = PdfDestination {
            page: self.page(),
            corner: Some(Point::new(0.0, self.y + MARGIN)),
        };
        for title in self.bookmarks.drain(..) {
            self.builder.bookmark(&title, target);
        }
        for row in rows {
            self.make_room(row.height);
            self.set(row);
        }
    }

    /// Adds the pages to the file, each with this text and its number at its foot.
    pub(super) fn finish(mut self, footer: &str) {
        const FOOTER: TextStyle = TextStyle::BODY.sized(7.5).coloured(Colour::GREY);
        let pages = self.page() + 1;
        self.full.push(std::mem::take(&mut self.canvas));
        let footer = wrap(&printable(footer), FOOTER, 0.85 * WIDTH).swap_remove(0);
        for canvas in std::mem::take(&mut self.full) {
            self.canvas = canvas;
            let number = format!("page {} of {pages}", self.builder.page_count() + 1);
            self.text(0.0, BOTTOM / 2.0, FOOTER, &footer);
            self.text(WIDTH - FOOTER.width(&number), BOTTOM / 2.0, FOOTER, &number);
            let canvas = std::mem::take(&mut self.canvas);
            self.builder
                .add_page(PAPER, canvas, dictionary! { LISTING_KEY => true });
        }
        for (page, bounds, target) in self.links {
            self.builder.link(page, bounds, target);
        }
    }

    /// The position that the page at hand will have in the file.
    fn page(&self) -> usize {
        self.builder.page_count() + self.full.len()
    }

    fn make_room(&mut self, height: f64) {
        if self.y - height < BOTTOM {
            self.full.push(std::mem::take(&mut self.canvas));
            self.y = TOP;
        }
    }

    fn set(&mut self, row: FlowRow) {
        let foot = self.y - row.height;
        let size = row.texts.iter().map(|it| it.1.size).fold(0.0, f64::max);
        let baseline = foot + (LEADING - 1.0) * size;
        for (x, style, text) in &row.texts {
            self.text(*x, baseline, *style, text);
        }
        if let Some(badge) = row.badge {
            let centre = (MARGIN + BADGE_RADIUS, baseline + CAPITALS * size / 2.0);
            let place = Affine::translate(centre) * Affine::scale(BADGE_RADIUS / balloons::RADIUS);
            badge.draw(&mut self.canvas, &mut self.builder.fonts, place);
        }
        for (from, to, colour) in row.lines {
            let line = Line::new((MARGIN + from, foot), (MARGIN + to, foot));
            self.canvas.set_pen(colour, 0.5);
            self.canvas.paint(&line, Painting::Stroke);
        }
        let bounds = Rect::new(MARGIN, foot, MARGIN + WIDTH, self.y);
        let page = self.page();
        self.links
            .extend(row.link.map(|target| (page, bounds, target)));
        self.y = foot;
    }

    fn text(&mut self, x: f64, baseline: f64, style: TextStyle, text: &str) {
        let place = Affine::translate((MARGIN + x, baseline)) * Affine::scale(style.size);
        self.canvas.set_fill(style.colour);
        self.canvas
            .text(&mut self.builder.fonts, place, style.weight, text);
    }
}
