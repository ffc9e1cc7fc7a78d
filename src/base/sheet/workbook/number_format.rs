//! Number formats such as `"Ø"0.00` or `\-0.000`, as in part 1, 18.8.31, of ECMA-376.
//!
//! A format's signs, words and trailing zeros are shown. The digits that it rounds away are kept,
//! which is why no crate for formats is used: a tolerance of 0.004 under `0.00` is not zero.

use std::cmp::Ordering;

/// Excel refuses a longer code.
const CODE_CHARACTERS: usize = 255;

/// A format, which by default is `General`.
#[derive(Debug, Clone, Default)]
pub(super) struct NumberFormat {
    /// For positive numbers, negative numbers, zero and text, as far as they are given.
    sections: Vec<FormatSection>,
}

#[derive(Debug, Clone, Default)]
struct FormatSection {
    /// How the number must compare with a value, where that is stated: `[<=1]`.
    condition: Option<(Vec<Ordering>, f64)>,
    parts: Vec<FormatPart>,
    /// The power of ten that `%` and trailing commas multiply the number by.
    scale: i32,
    is_date: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum FormatPart {
    Literal(char),
    /// `0`, which shows a zero where the number has no digit, or else `#` or `?`.
    Digit {
        pads: bool,
    },
    Point,
    /// The whole number, or the whole text.
    Value,
}

/// A number as its cell shows it.
pub(super) struct FormattedNumber {
    pub(super) text: String,
    /// Whether the text has decimals that the format leaves out.
    pub(super) has_hidden_digits: bool,
}

impl NumberFormat {
    pub(super) fn parse(code: &str) -> Self {
        let code: Vec<char> = code.chars().take(CODE_CHARACTERS).collect();
        let mut rest = code.as_slice();
        let mut sections = Vec::new();
        while !rest.is_empty() {
            sections.push(FormatSection::parse(&mut rest));
        }
        Self { sections }
    }

    /// The format that a workbook may refer to by number alone.
    pub(super) fn built_in(id: u32) -> Self {
        Self::parse(match id {
            1 | 3 | 37 | 38 => "0",
            2 | 4 | 39 | 40 => "0.00",
            9 => "0%",
            10 => "0.00%",
            // Those from 27 to 36 and from 50 to 58 are East Asian dates.
            14..=22 | 27..=36 | 45..=47 | 50..=58 => "yyyy",
            _ => "",
        })
    }

    pub(super) fn is_date(&self) -> bool {
        self.sections.first().is_some_and(|section| section.is_date)
    }

    /// What stands before and after a text.
    pub(super) fn around_text(&self) -> (String, String) {
        let parts = match self.sections.as_slice() {
            [section] | [_, _, _, section] if !section.is_date => section.parts.as_slice(),
            _ => &[],
        };
        let mut sides = parts.splitn(2, |part| *part == FormatPart::Value);
        match (sides.next(), sides.next()) {
            (Some(before), Some(after)) => (literals(before), literals(after)),
            _ => Default::default(),
        }
    }

    pub(super) fn show(&self, number: f64) -> FormattedNumber {
        let general = || FormattedNumber {
            text: digits(number),
            has_hidden_digits: false,
        };
        let Some((index, section)) = self.section_for(number) else {
            return general();
        };
        let mut shown = section.show(number.abs());
        // An accountant's dash for zero, or a format that blanks the cell, does not empty it.
        let is_dash = number == 0.0 && shown.text.trim() == "-0";
        if is_dash || !shown.text.contains(char::is_alphanumeric) {
            return general();
        }
        let has_own_sign = index > 0 && shown.text.contains(['-', '−', '–', '±']);
        if number < 0.0 && !has_own_sign {
            // Brackets and red ink stand for a minus sign.
            shown.text = format!("-{}", shown.text.trim().trim_matches(['(', ')']));
        }
        shown
    }

