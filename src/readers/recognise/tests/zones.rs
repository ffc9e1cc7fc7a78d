//! A callout's place is its zone where the border has zones, and else a part of the sheet.

use super::*;

/// A border 300 mm by 200 mm with these numbers along its foot, and A and B up its side. The zones
/// are divided at x = 60 and 200, which is not half-way between their labels.
fn place_of_callout(numbers: [&str; 3], at: (f64, f64)) -> String {
    let mut sketch = Sketch::default()
        .rectangle((0.0, 0.0), (300.0, 200.0))
        .rectangle((10.0, 10.0), (290.0, 190.0))
        .line((60.0, 0.0), (60.0, 10.0))
        .line((200.0, 0.0), (200.0, 10.0))
        .text((3.0, 50.0), "A")
        .text((3.0, 150.0), "B")
        .text(at, "Ø20 h6");
    for (x, number) in [30.0, 130.0, 250.0].into_iter().zip(numbers) {
        sketch = sketch.text((x, 3.0), number);
    }
    sketch.0.view.name = "Page 1".into();
    read(vec![sketch.0]).items[0].location.seen_from("")
}

#[test]
fn zones_end_at_the_lines_between_their_labels() {
    let place = place_of_callout;
    assert_eq!(place(["1", "2", "3"], (62.0, 150.0)), "Page 1, zone B2");
    assert_eq!(place(["3", "2", "1"], (230.0, 60.0)), "Page 1, zone A1");
}

#[test]
fn a_border_with_a_label_lacking_or_out_of_order_has_no_zones() {
    for numbers in [["1", "2", ""], ["1", "3", "2"]] {
        let place = place_of_callout(numbers, (230.0, 160.0));
        assert!(place.starts_with("Page 1, upper right, at ("), "{place}");
    }
}
