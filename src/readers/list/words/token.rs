//! The words, numbers and signs of a text.

use std::ops::Range;

#[derive(Debug, Clone)]
pub(crate) struct WordToken {
    /// In lower case, and in one spelling where keyboards have several.
    pub(crate) text: String,
    pub(crate) span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum CharacterClass {
    Letter,
    Digit,
    /// A sign, or a Chinese character, which is a token by itself.
    Single,
    Separator,
}

/// Splits `FLAT1`, `xValue` and `Bore_D` in two. A dash between two words is no sign.
pub(crate) fn tokens(text: &str) -> Vec<WordToken> {
    let mut tokens: Vec<WordToken> = Vec::new();
    let mut previous = ' ';
    for (start, character) in text.char_indices() {
        let end = start + character.len_utf8();
        let class = class_of(character);
        let starts_word = previous.is_lowercase() && character.is_uppercase();
        let continues = class == class_of(previous) && class != CharacterClass::Single;
        let after = text.get(end..).unwrap_or_default();
        let is_hyphen = is_dash(character)
            && !tokens.is_empty()
            && after.trim_start().starts_with(char::is_alphabetic)
            && (previous.is_alphanumeric() || after.starts_with(' '));
        previous = character;
        if class == CharacterClass::Separator || is_hyphen {
            continue;
        }
        if !continues || starts_word {
            tokens.push(WordToken {
                text: String::new(),
                span: start..end,
            });
        }
        if let Some(token) = tokens.last_mut() {
            token.span.end = end;
            fold(character, &mut token.text);
        }
    }
    tokens
}

pub(crate) fn is_chinese(character: char) -> bool {
    matches!(character, '\u{3400}'..='\u{9fff}')
}

fn is_dash(character: char) -> bool {
    matches!(character, '-' | '−' | '‐'..='—' | '－')
}

fn class_of(character: char) -> CharacterClass {
    match character {
        '+' | '-' | '#' | '%' | '"' | 'Ø' | 'ø' => CharacterClass::Single,
        _ if is_chinese(character) => CharacterClass::Single,
        _ if character.is_alphabetic() => CharacterClass::Letter,
        _ if character.is_numeric() => CharacterClass::Digit,
        _ if character.is_ascii() || character.is_whitespace() => CharacterClass::Separator,
        '、' | '。' | '，' | '：' | '；' | '（' | '）' | '／' | '［' | '］' | '【' | '】' | '’' => {
            CharacterClass::Separator
        }
        _ => CharacterClass::Single,
    }
}

fn fold(character: char, text: &mut String) {
    for lower in character.to_lowercase() {
        match lower {
            'ä' => *text += "ae",
            'ö' => *text += "oe",
            'ü' => *text += "ue",
            'ё' => text.push('е'),
            'μ' => text.push('µ'),
            '″' | '”' => text.push('"'),
            '＋' => text.push('+'),
            _ if is_dash(lower) => text.push('-'),
            _ => text.push(lower),
        }
    }
}
