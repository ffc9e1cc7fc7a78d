//! The fonts that change what a letter means. `fonts.tsv` lists their symbols.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::record::Record;

static SYMBOL_FONTS: LazyLock<Vec<SymbolFont>> = LazyLock::new(|| {
    let rows: Vec<_> = include_str!("fonts.tsv").lines().filter_map(row).collect();
    let fonts = rows.chunk_by(|a, b| a.0 == b.0).filter_map(|rows| {
        Some(SymbolFont {
            pattern: rows.first()?.0,
            symbols: rows.iter().map(|(_, mapping)| *mapping).collect(),
        })
    });
    fonts.collect()
});

/// The symbols of the fonts whose names match a pattern.
struct SymbolFont {
    pattern: &'static str,
    symbols: FxHashMap<char, char>,
}

impl SymbolFont {
    fn matches(&self, name: &str) -> bool {
        let word = self.pattern.trim_matches('*');
        match (self.pattern.starts_with('*'), self.pattern.ends_with('*')) {
            (true, true) => name.contains(word),
            (true, false) => name.ends_with(word),
            (false, true) => name.starts_with(word),
            (false, false) => name == word,
        }
    }
}

/// A font's pattern, with a letter and the symbol that it shows.
fn row(line: &str) -> Option<(&str, (char, char))> {
    let character = |cell: &str| match cell.strip_prefix("U+") {
        Some(code) => char::from_u32(u32::from_str_radix(code, 16).ok()?),
        None => cell.parse().ok(),
    };
    let mut cells = line.split('\t');
    let pattern = cells.next().filter(|cell| !cell.starts_with('#'))?;
    let letter = character(cells.next()?)?;
    let symbol = character(cells.next()?)?;
    Some((pattern, (letter, symbol)))
}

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
        let family = family.to_ascii_lowercase();
        Self {
            symbols: SYMBOL_FONTS.iter().find(|font| font.matches(&family)),
            is_chinese: family.contains("gb2312"),
        }
    }

    pub(super) fn letter(self, letter: char) -> char {
        let symbol = self.symbols.and_then(|font| font.symbols.get(&letter));
        symbol.copied().unwrap_or(letter)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_of_the_table_takes_effect() {
        let lines = include_str!("fonts.tsv").lines();
        for line in lines.filter(|line| !line.starts_with('#')) {
            let (pattern, (letter, symbol)) = row(line).expect(line);
            let font = DraftingFont::named(pattern.trim_matches('*'));
            assert_eq!(font.letter(letter), symbol, "{line}");
        }
    }
}
