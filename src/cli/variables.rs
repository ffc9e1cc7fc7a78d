//! The inputs that `solve` and `simulate` vary, as the command line writes them.

use crate::base::source::{Diagnostic, did_you_mean};
use crate::base::units::{Measure, Unit};
use crate::engine::analysis::inverse::{Candidate, SearchSpace, Variable};
use crate::engine::analysis::{Case, Engine, Settings, Snapshot};
use crate::engine::drawing::{BoundDrawing, FeatureId, Slot, Spread, class_parts};
use crate::language::compile::{Def, Library, Type};
use crate::readers::callout::{self, Callout, Class};
use crate::report::{self, Value, query};

pub(super) struct Variables<'a> {
    pub(super) engine: &'a Engine,
    pub(super) drawing: &'a BoundDrawing,
}

impl Variables<'_> {
    fn library(&self) -> &Library {
        &self.engine.library
    }

    /// Reads `FEATURE.INPUT=VALUES`. With an `owner`, its name may be left out.
    pub(super) fn parse(
        &self,
        text: &str,
        owner: Option<FeatureId>,
    ) -> Result<Variable, Diagnostic> {
        let (name, values) = text
            .split_once('=')
            .map_or((text.trim(), None), |(name, values)| {
                (name.trim(), Some(values.trim()))
            });
        let (feature, path) = match (query::feature_and_rest(self.drawing, name), owner) {
            (Err(_), Some(owner)) => (owner, name),
            (found, _) => found?,
        };
        let slot = self.slot(feature, path)?;
        let def = &self.library().defs[slot.input];
        let domain = match (&def.ty, values) {
            (&Type::Quantity(measure), _) => self.quantity(slot, measure, values, name)?,
            (&Type::Feature(kind), _) if self.library().member(kind, "class").is_some() => {
                self.classes(slot, values, name)?
            }
            (Type::Enum(_) | Type::Bool, _) | (Type::Text, Some(_)) => {
                self.named_choices(slot, def, values)?
            }
            (ty, _) => {
                return Err(Diagnostic::error(format!("`{name}` is {}, which cannot be varied", ty.described(self.library())))
                    .with_help("vary a quantity, a choice or a size's class; for a roughness, vary `ra` or `rz`"));
            }
        };
        Ok(Variable {
            name: name.into(),
            domain,
        })
    }

    /// Follows references, as in `shaft.ra`, to an input.
    fn slot(&self, feature: FeatureId, path: &str) -> Result<Slot, Diagnostic> {
        let (library, features) = (self.library(), &self.drawing.features);
        let (first, rest) = path
            .split_once('.')
            .map_or((path, None), |(first, rest)| (first, Some(rest)));
        let inputs = || library.inputs(feature.kind);
        let (input, def) = inputs().find(|(_, def)| def.name == first).ok_or_else(|| {
            let what = if library.member(feature.kind, first).is_some() {
                "is worked out, and is not an input of"
            } else {
                "is not an input of"
            };
            Diagnostic::error(format!("`{first}` {what} `{}`", features.name(feature))).with_help(
                did_you_mean(first, inputs().map(|(_, def)| def.name.as_str())),
            )
        })?;
        let slot = feature.slot(input);
        match (rest, &def.ty, features.value(slot)) {
            (None, ..) => Ok(self.written(slot)),
            (Some(rest), &Type::Feature(kind), row) if !row.is_nan() => self.slot(
                FeatureId {
                    kind,
                    row: row as u32,
                },
                rest,
            ),
            _ => Err(Diagnostic::error(format!(
                "`{}` leads to no other feature",
                features.slot_name(library, slot)
            ))
            .with_help("give it in the spec, or vary it as a whole")),
        }
    }

    /// The part of a callout that an input takes its value from, or else the input itself.
    fn written(&self, slot: Slot) -> Slot {
        let in_callout = || {
            let snapshot = Snapshot::new(
                Case::new(self.engine, self.drawing, slot.feature).ok()?,
                None,
            );
            let written = snapshot.written_slot(snapshot.case.plan.member(slot.input)?.node)?;
            Some(written).filter(|&written| {
                self.drawing.features.written(written).feature == slot.feature
                    && written.feature != slot.feature
            })
        };
        self.library().defs[slot.input]
            .ty
            .measure()
            .and_then(|_| in_callout())
            .unwrap_or(slot)
    }

    fn quantity(
        &self,
        slot: Slot,
        measure: Measure,
        values: Option<&str>,
        name: &str,
    ) -> Result<SearchSpace, Diagnostic> {
        let hint = || {
            format!(
                "write a range such as `{name}=1..2 UNIT`, a list such as `1; 2 UNIT`, or the name of a series"
            )
        };
        let text = values.ok_or_else(|| {
            Diagnostic::error(format!("`{name}` needs the values to try")).with_help(hint())
        })?;
        if text.starts_with(|c: char| c.is_alphabetic() || c == '[') {
            return self.series(slot, measure, text).ok_or_else(|| {
                Diagnostic::error(format!("`{text}` is no list of values for `{name}`"))
                    .with_help(hint())
            });
        }
        let items: Vec<&str> = text
            .split(if text.contains(';') || text.contains("..") {
                ';'
            } else {
                ','
            })
            .collect();
        let unit = Spread::unit_of(
            text.rsplit([';', ','])
                .next()
                .and_then(|last| last.rsplit("..").next())
                .unwrap_or_default(),
        );
        let read = items
            .iter()
            .map(|item| Spread::parse(item, measure, &unit))
            .collect::<Result<Vec<_>, _>>()?;
        match read[..] {
            [(_, Some(Spread::Range(low, high)))] => Ok(SearchSpace::Range {
                slot,
                low,
                high,
                unit,
            }),
            _ if read.iter().all(|(_, spread)| spread.is_none()) => {
                Ok(choices(slot, read.into_iter().map(|(value, _)| value)))
            }
            _ => {
                Err(Diagnostic::error(format!("`{text}` is more than one range")).with_help(hint()))
            }
        }
    }

    fn series(&self, slot: Slot, measure: Measure, text: &str) -> Option<SearchSpace> {
        let formula = query::expression(self.engine, None, text)
            .ok()
            .filter(|it| it.term.ty == Type::list(Type::Quantity(measure)))?;
        let answer = query::evaluate(
            self.engine,
            self.drawing,
            None,
            &formula,
            &Settings::default(),
        )
        .ok()?;
        let report::Evaluated::Value(Value::List(items)) = answer.outcome else {
            return None;
        };
        let values = items.into_iter().filter_map(|item| {
            if let Value::Quantity(it) = item {
                Some(it.si)
            } else {
                None
            }
        });
        Some(choices(slot, values))
    }

    fn named_choices(
        &self,
        slot: Slot,
        def: &Def,
        values: Option<&str>,
    ) -> Result<SearchSpace, Diagnostic> {
        let library = self.library();
        let number = |text: &str| match def.ty {
            Type::Enum(id) => Ok(library.symbols.number(library.enums[id].variant(text)?)),
            Type::Bool => text
                .parse()
                .map(crate::base::math::truth)
                .map_err(|_| Diagnostic::error(format!("`{text}` is not `true` or `false`"))),
            _ => Ok(library.symbols.number(text)),
        };
        let texts: Vec<&str> = match (values, &def.ty) {
            (Some(values), _) => values.split([',', ';']).map(str::trim).collect(),
            (None, &Type::Enum(id)) => library.enums[id]
                .variants
                .iter()
                .map(String::as_str)
                .collect(),
            (None, _) => vec!["false", "true"],
        };
        Ok(choices(
            slot,
            texts
                .into_iter()
                .map(number)
                .collect::<Result<Vec<_>, _>>()?
                .into_iter(),
        ))
    }

    /// Tolerance classes for a size. Each takes the place of any deviations that are written out.
    fn classes(
        &self,
        holder: Slot,
        values: Option<&str>,
        name: &str,
    ) -> Result<SearchSpace, Diagnostic> {
        let (library, features) = (self.library(), &self.drawing.features);
        let callout = crate::engine::analysis::referenced(library, features, holder);
        let callout = callout.ok_or_else(|| {
            Diagnostic::error(format!("`{name}` is not given"))
                .with_help("give the size in the spec, with any class")
        })?;
        let part = |name| Some(callout.slot(library.member(callout.kind, name)?));
        let classes: Vec<Class> = match (values, part("internal").map(|slot| features.value(slot)))
        {
            (Some(values), _) => values
                .split([',', ';'])
                .map(class)
                .collect::<Result<_, _>>()?,
            (None, Some(internal)) if !internal.is_nan() => Class::all(internal == 1.0).collect(),
            (None, _) => Class::all(true).chain(Class::all(false)).collect(),
        };
        let parts = |class: &Class| {
            class_parts(library, class)
                .into_iter()
                .chain([("upper", f64::NAN), ("lower", f64::NAN)])
        };
        Ok(SearchSpace::Choices {
            slots: classes
                .iter()
                .take(1)
                .flat_map(parts)
                .filter_map(|(name, _)| part(name))
                .collect(),
            choices: classes
                .iter()
                .map(|class| Candidate {
                    values: parts(class).map(|(_, value)| value).collect(),
                })
                .collect(),
        })
    }
}

