//! Numbers as people type them, and as a report prints them.

use super::Misspelling;
use super::scale::{TENS, shift_exactly};

/// The significant digits that a report shows, unless it takes more to tell two numbers apart.
pub(crate) const DIGITS: usize = 5;

/// The significant digits that a number is written with. Those beyond come from converting units.
pub(crate) const ALL_DIGITS: usize = 12;

const SPACES: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\u{2009}'];

/// A number as it was typed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Typed {
    pub(crate) value: f64,
    /// The value of one in the last digit: 0.01 for `17.10`.
    pub(crate) last_digit: f64,
}

/// Reads the number at the start of `text`, and returns it with the rest.
///
/// The decimal mark is a point or a comma, and spaces may group the thousands.
pub(crate) fn split_number(text: &str) -> Result<(Typed, &str), Misspelling> {
    let text = text.trim();
    let (sign, unsigned) = match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (first, mut rest) = digits(unsigned);
    let mut whole = first.to_owned();
    let groups = (1..=3).contains(&first.len()) && !first.starts_with('0');
    while let Some((group, after)) = rest.strip_prefix(SPACES).map(digits)
        && groups
        && group.len() == 3
    {
        whole.push_str(group);
        rest = after;
    }
    let mut fraction = "";
    if let Some((decimals, after)) = rest.strip_prefix(['.', ',']).map(digits) {
        let may_be_thousands = rest.starts_with(',') && groups && whole == first;
        if may_be_thousands && decimals.len() == 3 {
            return Err(Misspelling::new(
                format!("the comma in `{text}` could mark decimals or thousands"),
                format!("write `{whole}.{decimals}` or `{whole}{decimals}`"),
            ));
        }
        fraction = decimals;
        rest = after;
    }
    let (exponent, rest) = exponent(rest).unwrap_or((0, rest));
    match format!("{sign}{whole}.{fraction}e{exponent}").parse::<f64>() {
        Ok(value) if value.is_finite() && !rest.starts_with(['.', ',']) => {
            let last_digit = libm::exp10(f64::from(exponent) - fraction.len() as f64);
            Ok((Typed { value, last_digit }, rest.trim_start()))
        }
        _ => Err(Misspelling::new(
            format!("cannot read a number in `{text}`"),
            "numbers are written like `12`, `-0.5`, `2,5` or `1.2e-3`",
        )),
    }
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn exponent(text: &str) -> Option<(i32, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let (_, rest) = digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
    Some((signed[..signed.len() - rest.len()].parse().ok()?, rest))
}

/// The nearest number with so many significant digits.
pub(crate) fn round_to_digits(value: f64, digits: usize) -> f64 {
    let by_printing = || {
        format!("{value:.*e}", digits.saturating_sub(1))
            .parse()
            .ok()
    };
    let rounded = round_by_scaling(value, digits)
        .or_else(by_printing)
        .unwrap_or(value);
    // Adding zero turns −0 into 0.
    rounded + 0.0
}

/// What printing so many digits and reading them back gives, where arithmetic is sure to agree.
///
/// A whole number of up to 15 digits and a power of ten up to 10²² are exact, so one product or
/// quotient of them is rounded just as the reader of a decimal rounds it.
fn round_by_scaling(value: f64, digits: usize) -> Option<f64> {
    if value == 0.0 {
        return Some(value);
    }
    if !value.is_normal() || !(1..=15).contains(&digits) {
        return None;
    }
    let places = digits as i32 - 1 - value.abs().log10().floor() as i32;
    let scaled = shift_exactly(value, places)?;
    let has_all_digits = (TENS[digits - 1]..TENS[digits]).contains(&scaled.abs());
    // The scaling may have rounded a number from either side to a tie.
    let is_tie = scaled.fract().abs() == 0.5;
    shift_exactly(scaled.round(), -places).filter(|_| has_all_digits && !is_tie)
}

/// Prints at most so many significant digits, but every digit of a whole part.
pub(crate) fn format_number(value: f64, digits: usize) -> String {
    let size = value.abs();
    if size != 0.0 && !(1e-5..1e10).contains(&size) {
        return format!("{:e}", round_to_digits(value, digits));
    }
    as_printed(value, digits).to_string()
}

/// The number that [`format_number`] prints.
pub(super) fn as_printed(value: f64, digits: usize) -> f64 {
    let size = value.abs();
    let whole_digits = match size {
        1.0..1e10 => size.log10() as usize + 1,
        _ => 1,
    };
    round_to_digits(value, digits.max(whole_digits))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<(f64, &str)> {
        split_number(text)
            .ok()
            .map(|(typed, rest)| (typed.value, rest))
    }

    #[test]
    fn reads_what_people_type() {
        assert_eq!(read("20,63 µm"), Some((20.63, "µm")));
        assert_eq!(read("0,125mm"), Some((0.125, "mm")));
        assert_eq!(read("−1 200,5 N"), Some((-1200.5, "N")));
        assert_eq!(read(".5e-3 in"), Some((0.0005, "in")));
    }

    #[test]
    fn refuses_what_could_be_misread() {
        for text in ["1,200 MPa", "1.2.3", "1.200,5", "mm", "-", "1e999"] {
            assert_eq!(read(text), None, "{text}");
        }
    }

    proptest::proptest! {
        /// Few figures make ties and powers of ten likely, and `nudge` takes their neighbours too.
        #[test]
        fn rounding_agrees_with_printing(
            figures in proptest::prop_oneof![-200_i64..200, proptest::num::i64::ANY],
            exponent in -30..10,
            nudge in -1_i64..=1,
        ) {
            let value: f64 = format!("{figures}e{exponent}").parse().unwrap();
            let value = f64::from_bits(value.to_bits().saturating_add_signed(nudge));
            for digits in 1..=17 {
                let printed: f64 = format!("{value:.*e}", digits - 1).parse().unwrap();
                assert_eq!(round_to_digits(value, digits), printed, "{value} to {digits}");
            }
        }
    }

    #[test]
    fn prints_without_noise() {
        let printed =
            [0.1 + 0.2, 130.586_2, 1_234_567.0, -0.0, 2.48e-10].map(|x| format_number(x, 5));
        assert_eq!(printed, ["0.3", "130.59", "1234567", "0", "2.48e-10"]);
    }
}
