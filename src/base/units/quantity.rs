//! A number with its unit.

use std::f64::consts::TAU;
use std::fmt;

use serde::Serialize;

use super::number::as_printed;
use super::{DIGITS, Measure, Misspelling, Unit, format_number, round_to_digits, split_number};

/// The significant digits that are kept in data. Those beyond are the noise of binary arithmetic.
const KEPT_DIGITS: usize = 13;

/// A quantity as it stands in a file: `17.6 µm`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Written {
    pub(crate) value: f64,
    /// The value of one in the last digit written.
    pub(crate) last_digit: f64,
    pub(crate) unit: Unit,
}

impl Written {
    pub(crate) fn parse(text: &str) -> Result<Self, Misspelling> {
        let (number, unit) = split_number(text)?;
        if unit.starts_with(|c: char| c.is_ascii_digit()) && !unit.starts_with("1/") {
            return Err(Misspelling::new(
                format!("`{}` holds more than one number", text.trim()),
                "write one number and its unit, or a range such as `1..2 mm`",
            ));
        }
        if unit.starts_with('±') {
            return Err(Misspelling::new(
                format!(
                    "`{}` has a tolerance, and only a callout takes one",
                    text.trim()
                ),
                "write one number and its unit, or a range such as `25..35 µm`",
            ));
        }
        let unit = Unit::parse(unit)?;
        Ok(Self {
            value: number.value,
            last_digit: number.last_digit,
            unit,
        })
    }

    /// The SI value, provided that this is a quantity of `measure`.
    pub(crate) fn si(&self, measure: Measure) -> Result<f64, Misspelling> {
        let text = || with_unit(&self.value.to_string(), self.unit.symbol());
        let example = || {
            let unit = Unit::customary(measure, 1.0);
            match measure {
                Measure::LENGTH => format!(r#"`"{0} mm"` or `"{0} µm"`"#, self.value),
                Measure::NUMBER => format!("`{}`", self.value),
                _ => format!(
                    r#"`"{}"`"#,
                    with_unit(&self.value.to_string(), unit.symbol())
                ),
            }
        };
        let wanted = || measure.described();
        let si = self.unit.to_si(self.value);
        if self.unit == Unit::NONE && measure != Measure::NUMBER {
            let message = format!("`{}` has no unit, and {} is needed", text(), wanted());
            Err(Misspelling::new(
                message,
                format!("write it with its unit, as in {}", example()),
            ))
        } else if !self.unit.suits(measure) {
            let found = self.unit.measure().described();
            let message = format!("`{}` is {found}, and {} is needed", text(), wanted());
            let help = self
                .conversion_help(measure)
                .unwrap_or_else(|| format!("write it as in {}", example()));
            Err(Misspelling::new(message, help))
        } else if !si.is_finite() {
            Err(Misspelling::new(
                "this number is too large",
                "check its exponent and its unit",
            ))
        } else if measure == Measure::Temperature && si < -1e-9 {
            let message = format!("`{}` is below absolute zero", text());
            Err(Misspelling::new(message, "check its sign and its unit"))
        } else {
            Ok(si)
        }
    }

    /// The same rotation as a quantity of `measure`, where one counts turns and the other radians.
    /// Changing only the unit would be wrong by 2π.
    fn conversion_help(&self, measure: Measure) -> Option<String> {
        let si = self.unit.to_si(self.value) * turn_factor(self.unit.measure(), measure)?;
        let converted = Quantity::customary(si, measure);
        Some(format!("one turn is 2π rad, so write `\"{converted}\"`"))
    }
}

/// What turns a frequency of rotation into an angular speed, or the other way round.
pub(crate) fn turn_factor(from: Measure, to: Measure) -> Option<f64> {
    match (from, to) {
        (Measure::FREQUENCY, Measure::ANGULAR_SPEED) => Some(TAU),
        (Measure::ANGULAR_SPEED, Measure::FREQUENCY) => Some(TAU.recip()),
        _ => None,
    }
}

/// A number and its unit, with a space between them unless the unit is a degree sign.
pub(crate) fn with_unit(number: &str, unit: &str) -> String {
    let space = if matches!(unit, "" | "°") { "" } else { " " };
    [number, space, unit].concat()
}

/// A quantity in a report: in the unit it is best read in, and in SI.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Quantity {
    /// The number, in `unit`.
    pub value: f64,
    /// The unit's symbol. It is empty for a plain number.
    pub unit: String,
    /// The same quantity in SI units. A temperature is in kelvin, and an angle in radians.
    pub si: f64,
    #[serde(skip)]
    digits: usize,
}

impl Quantity {
    pub(crate) fn new(si: f64, unit: &Unit) -> Self {
        Self {
            value: round_to_digits(unit.count(si), KEPT_DIGITS),
            unit: unit.symbol().to_owned(),
            si: round_to_digits(si, KEPT_DIGITS),
            digits: DIGITS,
        }
    }

    /// The quantity in the unit that an engineer would read it in.
    pub(crate) fn customary(si: f64, measure: Measure) -> Self {
        Self::new(si, &Unit::customary(measure, si))
    }

    /// So much of one unit for each of another. Two equal units cancel.
    pub(crate) fn ratio(si: f64, over: &Unit, under: &Unit) -> Self {
        let unit = match (over.symbol(), under.symbol()) {
            _ if over == under => String::new(),
            (over, "") => over.to_owned(),
            (over, under) => format!("{}/({under})", if over.is_empty() { "1" } else { over }),
        };
        Self {
            value: round_to_digits(si * under.step() / over.step(), KEPT_DIGITS),
            unit,
            ..Self::new(si, &Unit::NONE)
        }
    }

    /// The significant digits that it is printed to.
    pub(crate) fn digits(&self) -> usize {
        self.digits
    }

    /// The same quantity, printed to so many significant digits.
    pub(crate) fn with_digits(self, digits: usize) -> Self {
        Self { digits, ..self }
    }

    /// The fewest significant digits at which this prints differently from `other`.
    pub(crate) fn digits_apart(&self, other: &Self) -> usize {
        let differs =
            |&digits: &usize| as_printed(self.value, digits) != as_printed(other.value, digits);
        (DIGITS..=KEPT_DIGITS).find(differs).unwrap_or(DIGITS)
    }

    /// The number as it is printed, without the unit.
    pub(crate) fn number(&self) -> String {
        format_number(self.value, self.digits)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&with_unit(&self.number(), &self.unit))
    }
}
