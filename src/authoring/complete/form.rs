//! The form for one feature: its inputs, and those of the features that it refers to.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use crate::authoring::scaffold::inputs::{in_use, is_automatic, is_required, needs, refers_to};
use crate::authoring::scaffold::{example, literal_default};
use crate::authoring::usage::{Dependencies, Dependency};
use crate::base::limits;
use crate::base::units::{Measure, Unit, Written};
use crate::engine::analysis::referenced;
use crate::engine::drawing::{FeatureId, Origin, Slot, catalogue_names, known};
use crate::language::compile::{Def, DefId, KindId, Library, Type};
use crate::readers::callout::LengthUnit;
use crate::report::{Detail, Report, Selection, Value};

/// Stands between the items of a list in one field. A comma may be a decimal mark.
pub(super) const LIST_SEPARATOR: &str = ";";

/// The one key of `[drawing]` in a form that is no input.
pub(super) const UNITS: &str = "units";

/// The feature's own section comes first.
#[derive(Debug, Serialize)]
#[serde(transparent)]
pub(crate) struct Form(Vec<FormSection>);

#[derive(Debug, Serialize)]
struct FormSection {
    feature: String,
    kind: String,
    doc: String,
    /// The input that leads to it.
    role: Option<String>,
    /// Its callouts on an imported drawing.
    drawn: Vec<String>,
    fields: Vec<FormField>,
}

#[derive(Debug, Default, Serialize)]
struct FormField {
    input: String,
    doc: String,
    /// The unit of a bare number.
    unit: Option<String>,
    /// What the spec gives.
    given: Option<String>,
    /// What an imported file gives, which the spec cannot change.
    fixed: Option<String>,
    /// The value that it has while it is not given.
    default: Option<String>,
    choices: Vec<FieldChoice>,
    is_list: bool,
    /// Whether it can name a new feature.
    is_reference: bool,
    /// Whether a rule waits for it.
    is_needed: bool,
    /// Whether it is worth showing unasked.
    is_main: bool,
}

#[derive(Debug, Serialize)]
struct FieldChoice {
    value: String,
    /// What the drawing calls it.
    label: Option<String>,
}

impl FieldChoice {
    fn plain(value: impl Into<String>) -> Self {
        Self {
            value: value.into(),
            label: None,
        }
    }
}

impl Form {
    pub(crate) fn of(report: &Report, feature: FeatureId) -> Self {
        let maker = FormMaker {
            report,
            library: report.library(),
            subject: feature,
            in_use: in_use(report.library(), feature.kind),
            needs: needs(report),
        };
        let mut pending = IndexMap::from([(feature, None)]);
        let mut sections = Vec::new();
        while let Some((&feature, &role)) = pending.get_index(sections.len()) {
            sections.push(maker.section(feature, role));
            for (input, target) in maker.referred(feature) {
                if pending.len() < limits::FORM_SECTIONS {
                    pending.entry(target).or_insert(Some(input));
                }
            }
        }
        Self(sections)
    }
}

struct FormMaker<'a> {
    report: &'a Report,
    library: &'a Library,
    subject: FeatureId,
    /// What the subject's rules draw on.
    in_use: Dependencies,
    needs: IndexMap<FeatureId, IndexSet<DefId>>,
}

impl<'a> FormMaker<'a> {
    /// The inputs of a feature that bear on the subject.
    fn inputs(&self, feature: FeatureId) -> impl Iterator<Item = (DefId, &'a Def)> {
        self.library
            .inputs(feature.kind)
            .filter(move |&(id, input)| {
                let bears = feature == self.subject || self.in_use.contains(&Dependency::Def(id));
                bears && !is_automatic(self.library, input)
            })
    }

    /// The features that a spec can add to, each with the input that names it.
    fn referred(&self, feature: FeatureId) -> Vec<(&'a Def, FeatureId)> {
        let features = &self.report.drawing.features;
        let mut referred = Vec::new();
        for (id, input) in self.inputs(feature) {
            let slots = features.value_slots(self.library, feature.slot(id));
            let targets = slots.filter_map(|slot| referenced(self.library, features, slot));
            referred.extend(targets.map(|target| (input, target)));
        }
        referred.retain(|&(_, it)| matches!(features.origin(it), Origin::Spec | Origin::Import));
        referred
    }

    fn section(&self, feature: FeatureId, role: Option<&Def>) -> FormSection {
        let drawing = &self.report.drawing;
        let only_values = Selection {
            keep: &|_, _| false,
            detail: Detail::Values,
            every_feature: true,
        };
        let values = self.report.feature(feature, only_values);
        let values = values.map(|it| it.values).unwrap_or_default();
        let field =
            |(id, input): (DefId, &Def)| self.field(feature.slot(id), values.get(&input.name));
        let mut fields: Vec<FormField> = self.inputs(feature).map(field).collect();
        let kind = &self.library.kinds[feature.kind];
        if kind.name == known::DRAWING {
            fields.push(self.units());
        }
        FormSection {
            feature: drawing.features.name(feature).into_owned(),
            kind: kind.name.clone(),
            doc: kind.doc.replace('\n', " "),
            role: role.map(|input| input.name.clone()),
            drawn: self.drawn(feature),
            fields,
        }
    }

