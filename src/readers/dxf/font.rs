//! The fonts that change what a letter means.

/// The symbols that the GDT fonts keep at the letters `a` to `z`.
const GDT: [char; 26] = [
    '∠', '⊥', '⏥', '⌓', '○', '∥', '⌭', '↗', '⌯', '⌖', '⌒', 'Ⓛ', 'Ⓜ', 'Ø', '□', 'Ⓟ', '℄', '◎', 'Ⓢ',
    '⌰', '⏤', '⌴', '⌵', '↧', '⌲', '⌳',
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Font {
    Plain,
    Gdt,
    Symbol,
    Gb2312,
}

impl Font {
    pub(super) fn named(name: &str) -> Self {
        match name
            .split('|')
            .next()
            .unwrap_or_default()
            .to_ascii_lowercase()
        {
            name if name.contains("gdt") => Self::Gdt,
            name if name.starts_with("symbol") => Self::Symbol,
            name if name.contains("gb2312") => Self::Gb2312,
            _ => Self::Plain,
        }
    }

    pub(super) fn letter(self, letter: char) -> char {
        match (self, letter) {
            (Self::Gdt, 'a'..='z') => GDT
                .get(letter as usize - 'a' as usize)
                .copied()
                .unwrap_or(letter),
            (Self::Symbol, 'Æ' | 'f') => 'Ø',
            _ => letter,
        }
    }
}

/// Recovers Chinese words whose bytes an exporter took for Latin-1 letters.
pub(super) fn misread_chinese(text: &str) -> Option<String> {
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