    fn section_for(&self, number: f64) -> Option<(usize, &FormatSection)> {
        let count = self.sections.len().min(3);
        let has_conditions = self.sections.iter().any(|it| it.condition.is_some());
        let applies = |&(index, section): &(usize, &FormatSection)| match &section.condition {
            Some((orders, value)) => number
                .partial_cmp(value)
                .is_some_and(|order| orders.contains(&order)),
            None if index + 1 == count => true,
            None if index == 0 => number > 0.0 || number == 0.0 && count == 2,
            None => number < 0.0 || has_conditions && count == 2,
        };
        self.sections.iter().enumerate().take(count).find(applies)
    }
}

impl FormatSection {
    /// Takes one section, with its semicolon, off the start of `code`.
    fn parse(code: &mut &[char]) -> Self {
        let mut section = Self::default();
        let mut is_plain = true;
        while let Some(&character) = code.split_off_first() {
            let follows_digit = matches!(section.parts.last(), Some(FormatPart::Digit { .. }));
            match character {
                ';' => break,
                '"' => section.add_literals(take_until(code, '"')),
                '\\' | '!' => section.add_literals(code.split_off(..1).unwrap_or_default()),
                // These pad the cell with the next character, or with its width.
                '_' | '*' => _ = code.split_off_first(),
                '[' => section.add_brackets(&String::from_iter(take_until(code, ']'))),
                '0' | '#' | '?' => section.parts.push(FormatPart::Digit {
                    pads: character == '0',
                }),
                '.' if !section.parts.contains(&FormatPart::Point) => {
                    section.parts.push(FormatPart::Point);
                }
                ',' if matches!(code.first(), Some('0' | '#' | '?')) => {}
                ',' if follows_digit => section.scale -= 3,
                '%' => {
                    section.scale += 2;
                    section.add_literals(&['%']);
                }
                '@' => section.parts.push(FormatPart::Value),
                'G' | 'g' if take_word(code, "eneral") => section.parts.push(FormatPart::Value),
                'E' | 'e' if matches!(code.first(), Some('+' | '-')) => is_plain = false,
                '/' if follows_digit => {
                    is_plain = false;
                    while code.first().is_some_and(char::is_ascii_digit) {
                        code.split_off_first();
                    }
                }
                'd' | 'm' | 'y' | 'h' | 's' | 'D' | 'M' | 'Y' | 'H' | 'S' => section.is_date = true,
                _ => section.add_literals(&[character]),
            }
        }
        if !is_plain {
            section.replace_digits_by_value();
        }
        section
    }

    fn add_literals(&mut self, text: &[char]) {
        let literals = text.iter().copied().map(FormatPart::Literal);
        self.parts.extend(literals);
    }

    /// Brackets hold a condition, an elapsed time, or else a colour or a locale.
    fn add_brackets(&mut self, content: &str) {
        let value = content.trim_start_matches(['<', '=', '>']);
        let operator = content.strip_suffix(value).unwrap_or_default();
        let orders = operator.chars().map(|sign| match sign {
            '<' => Ordering::Less,
            '=' => Ordering::Equal,
            _ => Ordering::Greater,
        });
        match value.trim().parse() {
            Ok(value) if !operator.is_empty() => self.condition = Some((orders.collect(), value)),
            _ => self.is_date |= content.chars().all(|c| "hmsHMS".contains(c)),
        }
    }

    /// A fraction or an exponent is another way to write the same number.
    fn replace_digits_by_value(&mut self) {
        let is_digit = |part: &FormatPart| !matches!(part, FormatPart::Literal(_));
        let first = self.parts.iter().position(is_digit);
        let last = self.parts.iter().rposition(is_digit);
        if let Some((first, last)) = first.zip(last) {
            self.parts.splice(first..=last, [FormatPart::Value]);
        }
    }

