//! Reads the inputs that `solve` and `simulate` vary, from text such as `seat.ra=0.4..3.2 µm`.

use super::drawing::Drawing;
use crate::base::math::truth;
use crate::base::source::{Diagnostic, did_you_mean};
use crate::base::units::Measure;
use crate::engine::analysis::inverse::{Candidate, SearchSpace, Variable};
use crate::engine::analysis::{Case, Engine, Settings, Snapshot, referenced};
use crate::engine::drawing::{BoundDrawing, FeatureId, Slot, Spread, class_parts};
use crate::language::compile::{Def, DefId, Library, Type};
use crate::readers::callout::{self, Callout, Class, Context};
use crate::report::{Evaluated, Value, query};

/// Reads each `FEATURE.INPUT=VALUES`. With an `owner`, its name may be left out.
pub(super) fn parse_all(
    drawing: &Drawing,
    texts: &[String],
    owner: Option<FeatureId>,
) -> Result<Vec<Variable>, Diagnostic> {
    let parser = VariableParser {
        engine: &drawing.engine,
        library: &drawing.engine.library,
        drawing: &drawing.bound,
    };
    texts.iter().map(|text| parser.parse(text, owner)).collect()
}

/// One value for each slot that is varied. An input with no values, or named twice, is refused.
pub(super) fn sample_point(variables: &[Variable]) -> Result<Vec<(Slot, f64)>, Diagnostic> {
    let mut point: Vec<(Slot, f64)> = Vec::new();
    for variable in variables {
        let refuse = |problem: &str| {
            Diagnostic::error(format!("`{}` {problem}", variable.name))
                .with_help("name each input once, with its values")
        };
        let own = variable.sample();
        if own.is_empty() {
            return Err(refuse("has no values to try"));
        }
        let is_taken = |slot: Slot| point.iter().any(|&(earlier, _)| earlier == slot);
        if own.iter().any(|&(slot, _)| is_taken(slot)) {
            return Err(refuse("is varied twice"));
        }
        point.extend(own);
    }
    Ok(point)
}

struct VariableParser<'a> {
    engine: &'a Engine,
    library: &'a Library,
    drawing: &'a BoundDrawing,
}

