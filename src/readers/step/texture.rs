//! Surface texture.
//!
//! A texture is a property of a feature or of the part, which may name the process. Each of its
//! parameters is a further property of the same owner.

use indexmap::{IndexMap, IndexSet};

use super::exchange::{Exchange, Fault, Id, Instance};
use super::feature::Features;
use super::findings::Findings;
use super::measure::{self, DESCRIPTION, ITEM_NAME, Kind, Measure};
use super::property::Property;
use crate::base::source::Diagnostic;
use crate::readers::callout::{self, Callout, Context, Parameter, Roughness};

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
    file: &Exchange,
    properties: &[Property],
    context: &Context,
    features: &mut Features,
    findings: &mut Findings,
) -> Result<(), Diagnostic> {
    const ENTITY: &str = "SURFACE_TEXTURE_REPRESENTATION";
    let mut owners = IndexMap::<Option<Id>, Vec<Id>>::new();
    let mut unowned: IndexSet<Id> = file.ids(|name| name == ENTITY).into_iter().collect();
    for property in properties {
        if NAMES.contains(&property.name.as_str())
            || file.is(property.representation, |name| name == ENTITY)
        {
            owners
                .entry(property.owner)
                .or_default()
                .push(property.representation);
            unowned.swap_remove(&property.representation);
        }
    }
    owners.extend((!unowned.is_empty()).then(|| (None, unowned.into_iter().collect())));

    for (owner, representations) in owners {
        let mut textures = Vec::new();
        let mut processes = IndexSet::new();
        let mut without_limit = Vec::new();
        for &id in &representations {
            let read = file
                .get(id)
                .and_then(|representation| measure::items(file, &representation))
                .and_then(|items| {
                    processes.extend(process(&items));
                    let feature = owner.map(|owner| features.of(owner)).transpose()?;
                    Ok((
                        requirements(file, &items, context)?,
                        feature.and_then(|feature| feature.number),
                    ))
                });
            match findings.settle(id, read)? {
                Some((found, _)) if found.is_empty() => without_limit.push(id),
                Some((found, feature)) => {
                    textures.extend(found.into_iter().map(|roughness| (id, roughness, feature)))
                }
                None => {}
            }
        }
        if without_limit.len() == representations.len() {
            for id in without_limit {
                findings.unread(
                    id,
                    "the surface texture has no limit of Ra, Rz or Rp; give it one in the model",
                );
            }
        }
        let shared = processes
            .first()
            .filter(|_| processes.len() == 1 && owner.is_some());
        for (id, mut roughness, feature) in textures {
            roughness.process = roughness.process.or_else(|| shared.cloned());
            findings.add(id, Callout::Roughness(roughness), feature);
        }
    }
    Ok(())
}

/// The requirements in one representation.
fn requirements(
    file: &Exchange,
    items: &[Instance],
    context: &Context,
) -> Result<Vec<Roughness>, Fault> {
    let refuse = |why: &str| {
        Fault::Unread(format!(
            "the surface texture {why}; state Ra, Rz or Rp with its limit in the model"
        ))
    };
    let texts = || items.iter().filter(|item| measure::is_description(item));
    let named = texts().find_map(|item| parameter(&item.term(DESCRIPTION)));
    let is_lower = |word: &str| matches!(word, "lower" | "lower limit" | "minimum" | "min");
    let lower_only = texts().any(|item| is_lower(&item.term(DESCRIPTION)));

    let mut found: Vec<Roughness> = Vec::new();
    for item in items.iter().filter(|item| measure::is_measure(item)) {
        let name = item.term(ITEM_NAME);
        if SETTINGS.iter().any(|setting| name.contains(setting)) {
            continue;
        }
        let parameter = parameter(&name)
            .or(named)
            .ok_or_else(|| refuse("has a parameter that is not read"))?;
        let height = Measure::read(file, item)?.of_kind(Kind::Length)?;
        if height <= 0.0 {
            return Err(refuse("has a limit that is not above zero"));
        }
        let mut roughness = found
            .pop_if(|last| last.parameter == parameter)
            .unwrap_or_else(|| Roughness {
                parameter,
                max: None,
                min: None,
                grade: None,
                process: process(items),
            });
        let lower = lower_only
            || name.split(' ').any(is_lower)
            || measure::qualifiers(file, item)?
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
        found.push(roughness);
    }
    if !found.is_empty() {
        return Ok(found);
    }
    // Some exporters keep the requirement as its text.
    for text in texts()
        .map(|item| item.text(DESCRIPTION))
        .filter(|text| callout::looks_like_callout(text))
    {
        for callout in callout::parse(text, context).map_err(|why| Fault::Unread(why.reason))? {
            let Callout::Roughness(roughness) = callout else {
                return Err(refuse(&format!("holds `{text}`, which is no roughness")));
            };
            found.push(roughness);
        }
    }
    Ok(found)
}

fn parameter(text: &str) -> Option<Parameter> {
    match text.split(' ').next()? {
        "ra" => Some(Parameter::Ra),
        "rz" => Some(Parameter::Rz),
        "rp" => Some(Parameter::Rp),
        _ => None,
    }
}

/// The process, under the name that it has when it is written in a callout.
fn process(items: &[Instance]) -> Option<String> {
    let method = items.iter().find(|item| {
        measure::is_description(item) && item.term(ITEM_NAME).starts_with("manufacturing")
    })?;
    callout::process_named(method.text(DESCRIPTION))
}
