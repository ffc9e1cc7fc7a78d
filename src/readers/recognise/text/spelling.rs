//! What a piece of a callout looks like, before there is a whole one to parse.

pub(crate) const SIGNS: [char; 5] = ['+', '-', '−', '–', '±'];
pub(crate) const DIAMETERS: [char; 7] = ['Ø', 'ø', '⌀', '∅', 'φ', 'Φ', 'Ф'];

/// The value of an unsigned number with either decimal mark.
pub(crate) fn value(text: &str) -> Option<f64> {
    let is_numeric = text.chars().all(|c| matches!(c, '0'..='9' | '.' | ','));
    (is_numeric && !text.ends_with(',')).then(|| text.replace(',', ".").parse().ok())?
}

pub(crate) fn is_number(text: &str) -> bool {
    value(text.trim_end_matches(['°', '"'])).is_some()
}

/// A text without a sign such as `Ø` before it.
pub(crate) fn unprefixed(text: &str) -> &str {
    text.trim_start_matches(DIAMETERS).trim_start_matches('R')
}

/// `30`, `Ø30` or `R5`.
pub(crate) fn is_plain_size(text: &str) -> bool {
    is_number(unprefixed(text))
}

/// `+0.1`, `±0.2`, `0` or `+0.1/-0.2`.
pub(crate) fn is_deviation(text: &str) -> bool {
    text.split('/')
        .all(|part| match part.trim().strip_prefix(SIGNS) {
            Some(digits) => is_number(digits.trim()),
            None => value(part.trim().trim_end_matches('°')) == Some(0.0),
        })
}

/// `H7`, `js6` or `H7/g6`.
pub(crate) fn is_class(text: &str) -> bool {
    text.split('/').all(|class| {
        let grade =
            class.trim_start_matches(|c: char| c.is_alphabetic() && !DIAMETERS.contains(&c));
        let letters = class.chars().count() - grade.chars().count();
        (1..=2).contains(&letters)
            && grade.len() <= 2
            && value(grade).is_some()
            && !grade.contains(['.', ','])
    })
}

/// Whether what is spelled like a class may be a radius, a thread or a chamfer instead.
pub(crate) fn may_stand_alone(class: &str) -> bool {
    let after = class.strip_prefix(['R', 'M', 'М', 'C']);
    after.is_some_and(|it| is_number(it.trim_start_matches(['a', 'z'])))
}

/// `GB1096-79` or `NU205`: the name of a standard or of a bought part.
pub(crate) fn is_designation(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let digits = rest.trim_start().chars().take_while(char::is_ascii_digit);
    text.len() - rest.len() >= 2 && digits.count() >= 3
}

pub(crate) fn is_fraction(upper: &str, lower: &str) -> bool {
    let parts = upper.parse::<u8>().ok().zip(lower.parse::<u8>().ok());
    parts.is_some_and(|(upper, lower)| lower.is_power_of_two() && upper < lower && upper % 2 == 1)
}

/// Whether two loose numbers are so alike that they are the limits of one size.
pub(crate) fn are_close_limits(upper: &str, lower: &str) -> bool {
    let [upper, lower] = [upper, lower].map(unprefixed);
    let decimals = |text: &str| Some(text.split_once(['.', ','])?.1.len());
    let Some((a, b)) = value(upper).zip(value(lower)) else {
        return false;
    };
    let apart = (a - b).abs();
    let is_close = apart <= 0.05 * a.max(b) || (apart <= 0.5 && apart <= 0.5 * a.min(b));
    is_close && apart > 0.0 && decimals(upper).is_some() && decimals(upper) == decimals(lower)
}

/// A line of a numbered list, without its number.
pub(crate) fn unnumbered(line: &str) -> &str {
    let after = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let text = [". ", ") ", "、"]
        .iter()
        .find_map(|mark| after.strip_prefix(mark));
    text.filter(|_| after != line).unwrap_or(line)
}

/// How many words of three letters or more a text has. Two Chinese characters count as one.
pub(crate) fn long_words(text: &str) -> usize {
    let is_chinese = |c: &char| ('\u{3400}'..='\u{9fff}').contains(c);
    let words = text.split(|c: char| !c.is_alphabetic() || is_chinese(&c));
    words.filter(|word| word.chars().count() > 2).count()
        + text.chars().filter(is_chinese).count() / 2
}