    fn drawn(&self, feature: FeatureId) -> Vec<String> {
        let callouts = self.report.drawing.characteristics_of(feature);
        let drawn = callouts.filter(|it| it.item.location.file() != self.report.file());
        let sizes_first = drawn.map(|it| (!it.item.can_bear_marks(), &it.item.text));
        let sizes_first: BTreeSet<_> = sizes_first.collect();
        sizes_first
            .into_iter()
            .map(|(_, text)| text.clone())
            .collect()
    }

    fn field(&self, slot: Slot, value: Option<&Value>) -> FormField {
        let features = &self.report.drawing.features;
        let input = &self.library.defs[slot.input];
        let place = features
            .place(slot)
            .filter(|it| it.file() == self.report.file());
        let value = value.map(shown);
        let given = place.and_then(|it| as_typed(it.text()).or_else(|| value.clone()));
        let is_default = self.library.kinds[slot.feature.kind].name == known::DRAWING
            && self.report.drawing.defaults.contains(&input.name);
        let is_fixed = given.is_none() && !is_default && !features.value(slot).is_nan();
        let is_needed = self
            .needs
            .get(&slot.feature)
            .is_some_and(|it| it.contains(&slot.input));
        let reference = refers_to(self.library, input);
        let is_list = matches!(input.ty, Type::List(_));
        // A feature that it must name has a section of its own.
        let has_section = given.is_some() && reference.is_some() && is_required(input) && !is_list;
        let is_wanted = given.is_some() || self.is_usual(slot.feature, input);
        FormField {
            input: input.name.clone(),
            doc: input.doc.replace('\n', " "),
            unit: unit_of(input),
            choices: reference.map_or_else(|| self.variants(input), |kind| self.names(kind)),
            is_list,
            is_reference: reference.is_some(),
            is_needed,
            is_main: is_needed || is_wanted && !has_section,
            fixed: value.clone().filter(|_| is_fixed),
            default: match given {
                Some(_) => literal_default(input).and_then(|it| as_typed(&it)),
                None => value,
            },
            given,
        }
    }

    /// Whether people usually give an input. One whose description has an example is meant for them.
    fn is_usual(&self, feature: FeatureId, input: &Def) -> bool {
        let has_example = example(&input.doc).is_some();
        let ty = input.ty.element();
        if feature != self.subject {
            return has_example && matches!(ty, Type::Feature(_));
        }
        let is_choice = matches!(ty, Type::Enum(_) | Type::Feature(_));
        input.formula.is_none() && (has_example || is_choice || is_required(input))
    }

    fn variants(&self, input: &Def) -> Vec<FieldChoice> {
        match *input.ty.element() {
            Type::Bool => ["true", "false"].map(FieldChoice::plain).into(),
            Type::Enum(id) => self.library.enums[id]
                .variants
                .iter()
                .map(FieldChoice::plain)
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The names that a reference to this kind can have.
    fn names(&self, kind: KindId) -> Vec<FieldChoice> {
        let features = &self.report.drawing.features;
        let own = features.checked(kind).map(|feature| FieldChoice {
            value: features.name(feature).into_owned(),
            label: self.drawn(feature).into_iter().next(),
        });
        let listed = catalogue_names(self.library, kind)
            .into_iter()
            .map(FieldChoice::plain);
        own.chain(listed).take(limits::LISTED_MARKS).collect()
    }

    fn units(&self) -> FormField {
        let drawing = &self.report.drawing;
        let read_in = drawing.title_block.unit.unwrap_or(LengthUnit::MILLIMETRE);
        FormField {
            input: UNITS.into(),
            doc: "The unit of the callouts that name none.".into(),
            given: drawing.units.map(|it| it.symbol.to_owned()),
            default: Some(read_in.symbol.into()),
            choices: ["mm", "in", "cm", "m"].map(FieldChoice::plain).into(),
            is_main: true,
            ..FormField::default()
        }
    }
}

/// The unit of an input's example, or else the one that it is shown in. A plain number has none.
pub(super) fn unit_of(input: &Def) -> Option<String> {
    let measure = input
        .ty
        .element()
        .measure()
        .filter(|it| *it != Measure::NUMBER)?;
    let example = example(&input.doc).and_then(|it| as_typed(&it));
    let unit = example
        .and_then(|it| Written::parse(&it).ok())
        .map(|it| it.unit);
    let unit = unit.filter(|it| *it != Unit::NONE && it.suits(measure));
    Some(
        unit.unwrap_or_else(|| input.unit_for(1.0))
            .symbol()
            .to_owned(),
    )
}

/// A TOML value as it is typed into a field.
fn as_typed(toml: &str) -> Option<String> {
    fn text(value: &toml::Value) -> Option<String> {
        match value {
            toml::Value::String(text) => Some(text.clone()),
            toml::Value::Array(items) => {
                Some(joined(items.iter().map(text).collect::<Option<_>>()?))
            }
            toml::Value::Table(_) => None,
            other => Some(other.to_string()),
        }
    }
    text(&toml.parse().ok()?)
}

fn shown(value: &Value) -> String {
    match value {
        Value::List(items) => joined(items.iter().map(shown).collect()),
        other => other.to_string(),
    }
}

fn joined(items: Vec<String>) -> String {
    items.join(&format!("{LIST_SEPARATOR} "))
}
