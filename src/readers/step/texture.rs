//! Surface texture.
//!
//! A texture is a property of a feature or of the part, which may name the process. Each of its
//! parameters is a further property of the same owner.

use indexmap::{IndexMap, IndexSet};

use super::collector::PmiCollector;
use super::exchange::{ExchangeFile, Instance, InstanceId, PmiError};
use super::feature::ModelFeatures;
use super::measure::{self, DESCRIPTION, ITEM_NAME, MeasureKind, MeasuredValue};
use super::property::Property;
use super::qualifier::Qualifiers;
use crate::base::source::Diagnostic;
use crate::readers::callout::{self, Callout, Context, LengthUnit, Parameter, Roughness};

const ENTITY: &str = "SURFACE_TEXTURE_REPRESENTATION";
/// The names of properties that hold a texture.
const NAMES: [&str; 5] = [
    "surface texture",
    "surface texture parameter",
    "surface condition",
    "surface roughness",
    "surface finish",
];
/// Words in the names of measures that say how to measure, not what the limit is.
const SETTINGS: [&str; 7] = [
    "length",
    "filter",
    "cut",
    "band",
    "allowance",
    "number",
    "sampling",
];

pub(super) fn read(
    file: &ExchangeFile,
    properties: &[Property],
    qualifiers: &Qualifiers,
    context: &Context,
    features: &mut ModelFeatures,
    collector: &mut PmiCollector,
) -> Result<(), Diagnostic> {
    for (owner, representations) in by_owner(file, properties) {
        let mut textures = Vec::new();
        let mut processes = IndexSet::new();
        let mut without_limit = Vec::new();
        for &id in &representations {
            let read = file
                .get(id)
                .and_then(|representation| measure::items(file, &representation))
                .and_then(|items| {
                    processes.extend(process(&items));
                    let feature = features.number_of(owner)?;
                    Ok((requirements(file, &items, qualifiers, context)?, feature))
                });
            match collector.or_unread(id, read)? {
                Some((found, _)) if found.is_empty() => without_limit.push(id),
                Some((found, feature)) => {
                    textures.extend(
                        found
                            .into_iter()
                            .map(|(roughness, unit)| (id, roughness, feature, unit)),
                    );
                }
                None => {}
            }
        }
        if without_limit.len() == representations.len() {
            for id in without_limit {
                collector.unread(
                    id,
                    "the surface texture has no limit of roughness; give it one in the model",
                );
            }
        }
        let shared = processes
            .first()
            .filter(|_| processes.len() == 1 && owner.is_some());
        for (id, mut roughness, feature, unit) in textures {
            roughness.process = roughness.process.or_else(|| shared.cloned());
            collector.add(id, Callout::Roughness(roughness), feature, unit);
        }
    }
    Ok(())
}

/// The representations of textures, by the feature or the part that owns them.
fn by_owner(
    file: &ExchangeFile,
    properties: &[Property],
) -> IndexMap<Option<InstanceId>, Vec<InstanceId>> {
    let mut owners = IndexMap::<_, Vec<_>>::new();
    let mut unowned: IndexSet<_> = file.ids(|name| name == ENTITY).into_iter().collect();
    for property in properties {
        let id = property.representation;
        if NAMES.contains(&property.name.as_str()) || file.is(id, |name| name == ENTITY) {
            owners.entry(property.owner).or_default().push(id);
            unowned.swap_remove(&id);
        }
    }
    if !unowned.is_empty() {
        owners.insert(None, unowned.into_iter().collect());
    }
    owners
}

/// The requirements in one representation, each with the unit that it is drawn in.
fn requirements(
    file: &ExchangeFile,
    items: &[Instance],
    qualifiers: &Qualifiers,
    context: &Context,
) -> Result<Vec<(Roughness, LengthUnit)>, PmiError> {
    let measured = from_measures(file, items, qualifiers)?;
    if measured.is_empty() {
        from_text(items, context)
    } else {
        Ok(measured)
    }
}

fn refuse(why: &str) -> PmiError {
    PmiError::Unread(format!(
        "the surface texture {why}; state a parameter such as Ra with its limit in the model"
    ))
}

fn from_measures(
    file: &ExchangeFile,
    items: &[Instance],
    qualifiers: &Qualifiers,
) -> Result<Vec<(Roughness, LengthUnit)>, PmiError> {
    let texts = || items.iter().filter(|item| measure::is_description(item));
    let named = texts().find_map(|item| parameter(&item.term(DESCRIPTION)));
    let is_lower = |word: &str| matches!(word, "lower" | "lower limit" | "minimum" | "min");
    let lower_only = texts().any(|item| is_lower(&item.term(DESCRIPTION)));

    let mut found: Vec<(Roughness, LengthUnit)> = Vec::new();
    for item in items.iter().filter(|item| measure::is_measure(item)) {
        let name = item.term(ITEM_NAME);
        if SETTINGS.iter().any(|setting| name.contains(setting)) {
            continue;
        }
        let parameter = parameter(&name)
            .or(named)
            .ok_or_else(|| refuse("has a parameter that is not read"))?;
        let measure = MeasuredValue::read(file, item, qualifiers)?;
        let height = measure.of_kind(MeasureKind::Length)?;
        if height <= 0.0 {
            return Err(refuse("has a limit that is not above zero"));
        }
        let mut roughness = found
            .pop_if(|(last, _)| last.parameter == parameter)
            .map(|(last, _)| last)
            .unwrap_or_else(|| Roughness {
                parameter,
                max: None,
                min: None,
                grade: None,
                process: process(items),
            });
        let lower = lower_only
            || name.split(' ').any(is_lower)
            || qualifiers
                .words(file, item)?
                .iter()
                .any(|word| is_lower(word));
        let limit = if lower {
            &mut roughness.min
        } else {
            &mut roughness.max
        };
        if limit.replace(height).is_some() {
            return Err(refuse("has two values for one limit"));
        }
        found.push((roughness, measure.drawn_unit()));
    }
    Ok(found)
}

/// Some exporters keep the requirement as its text.
fn from_text(
    items: &[Instance],
    context: &Context,
) -> Result<Vec<(Roughness, LengthUnit)>, PmiError> {
    let descriptions = items.iter().filter(|item| measure::is_description(item));
    let texts = descriptions.map(|item| item.text(DESCRIPTION));
    let mut found = Vec::new();
    for text in texts.filter(|text| callout::looks_like_callout(text)) {
        for callout in callout::parse(text, context)? {
            let Callout::Roughness(roughness) = callout else {
                return Err(refuse(&format!("holds `{text}`, which is no roughness")));
            };
            found.push((roughness, LengthUnit::MILLIMETRE));
        }
    }
    Ok(found)
}

fn parameter(text: &str) -> Option<Parameter> {
    text.split(' ').next()?.parse().ok()
}

/// The process, under the name that it has when it is written in a callout.
fn process(items: &[Instance]) -> Option<String> {
    let method = items.iter().find(|item| {
        measure::is_description(item) && item.term(ITEM_NAME).starts_with("manufacturing")
    })?;
    callout::process_named(method.text(DESCRIPTION))
}
