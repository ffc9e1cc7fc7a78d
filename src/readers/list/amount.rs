//! One value in a cell, with the sign and the unit that are written beside it.

use super::unit::{ListUnit, split_dual};
use crate::base::sheet::{NumberError, Sheet};
use crate::readers::callout::{self, Callout, Context, LengthUnit, Role, Shape};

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
        if let Some((first, own)) = split_dual(text).filter(|_| unit != ListUnit::Degree) {
            let number = first
                .replace(',', ".")
                .parse()
                .map_err(|_| NumberError::NotANumber);
            return Self::read(sheet, first, number, own);
        }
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
    let has_sign = ListUnit::shown_in(&text).is_some() || size.shape != Shape::Linear;
    (is_bare && is_alike && has_sign && size.role == Role::Toleranced).then_some(size.nominal)
}
