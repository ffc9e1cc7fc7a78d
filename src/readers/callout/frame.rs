//! Geometric tolerance frames.

use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::unit::NumberUnit;
use super::{Characteristic, Context, Datum, Frame, Modifier, Unreadable};

/// A frame has compartments for a primary, a secondary and a tertiary datum.
const COMPARTMENTS: usize = 3;
/// The ways to write a row.
const ROWS: [Rule; 3] = [Rule::row, Rule::datums_first, Rule::width_row];
/// The signs of a zone that is a cylinder or a sphere.
const DIAMETRAL: [Rule; 3] = [Rule::diameter, Rule::spherical_diameter, Rule::radial];

/// Reads a `frame`, one result for each row.
pub(super) fn read(node: &CalloutNode, context: &Context) -> Result<Vec<Frame>, Unreadable> {
    let characteristic = node
        .descendants()
        .find_map(|part| characteristic(part.rule()))
        .ok_or_else(|| node.error("has no symbol; write one such as `⌖`"))?;

    let mut frames: Vec<Frame> = Vec::new();
    for row in node.parts().filter(|part| ROWS.contains(&part.rule())) {
        let zone = row.child_or_self(Rule::zone);
        let frame = Frame {
            characteristic,
            tolerance: width(&zone, context)?,
            diametral: DIAMETRAL.into_iter().any(|rule| zone.has(rule)),
            modifiers: modifiers(&zone),
            datums: datums(&row)?,
            lower_row: !frames.is_empty() || row.has(Rule::lower_row),
            per_unit: zone.has(Rule::per_unit),
        };
        if frame.datums.len() > COMPARTMENTS {
            return Err(node.error("has more than three datums; write a common datum as `A-B`"));
        }
        // Typed text has `=` for the sign of symmetry, which has a datum. GOST's `=` has none.
        if node.text_of(Rule::longitudinal_profile) == "=" && !frame.datums.is_empty() {
            return Err(node.ambiguous(
                "symmetry, with `⌯`,",
                "a longitudinal profile, with no datum",
            ));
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

/// The whole width of the zone, or its diameter.
fn width(zone: &CalloutNode, context: &Context) -> Result<f64, Unreadable> {
    let unit = NumberUnit::Length(context.unit.metres);
    let width = WrittenNumber::read(&zone.child_or_self(Rule::width))?.si(unit)?;
    if let Some(length) = zone.find_all(Rule::unit_length).next()
        && WrittenNumber::read(&length)?.si(unit)? <= width
    {
        return Err(zone.ambiguous(
            "a tolerance for each unit of length, `0.1/25`,",
            "two rows, `| 0.3 | A | 0.1 | A`",
        ));
    }
    let is_half = zone.has(Rule::radial) || zone.has(Rule::half_width);
    Ok(unit.tidy(if is_half { 2.0 * width } else { width }))
}

fn datums(row: &CalloutNode) -> Result<Vec<Datum>, Unreadable> {
    let compartments = row
        .parts()
        .filter(|part| matches!(part.rule(), Rule::compartment | Rule::loose_datum));
    let mut datums = Vec::new();
    for node in compartments {
        if let Some(last) = datums.last().filter(|_| node.rule() == Rule::loose_datum)
            && let letter @ ("M" | "L" | "S") = node.text()
        {
            let datum = format!("a datum, `{last} | {letter}`,");
            return Err(row.ambiguous(
                &format!("a frame with {datum}"),
                &format!("a modifier, `{last}({letter})`"),
            ));
        }
        datums.push(datum(&node)?);
    }
    Ok(datums)
}

fn datum(node: &CalloutNode) -> Result<Datum, Unreadable> {
    let is_cyrillic = |c: char| ('А'..='Я').contains(&c);
    let mut letters = Vec::new();
    for name in node.children(Rule::datum_letter) {
        let text = name.text();
        match *text.chars().collect::<Vec<_>>() {
            // GOST writes a common datum without a dash.
            [a, b] if is_cyrillic(a) && is_cyrillic(b) => letters.extend([a.into(), b.into()]),
            [letter, modifier @ ('M' | 'L' | 'S')] if letter != modifier => {
                return Err(name.error(&format!(
                    "could be a datum of that name or `{letter}` with a modifier; \
                     write `{letter}({modifier})`, or give the datum another name"
                )));
            }
            // Without bars, two letters may as well be two datums, or a word.
            [a, b @ 'A'..='Z'] if a != b && node.rule() == Rule::loose_datum => {
                return Err(name.ambiguous(
                    &format!("one datum, `| {text}`,"),
                    &format!("two, `{a} | {b}`"),
                ));
            }
            _ => letters.push(text.to_owned()),
        }
    }
    let refinements = node.children(Rule::refinement);
    Ok(Datum {
        letters,
        modifiers: modifiers(node),
        refinements: refinements.map(|sign| sign.text().to_owned()).collect(),
    })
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
        Rule::longitudinal_profile => Characteristic::LongitudinalProfile,
        _ => return None,
    })
}
