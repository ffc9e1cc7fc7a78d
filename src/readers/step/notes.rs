//! What a file says in words: the title, the material and the general tolerance.

use super::collector::PmiCollector;
use super::exchange::{Attribute, ExchangeFile, Instance, InstanceId, optional};
use super::measure::{DESCRIPTION, ITEM_NAME};
use super::property::Property;
use crate::base::source::Diagnostic;
use crate::readers::callout;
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
            let items = property.texts(file)?;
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
        let items = property.texts(file)?;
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
