//! Names for imported features.
//!
//! A name comes from what the callout says, such as `d45_H7`, so it survives a CAD system that
//! renumbers its entities. Callouts that say the same are told apart by where they stand.

use rustc_hash::FxHashMap;

use crate::base::units::format_number;
use crate::readers::PlacedCallout;
use crate::readers::callout::{Callout, Frame, Shape, Size};

/// A name for each callout. Those for which `is_named` holds differ, and none of them is taken.
pub(super) fn unique_names(
    items: &[PlacedCallout],
    is_named: impl Fn(usize) -> bool,
    is_taken: impl Fn(&str) -> bool,
) -> Vec<String> {
    let mut names: Vec<String> = items.iter().map(name).collect();
    let mut order: Vec<usize> = (0..items.len()).filter(|&index| is_named(index)).collect();
    order.sort_by_key(|&index| precedence(&items[index]));
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for index in order {
        let stem = names[index].clone();
        let count = counts.entry(stem.clone()).or_default();
        *count += 1;
        while *count > 1 || is_taken(&names[index]) {
            // A hyphen, which no stem holds, keeps the second `l6` apart from `l6_2`.
            *count = (*count).max(2);
            names[index] = format!("{stem}-{count}");
            if !is_taken(&names[index]) {
                break;
            }
            *count += 1;
        }
    }
    names
}

/// Orders callouts of one name by something other than their order in the file.
fn precedence(item: &PlacedCallout) -> impl Ord + '_ {
    let thousandths = |value: f64| (value * 1e3).round() as i64;
    let point = item.location.point();
    let place = point.map(|at| (at.page, thousandths(at.x), thousandths(at.y)));
    (place, &item.label, &item.text)
}

fn name(item: &PlacedCallout) -> String {
    // In a list, a balloon's number is the name that people use.
    let balloon = item
        .label
        .as_ref()
        .filter(|_| item.location.cell().is_some());
    let name = match (&item.callout, balloon) {
        (Callout::Size(size), Some(balloon)) => format!("balloon_{balloon}_{}", class(size)),
        (_, Some(balloon)) => format!("balloon_{balloon}"),
        (Callout::Size(size), None) => size_name(size),
        (Callout::Frame(frame), None) => frame_name(frame),
        (Callout::Roughness(_) | Callout::Thread(_), None) => item.callout.to_string(),
    };
    let words = name.split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.join("_")
}

fn number(value: f64) -> String {
    format_number(value, 7)
}

fn class(size: &Size) -> String {
    size.class
        .as_ref()
        .map(ToString::to_string)
        .unwrap_or_default()
}

fn size_name(size: &Size) -> String {
    let shape = match size.shape {
        Shape::Angle => return format!("angle_{}", number(size.nominal.to_degrees())),
        Shape::Linear => "l".into(),
        Shape::Diameter => "d".into(),
        Shape::Radius => "r".into(),
        other => format!("{}_", <&str>::from(other)),
    };
    format!("{shape}{}_{}", number(size.nominal * 1e3), class(size))
}

fn frame_name(frame: &Frame) -> String {
    let letters = frame.datums.iter().flat_map(|datum| &datum.letters);
    let datums: String = letters.map(String::as_str).collect();
    let characteristic: &str = frame.characteristic.into();
    format!(
        "{characteristic}_{}_{datums}",
        number(frame.tolerance * 1e3)
    )
}
