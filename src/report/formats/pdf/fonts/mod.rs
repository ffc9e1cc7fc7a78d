//! Which font shows each letter, and how wide that is. Widths are for a font size of 1.

mod drawn;
mod embedded;
mod supplied;
mod to_unicode;

use std::collections::BTreeSet;
use std::io;

use lopdf::{Dictionary, Document};

use self::drawn::DrawnFont;
use self::embedded::{EmbeddedFont, FontFace};
use self::supplied::SuppliedFont;

/// The height of capitals.
pub(super) const CAPITALS: f64 = 0.729;

/// A font's dictionary gives lengths in thousandths of the font size.
const GLYPH_UNITS: f64 = 1000.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Weight {
    Regular,
    Bold,
}

/// A font, by the name that pages know it under.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
pub(super) enum FontName {
    Regular,
    Bold,
    Drawn,
    Chinese,
    Korean,
}

impl FontName {
    /// The length of one letter's code.
    pub(super) fn hex_digits(self) -> usize {
        if self == Self::Drawn { 2 } else { 4 }
    }
}

/// How a letter is shown.
enum LetterSource {
    Embedded {
        weight: Weight,
        glyph: u16,
        width: f64,
    },
    Drawn,
    Supplied(SuppliedFont),
    /// As an empty box.
    Lacking,
}

impl LetterSource {
    fn of(letter: char, weight: Weight) -> Self {
        let embedded = |weight| {
            let (glyph, width) = FontFace::of(weight)?.glyph(letter)?;
            Some(Self::Embedded {
                weight,
                glyph,
                width,
            })
        };
        if drawn::has(letter) {
            Self::Drawn
        } else if is_right_to_left(letter) {
            Self::Lacking
        } else {
            embedded(weight)
                .or_else(|| embedded(Weight::Regular))
                .or_else(|| SuppliedFont::of(letter).map(Self::Supplied))
                .unwrap_or(Self::Lacking)
        }
    }
}

/// The font has Hebrew and Arabic, but lines are set from left to right, which would reverse them.
fn is_right_to_left(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}

pub(super) fn letter_width(letter: char, weight: Weight) -> f64 {
    match LetterSource::of(letter, weight) {
        LetterSource::Embedded { width, .. } => width,
        LetterSource::Drawn | LetterSource::Lacking => drawn::WIDTH,
        LetterSource::Supplied(_) => supplied::WIDTH,
    }
}

pub(super) fn width(text: &str, weight: Weight) -> f64 {
    text.chars().map(|it| letter_width(it, weight)).sum()
}

/// The letters that a file has used so far.
#[derive(Default)]
pub(super) struct UsedFonts {
    regular: EmbeddedFont,
    bold: EmbeddedFont,
    drawn: DrawnFont,
    supplied: BTreeSet<SuppliedFont>,
    lacks_letters: bool,
}

impl UsedFonts {
    /// The font that shows a letter, and the letter's code in it.
    pub(super) fn encode(&mut self, letter: char, weight: Weight) -> (FontName, u16) {
        match LetterSource::of(letter, weight) {
            LetterSource::Embedded {
                weight,
                glyph,
                width,
            } => match weight {
                Weight::Regular => (FontName::Regular, self.regular.add(letter, glyph, width)),
                Weight::Bold => (FontName::Bold, self.bold.add(letter, glyph, width)),
            },
            LetterSource::Drawn => (FontName::Drawn, self.drawn.add(letter)),
            LetterSource::Supplied(font) => {
                self.supplied.insert(font);
                (font.name(), letter as u16)
            }
            LetterSource::Lacking => {
                self.lacks_letters = true;
                (FontName::Drawn, self.drawn.add(drawn::BOX))
            }
        }
    }

    /// What a reader should know of the letters that may not show.
    pub(super) fn caveats(&self) -> impl Iterator<Item = &'static str> {
        let supplied = "This report has Chinese, Japanese or Korean letters, and no font for them. \
                        They show only in a viewer that has such a font.";
        let lacking = "A box (\u{fffd}) stands for a letter that this report cannot print. \
                       The comments on the drawing, and the HTML report, have the letter itself.";
        let supplied = (!self.supplied.is_empty()).then_some(supplied);
        supplied
            .into_iter()
            .chain(self.lacks_letters.then_some(lacking))
    }

    /// Adds the fonts that were used to a file, and lists them by name.
    pub(super) fn embed(&self, document: &mut Document) -> io::Result<Dictionary> {
        let mut fonts = vec![
            (
                FontName::Regular,
                self.regular.embed(Weight::Regular, document)?,
            ),
            (FontName::Bold, self.bold.embed(Weight::Bold, document)?),
            (FontName::Drawn, self.drawn.embed(document)),
        ];
        for font in &self.supplied {
            fonts.push((font.name(), Some(font.describe(document))));
        }
        let mut names = Dictionary::new();
        for (name, font) in fonts {
            if let Some(font) = font {
                names.set(name.to_string(), document.add_object(font));
            }
        }
        Ok(names)
    }
}