fn choices(slot: Slot, values: impl Iterator<Item = f64>) -> SearchSpace {
    SearchSpace::Choices {
        slots: vec![slot],
        choices: values
            .map(|value| Candidate {
                values: vec![value],
            })
            .collect(),
    }
}

fn class(text: &str) -> Result<Class, Diagnostic> {
    match callout::parse(&format!("Ø1 {text}"), &<_>::default()).as_deref() {
        Ok(
            [
                Callout::Size(callout::Size {
                    class: Some(class), ..
                }),
            ],
        ) => Ok(class.clone()),
        _ => Err(
            Diagnostic::error(format!("`{}` is not a tolerance class", text.trim()))
                .with_help("write classes as in `s6,u7,x8`, or leave them out to try all"),
        ),
    }
}

/// The one range that a factor of an experiment has.
pub(super) fn range(variable: &Variable) -> Result<(Slot, f64, f64, &Unit), Diagnostic> {
    match &variable.domain {
        SearchSpace::Range {
            slot,
            low,
            high,
            unit,
        } => Ok((*slot, *low, *high, unit)),
        SearchSpace::Choices { .. } => {
            Err(
                Diagnostic::error(format!("`{}` is given no range", variable.name)).with_help(
                    format!("write it as in `--vary '{}=0.1..0.3 mm'`", variable.name),
                ),
            )
        }
    }
}

/// Refuses an input that is varied twice.
pub(super) fn distinct(variables: &[Variable]) -> Result<Vec<(Slot, f64)>, Diagnostic> {
    let mut sample: Vec<(Slot, f64)> = Vec::new();
    for variable in variables {
        let own = variable.sample();
        if own.is_empty()
            || own
                .iter()
                .any(|(slot, _)| sample.iter().any(|(earlier, _)| earlier == slot))
        {
            let problem = if own.is_empty() {
                "has no values to try"
            } else {
                "is varied twice"
            };
            return Err(Diagnostic::error(format!("`{}` {problem}", variable.name))
                .with_help("name each input once, with its values"));
        }
        sample.extend(own);
    }
    Ok(sample)
}
