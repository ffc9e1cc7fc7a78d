//! The fonts that change what a letter means.

use super::record::Record;
use crate::readers::symbol_fonts::SymbolFont;

/// What a text's font does to its letters.
#[derive(Clone, Copy)]
pub(super) struct DraftingFont {
    symbols: Option<&'static SymbolFont>,
    is_chinese: bool,
}

impl DraftingFont {
    /// From a file's name, or a family's name with MTEXT's options after it.
    pub(super) fn named(name: &str) -> Self {
        let family = name.split('|').next().unwrap_or_default();
        Self {
            symbols: SymbolFont::named(family),
            is_chinese: family.to_ascii_lowercase().contains("gb2312"),
        }
    }

    pub(super) fn letter(self, letter: char) -> char {
        let symbol = self.symbols.and_then(|font| font.symbol(letter));
        symbol.unwrap_or(letter)
    }

    /// Recovers Chinese words whose bytes an exporter took for Latin-1 letters.
    pub(super) fn misread_chinese(self, text: &str) -> Option<String> {
        if !self.is_chinese {
            return None;
        }
        let byte = |letter: char| {
            u8::try_from(letter)
                .ok()
                .filter(|b| *b == b' ' || *b > 0xa0)
        };
        let bytes: Vec<u8> = text.chars().map(byte).collect::<Option<_>>()?;
        let words = encoding_rs::GBK.decode_without_bom_handling_and_without_replacement(&bytes)?;
        // `°±` between two runs of digits would pass for one character.
        (bytes.len() > 3).then(|| words.into_owned())
    }
}

/// The font that a `STYLE` names: a file, or else a family.
pub(super) fn of_style(style: Record<'_>) -> &str {
    match style.name(3) {
        "" => style.name(1000),
        file => file,
    }
}
