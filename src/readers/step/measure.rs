//! Measures, each in its own unit, and the representations that hold them.

use super::exchange::{Attribute, AttributeValue, ExchangeFile, Instance, InstanceId, PmiError};
use crate::base::limits::STEP_CONVERSIONS;
use crate::readers::callout::{LengthUnit, Shape, tidy_angle, tidy_length};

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
const QUALIFIERS: Attribute = Attribute::of("QUALIFIED_REPRESENTATION_ITEM", 0).after(3);
const QUALIFIER_NAME: Attribute = Attribute::of("TYPE_QUALIFIER", 0);

/// How far a unit's stated factor may be from the true one. Exporters round π/180 freely.
const FACTOR_ROUNDING: f64 = 1e-3;
/// No length in metres or angle in radians on a drawing comes near this.
const LARGEST: f64 = 1e6;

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

/// A length in metres or an angle in radians.
#[derive(Debug, Clone, Copy)]
pub(super) struct MeasuredValue {
    pub(super) kind: MeasureKind,
    si: f64,
}

impl MeasuredValue {
    pub(super) fn read(file: &ExchangeFile, instance: &Instance) -> Result<Self, PmiError> {
        let measure = Self::convert(file, instance, STEP_CONVERSIONS)?;
        if measure.si.abs() < LARGEST {
            Ok(measure)
        } else {
            Err(PmiError::Unread(format!(
                "the value of `{}` is too large to be meant; correct it in the model",
                instance.id
            )))
        }
    }

    /// The value, which must be of this kind.
    pub(super) fn of_kind(self, kind: MeasureKind) -> Result<f64, PmiError> {
        if self.kind == kind {
            Ok(kind.tidy(self.si))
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
        Ok(Self {
            si: amount * unit.si,
            ..unit
        })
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
                None if stated.si > 0.0 => Ok(stated),
                Some(known)
                    if known.kind == stated.kind
                        && (stated.si / known.si - 1.0).abs() < FACTOR_ROUNDING =>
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
        Ok(Self { kind, si })
    }

    fn well_known(name: &str) -> Option<Self> {
        let (kind, si) = match name {
            "inch" | "inches" => (MeasureKind::Length, LengthUnit::INCH.metres),
            "degree" | "degrees" => (MeasureKind::Angle, 1_f64.to_radians()),
            _ => return None,
        };
        Some(Self { kind, si })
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

/// The words that qualify a measure, such as `maximum`.
pub(super) fn qualifiers(file: &ExchangeFile, item: &Instance) -> Result<Vec<String>, PmiError> {
    type_qualifiers(file, item.references(QUALIFIERS))
}

/// The names of the type qualifiers among `ids`. The others say how many decimals to show.
pub(super) fn type_qualifiers(
    file: &ExchangeFile,
    ids: impl Iterator<Item = InstanceId>,
) -> Result<Vec<String>, PmiError> {
    let qualifiers = ids.map(|id| file.get(id)).collect::<Result<Vec<_>, _>>()?;
    let words = qualifiers
        .iter()
        .filter(|qualifier| qualifier.is("TYPE_QUALIFIER"));
    Ok(words
        .map(|qualifier| qualifier.term(QUALIFIER_NAME))
        .collect())
}
