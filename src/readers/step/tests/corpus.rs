//! Real files, against an independent reading of them.

use std::path::PathBuf;

use serde_json::Value;

use super::*;
use crate::readers::callout::{Callout, Size};

fn corpus(name: &str) -> Vec<u8> {
    std::fs::read(
        PathBuf::from(env!("CARGO_MANIFEST_DIR"))
            .join("../shared/corpus")
            .join(name),
    )
    .unwrap()
}

fn real(name: &str) -> Reading {
    read(name, corpus(name), &Hints::default()).unwrap()
}

fn sizes(reading: &Reading) -> impl Iterator<Item = &Size> {
    reading.items.iter().filter_map(|item| match &item.callout {
        Callout::Size(size) => Some(size),
        _ => None,
    })
}

/// Takes each expected row out of `found`, and gives what is left.
fn remove(mut found: Vec<Value>, expected: &Value) -> Vec<Value> {
    let same = |(a, b): (&Value, &Value)| match a.as_f64().zip(b.as_f64()) {
        Some((a, b)) => (a - b).abs() <= 1e-8 * b.abs(),
        None => a == b,
    };
    for row in expected.as_array().unwrap() {
        let cells = row.as_array().unwrap();
        let position = found
            .iter()
            .position(|other| other.as_array().unwrap().iter().zip(cells).all(same));
        found.remove(position.unwrap_or_else(|| panic!("{row} is not in {found:?}")));
    }
    found
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_agrees_with_the_independent_reading() {
    let expected: serde_json::Map<String, Value> =
        serde_json::from_slice(&corpus("step_expected.json")).unwrap();
    assert_eq!(expected.len(), 6);
    for (name, expected) in &expected {
        let reading = real(name);
        let frames = reading.items.iter().filter_map(|item| match &item.callout {
            Callout::Frame(frame) => Some(serde_json::json!([
                <&str>::from(frame.characteristic),
                frame.tolerance
            ])),
            _ => None,
        });
        assert!(
            remove(frames.collect(), &expected["geometric"]).is_empty(),
            "{name}"
        );

        let toleranced = sizes(&reading).filter(|size| size.upper.is_some());
        let rows = toleranced.map(|size| serde_json::json!([size.nominal, size.upper, size.lower]));
        // The independent reading leaves out sizes given as limits.
        let limits = String::from_utf8_lossy(&corpus(name))
            .matches("'upper limit'")
            .count();
        assert_eq!(
            remove(rows.collect(), &expected["dimensions"]).len(),
            limits,
            "{name}"
        );

        // Two locations in one file have no value.
        let unread = if name.contains("ctc_01") { 2 } else { 0 };
        assert_eq!(reading.unread.len(), unread, "{name}: {:?}", reading.unread);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_three_g6_holes_are_found() {
    let reading = real("nist_ftc_10_asme1_ap242-e2.stp");
    let classed: Vec<_> = sizes(&reading)
        .filter(|size| size.class.is_some())
        .map(Size::to_string)
        .collect();
    assert_eq!(classed, ["Ø3.5 G6"; 3]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_production_part_names_its_material_and_has_seven_reversed_pairs() {
    let reading = real("827-9999-904.stp");
    assert_eq!(reading.material.unwrap().text, "Aluminum_6061-T651");
    assert!(
        reading.warnings[0]
            .message()
            .ends_with("right way round: 7")
    );
}
