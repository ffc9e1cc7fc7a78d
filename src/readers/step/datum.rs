//! Datums: those that the model defines, and those that a frame refers to.

use super::exchange::{Attribute, Exchange, Fault, Id, Instance, Value};
use super::feature::Features;
use super::geometric::modifiers;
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
/// A file that ties no datum to a feature says nothing by it, and then every datum counts.
pub(super) fn defined(file: &Exchange, features: &Features) -> Result<Vec<String>, Diagnostic> {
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

/// The compartments of a frame, from its datum system or from the numbered references of older files.
pub(super) fn compartments(
    file: &Exchange,
    references: impl Iterator<Item = Id>,
) -> Result<Vec<Datum>, Fault> {
    let mut found = Vec::new();
    for reference in references {
        let reference = file.get(reference)?;
        if reference.is("DATUM_SYSTEM") {
            for id in reference.references(COMPARTMENTS) {
                found.push((0.0, compartment(file, &file.get(id)?)?));
            }
        } else if let &Value::Number(precedence) = reference.value(PRECEDENCE) {
            let letters = named(&file.follow(&reference, REFERENCED)?)?;
            found.push((
                precedence,
                Datum {
                    letters,
                    modifiers: modifiers(reference.value(OLDER_MODIFIER)),
                },
            ));
        } else {
            return Err(reference.malformed());
        }
    }
    found.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    Ok(found.into_iter().map(|(_, datum)| datum).collect())
}

fn compartment(file: &Exchange, compartment: &Instance) -> Result<Datum, Fault> {
    let mut datum = Datum {
        letters: Vec::new(),
        modifiers: modifiers(compartment.value(MODIFIERS)),
    };
    for base in compartment.references(BASE) {
        let mut base = file.get(base)?;
        // Each datum of a common datum is wrapped in an element with modifiers of its own.
        if base.is("DATUM_REFERENCE_ELEMENT") {
            datum.modifiers.extend(modifiers(base.value(MODIFIERS)));
            base = file.follow(&base, BASE)?;
        }
        datum.letters.extend(named(&base)?);
    }
    datum.modifiers.dedup();
    if datum.letters.is_empty() {
        Err(compartment.malformed())
    } else {
        Ok(datum)
    }
}

fn named(datum: &Instance) -> Result<Vec<String>, Fault> {
    match letters(datum) {
        _ if !datum.is("DATUM") && !datum.is("COMMON_DATUM") => Err(datum.malformed()),
        letters if letters.is_empty() => Err(Fault::Unread(format!(
            "the datum `{}` has no letter; name it in the model",
            datum.id
        ))),
        letters => Ok(letters),
    }
}

fn letters(datum: &Instance) -> Vec<String> {
    let letters = datum.text(LETTER).split('-').map(str::trim);
    letters
        .filter(|letter| !letter.is_empty())
        .map(str::to_owned)
        .collect()
}
