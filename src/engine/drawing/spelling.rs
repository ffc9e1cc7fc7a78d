//! How a new value for an input is written.

use super::{BoundDrawing, Features, Slot};
use crate::base::math::agree;
use crate::base::units::{Measure, Quantity, Unit, Written};
use crate::language::compile::{Library, Type};
use crate::readers::callout::{self, Callout, Context, Expected, LengthUnit, Parameter, Roughness};

/// Enough for any number that a fix proposes.
const ALL_DIGITS: usize = 13;

impl Features {
    /// The unit that an input is written in, or else the one that suits a value like this.
    pub(crate) fn unit(&self, library: &Library, slot: Slot, like: f64) -> Unit {
        let def = &library.defs[slot.input];
        let measure = def.ty.element().measure().unwrap_or(Measure::NUMBER);
        let written = self
            .place(slot)
            .and_then(|place| Written::parse(place.unquoted()).ok());
        let written = written
            .map(|written| written.unit)
            .filter(|unit| unit.suits(measure));
        written.unwrap_or_else(|| def.unit_for(like))
    }
}

/// What stands after the `=` of a key.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Spelling {
    Callout(String),
    Text(String),
    /// A plain number, `true` or `false`.
    Bare(String),
}

impl BoundDrawing {
    /// What to write where `slot` is written, for it to have this value.
    pub(crate) fn spelling(&self, library: &Library, slot: Slot, value: f64) -> Option<Spelling> {
        let def = &library.defs[slot.input];
        let written = self.features.written(slot);
        if written != slot {
            return self
                .callout_with(written, &def.name, value)
                .map(Spelling::Callout);
        }
        Some(match def.ty.element() {
            Type::Quantity(_) => {
                let quantity = Quantity::new(value, &self.features.unit(library, slot, value))
                    .with_digits(ALL_DIGITS);
                if quantity.unit.is_empty() {
                    Spelling::Bare(quantity.to_string())
                } else {
                    Spelling::Text(quantity.to_string())
                }
            }
            Type::Bool => Spelling::Bare((value != 0.0).to_string()),
            Type::Text | Type::Enum(_) => Spelling::Text(library.symbols.text(value).to_string()),
            _ => return None,
        })
    }

    /// The callout in `holder` with one part changed, provided that it reads back as just that.
    fn callout_with(&self, holder: Slot, part: &str, value: f64) -> Option<String> {
        let place = self.features.place(holder)?;
        let is_here = |it: &&super::BoundCallout| {
            it.feature == Some(holder.feature) && it.item.location.span() == place.span()
        };
        let mut callouts: Vec<Callout> = self
            .characteristics_of(holder.feature)
            .filter(is_here)
            .map(|it| it.item.callout.clone())
            .collect();
        set_part(&mut callouts, part, value)?;
        let plain = callouts
            .iter()
            .map(Callout::to_string)
            .collect::<Vec<_>>()
            .join("; ");
        let (expected, unit) = match callouts[0] {
            Callout::Roughness(_) => (Expected::Roughness, "µm"),
            Callout::Frame(_) => (Expected::Frame, "mm"),
            _ => (Expected::Size, "mm"),
        };
        let context = Context {
            unit: self.units.unwrap_or(LengthUnit::MILLIMETRE),
            expected,
        };
        let reads_back = |text: &String| {
            let read = callout::parse(text, &context).unwrap_or_default();
            read.iter()
                .map(Callout::to_string)
                .eq(callouts.iter().map(Callout::to_string))
        };
        [plain.clone(), format!("{plain} {unit}")]
            .into_iter()
            .find(reads_back)
    }
}

fn set_part(callouts: &mut Vec<Callout>, part: &str, value: f64) -> Option<()> {
    match (callouts.first_mut()?, part) {
        (Callout::Size(size), "nominal") => size.nominal = value,
        (Callout::Size(size), "upper") => size.upper = Some(value),
        (Callout::Size(size), "lower") => size.lower = Some(value),
        (Callout::Frame(frame), "tolerance") => frame.tolerance = value,
        (Callout::Roughness(_), _) => {
            let (_, parameter) = [
                ("ra", Parameter::Ra),
                ("rz", Parameter::Rz),
                ("rp", Parameter::Rp),
            ]
            .into_iter()
            .find(|&(name, _)| name == part)?;
            let own = callouts.iter_mut().find_map(|callout| match callout {
                Callout::Roughness(roughness) if roughness.parameter == parameter => {
                    Some(roughness)
                }
                _ => None,
            });
            match own {
                Some(own) if own.min.is_some_and(|min| min > value || agree(min, value)) => {
                    return None;
                }
                Some(own) => (own.max, own.grade) = (Some(value), None),
                None => callouts.push(Callout::Roughness(Roughness {
                    parameter,
                    max: Some(value),
                    min: None,
                    grade: None,
                    process: None,
                })),
            }
        }
        _ => return None,
    }
    Some(())
}
