//! One value in a cell, with the sign and the unit that are written beside it.

use crate::base::sheet::{NumberError, Sheet};
use crate::readers::callout::{self, Callout, Context, LengthUnit, Role, Shape};

pub(super) const MICROMETRE: LengthUnit = length("µm", 1e-6);
pub(super) const MICROINCH: LengthUnit = length("µin", LengthUnit::INCH.metres * 1e-6);

const fn length(symbol: &'static str, metres: f64) -> LengthUnit {
    LengthUnit { symbol, metres }
}

/// A unit that a list gives its values in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum ListUnit {
    Length(LengthUnit),
    Degree,
}

impl ListUnit {
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.trim().trim_end_matches('.').to_lowercase();
        Some(Self::Length(match name.replace('μ', "µ").as_str() {
            "mm"
            | "millimeter"
            | "millimeters"
            | "millimetre"
            | "millimetres"
            | "мм"
            | "миллиметрах" => LengthUnit::MILLIMETRE,
            "in" | "inch" | "inches" | "\"" | "″" | "дюйм" | "дюймы" | "дюймах" => {
                LengthUnit::INCH
            }
            "µm" | "um" | "micron" | "microns" | "мкм" => MICROMETRE,
            "µin" | "uin" | "microinch" | "microinches" => MICROINCH,
            "cm" | "см" => length("cm", 1e-2),
            "m" | "м" => length("m", 1.0),
            "°" | "deg" | "degree" | "degrees" | "град" | "градусы" => {
                return Some(Self::Degree);
            }
            _ => return None,
        }))
    }

    /// The unit that ends a text such as `Ø1.5 in`.
    pub(super) fn ending(text: &str) -> Option<Self> {
        Self::named(text.rsplit(char::is_numeric).next()?)
    }

    /// Whether it suits a deviation or a roughness, but not the size beside them.
    pub(super) fn is_micro(self) -> bool {
        matches!(self, Self::Length(unit) if unit.metres <= MICROMETRE.metres)
    }

    pub(super) fn to_si(self, value: f64) -> f64 {
        match self {
            Self::Length(unit) => value * unit.metres,
            Self::Degree => value.to_radians(),
        }
    }
}

/// The sign that is written before a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    None,
    Plus,
    Minus,
    Both,
}

impl Sign {
    /// Splits the sign off the start of `text`.
    pub(super) fn split(text: &str) -> (Self, &str) {
        let strip = |signs: &[&str]| signs.iter().find_map(|sign| text.strip_prefix(sign));
        let both = strip(&["±", "+/-", "+/−", "+-"]).map(|rest| (Self::Both, rest));
        let plus = || Some((Self::Plus, strip(&["+", "＋"])?));
        let minus = || Some((Self::Minus, strip(&["-", "−", "–", "—", "‐", "‑", "－"])?));
        let (sign, rest) = both
            .or_else(plus)
            .or_else(minus)
            .unwrap_or((Self::None, text));
        (sign, rest.trim_start())
    }
}

/// A deviation or a limit.
#[derive(Debug, Clone, Copy)]
pub(super) struct Amount {
    pub(super) sign: Sign,
    /// In metres or radians, without the sign.
    pub(super) magnitude: f64,
}

impl Amount {
    /// Reads `text`, given what its cell holds as a number. A bare number is in `unit`.
    pub(super) fn read(
        sheet: &Sheet,
        text: &str,
        number: Result<f64, NumberError>,
        unit: ListUnit,
    ) -> Result<Self, NumberError> {
        let (sign, rest) = Sign::split(text);
        let magnitude = match number {
            Ok(number) => unit.to_si(number.abs()),
            Err(NumberError::NotANumber) if Sign::split(rest).0 == Sign::None => {
                match sheet.number(rest) {
                    Ok(number) => unit.to_si(number),
                    Err(error) => with_unit(rest, unit).ok_or(error)?,
                }
            }
            Err(error) => return Err(error),
        };
        Ok(Self { sign, magnitude })
    }

    pub(super) fn value(self) -> f64 {
        match self.sign {
            Sign::Minus => 0.0 - self.magnitude,
            _ => self.magnitude,
        }
    }
}

/// Reads a value that names its own unit, which must measure the same as `like`: `21 µm`, `0°30'`.
fn with_unit(text: &str, like: ListUnit) -> Option<f64> {
    let (text, unit) = match like {
        ListUnit::Degree if !text.contains('°') && text.ends_with(['\'', '′']) => {
            (format!("0°{text}"), LengthUnit::MILLIMETRE)
        }
        ListUnit::Degree => (text.into(), LengthUnit::MILLIMETRE),
        ListUnit::Length(unit) => (text.into(), unit),
    };
    let context = Context {
        unit,
        ..Context::default()
    };
    let callouts = callout::parse(&text, &context).ok()?;
    let [Callout::Size(size)] = callouts.as_slice() else {
        return None;
    };
    let is_bare = size.upper.is_none() && size.class.is_none() && size.note.is_none();
    let is_alike = (size.shape == Shape::Angle) == (like == ListUnit::Degree);
    let has_sign = ListUnit::ending(&text).is_some() || size.shape != Shape::Linear;
    (is_bare && is_alike && has_sign && size.role == Role::Toleranced).then_some(size.nominal)
}
