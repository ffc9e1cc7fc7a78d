//! Geometric tolerance frames.

use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::unit::NumberUnit;
use super::{Characteristic, Context, Datum, Frame, Modifier, Unreadable};

/// A frame has compartments for a primary, a secondary and a tertiary datum.
const COMPARTMENTS: usize = 3;

/// Reads a `frame`, one result for each row.
pub(super) fn read(node: &CalloutNode, context: &Context) -> Result<Vec<Frame>, Unreadable> {
    let characteristic = node
        .parts()
        .find_map(|part| characteristic(part.rule()))
        .ok_or_else(|| node.error("has no symbol; write one such as `⌖`"))?;

    let mut frames: Vec<Frame> = Vec::new();
    for row in node.children(Rule::row) {
        let zone = row.child_or_self(Rule::zone);
        let frame = Frame {
            characteristic,
            tolerance: width(&zone, context)?,
            diametral: zone.has(Rule::diameter) || zone.has(Rule::spherical_diameter),
            modifiers: modifiers(&zone),
            datums: datums(&row),
            lower_row: !frames.is_empty() || row.has(Rule::lower_row),
            per_unit: zone.has(Rule::per_unit),
        };
        if frame.datums.len() > COMPARTMENTS {
            return Err(node.error("has more than three datums; write a common datum as `A-B`"));
        }
        // A lower row refines the one above. A wider number alone is more likely a stray size.
        let wider = frames
            .last()
            .is_some_and(|above| frame.tolerance > above.tolerance && !above.per_unit);
        if wider && frame.datums.is_empty() {
            return Err(node.error(
                "ends in a number that is neither a datum nor a finer row; \
                 write each callout by itself",
            ));
        }
        frames.push(frame);
    }
    Ok(frames)
}

/// The zone's first number. Later ones belong to modifiers, such as a projection's height.
fn width(zone: &CalloutNode, context: &Context) -> Result<f64, Unreadable> {
    let unit = NumberUnit::Length(context.unit.metres);
    let width = WrittenNumber::read(&zone.child_or_self(Rule::width))?;
    Ok(unit.tidy(width.si(unit)?))
}

fn datums(row: &CalloutNode) -> Vec<Datum> {
    row.parts()
        .filter(|part| matches!(part.rule(), Rule::compartment | Rule::loose_datum))
        .map(|datum| Datum {
            letters: datum
                .children(Rule::datum_letter)
                .map(|letter| letter.text().to_owned())
                .collect(),
            modifiers: modifiers(&datum),
        })
        .collect()
}

fn modifiers(node: &CalloutNode) -> Vec<Modifier> {
    let mut found: Vec<Modifier> = node.parts().filter_map(|part| modifier(&part)).collect();
    found.dedup();
    found
}

fn modifier(node: &CalloutNode) -> Option<Modifier> {
    Some(match (node.rule(), node.text()) {
        (Rule::maximum_material, _) | (Rule::bare_modifier, "M") => Modifier::MaximumMaterial,
        (Rule::least_material, _) | (Rule::bare_modifier, "L") => Modifier::LeastMaterial,
        (Rule::regardless_of_size | Rule::bare_modifier, _) => Modifier::RegardlessOfSize,
        (Rule::projected, _) => Modifier::Projected,
        (Rule::free_state, _) => Modifier::FreeState,
        (Rule::tangent_plane, _) => Modifier::TangentPlane,
        (Rule::unequal, _) => Modifier::Unequal,
        (Rule::statistical, _) => Modifier::Statistical,
        (Rule::reciprocity, _) => Modifier::Reciprocity,
        _ => return None,
    })
}

fn characteristic(rule: Rule) -> Option<Characteristic> {
    Some(match rule {
        Rule::straightness => Characteristic::Straightness,
        Rule::flatness => Characteristic::Flatness,
        Rule::roundness => Characteristic::Roundness,
        Rule::cylindricity => Characteristic::Cylindricity,
        Rule::line_profile => Characteristic::LineProfile,
        Rule::surface_profile => Characteristic::SurfaceProfile,
        Rule::parallelism => Characteristic::Parallelism,
        Rule::perpendicularity => Characteristic::Perpendicularity,
        Rule::angularity => Characteristic::Angularity,
        Rule::position => Characteristic::Position,
        Rule::concentricity => Characteristic::Concentricity,
        Rule::symmetry => Characteristic::Symmetry,
        Rule::circular_runout => Characteristic::CircularRunout,
        Rule::total_runout => Characteristic::TotalRunout,
        _ => return None,
    })
}
