//! The units that a list gives its values in.

use std::ops::Range;

use super::words::{NOTES, WordToken, longest_match, tokens};
use crate::readers::callout::LengthUnit;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum ListUnit {
    Length(LengthUnit),
    Degree,
}

impl ListUnit {
    pub(super) const MILLIMETRE: Self = Self::Length(LengthUnit::MILLIMETRE);
    pub(super) const INCH: Self = Self::Length(LengthUnit::INCH);
    pub(super) const MICROMETRE: Self = Self::length("µm", 1e-6);
    pub(super) const MICROINCH: Self = Self::length("µin", LengthUnit::INCH.metres * 1e-6);

    const fn length(symbol: &'static str, metres: f64) -> Self {
        Self::Length(LengthUnit { symbol, metres })
    }

    /// The unit at the start of `tokens`, and the number of its tokens.
    pub(super) fn starting(tokens: &[WordToken]) -> Option<(Self, usize)> {
        let words = &NOTES.units;
        let units = [
            (Self::MILLIMETRE, &words.millimetre),
            (Self::length("cm", 1e-2), &words.centimetre),
            (Self::length("m", 1.0), &words.metre),
            (Self::MICROMETRE, &words.micrometre),
            (Self::INCH, &words.inch),
            (Self::MICROINCH, &words.microinch),
            (Self::Degree, &words.degree),
        ];
        let (found, length) = longest_match(units, tokens)?;
        Some((*found.first()?, length))
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        let tokens = tokens(name);
        let (unit, length) = Self::starting(&tokens)?;
        (length == tokens.len()).then_some(unit)
    }

    /// The unit that a text shows for itself, as `Ø1.5 in` and `1.000 (25.40)` do.
    pub(super) fn shown_in(text: &str) -> Option<Self> {
        let ending = || Self::named(text.rsplit(char::is_numeric).next()?);
        split_dual(text).map(|(_, unit)| unit).or_else(ending)
    }

    /// Whether it suits a deviation or a roughness, but not the size beside them.
    pub(super) fn is_micro(self) -> bool {
        self == Self::MICROMETRE || self == Self::MICROINCH
    }

    pub(super) fn to_si(self, value: f64) -> f64 {
        match self {
            Self::Length(unit) => value * unit.metres,
            Self::Degree => value.to_radians(),
        }
    }
}

/// For a value in two units, such as `±0.005 (0.127)`, the first value and its unit.
pub(super) fn split_dual(text: &str) -> Option<(&str, ListUnit)> {
    /// Millimetres to the inch, give or take the rounding of a small tolerance.
    const RATIO: Range<f64> = 18.0..34.0;
    let (first, second) = text.strip_suffix([')', ']'])?.split_once(['(', '['])?;
    let magnitude = |text: &str| {
        let digits = text.trim_start_matches(|c: char| !c.is_ascii_digit() && c != '.');
        digits.trim().replace(',', ".").parse::<f64>().ok()
    };
    let ratio = magnitude(second)? / magnitude(first)?;
    let unit = if ratio.is_nan() || RATIO.contains(&ratio.recip()) {
        ListUnit::MILLIMETRE
    } else if RATIO.contains(&ratio) && second.contains(['.', ',']) {
        ListUnit::INCH
    } else {
        return None;
    };
    Some((first.trim(), unit))
}
