//! Guessing the code page of a text that is not Unicode.
//!
//! A general detector goes by prose, and an engineering file may hold no more than `Ø30` or `мкм`.
//! So each likely page is tried, and the one whose text looks most like such a file wins.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, IBM866, KOI8_R, MACINTOSH, WINDOWS_1251, WINDOWS_1252};

/// How many bytes of the lines that are not plain ASCII are weighed.
const SAMPLE: usize = 1 << 16;

const SIGNS: &str = "Øø°±µ×²³½¼¾№–—…‘’“”«»·\u{a0}";

/// Often the only Russian in a file.
const RUSSIAN_UNITS: [&str; 4] = ["мкм", " мм", "Па", "кН"];

pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|&byte| matches!(byte, b'\n' | b'\r'));
    let telling = lines.filter(|line| !line.is_ascii()).flatten();
    let sample: Vec<u8> = telling.copied().take(SAMPLE).collect();

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE);
    let detected = detector.guess(None, Utf8Detection::Deny);
    // The more text the detector has seen, the more its guess counts.
    let trust = sample.iter().filter(|byte| !byte.is_ascii()).count() as i32 / 4;

    let pages = [
        WINDOWS_1252,
        WINDOWS_1251,
        IBM866,
        KOI8_R,
        MACINTOSH,
        detected,
    ];
    let weigh = |page: &'static Encoding| {
        let (text, _) = page.decode_without_bom_handling(&sample);
        plausibility(&text) + if page == detected { trust } else { 0 }
    };
    // Of equally plausible pages, the first is the commonest.
    let best = pages.into_iter().min_by_key(|&page| -weigh(page));
    best.unwrap_or(WINDOWS_1252)
}

fn plausibility(text: &str) -> i32 {
    let chars: Vec<char> = format!(" {text} ").chars().collect();
    let weights = chars.array_windows().map(|&[a, b, c]| weight(a, b, c));
    let units = RUSSIAN_UNITS.iter().flat_map(|unit| text.matches(unit));
    weights.chain(units.map(|_| 4)).sum()
}

/// How much `this` character, between its neighbours, speaks for the page that gave it.
fn weight(before: char, this: char, after: char) -> i32 {
    let beside = |test: fn(char) -> bool| test(before) || test(after);
    let in_latin_word = beside(|c| c.is_ascii_alphabetic());
    let in_other_word = beside(|c| !c.is_ascii() && c.is_alphabetic());
    let is_russian = |c| matches!(c, 'А'..='я' | 'ё' | 'Ё');

    match this {
        _ if this.is_ascii() => 0,
        _ if this.is_control() || this == char::REPLACEMENT_CHARACTER => -10,
        _ if before.is_lowercase() && this.is_uppercase() => -3,
        'Ø' | 'ø' | 'µ' | '×' if in_other_word => -1,
        _ if SIGNS.contains(this) && before.is_alphabetic() && after.is_alphabetic() => 1,
        _ if SIGNS.contains(this) => 3,
        _ if is_russian(this) && in_latin_word => -3,
        _ if is_russian(this) && beside(is_russian) => {
            let is_usual_case = this.is_lowercase() || !before.is_alphabetic();
            this.to_lowercase().map(russian_frequency).sum::<i32>() + i32::from(is_usual_case)
        }
        _ if is_russian(this) => 1,
        'À'..='ž' if in_latin_word => 1 + i32::from(this.is_lowercase()),
        'À'..='ž' => -i32::from(in_other_word),
        // An ideograph or a syllable stands for two bytes.
        '\u{3040}'..='\u{d7a3}' if in_other_word => 5,
        '\u{370}'..='\u{e7f}' if in_other_word && this.is_alphabetic() => {
            1 + i32::from(this.is_lowercase())
        }
        _ => -2,
    }
}

/// The Russian pages map letters to other letters, so only their frequency tells them apart.
fn russian_frequency(letter: char) -> i32 {
    match letter {
        'о' | 'е' | 'а' | 'и' | 'н' | 'т' | 'с' | 'р' | 'в' => 3,
        'л' | 'к' | 'м' | 'д' | 'п' => 2,
        'б' | 'ж' | 'ф' | 'ц' | 'ч' | 'ш' | 'щ' | 'ъ' | 'э' | 'ю' => -1,
        _ => 0,
    }
}
