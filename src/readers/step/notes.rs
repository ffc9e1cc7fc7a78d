//! What a file says in words: the title, the material, the general tolerance and free text.

use super::collector::PmiCollector;
use super::exchange::{Attribute, ExchangeFile, Instance, InstanceId, PmiError};
use super::feature::ModelFeatures;
use super::measure::{self, DESCRIPTION, ITEM_NAME};
use super::property::Property;
use crate::base::source::Diagnostic;
use crate::readers::callout::{self, Callout, Context};
use crate::readers::reading::Note;

const PRODUCT_ID: Attribute = Attribute::of("PRODUCT", 0);
const PRODUCT_NAME: Attribute = Attribute::of("PRODUCT", 1);
const DESIGNATION: Attribute = Attribute::of("MATERIAL_DESIGNATION", 0);
const DOCUMENT_ID: Attribute = Attribute::of("DOCUMENT", 0);
const DOCUMENT_NAME: Attribute = Attribute::of("DOCUMENT", 1);
const LITERAL: Attribute = Attribute::of("TEXT_LITERAL", 0).after(1);
const FORMATION: Attribute = Attribute::of("PRODUCT_DEFINITION", 2);
const PRODUCT: Attribute = Attribute::of("PRODUCT_DEFINITION_FORMATION", 2);

/// The name of the first product that has a definition, which a cited standard has not.
pub(super) fn title(file: &ExchangeFile) -> Result<Option<String>, Diagnostic> {
    let Some(&definition) = file.ids(|name| name == "PRODUCT_DEFINITION").first() else {
        return Ok(None);
    };
    let product = file
        .get(definition)
        .and_then(|definition| file.follow(&file.follow(&definition, FORMATION)?, PRODUCT));
    Ok(optional(product)?.and_then(|product| first_text(&product, [PRODUCT_NAME, PRODUCT_ID])))
}

pub(super) fn material(
    file: &ExchangeFile,
    properties: &[Property],
    collector: &mut PmiCollector,
) -> Result<Option<Note>, Diagnostic> {
    let named = |wanted: fn(&Property) -> bool| {
        let mut names = Vec::new();
        for property in properties.iter().filter(|property| wanted(property)) {
            let items = texts(file, property)?;
            names.extend(
                items
                    .first()
                    .and_then(|item| Some((item.id, first_text(item, [DESCRIPTION, ITEM_NAME])?))),
            );
        }
        Ok::<_, Diagnostic>(names)
    };
    let mut names = named(|property| {
        property.description == "material name" || property.name == "material name"
    })?;
    if names.is_empty() {
        let designations = file.all(|name| name == "MATERIAL_DESIGNATION")?;
        names.extend(
            designations
                .iter()
                .filter_map(|found| Some((found.id, first_text(found, [DESIGNATION])?))),
        );
    }
    if names.is_empty() {
        names = named(|property| property.name == "material")?;
    }
    // An assembly may name several.
    Ok(Note::sole(
        placed(file, names),
        "material",
        &mut collector.warnings,
    ))
}

pub(super) fn general_tolerance(
    file: &ExchangeFile,
    properties: &[Property],
    collector: &mut PmiCollector,
) -> Result<Option<Note>, Diagnostic> {
    let mut found = Vec::new();
    let mut search = |id: InstanceId, texts: &[&str]| {
        found.extend(callout::general_tolerance(&texts.join(" ")).map(|class| (id, class)));
    };
    // A note is often stored a line to an item.
    for property in properties {
        let items = texts(file, property)?;
        let lines: Vec<_> = items.iter().map(|item| item.text(DESCRIPTION)).collect();
        search(property.representation, &lines);
    }
    for item in file.all(|name| name == "DESCRIPTIVE_REPRESENTATION_ITEM")? {
        search(item.id, &[item.text(ITEM_NAME), item.text(DESCRIPTION)]);
    }
    for document in file.all(|name| name == "DOCUMENT")? {
        search(
            document.id,
            &[document.text(DOCUMENT_ID), document.text(DOCUMENT_NAME)],
        );
    }
    for literal in file.all(|name| name.starts_with("TEXT_LITERAL"))? {
        search(literal.id, &[literal.text(LITERAL)]);
    }
    Ok(Note::general_tolerance(
        placed(file, found),
        &mut collector.warnings,
    ))
}

/// Reads the notes that are callouts. Many systems can export a roughness or a thread only so.
pub(super) fn callouts(
    file: &ExchangeFile,
    properties: &[Property],
    context: &Context,
    features: &mut ModelFeatures,
    collector: &mut PmiCollector,
) -> Result<(), Diagnostic> {
    let mut from_text = Vec::new();
    for property in properties
        .iter()
        .filter(|property| property.name == "semantic text")
    {
        // Several items are the lines of a long note, or the pieces of a dimension's text.
        let [item] = &*texts(file, property)? else {
            continue;
        };
        let text = item.text(DESCRIPTION);
        if !callout::looks_like_callout(text) {
            continue;
        }
        let read = callout::parse(text, context)
            .map_err(PmiError::from)
            .and_then(|callouts| Ok((callouts, features.number_of(property.owner)?)));
        if let Some((callouts, feature)) = collector.or_unread(item.id, read)? {
            from_text.push(item.id);
            for callout in callouts {
                // A size in a note need not be the size of the feature that the note points at.
                let feature = feature.filter(|_| !matches!(callout, Callout::Size(_)));
                collector.add(item.id, callout, feature);
            }
        }
    }
    let what = format!(
        "callouts read from the text of notes, with bare lengths in {}",
        context.unit.symbol
    );
    collector.warn(
        &from_text,
        &what,
        "give `--units` if they are in another unit",
    );
    Ok(())
}

/// The items of a property that hold text.
fn texts(file: &ExchangeFile, property: &Property) -> Result<Vec<Instance>, Diagnostic> {
    if !file.is(property.representation, |name| name == "REPRESENTATION") {
        return Ok(Vec::new());
    }
    let items = file
        .get(property.representation)
        .and_then(|found| measure::items(file, &found));
    Ok(optional(items)?
        .into_iter()
        .flatten()
        .filter(measure::is_description)
        .collect())
}

fn optional<T>(result: Result<T, PmiError>) -> Result<Option<T>, Diagnostic> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(PmiError::Unread(_)) => Ok(None),
        Err(PmiError::File(error)) => Err(error),
    }
}

fn first_text<const N: usize>(instance: &Instance, attributes: [Attribute; N]) -> Option<String> {
    let mut texts = attributes
        .into_iter()
        .map(|attribute| instance.text(attribute));
    texts.find(|text| !text.is_empty()).map(str::to_owned)
}

fn placed(file: &ExchangeFile, found: Vec<(InstanceId, String)>) -> impl Iterator<Item = Note> {
    found.into_iter().map(|(id, text)| Note {
        text,
        location: file.location(id),
    })
}
