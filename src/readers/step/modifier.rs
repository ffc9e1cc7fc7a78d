//! The modifiers of a tolerance or of a datum reference.

use super::exchange::{AttributeValue, PmiError};
use crate::readers::callout::{Datum, Modifier};

/// The beginnings of the names of modifiers that refine a zone without changing its width.
const ZONE_REFINEMENTS: [&str; 21] = [
    "ALL_",
    "ANY_",
    "ASSOCIATED_",
    "CIRCLE_A",
    "COMBINED_ZONE",
    "COMMON_ZONE",
    "CONTINUOUS_FEATURE",
    "DERIVED_FEATURE",
    "EACH_",
    "INDIVIDUALLY",
    "LINE_ELEMENT",
    "MAJOR_DIAMETER",
    "MINOR_DIAMETER",
    "NOT_CONVEX",
    "OFFSET_ZONE",
    "PITCH_DIAMETER",
    "REFERENCE_",
    "SEPARATE_",
    "SIMULTANEOUS_",
    "UNITED_FEATURE",
    "UNSPECIFIED_",
];

/// The modifiers that a frame keeps on its tolerance.
pub(super) fn of_tolerance(list: &AttributeValue) -> Result<Vec<Modifier>, PmiError> {
    let mut modifiers = Vec::new();
    for member in list.members() {
        let AttributeValue::Word(word) = member else {
            continue;
        };
        match circled(word) {
            Some(modifier) => modifiers.push(modifier),
            None if ZONE_REFINEMENTS.iter().any(|start| word.starts_with(start)) => {}
            None => return Err(unknown(word)),
        }
    }
    Ok(modifiers)
}

/// Adds a datum reference's modifiers to its compartment.
pub(super) fn add_to_datum(list: &AttributeValue, datum: &mut Datum) -> Result<(), PmiError> {
    for member in list.members() {
        // The others refer to a value, such as the size of a boundary, which no rule uses.
        let AttributeValue::Word(word) = member else {
            continue;
        };
        if let Some(modifier) = circled(word) {
            datum.modifiers.push(modifier);
        } else {
            datum
                .refinements
                .push(refinement(word).ok_or_else(|| unknown(word))?);
        }
    }
    datum.modifiers.dedup();
    Ok(())
}

fn circled(word: &str) -> Option<Modifier> {
    Some(match word {
        "MAXIMUM_MATERIAL_REQUIREMENT" | "MAXIMUM_MATERIAL_CONDITION" => Modifier::MaximumMaterial,
        "LEAST_MATERIAL_REQUIREMENT" | "LEAST_MATERIAL_CONDITION" => Modifier::LeastMaterial,
        "REGARDLESS_OF_FEATURE_SIZE" => Modifier::RegardlessOfSize,
        "FREE_STATE" => Modifier::FreeState,
        "TANGENT_PLANE" | "ASSOCIATED_TANGENT_FEATURE" => Modifier::TangentPlane,
        "STATISTICAL_TOLERANCE" => Modifier::Statistical,
        "RECIPROCITY_REQUIREMENT" => Modifier::Reciprocity,
        _ => return None,
    })
}

/// The sign that a frame shows after the datum's letter.
fn refinement(word: &str) -> Option<String> {
    if let Some(axis) = word.strip_prefix("DEGREE_OF_FREEDOM_CONSTRAINT_") {
        return Some(format!("[{}]", axis.to_lowercase()));
    }
    let sign = match word {
        "ANY_CROSS_SECTION" => "[ACS]",
        "ANY_LONGITUDINAL_SECTION" => "[ALS]",
        "BASIC" => "[BSC]",
        "CONTACTING_FEATURE" => "[CF]",
        "DISTANCE_VARIABLE" => "[DV]",
        "LINE" => "[SL]",
        "MAJOR_DIAMETER" => "[MD]",
        "MINOR_DIAMETER" => "[LD]",
        "ORIENTATION" => "><",
        "PITCH_DIAMETER" => "[PD]",
        "PLANE" => "[PL]",
        "POINT" => "[PT]",
        "TRANSLATION" => "▷",
        _ => return None,
    };
    Some(sign.to_owned())
}

fn unknown(word: &str) -> PmiError {
    let name = word.to_lowercase().replace('_', " ");
    PmiError::Unread(format!(
        "the modifier `{name}` is not understood; check this tolerance by hand"
    ))
}
