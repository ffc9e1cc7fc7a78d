use super::*;

fn corpus(name: &str) -> Reading {
    let path = format!("{}/../shared/corpus/{name}.dxf", env!("CARGO_MANIFEST_DIR"));
    read_bytes(std::fs::read(path).unwrap()).unwrap()
}

fn assert_has(reading: &Reading, expected: &[&str]) {
    for text in expected {
        assert!(
            reading.items.iter().any(|item| item.text == *text),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_gearbox_has_its_fits_and_three_overrides() {
    let reading = corpus("gearbox");
    assert_eq!(
        overrides(&reading),
        [("445", 458.0), ("390", 402.0), ("220", 231.1214)]
    );
    assert_has(
        &reading,
        &[
            "φ45 H7/r6",
            "φ65 H7/r6",
            "φ130 H7/f9",
            "Ø130 H7/h6",
            "Ø60k6",
        ],
    );
    assert!(reading.unread.is_empty() && reading.warnings.is_empty());
}

#[test]
#[ignore = "needs the corpus"]
fn qcad_files_read_as_they_print() {
    assert_has(
        &corpus("qcad_example01"),
        &["38.3 +0.2/0", "75 0/-0.05", "Ø97.66 h11", "N6"],
    );
    assert_has(
        &corpus("qcad_entities"),
        &["82.4621", "28.2843", "89°", "R15", "Ø80"],
    );
    assert_eq!(
        texts(&corpus("qcad_tolerance000")),
        ["⌖ | Ø1.2", "⌖ | Ø3.4"]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn autocad_dimensions_read_as_they_print() {
    let printed = [
        "46.72", "94°", "R11.4", "Ø45.6", "102.59", "353.38", "48.25", "7.0711",
    ];
    assert_has(&corpus("acadsharp_sample_AC1032"), &printed);
}
