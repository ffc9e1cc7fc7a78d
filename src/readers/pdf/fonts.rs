//! The glyphs that a file uses: what each claims to be, and how far that can be trusted.

use std::cell::OnceCell;
use std::sync::Arc;

use hayro_interpret::CacheKey;
use hayro_interpret::font::Glyph;
use hayro_interpret::hayro_cmap::BfString;
use kurbo::{Affine, BezPath, Shape};
use rustc_hash::FxHashMap;

use crate::readers::scene::TextRun;
use crate::readers::symbol_fonts;

/// The height of capitals in a font that has shown none. A font's size is 1000.
const USUAL_CAPITALS: f64 = 700.0;
const USUAL_ADVANCE: f64 = 550.0;

#[derive(Default)]
pub(super) struct Fonts {
    glyphs: Vec<FontGlyph>,
    by_key: FxHashMap<(u128, u32), usize>,
    /// Type 1 and Type 3 fonts cannot be told apart, and share the key 0.
    fonts: FxHashMap<u128, FontUse>,
}

pub(super) struct FontGlyph {
    font: u128,
    text: String,
    /// The character code that selected it.
    code: u32,
    advance: f64,
    pub(super) outline: Arc<BezPath>,
    /// The outline with capitals 1 high.
    shape: OnceCell<Arc<BezPath>>,
}

/// What has been seen of one font.
#[derive(Default)]
struct FontUse {
    digit_height: Option<f64>,
    capital_height: Option<f64>,
    /// The height of a glyph with no Unicode whose code is that of an ASCII digit.
    coded_digit_height: Option<f64>,
    /// Whether a code is below those of ASCII's letters, so that the codes only number the glyphs.
    has_low_codes: bool,
    /// How many different letters it has from `À` to `ÿ`, and from `a` to `z`.
    accented_letters: usize,
    small_letters: usize,
}

impl Fonts {
    /// The number of a glyph, for [`Self::glyph`] and [`Self::run`].
    pub(super) fn add(&mut self, glyph: &Glyph) -> usize {
        let key = match glyph {
            Glyph::Outline(glyph) => glyph.identifier().cache_key(),
            Glyph::Type3(glyph) => glyph.cache_key(),
        };
        let key = (key, glyph.char_code());
        *self.by_key.entry(key).or_insert_with(|| {
            let glyph = FontGlyph::new(glyph);
            self.fonts.entry(glyph.font).or_default().see(&glyph);
            self.glyphs.push(glyph);
            self.glyphs.len() - 1
        })
    }

    pub(super) fn glyph(&self, number: usize) -> &FontGlyph {
        &self.glyphs[number]
    }

    /// The sign that two glyphs are, where the two bytes of a Chinese code were taken for two letters.
    pub(super) fn wide_sign(&self, first: usize, second: usize) -> Option<char> {
        let byte = |number| {
            u8::try_from(self.glyph(number).code)
                .ok()
                .filter(|byte| *byte > 0xA0)
        };
        let bytes = [byte(first)?, byte(second)?];
        let (text, _) = encoding_rs::GBK.decode_without_bom_handling(&bytes);
        let sign = text.chars().next().filter(|sign| "±°×φΦ".contains(*sign))?;
        (self.glyph(first).text == char::from(bytes[0]).to_string()).then_some(sign)
    }

    /// A glyph as text in its place, unless it is blank.
    pub(super) fn run(&self, number: usize, place: Affine, is_overlay: bool) -> Option<TextRun> {
        let glyph = self.glyph(number);
        let font = self.fonts.get(&glyph.font)?;
        let text = match u8::try_from(glyph.code) {
            _ if glyph.is_accented() && font.is_cyrillic() => as_cyrillic(&glyph.text),
            _ if !glyph.is_unknown() => glyph.text.clone(),
            Ok(code @ 32..127) if font.coded_as_ascii().is_some() => char::from(code).into(),
            _ => glyph.text.clone(),
        };
        let is_unknown = text.contains(char::REPLACEMENT_CHARACTER);
        let has_ink = !glyph.outline.is_empty();
        if text.trim().is_empty() || (is_unknown && !has_ink && !is_overlay) {
            return None;
        }
        let digits = font.digit_height.or(font.coded_as_ascii());
        let capitals = digits.or(font.capital_height).unwrap_or(USUAL_CAPITALS);
        // A font that spells no number may well be one of symbols.
        let is_doubtful = is_unknown || digits.is_none();
        let scaled = || Arc::new(Affine::scale(1.0 / capitals) * &*glyph.outline);
        let shape = || Arc::clone(glyph.shape.get_or_init(scaled));
        Some(TextRun {
            text,
            place: place * Affine::scale(capitals),
            width: glyph.advance / capitals,
            is_overlay,
            outline: (has_ink && !is_overlay).then(shape),
            is_doubtful,
            ..TextRun::default()
        })
    }
}

