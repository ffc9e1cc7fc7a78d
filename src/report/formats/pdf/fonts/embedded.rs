//! DejaVu Sans Condensed, of which a file holds only the letters that it uses.

use std::collections::BTreeMap;
use std::io;
use std::sync::LazyLock;

use kurbo::{Affine, BezPath, Point};
use lopdf::{Dictionary, Document, Object, dictionary};
use sha2::{Digest, Sha256};
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::{GlyphMetrics, Metrics};
use skrifa::outline::pen::PathElement;
use skrifa::{FontRef, MetadataProvider};
use subsetter::GlyphRemapper;

use super::{CAPITALS, GLYPH_UNITS, Weight, to_unicode};
use crate::report::formats::pdf::objects::{character_collection, numbers, stream};

/// One weight of the font, whole.
pub(super) struct FontFace {
    name: &'static str,
    data: &'static [u8],
    font: FontRef<'static>,
    letters: Charmap<'static>,
    widths: GlyphMetrics<'static>,
    metrics: Metrics,
}

impl FontFace {
    pub(super) fn of(weight: Weight) -> Option<&'static Self> {
        use dejavu::sans_condensed::{bold, regular};
        static REGULAR: LazyLock<Option<FontFace>> =
            LazyLock::new(|| FontFace::new("DejaVuSansCondensed", regular()));
        static BOLD: LazyLock<Option<FontFace>> =
            LazyLock::new(|| FontFace::new("DejaVuSansCondensed-Bold", bold()));
        match weight {
            Weight::Regular => REGULAR.as_ref(),
            Weight::Bold => BOLD.as_ref(),
        }
    }

    fn new(name: &'static str, data: &'static [u8]) -> Option<Self> {
        let font = FontRef::new(data).ok()?;
        Some(Self {
            name,
            data,
            letters: font.charmap(),
            widths: font.glyph_metrics(Size::unscaled(), LocationRef::default()),
            metrics: font.metrics(Size::unscaled(), LocationRef::default()),
            font,
        })
    }

    /// A letter's glyph, and its width.
    pub(super) fn glyph(&self, letter: char) -> Option<(u16, f64)> {
        let glyph = self.letters.map(letter)?;
        let width = self.widths.advance_width(glyph)?;
        Some((glyph.to_u32().try_into().ok()?, self.length(width)))
    }

    pub(super) fn outline(&self, letter: char) -> Option<BezPath> {
        let glyph = self.font.outline_glyphs().get(self.letters.map(letter)?)?;
        let mut steps: Vec<PathElement> = Vec::new();
        glyph.draw(Size::unscaled(), &mut steps).ok()?;
        let at = |x: f32, y: f32| Point::new(x.into(), y.into());
        let mut path = BezPath::new();
        for step in steps {
            match step {
                PathElement::MoveTo { x, y } => path.move_to(at(x, y)),
                PathElement::LineTo { x, y } => path.line_to(at(x, y)),
                PathElement::QuadTo { cx0, cy0, x, y } => path.quad_to(at(cx0, cy0), at(x, y)),
                // A TrueType font has no cubic curves.
                PathElement::CurveTo { .. } => return None,
                PathElement::Close => path.close_path(),
            }
        }
        Some(Affine::scale(self.length(1.0)) * path)
    }

    /// From the font's own units.
    fn length(&self, units: f32) -> f64 {
        f64::from(units) / f64::from(self.metrics.units_per_em)
    }

    fn descriptor(&self, name: &str) -> Dictionary {
        const SYMBOLIC: i64 = 4;
        let length = |units| (self.length(units) * GLYPH_UNITS).round();
        let bounds = self.metrics.bounds.unwrap_or_default();
        let bounds = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max];
        dictionary! {
            "Type" => "FontDescriptor",
            "FontName" => name,
            "Flags" => SYMBOLIC,
            "FontBBox" => numbers(bounds.map(length)),
            "ItalicAngle" => 0,
            "Ascent" => length(self.metrics.ascent),
            "Descent" => length(self.metrics.descent),
            "CapHeight" => CAPITALS * GLYPH_UNITS,
            "StemV" => 0,
        }
    }
}

/// The letters of one weight that are in use.
#[derive(Default)]
pub(super) struct EmbeddedFont {
    glyphs: GlyphRemapper,
    /// Each code's letter and width.
    letters: BTreeMap<u16, (char, f64)>,
}

impl EmbeddedFont {
    /// Gives the letter's code.
    pub(super) fn add(&mut self, letter: char, glyph: u16, width: f64) -> u16 {
        let code = self.glyphs.remap(glyph);
        self.letters.entry(code).or_insert((letter, width));
        code
    }

    pub(super) fn embed(
        &self,
        weight: Weight,
        document: &mut Document,
    ) -> io::Result<Option<Dictionary>> {
        let Some(face) = FontFace::of(weight).filter(|_| !self.letters.is_empty()) else {
            return Ok(None);
        };
        let subset = subsetter::subset(face.data, 0, &self.glyphs).map_err(io::Error::other)?;
        let name = format!("{}+{}", tag(&subset), face.name);
        let file = stream(dictionary! { "Length1" => subset.len() as i64 }, subset);
        let mut descriptor = face.descriptor(&name);
        descriptor.set("FontFile2", document.add_object(file));
        let widths = self
            .letters
            .iter()
            .flat_map(|(&code, (_, width))| [Object::from(code), numbers([width * GLYPH_UNITS])]);
        let glyphs = dictionary! {
            "Type" => "Font",
            "Subtype" => "CIDFontType2",
            "BaseFont" => name.as_str(),
            "CIDSystemInfo" => character_collection("Identity", 0),
            "FontDescriptor" => document.add_object(descriptor),
            "CIDToGIDMap" => "Identity",
            "W" => widths.collect::<Vec<_>>(),
        };
        let letters = self.letters.iter().map(|(code, it)| (*code, it.0));
        Ok(Some(dictionary! {
            "Type" => "Font",
            "Subtype" => "Type0",
            "BaseFont" => name.as_str(),
            "Encoding" => "Identity-H",
            "DescendantFonts" => vec![document.add_object(glyphs).into()],
            "ToUnicode" => document.add_object(to_unicode::table(letters, 4)),
        }))
    }
}

/// The six capitals that tell one subset of a font from another.
fn tag(subset: &[u8]) -> String {
    let hash = Sha256::digest(subset);
    let bytes = hash.iter().take(6);
    bytes.map(|byte| char::from(b'A' + byte % 26)).collect()
}
