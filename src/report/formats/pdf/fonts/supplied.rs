//! The fonts for Chinese, Japanese and Korean, which a file only names and a viewer supplies.
//!
//! To embed them, the program would have to carry fonts of many megabytes.

use lopdf::{Dictionary, Document, dictionary};

use super::{FontName, GLYPH_UNITS};
use crate::report::formats::pdf::objects::{character_collection, numbers};

pub(super) const WIDTH: f64 = 1.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SuppliedFont {
    /// It has the ideographs of Japanese too, and kana.
    Chinese,
    Korean,
}

impl SuppliedFont {
    /// A letter's code in its font is its one unit of UTF-16.
    pub(super) fn of(letter: char) -> Option<Self> {
        match letter {
            // Punctuation and kana, ideographs, and the wide forms of ASCII.
            '\u{3000}'..='\u{30fe}' | '\u{3400}'..='\u{9fa5}' | '\u{ff01}'..='\u{ff5e}' => {
                Some(Self::Chinese)
            }
            '\u{ac00}'..='\u{d7a3}' => Some(Self::Korean),
            _ => None,
        }
    }

    pub(super) fn name(self) -> FontName {
        match self {
            Self::Chinese => FontName::Chinese,
            Self::Korean => FontName::Korean,
        }
    }

    pub(super) fn describe(self, document: &mut Document) -> Dictionary {
        const SERIF_AND_SYMBOLIC: i64 = 6;
        let (name, encoding, collection) = match self {
            Self::Chinese => (
                "STSong-Light",
                "UniGB-UTF16-H",
                character_collection("GB1", 4),
            ),
            Self::Korean => (
                "HYSMyeongJo-Medium",
                "UniKS-UTF16-H",
                character_collection("Korea1", 2),
            ),
        };
        let descriptor = dictionary! {
            "Type" => "FontDescriptor",
            "FontName" => name,
            "Flags" => SERIF_AND_SYMBOLIC,
            "FontBBox" => numbers([0.0, -120.0, GLYPH_UNITS, 880.0]),
            "ItalicAngle" => 0,
            "Ascent" => 880,
            "Descent" => -120,
            "CapHeight" => 880,
            "StemV" => 0,
        };
        let glyphs = dictionary! {
            "Type" => "Font",
            "Subtype" => "CIDFontType0",
            "BaseFont" => name,
            "CIDSystemInfo" => collection,
            "FontDescriptor" => document.add_object(descriptor),
        };
        dictionary! {
            "Type" => "Font",
            "Subtype" => "Type0",
            "BaseFont" => format!("{name}-{encoding}"),
            "Encoding" => encoding,
            "DescendantFonts" => vec![document.add_object(glyphs).into()],
        }
    }
}
