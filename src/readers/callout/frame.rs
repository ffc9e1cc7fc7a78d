//! Geometric tolerance frames.

use super::grammar::{Node, Rule, child, children, text};
use super::value::{Unit, Value};
use super::{Characteristic, Context, Datum, Frame, Modifier, Unreadable};

/// A frame has compartments for a primary, a secondary and a tertiary datum.
const COMPARTMENTS: usize = 3;

/// Reads a `frame`, one result for each row.
pub(super) fn read(
    node: &Node,
    context: &Context,
) -> Result<impl Iterator<Item = Frame> + use<>, Unreadable> {
    let refuse = |why: &str| Unreadable::new(format!("`{}` {why}", text(node)));
    let characteristic = node
        .clone()
        .into_inner()
        .find_map(|part| characteristic(part.as_rule()));
    let characteristic =
        characteristic.ok_or_else(|| refuse("has no symbol; write one such as `⌖`"))?;

    let mut frames: Vec<Frame> = Vec::new();
    for row in children(node, Rule::row) {
        let zone = child(&row, Rule::zone).unwrap_or_else(|| row.clone());
        let frame = Frame {
            characteristic,
            tolerance: width(&zone, context)?,
            diametral: child(&zone, Rule::diameter)
                .or_else(|| child(&zone, Rule::spherical_diameter))
                .is_some(),
            modifiers: modifiers(&zone),
            datums: datums(&row),
            lower_row: !frames.is_empty() || child(&row, Rule::lower_row).is_some(),
            per_unit: child(&zone, Rule::per_unit).is_some(),
        };
        if frame.datums.len() > COMPARTMENTS {
            return Err(refuse(
                "has more than three datums; write a common datum as `A-B`",
            ));
        }
        // A lower row refines the one above. A wider number alone is more likely a stray size.
        let wider = frames
            .last()
            .is_some_and(|above| frame.tolerance > above.tolerance && !above.per_unit);
        if wider && frame.datums.is_empty() {
            return Err(refuse(
                "ends in a number that is neither a datum nor a finer row; write each callout by itself",
            ));
        }
        frames.push(frame);
    }
    Ok(frames.into_iter())
}

/// The zone's first number. Later ones belong to modifiers, such as a projection's height.
fn width(zone: &Node, context: &Context) -> Result<f64, Unreadable> {
    let unit = Unit::Length(context.unit.metres);
    let width = Value::read(child(zone, Rule::width).as_ref().unwrap_or(zone))?;
    Ok(unit.tidy(width.si(unit)?))
}

fn datums(row: &Node) -> Vec<Datum> {
    let parts = row.clone().into_inner();
    parts
        .filter(|part| matches!(part.as_rule(), Rule::compartment | Rule::loose_datum))
        .map(|datum| Datum {
            letters: children(&datum, Rule::datum_letter)
                .map(|letter| letter.as_str().to_owned())
                .collect(),
            modifiers: modifiers(&datum),
        })
        .collect()
}

fn modifiers(node: &Node) -> Vec<Modifier> {
    let parts = node.clone().into_inner();
    let mut found: Vec<Modifier> = parts
        .filter_map(|part| match (part.as_rule(), part.as_str()) {
            (Rule::maximum_material, _) | (Rule::bare_modifier, "M") => {
                Some(Modifier::MaximumMaterial)
            }
            (Rule::least_material, _) | (Rule::bare_modifier, "L") => Some(Modifier::LeastMaterial),
            (Rule::regardless_of_size | Rule::bare_modifier, _) => Some(Modifier::RegardlessOfSize),
            (Rule::projected, _) => Some(Modifier::Projected),
            (Rule::free_state, _) => Some(Modifier::FreeState),
            (Rule::tangent_plane, _) => Some(Modifier::TangentPlane),
            (Rule::unequal, _) => Some(Modifier::Unequal),
            (Rule::statistical, _) => Some(Modifier::Statistical),
            (Rule::reciprocity, _) => Some(Modifier::Reciprocity),
            _ => None,
        })
        .collect();
    found.dedup();
    found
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