    fn show(&self, magnitude: f64) -> FormattedNumber {
        let number = digits(magnitude * 10_f64.powi(self.scale));
        let (whole, decimals) = number.split_once('.').unwrap_or((&number, ""));
        let is_digit = |part: &&FormatPart| matches!(part, FormatPart::Digit { .. });
        let mut sides = self.parts.splitn(2, |part| *part == FormatPart::Point);
        let mut places = || sides.next().map(|it| it.iter().filter(is_digit).count());
        let mut whole_places = places().unwrap_or(0);
        let decimal_places = places();

        let mut text = String::new();
        let mut whole = whole;
        let mut decimal_digits = decimals.chars();
        let mut decimals_left = decimal_places.unwrap_or(0);
        for &part in &self.parts {
            match part {
                FormatPart::Literal(character) => text.push(character),
                FormatPart::Value => text += &number,
                FormatPart::Digit { pads } if whole_places > 0 => {
                    // The first place takes all the digits that have no place of their own.
                    whole_places -= 1;
                    let (here, rest) = whole.split_at(whole.len().saturating_sub(whole_places));
                    text += if here.is_empty() && pads { "0" } else { here };
                    whole = rest;
                    if whole_places == 0 && decimal_places.is_none() && !decimals.is_empty() {
                        text.extend([".", decimals]);
                    }
                }
                FormatPart::Point => {
                    text.extend([std::mem::take(&mut whole), "."]);
                    if decimals_left == 0 {
                        text += decimals;
                    }
                }
                FormatPart::Digit { pads } => {
                    decimals_left = decimals_left.saturating_sub(1);
                    text.extend(decimal_digits.next().or(pads.then_some('0')));
                    if decimals_left == 0 {
                        text += decimal_digits.as_str();
                    }
                }
            }
        }
        let has_places = self.parts.iter().any(|part| is_digit(&part));
        FormattedNumber {
            text,
            has_hidden_digits: has_places && decimals.len() > decimal_places.unwrap_or(0),
        }
    }
}

fn literals(parts: &[FormatPart]) -> String {
    let character = |part: &FormatPart| match part {
        FormatPart::Literal(character) => Some(*character),
        _ => None,
    };
    parts.iter().filter_map(character).collect()
}

/// Takes what comes before `end`, and drops `end`.
fn take_until<'a>(code: &mut &'a [char], end: char) -> &'a [char] {
    let mut pieces = code.splitn(2, |&character| character == end);
    let taken = pieces.next().unwrap_or_default();
    *code = pieces.next().unwrap_or_default();
    taken
}

fn take_word(code: &mut &[char], word: &str) -> bool {
    let start = code.iter().take(word.len()).map(char::to_ascii_lowercase);
    start.eq(word.chars()) && code.split_off(..word.len()).is_some()
}

/// The fifteen digits that spreadsheets show, so that `=0.1+0.2` reads as `0.3`.
fn digits(number: f64) -> String {
    let rounded = format!("{number:.14e}").parse().unwrap_or(number);
    rounded.to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_words_and_zeros_are_shown_and_no_digit_is_lost() {
        for (code, number, text) in [
            ("General", 0.1 + 0.2, "0.3"),
            ("0.000", 2.5, "2.500"),
            (".000", 0.25, "0.250"),
            ("0.00", 0.004, "0.004"),
            ("0", 12.5, "12.5"),
            ("#,##0.0", 12345.0, "12345.0"),
            ("0.0,", 12500.0, "12.5"),
            ("0%", 0.07, "7%"),
            (r"\-0.00", 0.05, "-0.05"),
            (r#""Ø"0" H7""#, 20.0, "Ø20 H7"),
            (r#""Ø"General"#, 6.6, "Ø6.6"),
            ("±0.0", 0.1, "±0.1"),
            ("+0.000;-0.000;0", 0.021, "+0.021"),
            ("+0.000;-0.000;0", -0.02, "-0.020"),
            ("+0.000;-0.000;0", 0.0, "0"),
            ("0.00_);[Red](0.00)", -0.05, "-0.05"),
            (r#"_(* 0.0_);_(* \(0.0\);_(* "-"??_);_(@_)"#, 0.0, "0"),
            (r#"[<1]0.00" mm";0" m""#, 0.5, "0.50 mm"),
            (r#"[<1]0.00" mm";0" m""#, 2.0, "2 m"),
            (r#"0"°"00"'""#, 4530.0, "45°30'"),
            (r#"# ?/16" in""#, 1.25, "1.25 in"),
            ("0.00E+00", 0.00125, "0.00125"),
            (";;;", 3.0, "3"),
        ] {
            assert_eq!(NumberFormat::parse(code).show(number).text, text, "{code}");
        }
    }

    #[test]
    fn letters_make_a_date_unless_they_are_quoted() {
        for (code, is_date) in [
            ("d.m", true),
            ("[h]", true),
            (r#"0" mm""#, false),
            (r"0\m\m", false),
            ("[Red]0", false),
            ("General", false),
        ] {
            assert_eq!(NumberFormat::parse(code).is_date(), is_date, "{code}");
        }
    }
}
