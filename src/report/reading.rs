//! What was understood from a drawing, with classes and grades turned into numbers by the rulesets.

use serde::Serialize;

use super::{Explainer, Value};
use crate::base::source::Location;
use crate::base::units::{Measure, Quantity, Unit};
use crate::engine::analysis::{Case, Engine, Snapshot};
use crate::engine::drawing::{self, BoundDrawing};
use crate::language::compile::{Def, DefId, Type};
use crate::readers::callout::{Callout, Frame, LengthUnit, Role, Roughness, Shape, Size};
use crate::readers::{SetAside, Unread};

#[derive(Debug, Default, Serialize)]
pub(crate) struct Understood {
    pub(crate) characteristics: Vec<ReadCallout>,
    pub(crate) unread: Vec<Unread>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) set_aside: Vec<SetAside>,
    /// The features that are given more than callouts.
    pub(crate) features: Vec<Given>,
    #[serde(flatten)]
    pub(crate) general: General,
}

/// What a drawing says of itself as a whole.
#[derive(Debug, Default, Serialize)]
pub(crate) struct General {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) material: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) scale: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) units: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) general_tolerance: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) general_roughness: Option<Meaning>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) datums: Option<Vec<String>>,
}

impl General {
    fn of(drawing: &BoundDrawing) -> Self {
        let facts = &drawing.title_block;
        Self {
            material: facts.material.clone(),
            scale: facts.scale.clone(),
            units: facts.unit.map(|unit| unit.symbol),
            general_tolerance: facts.general_tolerance.clone(),
            general_roughness: None,
            datums: facts.datums.clone(),
        }
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct Given {
    pub(crate) name: String,
    pub(crate) kind: String,
    pub(crate) inputs: indexmap::IndexMap<String, Value>,
}

impl Given {
    fn of(engine: &Engine, drawing: &BoundDrawing, feature: drawing::FeatureId) -> Option<Self> {
        let (library, features) = (&engine.library, &drawing.features);
        let is_callout =
            |def: &Def| matches!(def.ty, Type::Feature(kind) if library.is_callout(kind));
        let is_written = |&(id, def): &(DefId, &Def)| {
            !is_callout(def)
                && features.place(feature.slot(id)).is_some()
                && !features.value(feature.slot(id)).is_nan()
        };
        let written = Some(
            library
                .inputs(feature.kind)
                .filter(is_written)
                .collect::<Vec<_>>(),
        )
        .filter(|written| !written.is_empty())?;
        let snapshot = Snapshot::new(Case::new(engine, drawing, feature).ok()?, None);
        let explainer = Explainer::new(&snapshot);
        let value = |(id, def): (DefId, &Def)| {
            let slot = feature.slot(id);
            let value = match features
                .list(features.value(slot))
                .filter(|_| matches!(def.ty, Type::List(_)))
            {
                Some(items) => Value::List(
                    items
                        .iter()
                        .filter_map(|&item| {
                            explainer.number(item, def.ty.element(), def.unit.as_ref())
                        })
                        .collect(),
                ),
                None if features.spreads.contains_key(&slot) => {
                    Value::Text(features.place(slot)?.unquoted().into())
                }
                None => explainer.number(features.value(slot), &def.ty, def.unit.as_ref())?,
            };
            Some((def.name.clone(), value))
        };
        Some(Self {
            name: features.name(feature).into_owned(),
            kind: library.kinds[feature.kind].name.clone(),
            inputs: written.into_iter().filter_map(value).collect(),
        })
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct ReadCallout {
    #[serde(flatten)]
    pub(crate) meaning: Meaning,
    /// As it stands on the drawing.
    pub(crate) text: String,
    /// The name that a spec knows its feature by.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) feature: Option<String>,
    /// The name of the size that it lies on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) on: Option<String>,
    #[serde(skip)]
    pub(crate) can_bear_marks: bool,
    pub(crate) location: Location,
}

#[derive(Debug, Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(crate) enum Meaning {
    Dimension {
        nominal: Quantity,
        #[serde(skip_serializing_if = "Option::is_none")]
        upper: Option<Quantity>,
        #[serde(skip_serializing_if = "Option::is_none")]
        lower: Option<Quantity>,
        #[serde(skip_serializing_if = "Option::is_none")]
        class: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        count: Option<u32>,
        shape: &'static str,
        role: &'static str,
        /// What the geometry measures, where the text overrides it.
        #[serde(skip_serializing_if = "Option::is_none")]
        measured: Option<Quantity>,
    },
    Geometric {
        characteristic: &'static str,
        tolerance: Quantity,
        datums: Vec<String>,
        diametral: bool,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        modifiers: Vec<&'static str>,
    },
    Roughness {
        parameter: &'static str,
        #[serde(skip_serializing_if = "Option::is_none")]
        max: Option<Quantity>,
        #[serde(skip_serializing_if = "Option::is_none")]
        min: Option<Quantity>,
    },
    Thread {
        designation: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        count: Option<u32>,
    },
}

impl Meaning {
    /// Whether it is of a sort that lies on a size.
    pub(crate) fn can_be_tied(&self) -> bool {
        matches!(self, Self::Geometric { .. } | Self::Roughness { .. })
    }
}

impl Understood {
    pub(crate) fn of(engine: &Engine, drawing: &BoundDrawing) -> Self {
        let mut understood = Self {
            unread: drawing.unread.clone(),
            set_aside: drawing.set_aside.clone(),
            general: General::of(drawing),
            ..Self::default()
        };
        for characteristic in &drawing.characteristics {
            let (item, reader) = (
                &characteristic.item,
                Reader {
                    engine,
                    drawing,
                    feature: characteristic.feature,
                    in_inches: characteristic.item.unit == Some(LengthUnit::INCH),
                },
            );
            let meaning = match &item.callout {
                Callout::Size(size) => reader.dimension(size, item.measured),
                Callout::Frame(frame) => Ok(geometric(frame, reader.length_unit())),
                Callout::Roughness(roughness) => reader.roughness(roughness),
                Callout::Thread(thread) => Ok(Meaning::Thread {
                    designation: thread.designation.clone(),
                    count: thread.count,
                }),
            };
            let (text, location) = (item.text.clone(), item.location.clone());
            match meaning {
                Ok(meaning) if drawing.title_block.is_general_roughness(item) => {
                    understood.general.general_roughness = Some(meaning);
                }
                Ok(meaning) => {
                    let feature = characteristic
                        .feature
                        .map(|feature| drawing.features.name(feature).into_owned());
                    understood.characteristics.push(ReadCallout {
                        meaning,
                        text,
                        feature,
                        on: item.on.clone(),
                        can_bear_marks: item.can_bear_marks(),
                        location,
                    });
                }
                Err(reason) => understood.unread.push(Unread {
                    text,
                    reason,
                    location,
                }),
            }
        }
        let sheet = engine
            .library
            .spec_kinds
            .get(drawing::known::DRAWING)
            .map(|&kind| drawing::FeatureId { kind, row: 0 });
        let features = sheet
            .filter(|sheet| !drawing.features.order.contains(sheet))
            .into_iter()
            .chain(drawing.features.order.iter().copied());
        understood.features = features
            .filter_map(|feature| Given::of(engine, drawing, feature))
            .collect();
        understood
    }
}

fn length(metres: f64, symbol: &str) -> Quantity {
    Quantity::new(metres, &Unit::parse(symbol).unwrap_or(Unit::NONE)).with_digits(10)
}

fn geometric(frame: &Frame, unit: &str) -> Meaning {
    Meaning::Geometric {
        characteristic: frame.characteristic.into(),
        tolerance: length(frame.tolerance, unit),
        datums: frame
            .datums
            .iter()
            .map(|datum| datum.letters.join("-"))
            .collect(),
        diametral: frame.diametral,
        modifiers: frame
            .modifiers
            .iter()
            .map(|&modifier| modifier.into())
            .collect(),
    }
}

struct Reader<'a> {
    engine: &'a Engine,
    drawing: &'a BoundDrawing,
    feature: Option<drawing::FeatureId>,
    in_inches: bool,
}

impl Reader<'_> {
    fn length_unit(&self) -> &'static str {
        if self.in_inches { "in" } else { "mm" }
    }

