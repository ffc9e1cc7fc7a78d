//! Each test draws a small sheet and asserts all that is read from it.

mod accounting;
mod attachment;
mod invariance;
mod sizes;
mod sketch;
mod symbols;
mod zones;

use self::sketch::Sketch;
use crate::readers::callout::Callout;
use crate::readers::scene::{Scene, Scenes};
use crate::readers::{Hints, PlacedCallout, Reading};

fn read(scenes: Vec<Scene>) -> Reading {
    let scenes = Scenes {
        scenes,
        ..Scenes::default()
    };
    super::read(scenes, &Hints::default()).unwrap()
}

/// The whole reading, a line for each thing, in the order of the alphabet.
fn summary(reading: &Reading) -> Vec<String> {
    let size_of = |feature: Option<usize>| {
        let is_size =
            |it: &&PlacedCallout| matches!(it.callout, Callout::Size(_)) && it.feature == feature;
        let size = reading
            .items
            .iter()
            .find(is_size)
            .filter(|_| feature.is_some());
        size.map(|size| format!(" on {}", size.text))
            .unwrap_or_default()
    };
    let mut lines = Vec::new();
    for item in &reading.items {
        lines.push(match &item.callout {
            Callout::Size(size) if <&str>::from(size.role) != "toleranced" => {
                format!("{} {}", <&str>::from(size.role), item.text)
            }
            Callout::Size(_) | Callout::Thread(_) => item.text.clone(),
            Callout::Frame(_) => format!("{}{}", item.text, size_of(item.feature)),
            Callout::Roughness(_) => format!("{}{}", item.callout, size_of(item.feature)),
        });
    }
    for letter in reading.datums.iter().flatten() {
        let placed = reading.datum_features.iter().find(|it| it.0 == *letter);
        lines.push(format!("datum {letter}{}", size_of(placed.map(|it| it.1))));
    }
    lines.extend(
        reading
            .unread
            .iter()
            .map(|it| format!("unread {}", it.text)),
    );
    lines.extend(
        reading
            .set_aside
            .iter()
            .map(|it| format!("{}: {}", it.reason, it.text)),
    );
    lines.extend(
        reading
            .general_roughness
            .iter()
            .map(|it| format!("general {}", it.callout)),
    );
    lines.extend(
        reading
            .general_tolerance
            .iter()
            .map(|it| format!("general {}", it.text)),
    );
    lines.extend(
        reading
            .material
            .iter()
            .map(|it| format!("material {}", it.text)),
    );
    lines.extend(reading.title.iter().map(|it| format!("title {it}")));
    lines.extend(reading.scale.iter().map(|it| format!("scale {it}")));
    lines.sort();
    lines
}

#[track_caller]
fn assert_reads(sketch: Sketch, expected: &[&str]) {
    let mut expected = expected.to_vec();
    expected.sort_unstable();
    assert_eq!(summary(&read(vec![sketch.0])), expected);
}

const FLATNESS: &str = "M1 2H4.6L6 5H2.4Z";
const RUNOUT: &str = "M1.8 1.2L5.2 5.8L3.6 4.5L4.4 3.9L5.2 5.8";

/// Journals of Ø30 k6, Ø40 and Ø30 p6 along y = 100, from x = 20 to 140.
fn shaft() -> Sketch {
    Sketch::default()
        .path("M60 85H20V115H60M100 85H140V115H100")
        .rectangle((60.0, 80.0), (100.0, 120.0))
        .path("M19 85H8M19 115H8")
        .dimension_line((10.0, 85.0), (10.0, 115.0))
        .upright((9.0, 92.0), "Ø30 k6")
        .dimension_line((80.0, 80.0), (80.0, 120.0))
        .upright((79.0, 96.0), "Ø40")
        .dimension_line((130.0, 85.0), (130.0, 115.0))
        .upright((129.0, 92.0), "Ø30 p6")
}

const SHAFT: [&str; 3] = ["Ø30 k6", "Ø30 p6", "Ø40"];
