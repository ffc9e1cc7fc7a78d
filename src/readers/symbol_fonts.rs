//! The fonts that show a symbol in place of a letter. `symbol_fonts.tsv` lists them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

static SYMBOL_FONTS: LazyLock<Vec<SymbolFont>> = LazyLock::new(|| {
    let rows: Vec<_> = include_str!("symbol_fonts.tsv")
        .lines()
        .filter_map(row)
        .collect();
    let fonts = rows.chunk_by(|a, b| a.0 == b.0).filter_map(|rows| {
        Some(SymbolFont {
            pattern: rows.first()?.0,
            symbols: rows.iter().map(|(_, mapping)| *mapping).collect(),
        })
    });
    fonts.collect()
});

/// The symbol that the font of this name shows for a letter, if it is not the letter itself.
pub(crate) fn symbol(font: &str, letter: char) -> Option<char> {
    SymbolFont::named(font)?.symbol(letter)
}

/// The symbols of the fonts whose names match a pattern.
pub(super) struct SymbolFont {
    pattern: &'static str,
    symbols: FxHashMap<char, char>,
}

impl SymbolFont {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        let name = name.to_ascii_lowercase();
        SYMBOL_FONTS.iter().find(|font| font.matches(&name))
    }

    pub(super) fn symbol(&self, letter: char) -> Option<char> {
        self.symbols.get(&letter).copied()
    }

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_of_the_table_takes_effect() {
        let lines = include_str!("symbol_fonts.tsv").lines();
        for line in lines.filter(|line| !line.starts_with('#')) {
            let (pattern, (letter, shown)) = row(line).expect(line);
            let font = pattern.trim_matches('*').to_uppercase();
            assert_eq!(symbol(&font, letter), Some(shown), "{line}");
        }
    }
}
