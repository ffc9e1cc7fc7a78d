//! Numbers as a drawing shows them.

/// The share of a number that is put down to floating-point noise.
pub(super) const NOISE: f64 = 1e-9;

/// A number in a text.
#[derive(Debug, Clone, Copy)]
pub(super) struct Numeral {
    pub(super) value: f64,
    /// What 1 in its last digit is worth.
    pub(super) step: f64,
}

impl Numeral {
    /// Whether this is `exact`, rounded to the digits shown.
    pub(super) fn shows(self, exact: f64) -> bool {
        (self.value - exact).abs() <= self.step / 2.0 + exact.abs() * NOISE
    }

    /// Whether a person could have written this for `exact`. Geometry drawn to a round figure
    /// means that figure; geometry drawn by eye may be rounded either way.
    pub(super) fn stands_for(self, exact: f64) -> bool {
        let hundredths = exact / self.step * 100.0;
        let by_eye = (hundredths - hundredths.round()).abs() > 0.01;
        self.shows(exact) || (by_eye && (self.value - exact).abs() < self.step)
    }
}

/// The unsigned numbers in a text, with either decimal mark.
pub(super) fn numerals(text: &str) -> impl Iterator<Item = Numeral> {
    let words = text.split(|c| !matches!(c, '0'..='9' | '.' | ','));
    words.filter_map(|word| {
        let word = word.trim_end_matches(['.', ',']).replace(',', ".");
        let decimals = word
            .split_once('.')
            .map_or(0, |(_, decimals)| decimals.len());
        Some(Numeral {
            value: word.parse().ok()?,
            step: 0.1f64.powi(decimals as i32),
        })
    })
}

/// Rounds to a multiple of `step`, with halves going up as they do on a drawing.
pub(super) fn round_to(value: f64, step: f64) -> f64 {
    (value / step * (1.0 + NOISE / 1e3)).round() * step
}

/// Writes a number without floating-point noise or trailing zeros.
pub(super) fn write(value: f64) -> String {
    let digits = format!("{value:.8}");
    match digits.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        digits => digits.into(),
    }
}