impl FontGlyph {
    fn is_unknown(&self) -> bool {
        self.text.contains(char::REPLACEMENT_CHARACTER)
    }

    fn is_accented(&self) -> bool {
        matches!(self.text.parse(), Ok('À'..='ÿ'))
    }

    pub(super) fn is_space(&self) -> bool {
        self.text.trim().is_empty()
    }

    fn new(glyph: &Glyph) -> Self {
        let (font, advance, outline) = match glyph {
            Glyph::Outline(glyph) => (glyph.font_data(), glyph.advance_width(), glyph.outline()),
            Glyph::Type3(glyph) => (None, glyph.advance_width(), BezPath::new()),
        };
        let name = font.as_ref().and_then(|it| it.postscript_name.as_deref());
        // The name of a part of a font starts with a tag and a plus sign.
        let name = name
            .and_then(|it| it.rsplit('+').next())
            .unwrap_or_default();
        let shown = |letter| symbol_fonts::symbol(name, letter).unwrap_or(letter);
        let advance = advance.map(f64::from).filter(|advance| *advance > 0.0);
        Self {
            text: claimed_text(glyph).chars().map(shown).collect(),
            font: font.as_ref().map_or(0, |it| it.cache_key),
            code: glyph.char_code(),
            shape: OnceCell::new(),
            advance: advance.unwrap_or(USUAL_ADVANCE),
            outline: Arc::new(outline),
        }
    }
}

impl FontUse {
    /// The height of its digits, if it has no Unicode but keeps ASCII's codes, as Chinese fonts do.
    fn coded_as_ascii(&self) -> Option<f64> {
        self.coded_digit_height.filter(|_| !self.has_low_codes)
    }

    /// Older Russian fonts keep their alphabet where Latin-1 has its accented letters.
    fn is_cyrillic(&self) -> bool {
        self.accented_letters >= 12 && self.accented_letters > self.small_letters
    }

    fn see(&mut self, glyph: &FontGlyph) {
        let top = glyph.outline.bounding_box().y1;
        let height = if (400.0..1100.0).contains(&top) {
            top
        } else {
            USUAL_CAPITALS
        };
        self.has_low_codes |= glyph.code < 32;
        self.accented_letters += usize::from(glyph.is_accented());
        self.small_letters += usize::from(matches!(glyph.text.parse(), Ok('a'..='z')));
        if glyph.is_unknown() && (0x30..=0x39).contains(&glyph.code) {
            self.coded_digit_height.get_or_insert(height);
        } else if glyph.text.starts_with(|c: char| c.is_ascii_digit()) {
            self.digit_height.get_or_insert(height);
        } else if glyph.text.starts_with(|c: char| c.is_ascii_uppercase()) {
            self.capital_height.get_or_insert(height);
        }
    }
}

fn as_cyrillic(text: &str) -> String {
    let bytes: Vec<u8> = text.chars().filter_map(|it| it.try_into().ok()).collect();
    let (text, _) = encoding_rs::WINDOWS_1251.decode_without_bom_handling(&bytes);
    text.into_owned()
}

/// The glyph's Unicode text, with U+FFFD for what has no public meaning.
fn claimed_text(glyph: &Glyph) -> String {
    let text = match glyph.as_unicode() {
        Some(BfString::Char(letter)) => letter.into(),
        Some(BfString::String(text)) => text,
        None => char::REPLACEMENT_CHARACTER.into(),
    };
    let public = |letter: char| match letter {
        '\u{E000}'..='\u{F8FF}' => char::REPLACEMENT_CHARACTER,
        _ if letter.is_control() && !letter.is_whitespace() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    };
    text.chars().map(public).collect()
}