    /// The rulesets' values for some of the feature's members, or why one is out of range.
    fn members<const N: usize>(&self, names: [&str; N]) -> Result<[Option<f64>; N], String> {
        let Some(case) = self
            .feature
            .and_then(|feature| Case::new(self.engine, self.drawing, feature).ok())
        else {
            return Ok([None; N]);
        };
        let snapshot = Snapshot::new(case, None);
        let explainer = Explainer::new(&snapshot);
        let node = |name| {
            Some(
                explainer
                    .plan
                    .member(explainer.library.member(self.feature?.kind, name)?)?
                    .node,
            )
        };
        let nodes = names.map(node);
        let causes: Vec<_> = nodes
            .iter()
            .flatten()
            .flat_map(|&node| explainer.causes(node))
            .collect();
        match causes.iter().all(super::causes::Cause::is_missing) {
            true => {
                Ok(nodes.map(|node| Some(snapshot.value(node?)).filter(|value| !value.is_nan())))
            }
            false => Err(super::causes::Cause::reasons(&causes)),
        }
    }

    fn dimension(&self, size: &Size, measured: Option<f64>) -> Result<Meaning, String> {
        let is_class_alone =
            size.class.is_some() && size.upper.is_none() && size.role == Role::Toleranced;
        let [upper, lower] = if is_class_alone {
            self.members(["upper", "lower"])?
        } else {
            [size.upper, size.lower]
        };
        let shown = |si: f64| match size.shape {
            Shape::Angle => Quantity::customary(si, Measure::ANGLE).with_digits(10),
            _ => length(si, self.length_unit()),
        };
        Ok(Meaning::Dimension {
            nominal: shown(size.nominal),
            upper: upper.map(shown),
            lower: lower.map(shown),
            class: size.class.as_ref().map(ToString::to_string),
            count: size.count,
            shape: size.shape.into(),
            role: size.role.into(),
            measured: measured.map(shown),
        })
    }

