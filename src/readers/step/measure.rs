//! Measures, each in its own unit, and the representations that hold them.

use std::f64::consts::TAU;

use super::exchange::{Attribute, AttributeValue, ExchangeFile, Instance, PmiError};
use super::qualifier::Qualifiers;
use crate::base::limits::STEP_CONVERSIONS;
use crate::readers::callout::{LengthUnit, MICROINCH, Shape, tidy_angle, tidy_length};

const VALUE: Attribute = Attribute::of("MEASURE_WITH_UNIT", 0);
const UNIT: Attribute = Attribute::of("MEASURE_WITH_UNIT", 1);
const SI_PREFIX: Attribute = Attribute::of("SI_UNIT", 0).after(1);
const SI_NAME: Attribute = Attribute::of("SI_UNIT", 1).after(1);
pub(super) const UNIT_NAME: Attribute = Attribute::of("CONVERSION_BASED_UNIT", 0).after(1);
const UNIT_FACTOR: Attribute = Attribute::of("CONVERSION_BASED_UNIT", 1).after(1);
pub(super) const REPRESENTATION_NAME: Attribute = Attribute::of("REPRESENTATION", 0);
const ITEMS: Attribute = Attribute::of("REPRESENTATION", 1);
pub(super) const ITEM_NAME: Attribute = Attribute::of("REPRESENTATION_ITEM", 0);
pub(super) const DESCRIPTION: Attribute =
    Attribute::of("DESCRIPTIVE_REPRESENTATION_ITEM", 0).after(1);
const MEMBERS: Attribute = Attribute::of("COMPOUND_REPRESENTATION_ITEM", 0).after(1);

/// How far a unit's stated factor may be from the true one. Exporters round π/180 freely.
const FACTOR_ROUNDING: f64 = 1e-3;
/// No length in metres on a drawing comes near this.
const LARGEST: f64 = 1e6;
/// Digits beyond a value's format that add less than this share of its last digit are noise.
const NOISE: f64 = 0.1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum MeasureKind {
    Length,
    Angle,
}

impl MeasureKind {
    pub(super) fn of(shape: Shape) -> Self {
        match shape {
            Shape::Angle => Self::Angle,
            _ => Self::Length,
        }
    }

    pub(super) fn tidy(self, si: f64) -> f64 {
        match self {
            Self::Length => tidy_length(si),
            Self::Angle => tidy_angle(si),
        }
    }
}

/// A length or an angle, in the unit that the file gives it.
#[derive(Debug, Clone, Copy)]
pub(super) struct MeasuredValue {
    pub(super) kind: MeasureKind,
    amount: f64,
    /// The unit, in metres or radians.
    unit: f64,
    /// How many decimals the model shows, where it says so.
    pub(super) decimals: Option<u8>,
    /// Whether the model shows a rounder value than this one.
    pub(super) has_hidden_digits: bool,
}

impl MeasuredValue {
    pub(super) fn read(
        file: &ExchangeFile,
        instance: &Instance,
        qualifiers: &Qualifiers,
    ) -> Result<Self, PmiError> {
        let mut measure = Self::convert(file, instance, STEP_CONVERSIONS)?;
        let id = instance.id;
        let si = measure.si().abs();
        if measure.kind == MeasureKind::Angle && si > TAU * (1.0 + FACTOR_ROUNDING) {
            return Err(PmiError::Unread(format!(
                "the angle `{id}` is {:.0}°, more than a full turn; \
                 if degrees were exported as radians, correct the model's unit",
                si.to_degrees()
            )));
        }
        if si.is_nan() || si >= LARGEST {
            return Err(PmiError::Unread(format!(
                "the value of `{id}` is too large to be meant; correct it in the model"
            )));
        }
        // A value in metres or radians is shown in another unit, which its decimals are for.
        if let Some(decimals) = qualifiers
            .decimals(file, instance)?
            .filter(|_| measure.unit < 1.0)
        {
            measure.apply_format(decimals);
        }
        Ok(measure)
    }

    /// Makes 18.00000214 the 18 that is shown. 0.4375, shown as .438, stays as it is.
    fn apply_format(&mut self, decimals: u8) {
        let scale = 10_f64.powi(decimals.into());
        let steps = self.amount * scale;
        if (steps - steps.round()).abs() < NOISE
            && (steps.round() != 0.0 || steps.abs() < NOISE / 1e3)
        {
            self.amount = steps.round() / scale;
        } else {
            self.has_hidden_digits = true;
        }
        self.decimals = Some(decimals);
    }

