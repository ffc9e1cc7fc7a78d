//! A Type 3 font for the drafting symbols. As a font, they can be searched for and copied.

use indexmap::IndexSet;
use kurbo::{Affine, BezPath, Circle, Rect, Shape, Stroke, StrokeOpts};
use lopdf::{Dictionary, Document, Object, dictionary};

use super::embedded::FontFace;
use super::{CAPITALS, GLYPH_UNITS, Weight, to_unicode};
use crate::readers::picture::symbols;
use crate::report::formats::pdf::canvas::{Canvas, Painting};
use crate::report::formats::pdf::objects::{numbers, rectangle, stream};

/// Stands for any letter that no font has.
pub(super) const BOX: char = char::REPLACEMENT_CHARACTER;

/// The frame that symbols are drawn in has capitals 10 high.
const SCALE: f64 = CAPITALS / 10.0;
const MARGIN: f64 = 1.0;
const PEN: f64 = 0.9;
pub(super) const WIDTH: f64 = (symbols::SIDE + 2.0 * MARGIN) * SCALE;

/// The box that every glyph lies in.
const BOUNDS: Rect = Rect::new(-100.0, -250.0, 1150.0, 1000.0);

pub(super) fn has(letter: char) -> bool {
    letter == BOX || symbol(letter).is_some() || circled(letter).is_some()
}

fn symbol(letter: char) -> Option<&'static str> {
    symbols::outline(letter.encode_utf8(&mut [0; 4]))
}

/// The `M` of `Ⓜ`.
fn circled(letter: char) -> Option<char> {
    let (first, plain) = match letter {
        'Ⓐ'..='Ⓩ' => ('Ⓐ', 'A'),
        'ⓐ'..='ⓩ' => ('ⓐ', 'a'),
        _ => return None,
    };
    char::from_u32(u32::from(letter) - u32::from(first) + u32::from(plain))
}

/// The area that a letter inks, for a font size of 1.
fn outline(letter: char) -> Option<BezPath> {
    let to_glyph = Affine::scale_non_uniform(SCALE, -SCALE) * Affine::translate((MARGIN, 0.0));
    let inked = |lines: BezPath| {
        to_glyph * kurbo::stroke(lines, &Stroke::new(PEN), &StrokeOpts::default(), 0.01)
    };
    if let Some(lines) = symbol(letter) {
        return BezPath::from_svg(lines).ok().map(inked);
    }
    let Some(plain) = circled(letter) else {
        return Some(inked(Rect::new(2.0, -10.0, 10.0, 0.0).to_path(0.01)));
    };
    let ring = Circle::new((symbols::SIDE / 2.0, -5.0), symbols::SIDE / 2.0);
    let inside = Affine::scale(0.66) * FontFace::of(Weight::Regular)?.outline(plain)?;
    let shift = to_glyph * ring.center - inside.bounding_box().center();
    let mut outline = inked(ring.to_path(0.01));
    outline.extend(Affine::translate(shift) * inside);
    Some(outline)
}

/// The letters in use, whose positions are their codes. There are too few to outgrow a byte.
#[derive(Default)]
pub(super) struct DrawnFont(IndexSet<char>);

impl DrawnFont {
    /// Gives the letter's code.
    pub(super) fn add(&mut self, letter: char) -> u16 {
        self.0.insert_full(letter).0 as u16
    }

    pub(super) fn embed(&self, document: &mut Document) -> Option<Dictionary> {
        let last = self.0.len().checked_sub(1)?;
        let width = (WIDTH * GLYPH_UNITS).round();
        let mut procedures = Dictionary::new();
        let mut names = vec![Object::from(0)];
        for &letter in &self.0 {
            let outline = Affine::scale(GLYPH_UNITS) * outline(letter).unwrap_or_default();
            let mut canvas = Canvas::default();
            canvas.start_glyph(width, BOUNDS);
            canvas.paint(&outline, Painting::Fill);
            let procedure = stream(Dictionary::new(), canvas.into_bytes());
            let name = format!("uni{:04X}", u32::from(letter));
            names.push(name.as_str().into());
            procedures.set(name, document.add_object(procedure));
        }
        let letters = (0..).zip(self.0.iter().copied());
        Some(dictionary! {
            "Type" => "Font",
            "Subtype" => "Type3",
            "FontBBox" => rectangle(BOUNDS),
            "FontMatrix" => numbers(Affine::scale(1.0 / GLYPH_UNITS).as_coeffs()),
            "CharProcs" => procedures,
            "Encoding" => dictionary! { "Type" => "Encoding", "Differences" => names },
            "FirstChar" => 0,
            "LastChar" => last as i64,
            "Widths" => numbers(self.0.iter().map(|_| width)),
            "Resources" => Dictionary::new(),
            "ToUnicode" => document.add_object(to_unicode::table(letters, 2)),
        })
    }
}