    fn roughness(&self, roughness: &Roughness) -> Result<Meaning, String> {
        let [max] = if roughness.grade.is_some() {
            self.members(["ra"])?
        } else {
            [roughness.max]
        };
        let shown = |si| length(si, if self.in_inches { "µin" } else { "µm" });
        Ok(Meaning::Roughness {
            parameter: roughness.parameter.into(),
            max: max.map(shown),
            min: roughness.min.map(shown),
        })
    }
}

impl std::fmt::Display for Meaning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let signed =
            |it: &Quantity| format!("{}{}", if it.value > 0.0 { "+" } else { "" }, it.number());
        let words: Vec<Option<String>> = match self {
            Self::Dimension {
                nominal,
                upper,
                lower,
                class,
                count,
                shape,
                role,
                measured,
            } => vec![
                count.map(|count| format!("{count} ×")),
                Some(format!("{} {nominal}", shape.replace('_', " "))),
                class.clone(),
                upper
                    .as_ref()
                    .zip(lower.as_ref())
                    .map(|(upper, lower)| format!("{} / {}", signed(upper), signed(lower))),
                (*role != <&str>::from(Role::Toleranced)).then(|| format!("({role})")),
                measured
                    .as_ref()
                    .map(|measured| format!("(the geometry measures {measured})")),
            ],
            Self::Geometric {
                characteristic,
                tolerance,
                datums,
                diametral,
                modifiers,
            } => vec![
                Some(format!(
                    "{} {}{tolerance}",
                    characteristic.replace('_', " "),
                    if *diametral { "Ø" } else { "" }
                )),
                (!modifiers.is_empty())
                    .then(|| format!("({})", modifiers.join(", ").replace('_', " "))),
                (!datums.is_empty()).then(|| format!("to {}", datums.join(", "))),
            ],
            Self::Roughness {
                parameter,
                max,
                min,
            } => vec![
                Some((*parameter).into()),
                min.as_ref().map(|min| format!("from {min}")),
                max.as_ref().map(|max| format!("up to {max}")),
            ],
            Self::Thread { designation, count } => vec![
                count.map(|count| format!("{count} ×")),
                Some(format!("thread {designation}")),
            ],
        };
        f.write_str(&words.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}
