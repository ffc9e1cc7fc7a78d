//! A unit, and conversion to and from SI.

use std::borrow::Cow;

use super::scale::{UnitScale, shift};
use super::{Dimension, Measure, Misspelling, catalogue, spelling};

/// A unit of measure, with the spelling it was given in.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Unit {
    symbol: Cow<'static, str>,
    scale: UnitScale,
    dimension: Dimension,
    /// The zero of a thermometer's scale, in kelvin.
    zero: Option<f64>,
}

impl Unit {
    /// The unit of a plain number.
    pub(crate) const NONE: Self = Self {
        symbol: Cow::Borrowed(""),
        scale: UnitScale::ONE,
        dimension: Dimension::NUMBER,
        zero: None,
    };

    pub(crate) fn parse(text: &str) -> Result<Self, Misspelling> {
        let text = text.trim();
        if text.is_empty() {
            return Ok(Self::NONE);
        }
        let (scale, dimension) = spelling::parse(text)?;
        let zero = catalogue::thermometer_zero(text);
        Ok(Self {
            symbol: text.to_owned().into(),
            scale,
            dimension,
            zero,
        })
    }

    /// The unit that an engineer would read a quantity of this size in.
    pub(crate) fn customary(measure: Measure, si: f64) -> Self {
        let symbol = match measure {
            Measure::NUMBER => return Self::NONE,
            Measure::Temperature => "°C".into(),
            Measure::Amount(dimension) => {
                let mut units = catalogue::customary(dimension).iter().rev();
                match units.find(|(from, _)| si.abs() >= *from || *from == 0.0) {
                    Some((_, symbol)) => Cow::Borrowed(*symbol),
                    None => dimension.spell(["m", "N", "s", "K", "rad"]).into(),
                }
            }
        };
        Self::parse(&symbol).unwrap_or(Self::NONE)
    }

    pub(crate) fn symbol(&self) -> &str {
        &self.symbol
    }

    pub(crate) fn measure(&self) -> Measure {
        match self.zero {
            Some(_) => Measure::Temperature,
            None => Measure::Amount(self.dimension),
        }
    }

    /// Whether a quantity of `measure` can be written in this unit. Kelvin serves for a temperature
    /// as well as for a difference.
    pub(crate) fn suits(&self, measure: Measure) -> bool {
        self.measure() == measure || self.measure() == measure.difference()
    }

    /// The unit of a difference between two quantities in this unit.
    pub(crate) fn difference(&self) -> Self {
        match self.zero {
            Some(_) => Self::customary(Measure::TEMPERATURE_DIFFERENCE, 0.0),
            None => self.clone(),
        }
    }

    /// The size of one step of this unit, in SI.
    pub(crate) fn step(&self) -> f64 {
        self.scale.to_si(1.0)
    }

    #[inline]
    pub(crate) fn to_si(&self, value: f64) -> f64 {
        self.scale.to_si(value) + self.zero.unwrap_or(0.0)
    }

    /// How many of this unit an SI value is.
    pub(crate) fn count(&self, si: f64) -> f64 {
        let above_zero = match self.zero {
            // Nine decimals drop the noise that subtracting the zero leaves.
            Some(zero) => ((si - zero) * 1e9).round() / 1e9,
            None => si,
        };
        shift(above_zero, self.scale.power.saturating_neg()) / self.scale.factor
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn si(value: f64, unit: &str) -> f64 {
        Unit::parse(unit).unwrap().to_si(value)
    }

    #[test]
    fn spellings_of_one_unit_agree() {
        for micrometre in ["µm", "μm", "um", "мкм"] {
            assert_eq!(si(2.5, micrometre), 2.5e-6);
        }
        for megapascal in ["MPa", "МПа", "N/mm²", "N/mm^2", "N/mm2", "Н/мм²"] {
            assert_eq!(si(355.0, megapascal), 355e6);
        }
        assert_eq!(si(3.0, "MPa·√m"), si(3.0, "MPa*m^0.5"));
        assert_eq!(si(400.0, "N m"), si(0.4, "kNm"));
    }

    #[test]
    fn sizes_match_the_nist_conversion_factors() {
        let near = |a: f64, b: f64| (a / b - 1.0).abs() < 1e-6;
        assert!(near(si(1.0, "ksi"), 6.894_757e6));
        assert!(near(si(1.0, "lbf*ft"), 1.355_818));
        assert!(near(si(1.0, "kgf/mm²"), 9.806_65e6));
        assert!(near(si(1.0, "ksi*in^0.5"), 1.098_843e6));
        assert!(near(si(212.0, "°F"), 373.15));
        assert!(near(si(60.0, "м/мин"), 1.0));
    }

    #[test]
    fn doubtful_spellings_are_refused() {
        for text in ["W/m·K", "MPA", "mm^0.98", "mm/", "(mm", "km^999"] {
            assert!(Unit::parse(text).is_err(), "{text}");
        }
    }
}