    /// One of a unit that is `si` metres or radians.
    fn one(kind: MeasureKind, si: f64) -> Self {
        Self {
            kind,
            amount: 1.0,
            unit: si,
            decimals: None,
            has_hidden_digits: false,
        }
    }

    fn si(self) -> f64 {
        self.amount * self.unit
    }

    /// The inch if the value is in inches or microinches, and otherwise the millimetre.
    pub(super) fn drawn_unit(self) -> LengthUnit {
        let is = |metres: f64| (self.unit / metres - 1.0).abs() < FACTOR_ROUNDING;
        if self.kind == MeasureKind::Length && (is(LengthUnit::INCH.metres) || is(MICROINCH)) {
            LengthUnit::INCH
        } else {
            LengthUnit::MILLIMETRE
        }
    }

    /// The value, which must be of this kind.
    pub(super) fn of_kind(self, kind: MeasureKind) -> Result<f64, PmiError> {
        if self.kind == kind {
            Ok(kind.tidy(self.si()))
        } else {
            Err(PmiError::Unread(
                "it mixes a length with an angle; correct its units in the model".to_owned(),
            ))
        }
    }

    /// `conversions` is how many more units may be defined through other units.
    fn convert(
        file: &ExchangeFile,
        instance: &Instance,
        conversions: usize,
    ) -> Result<Self, PmiError> {
        let inherited = usize::from(instance.is("MEASURE_REPRESENTATION_ITEM"));
        let &AttributeValue::Number(amount) = instance.value(VALUE.after(inherited)) else {
            return Err(instance.malformed());
        };
        let unit = file.follow(instance, UNIT.after(inherited))?;
        let unit = Self::unit(file, &unit, conversions)?;
        Ok(Self { amount, ..unit })
    }

    fn unit(file: &ExchangeFile, unit: &Instance, conversions: usize) -> Result<Self, PmiError> {
        let refuse = |why: &str| {
            PmiError::Unread(format!(
                "its unit `{}` {why}; export the model in millimetres or inches",
                unit.id
            ))
        };
        if unit.is("CONVERSION_BASED_UNIT") {
            let left = conversions
                .checked_sub(1)
                .ok_or_else(|| refuse("is defined through itself"))?;
            let stated = Self::convert(file, &file.follow(unit, UNIT_FACTOR)?, left)?;
            return match Self::well_known(&unit.term(UNIT_NAME)) {
                None if stated.si() > 0.0 => Ok(Self::one(stated.kind, stated.si())),
                Some(known)
                    if known.kind == stated.kind
                        && (stated.si() / known.si() - 1.0).abs() < FACTOR_ROUNDING =>
                {
                    Ok(known)
                }
                _ => Err(refuse(&format!(
                    "is called `{}` but has another size",
                    unit.text(UNIT_NAME)
                ))),
            };
        }
        let kind = match unit.text(SI_NAME) {
            "METRE" => MeasureKind::Length,
            "RADIAN" => MeasureKind::Angle,
            _ => return Err(refuse("is neither a length nor an angle")),
        };
        let si = match unit.text(SI_PREFIX) {
            "KILO" => 1e3,
            "" => 1.0,
            "DECI" => 1e-1,
            "CENTI" => 1e-2,
            "MILLI" => 1e-3,
            "MICRO" => 1e-6,
            "NANO" => 1e-9,
            _ => return Err(refuse("has a prefix that no drawing uses")),
        };
        Ok(Self::one(kind, si))
    }

    fn well_known(name: &str) -> Option<Self> {
        let (kind, si) = match name {
            "inch" | "inches" => (MeasureKind::Length, LengthUnit::INCH.metres),
            "degree" | "degrees" => (MeasureKind::Angle, 1_f64.to_radians()),
            _ => return None,
        };
        Some(Self::one(kind, si))
    }
}

pub(super) fn is_measure(item: &Instance) -> bool {
    item.entities()
        .any(|name| name.ends_with("MEASURE_WITH_UNIT") || name == "MEASURE_REPRESENTATION_ITEM")
}

pub(super) fn is_description(item: &Instance) -> bool {
    item.is("DESCRIPTIVE_REPRESENTATION_ITEM")
}

/// The items of a representation, with the members of each compound item in its place.
pub(super) fn items(
    file: &ExchangeFile,
    representation: &Instance,
) -> Result<Vec<Instance>, PmiError> {
    let mut items = Vec::new();
    for id in representation.references(ITEMS) {
        let item = file.get(id)?;
        if item.is("COMPOUND_REPRESENTATION_ITEM") || item.is("VALUE_RANGE") {
            for member in item.references(MEMBERS) {
                items.push(file.get(member)?);
            }
        } else {
            items.push(item);
        }
    }
    Ok(items)
}
