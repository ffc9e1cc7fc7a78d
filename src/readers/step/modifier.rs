//! The modifiers of a tolerance or of a datum reference.

use super::exchange::AttributeValue;
use crate::readers::callout::Modifier;

/// The modifiers that a frame keeps. The others refine a zone without changing its width.
pub(super) fn read(list: &AttributeValue) -> Vec<Modifier> {
    let modifier = |member: &AttributeValue| {
        let AttributeValue::Word(word) = member else {
            return None;
        };
        Some(match word.as_str() {
            "MAXIMUM_MATERIAL_REQUIREMENT" | "MAXIMUM_MATERIAL_CONDITION" => {
                Modifier::MaximumMaterial
            }
            "LEAST_MATERIAL_REQUIREMENT" | "LEAST_MATERIAL_CONDITION" => Modifier::LeastMaterial,
            "REGARDLESS_OF_FEATURE_SIZE" => Modifier::RegardlessOfSize,
            "FREE_STATE" => Modifier::FreeState,
            "TANGENT_PLANE" | "ASSOCIATED_TANGENT_FEATURE" => Modifier::TangentPlane,
            "STATISTICAL_TOLERANCE" => Modifier::Statistical,
            "RECIPROCITY_REQUIREMENT" => Modifier::Reciprocity,
            _ => return None,
        })
    };
    list.members().iter().filter_map(modifier).collect()
}