impl VariableParser<'_> {
    fn parse(&self, text: &str, owner: Option<FeatureId>) -> Result<Variable, Diagnostic> {
        let (name, values) = match text.split_once('=') {
            Some((name, values)) => (name.trim(), Some(values.trim())),
            None => (text.trim(), None),
        };
        let (feature, path) = match (query::feature_and_rest(self.drawing, name), owner) {
            (Err(_), Some(owner)) => (owner, name),
            (found, _) => found?,
        };
        let slot = self.slot(feature, path)?;
        let def = &self.library.defs[slot.input];
        let domain = match (&def.ty, values) {
            (&Type::Quantity(measure), _) => self.quantity(slot, measure, values, name)?,
            (&Type::Feature(kind), _) if self.library.member(kind, "class").is_some() => {
                self.classes(slot, values, name)?
            }
            (Type::Enum(_) | Type::Bool, _) | (Type::Text, Some(_)) => {
                self.named_choices(slot, def, values)?
            }
            (ty, _) => return Err(cannot_be_varied(name, &ty.described(self.library))),
        };
        Ok(Variable {
            name: name.into(),
            domain,
        })
    }

    /// Follows references, as in `shaft.ra`, to an input.
    fn slot(&self, feature: FeatureId, path: &str) -> Result<Slot, Diagnostic> {
        let Some((first, rest)) = path.split_once('.') else {
            let slot = feature.slot(self.input(feature, path)?);
            return Ok(self.callout_part(slot).unwrap_or(slot));
        };
        let features = &self.drawing.features;
        let slot = feature.slot(self.input(feature, first)?);
        let row = features.value(slot);
        if let Type::Feature(kind) = self.library.defs[slot.input].ty
            && !row.is_nan()
        {
            let row = row as u32;
            return self.slot(FeatureId { kind, row }, rest);
        }
        let name = features.slot_name(self.library, slot);
        let error = Diagnostic::error(format!("`{name}` leads to no other feature"));
        Err(error.with_help("give it in the spec, or vary it as a whole"))
    }

    fn input(&self, feature: FeatureId, name: &str) -> Result<DefId, Diagnostic> {
        let inputs = || self.library.inputs(feature.kind);
        if let Some((input, _)) = inputs().find(|(_, def)| def.name == name) {
            return Ok(input);
        }
        let problem = match self.library.member(feature.kind, name) {
            Some(_) => "is worked out, and is not an input of",
            None => "is not an input of",
        };
        let owner = self.drawing.features.name(feature);
        let help = did_you_mean(name, inputs().map(|(_, def)| def.name.as_str()));
        Err(Diagnostic::error(format!("`{name}` {problem} `{owner}`")).with_help(help))
    }

    /// The part of one of its feature's callouts that a quantity takes its value from.
    fn callout_part(&self, slot: Slot) -> Option<Slot> {
        self.library.defs[slot.input].ty.measure()?;
        let case = Case::new(self.engine, self.drawing, slot.feature).ok()?;
        let snapshot = Snapshot::new(case, None);
        let part = snapshot.written_slot(snapshot.case.plan.member(slot.input)?.node)?;
        let holder = self.drawing.features.written(part).feature;
        (holder == slot.feature && part.feature != slot.feature).then_some(part)
    }

    fn quantity(
        &self,
        slot: Slot,
        measure: Measure,
        values: Option<&str>,
        name: &str,
    ) -> Result<SearchSpace, Diagnostic> {
        let refuse = |message: String| {
            Diagnostic::error(message).with_help(format!(
                "write a range such as `{name}=1..2 UNIT`, a list such as `1; 2 UNIT`, \
                 or the name of a series"
            ))
        };
        let text = values.ok_or_else(|| refuse(format!("`{name}` needs the values to try")))?;
        if text.starts_with(|c: char| c.is_alphabetic() || c == '[') {
            return self
                .series(slot, measure, text)
                .ok_or_else(|| refuse(format!("`{text}` is no list of values for `{name}`")));
        }
        // Beside a semicolon or a range, a comma is a decimal comma.
        let has_decimal_commas = text.contains(';') || text.contains("..");
        let separator = if has_decimal_commas { ';' } else { ',' };
        let last_item = text.rsplit([';', ',']).next().unwrap_or_default();
        let unit = Spread::unit_of(last_item.rsplit("..").next().unwrap_or_default());
        let items = text
            .split(separator)
            .map(|item| Spread::parse(item, measure, &unit))
            .collect::<Result<Vec<_>, _>>()?;
        match items[..] {
            [(_, Some(Spread::Range(low, high)))] => Ok(SearchSpace::Range {
                slot,
                low,
                high,
                unit,
            }),
            _ if items.iter().all(|(_, spread)| spread.is_none()) => {
                Ok(choices(slot, items.into_iter().map(|(value, _)| value)))
            }
            _ => Err(refuse(format!("`{text}` is more than one range"))),
        }
    }

    /// The items of an expression that gives a list of such quantities.
    fn series(&self, slot: Slot, measure: Measure, text: &str) -> Option<SearchSpace> {
        let formula = query::expression(self.engine, None, text).ok()?;
        if formula.term.ty != Type::list(Type::Quantity(measure)) {
            return None;
        }
        let settings = Settings::default();
        let answer = query::evaluate(self.engine, self.drawing, None, &formula, &settings).ok()?;
        let Evaluated::Value(Value::List(items)) = answer.outcome else {
            return None;
        };
        let values = items.into_iter().filter_map(|item| match item {
            Value::Quantity(quantity) => Some(quantity.si),
            _ => None,
        });
        Some(choices(slot, values))
    }

    fn named_choices(
        &self,
        slot: Slot,
        def: &Def,
        values: Option<&str>,
    ) -> Result<SearchSpace, Diagnostic> {
        let library = self.library;
        let number = |text: &str| match def.ty {
            Type::Enum(id) => Ok(library.symbols.number(library.enums[id].variant(text)?)),
            Type::Bool => text
                .parse()
                .map(truth)
                .map_err(|_| Diagnostic::error(format!("`{text}` is not `true` or `false`"))),
            _ => Ok(library.symbols.number(text)),
        };
        let texts: Vec<&str> = match (values, &def.ty) {
            (Some(values), _) => values.split([',', ';']).map(str::trim).collect(),
            (None, &Type::Enum(id)) => {
                let variants = library.enums[id].variants.iter();
                variants.map(String::as_str).collect()
            }
            (None, _) => vec!["false", "true"],
        };
        let numbers: Vec<f64> = texts.into_iter().map(number).collect::<Result<_, _>>()?;
        Ok(choices(slot, numbers))
    }

    /// Tolerance classes for a size. Each takes the place of any deviations that are written out.
    fn classes(
        &self,
        holder: Slot,
        values: Option<&str>,
        name: &str,
    ) -> Result<SearchSpace, Diagnostic> {
        let features = &self.drawing.features;
        let callout = referenced(self.library, features, holder).ok_or_else(|| {
            Diagnostic::error(format!("`{name}` is not given"))
                .with_help("give the size in the spec, with any class")
        })?;
        let slot_of = |part| Some(callout.slot(self.library.member(callout.kind, part)?));
        let internal = slot_of("internal").map(|slot| features.value(slot));
        let classes: Vec<Class> = match (values, internal) {
            (Some(values), _) => {
                let texts = values.split([',', ';']);
                texts.map(parse_class).collect::<Result<_, _>>()?
            }
            (None, Some(internal)) if !internal.is_nan() => Class::all(internal == 1.0).collect(),
            (None, _) => Class::all(true).chain(Class::all(false)).collect(),
        };
        let parts = |class: &Class| {
            let deviations = [("upper", f64::NAN), ("lower", f64::NAN)];
            class_parts(self.library, class)
                .into_iter()
                .chain(deviations)
        };
        let candidate = |class: &Class| Candidate {
            values: parts(class).map(|(_, value)| value).collect(),
        };
        let first_parts = classes.iter().take(1).flat_map(parts);
        Ok(SearchSpace::Choices {
            slots: first_parts.filter_map(|(part, _)| slot_of(part)).collect(),
            choices: classes.iter().map(candidate).collect(),
        })
    }
}

fn choices(slot: Slot, values: impl IntoIterator<Item = f64>) -> SearchSpace {
    let candidate = |value| Candidate {
        values: vec![value],
    };
    SearchSpace::Choices {
        slots: vec![slot],
        choices: values.into_iter().map(candidate).collect(),
    }
}

fn parse_class(text: &str) -> Result<Class, Diagnostic> {
    let callouts = callout::parse(&format!("Ø1 {text}"), &Context::default());
    if let Ok([Callout::Size(size)]) = callouts.as_deref()
        && let Some(class) = &size.class
    {
        return Ok(class.clone());
    }
    let error = Diagnostic::error(format!("`{}` is not a tolerance class", text.trim()));
    Err(error.with_help("write classes as in `s6,u7,x8`, or leave them out to try all"))
}

fn cannot_be_varied(name: &str, ty: &str) -> Diagnostic {
    Diagnostic::error(format!("`{name}` is {ty}, which cannot be varied")).with_help(
        "vary a quantity, a choice or a size's class; for a roughness, vary `ra` or `rz`",
    )
}
