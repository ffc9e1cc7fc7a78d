//! One spelling for the characters that fonts, keyboards and CAD systems spell many ways.

/// Signs written as several characters. AutoCAD's `%%` codes also reach spreadsheets.
const SEQUENCES: [(&str, &str); 12] = [
    ("%%c", "Ø"),
    ("%%C", "Ø"),
    ("%%p", "±"),
    ("%%P", "±"),
    ("%%d", "°"),
    ("%%D", "°"),
    ("+/-", "±"),
    ("+ / -", "±"),
    ("-/+", "±"),
    ("+-", "±"),
    ("''", "\""),
    ("…", "..."),
];

/// Unifies signs, and leaves one space for each run of spaces and line breaks.
pub(super) fn normalise(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars().filter_map(unify) {
        match vulgar_fraction(character) {
            Some(fraction) => {
                if plain.ends_with(|last: char| last.is_ascii_digit()) {
                    plain.push(' ');
                }
                plain.push_str(fraction);
            }
            None if character == ' ' && (plain.is_empty() || plain.ends_with(' ')) => {}
            None => {
                if plain.ends_with(|last| changes_script(last, character)) {
                    plain.push(' ');
                }
                plain.push(character);
            }
        }
    }
    plain.truncate(plain.trim_end().len());
    for (sequence, sign) in SEQUENCES {
        if plain.contains(sequence) {
            plain = plain.replace(sequence, sign);
        }
    }
    plain
}

/// Chinese and Japanese are written without spaces, even beside a number: `M5-6H深8`.
fn changes_script(last: char, next: char) -> bool {
    let is_ideograph = |c| matches!(c, '\u{3040}'..='\u{30FF}' | '\u{4E00}'..='\u{9FFF}');
    let is_text = |c: char| c.is_alphanumeric();
    is_text(last) && is_text(next) && is_ideograph(last) != is_ideograph(next)
}

fn unify(character: char) -> Option<char> {
    /// How far the full-width forms of East Asian keyboards lie from ASCII.
    const FULL_WIDTH: u32 = 0xFEE0;
    Some(match character {
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FE0E}' | '\u{FE0F}' | '\u{FEFF}' => return None,
        '\u{2010}'..='\u{2015}' | '−' | '﹣' | '˗' => '-',
        'ø' | '⌀' | '∅' | 'φ' | 'Φ' | 'ϕ' | 'ɸ' | '⊘' => 'Ø',
        'μ' => 'µ',
        'º' | '˚' => '°',
        '′' | '’' | '‘' | '´' => '\'',
        '″' | '”' | '“' => '"',
        '│' | '┃' | '¦' | '∣' => '|',
        '✕' | '⨯' => '×',
        '⁄' | '∕' => '/',
        '〜' => '~',
        '、' => ',',
        '。' => '.',
        '≦' => '≤',
        '≧' => '≥',
        '！'..='～' => char::from_u32(u32::from(character) - FULL_WIDTH)?,
        _ if character.is_whitespace() => ' ',
        _ => character,
    })
}

fn vulgar_fraction(character: char) -> Option<&'static str> {
    Some(match character {
        '½' => "1/2",
        '¼' => "1/4",
        '¾' => "3/4",
        '⅛' => "1/8",
        '⅜' => "3/8",
        '⅝' => "5/8",
        '⅞' => "7/8",
        _ => return None,
    })
}
