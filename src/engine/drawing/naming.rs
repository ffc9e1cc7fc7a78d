//! Names for imported features.
//!
//! A name comes from what the callout says, such as `d45_H7`, so it survives a CAD system that
//! renumbers its entities. Callouts that say the same are told apart by where they stand.

use crate::base::units::format_number;
use crate::readers::PlacedCallout;
use crate::readers::callout::{Callout, Shape};

pub(super) fn name(item: &PlacedCallout) -> String {
    let number = |value: f64| format_number(value, 7).replace('.', "_");
    let name = match (&item.callout, &item.label) {
        // In a list, a balloon's number is the name that people use.
        (Callout::Size(size), Some(balloon)) if item.location.cell().is_some() => {
            format!(
                "balloon_{balloon}_{}",
                size.class
                    .as_ref()
                    .map(ToString::to_string)
                    .unwrap_or_default()
            )
        }
        (_, Some(balloon)) if item.location.cell().is_some() => format!("balloon_{balloon}"),
        (Callout::Size(size), _) if size.shape == Shape::Angle => {
            format!("angle_{}", number(size.nominal.to_degrees()))
        }
        (Callout::Size(size), _) => {
            let shape = match size.shape {
                Shape::Linear => "l".into(),
                Shape::Diameter => "d".into(),
                Shape::Radius => "r".into(),
                other => format!("{}_", <&str>::from(other)),
            };
            let class = size
                .class
                .as_ref()
                .map(ToString::to_string)
                .unwrap_or_default();
            format!("{shape}{}_{class}", number(size.nominal * 1e3))
        }
        (Callout::Frame(frame), _) => {
            let datums: String = frame
                .datums
                .iter()
                .flat_map(|datum| datum.letters.clone())
                .collect();
            format!(
                "{}_{}_{datums}",
                <&str>::from(frame.characteristic),
                number(frame.tolerance * 1e3)
            )
        }
        (Callout::Roughness(_) | Callout::Thread(_), _) => item.callout.to_string(),
    };
    let words = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_")
}

/// Orders callouts of one name by something other than their order in the file.
pub(super) fn precedence(a: &PlacedCallout, b: &PlacedCallout) -> std::cmp::Ordering {
    // Rounded, since saving again can move a point by its last digits.
    let place = |item: &PlacedCallout| {
        item.anchor.map(|at| {
            (
                at.view,
                (at.x * 1e3).round() as i64,
                (at.y * 1e3).round() as i64,
            )
        })
    };
    (place(a), &a.label, &a.text).cmp(&(place(b), &b.label, &b.text))
}
