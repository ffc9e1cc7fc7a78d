//! How a new value for an input is written.

use std::sync::PoisonError;

use super::{BoundDrawing, Features, Slot};
use crate::base::math::at_most;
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

    /// The limit that `value` would contradict, where `slot` is a part of a callout with two limits.
    pub(crate) fn contradicted_limit(
        &self,
        library: &Library,
        slot: Slot,
        value: f64,
    ) -> Option<f64> {
        let part = library.defs[slot.input].name.as_str();
        let contradicted = |callout: &Callout| match (callout, part) {
            (Callout::Size(size), "upper") => size.lower.filter(|&lower| at_most(value, lower)),
            (Callout::Size(size), "lower") => size.upper.filter(|&upper| at_most(upper, value)),
            // No other parameter of a profile can exceed its Rz.
            (Callout::Roughness(it), _)
                if part == "rz" || parameter(part) == Some(it.parameter) =>
            {
                it.min.filter(|&min| at_most(value, min))
            }
            _ => None,
        };
        let holder = self.features.written(slot);
        if holder == slot {
            return None;
        }
        self.callouts_in(holder).iter().find_map(contradicted)
    }

    /// The callouts that are written in one input.
    fn callouts_in(&self, holder: Slot) -> Vec<Callout> {
        let span = self.features.place(holder).map(|place| place.span());
        let all = self.characteristics_of(holder.feature).map(|it| &it.item);
        let here = all.filter(|it| Some(it.location.span()) == span);
        here.map(|it| it.callout.clone()).collect()
    }

    /// The callout in `holder` with one part changed, provided that it reads back as just that.
    fn callout_with(&self, holder: Slot, part: &str, value: f64) -> Option<String> {
        let mut callouts = self.callouts_in(holder);
        set_part(&mut callouts, part, value)?;
        let plain = callouts
            .iter()
            .map(Callout::to_string)
            .collect::<Vec<_>>()
            .join("; ");
        let known = || {
            self.spellings
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(spelling) = known().get(&plain) {
            return spelling.clone();
        }
        let spelling = self.reading_back(&plain, &callouts);
        known().insert(plain, spelling.clone());
        spelling
    }

    /// The plain text of some callouts, with their unit if they would be misread without it.
    fn reading_back(&self, plain: &str, callouts: &[Callout]) -> Option<String> {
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
            let read = callout::try_parse(text, &context).unwrap_or_default();
            read.iter()
                .map(Callout::to_string)
                .eq(callouts.iter().map(Callout::to_string))
        };
        [plain.to_owned(), format!("{plain} {unit}")]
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
            let parameter = parameter(part)?;
            let own = callouts.iter_mut().find_map(|callout| match callout {
                Callout::Roughness(roughness) if roughness.parameter == parameter => {
                    Some(roughness)
                }
                _ => None,
            });
            match own {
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

/// The roughness parameter that a part of a callout holds.
fn parameter(part: &str) -> Option<Parameter> {
    match part {
        "ra" => Some(Parameter::Ra),
        "rz" => Some(Parameter::Rz),
        "rp" => Some(Parameter::Rp),
        _ => None,
    }
}
