//! Datums: those that the model defines, and those that a frame refers to.

use super::exchange::{Attribute, AttributeValue, ExchangeFile, Instance, InstanceId, PmiError};
use super::feature::ModelFeatures;
use super::modifier;
use crate::base::source::Diagnostic;
use crate::readers::callout::Datum;

const LETTER: Attribute = Attribute::of("DATUM", 0).after(4);
const COMPARTMENTS: Attribute = Attribute::of("DATUM_SYSTEM", 0).after(4);
const BASE: Attribute = Attribute::of("GENERAL_DATUM_REFERENCE", 0).after(4);
const MODIFIERS: Attribute = Attribute::of("GENERAL_DATUM_REFERENCE", 1).after(4);
const PRECEDENCE: Attribute = Attribute::of("DATUM_REFERENCE", 0);
const REFERENCED: Attribute = Attribute::of("DATUM_REFERENCE", 1);
const OLDER_MODIFIER: Attribute = Attribute::of("REFERENCED_MODIFIED_DATUM", 0).after(2);

/// The letters of the datums that a feature or a target establishes.
///
/// Some exporters tie no datum to a feature. In their files every datum counts.
pub(super) fn defined(
    file: &ExchangeFile,
    features: &ModelFeatures,
) -> Result<Vec<String>, Diagnostic> {
    let established = features.established_datums();
    let datums = file.all(|name| name == "DATUM")?;
    let datums = datums
        .iter()
        .filter(|datum| established.is_empty() || established.contains(&datum.id));
    let mut letters: Vec<String> = datums.flat_map(letters).collect();
    letters.sort();
    letters.dedup();
    Ok(letters)
}

/// A frame's compartments, from its datum system or from an older file's numbered references.
pub(super) fn compartments(
    file: &ExchangeFile,
    references: impl Iterator<Item = InstanceId>,
) -> Result<Vec<Datum>, PmiError> {
    let mut found = Vec::new();
    for reference in references {
        let reference = file.get(reference)?;
        if reference.is("DATUM_SYSTEM") {
            for id in reference.references(COMPARTMENTS) {
                found.push((0.0, compartment(file, &file.get(id)?)?));
            }
        } else if let &AttributeValue::Number(precedence) = reference.value(PRECEDENCE) {
            let mut datum = Datum {
                letters: required_letters(&file.follow(&reference, REFERENCED)?)?,
                ..Datum::default()
            };
            modifier::add_to_datum(reference.value(OLDER_MODIFIER), &mut datum)?;
            found.push((precedence, datum));
        } else {
            return Err(reference.malformed());
        }
    }
    found.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    Ok(found.into_iter().map(|(_, datum)| datum).collect())
}

fn compartment(file: &ExchangeFile, compartment: &Instance) -> Result<Datum, PmiError> {
    let mut datum = Datum::default();
    modifier::add_to_datum(compartment.value(MODIFIERS), &mut datum)?;
    for base in compartment.references(BASE) {
        let mut base = file.get(base)?;
        // Each datum of a common datum is wrapped in an element with modifiers of its own.
        if base.is("DATUM_REFERENCE_ELEMENT") {
            modifier::add_to_datum(base.value(MODIFIERS), &mut datum)?;
            base = file.follow(&base, BASE)?;
        }
        datum.letters.extend(required_letters(&base)?);
    }
    if datum.letters.is_empty() {
        Err(compartment.malformed())
    } else {
        Ok(datum)
    }
}

fn required_letters(datum: &Instance) -> Result<Vec<String>, PmiError> {
    if !datum.is("DATUM") && !datum.is("COMMON_DATUM") {
        return Err(datum.malformed());
    }
    let letters = letters(datum);
    if letters.is_empty() {
        return Err(PmiError::Unread(format!(
            "the datum `{}` has no letter; name it in the model",
            datum.id
        )));
    }
    Ok(letters)
}

fn letters(datum: &Instance) -> Vec<String> {
    let letters = datum.text(LETTER).split('-').map(str::trim);
    letters
        .filter(|letter| !letter.is_empty())
        .map(str::to_owned)
        .collect()
}
