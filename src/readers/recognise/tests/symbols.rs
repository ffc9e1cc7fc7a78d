//! Symbols that are drawn as lines, and frames, datums and ticks.
//!
//! The shapes here are drawn afresh, with other proportions than those of `symbols.tsv`.

use super::*;

#[test]
fn each_characteristic_is_told_from_its_lines() {
    let ring = |radius: f64| {
        let left = 3.5 - radius;
        let across = 2.0 * radius;
        format!(
            "M{left} 3.5a{radius} {radius} 0 0 0 {across} 0a{radius} {radius} 0 0 0 -{across} 0"
        )
    };
    for (symbol, path) in [
        ("⏤", "M1.2 3.5H5.8".into()),
        ("⏥", FLATNESS.into()),
        ("○", ring(2.1)),
        ("⌭", ring(1.4) + "M0.8 1.6L3 5.4M4 1.6L6.2 5.4"),
        ("⌒", "M1 2.4A2.5 2.5 0 0 0 6 2.4".into()),
        ("⌓", "M1 2.4A2.5 2.5 0 0 0 6 2.4Z".into()),
        ("∥", "M1.3 1.4L3.7 5.6M3.3 1.4L5.7 5.6".into()),
        ("⊥", "M1.2 1.6H5.8M3.5 1.6V5.6".into()),
        ("∠", "M6 2H1L5.6 5".into()),
        ("⌖", ring(1.6) + "M1 3.5H6M3.5 1V6"),
        ("◎", ring(2.3) + &ring(1.35)),
        ("⌯", "M1 3.5H6M2.1 2.5H4.9M2.1 4.5H4.9".into()),
        ("↗", RUNOUT.into()),
        (
            "⌰",
            "M1 1.4H3.6M1 1.4L3.4 5.6L2.2 4.3L2.9 3.9L3.4 5.6M3.6 1.4L6 5.6L4.8 4.3L5.5 3.9L6 5.6"
                .into(),
        ),
        ("=", "M1.2 2.7H5.8M1.2 4.3H5.8".into()),
    ] {
        let sketch = Sketch::default().frame((0.0, 0.0), &path, &["0.05"]);
        assert_reads(sketch, &[&format!("{symbol} | 0.05")]);
    }
}

#[test]
fn a_frame_with_an_unknown_symbol_is_unread() {
    let sketch = Sketch::default()
        .frame((0.0, 20.0), "M1 1L2 6L3.5 1L5 6L6 1", &["0.05", "A"])
        .arrow((3.5, 20.0), (3.5, 0.0));
    assert_reads(sketch, &["unread \u{fffd} | 0.05 | A"]);
}

#[test]
fn a_letter_in_a_ring_is_a_modifier() {
    let position = "M1.9 3.5a1.6 1.6 0 0 0 3.2 0a1.6 1.6 0 0 0 -3.2 0M1 3.5H6M3.5 1V6";
    let sketch = Sketch::default()
        .frame((0.0, 0.0), position, &["Ø0.2   ", "A", "B"])
        .text((21.3, 1.75), "M")
        .circle((22.5, 3.5), 2.7);
    assert_reads(sketch, &["⌖ | Ø0.2 Ⓜ | A | B"]);
}

#[test]
fn a_datum_cell_may_span_two_rows() {
    let sketch = Sketch::default()
        .frame((0.0, 7.0), "M1.3 1.4L3.7 5.6M3.3 1.4L5.7 5.6", &["0.02"])
        .frame((0.0, 0.0), RUNOUT, &["0.05"])
        .rectangle((20.8, 0.0), (27.8, 14.0))
        .text((23.0, 5.25), "E");
    assert_reads(sketch, &["∥ | 0.02 | E", "↗ | 0.05 | E"]);
}

#[test]
fn signs_before_a_number_are_told_from_their_lines() {
    let line = || Sketch::default().length((0.0, 90.0), 0.0);
    let diameter = line()
        .circle((27.5, 2.8), 1.45)
        .line((26.6, 0.7), (28.5, 4.9));
    assert_reads(diameter.text((30.0, 1.0), "30"), &["Ø30"]);
    let square = line().rectangle((26.5, 1.2), (29.2, 3.9));
    assert_reads(square.text((30.0, 1.0), "30"), &["□30"]);
    let plus_minus = line().path("M36 1.1h2.4M36 3.1h2.4M37.2 1.9v2.4");
    assert_reads(
        plus_minus.text((30.0, 1.0), "30").text((38.9, 1.0), "0.1"),
        &["30 ±0.1"],
    );
    let depth = line().path("M36.3 4.5h2.8M37.7 4.5V1M36.6 2.7L37.7 1L38.8 2.7");
    assert_reads(
        depth.text((30.0, 1.0), "Ø6").text((40.0, 1.0), "12"),
        &["Ø6 ↧12", "Ø6 ↧12"],
    );
}

#[test]
fn a_glyph_is_read_by_its_shape_and_not_by_its_claim() {
    let size = || {
        Sketch::default()
            .length((0.0, 90.0), 0.0)
            .text((30.0, 1.0), "n30")
    };
    let slashed_ring = "M0 0.5a0.35 0.35 0 0 0 0.7 0a0.35 0.35 0 0 0 -0.7 0M0.15 0L0.55 1";
    assert_reads(size().shaped("n", slashed_ring), &["Ø30"]);
    assert_reads(size().shaped("n", "M0.1 0V0.7H0.6V0"), &["unread n30"]);
}

#[test]
fn a_datum_needs_its_triangle() {
    let edge = || Sketch::default().line((-20.0, 0.0), (20.0, 0.0));
    assert_reads(edge().datum((0.0, 0.0), "B"), &["datum B"]);
    let boxed = edge().rectangle((-3.5, -17.0), (3.5, -10.0));
    assert_reads(boxed.text((-1.2, -15.25), "B"), &[]);
}

#[test]
fn a_tick_takes_its_value_from_where_any_standard_puts_it() {
    let tick = || {
        Sketch::default()
            .line((-20.0, 0.0), (40.0, 0.0))
            .tick((0.0, 0.0))
    };
    assert_reads(tick().text((7.0, 6.0), "Rz 6,3"), &["Rz 6.3"]);
    assert_reads(tick().text((-4.0, 6.0), "1.6"), &["Ra 1.6"]);
    assert_reads(tick().text((7.0, 6.0), "x"), &["unread √x"]);
    assert_reads(
        tick().text((0.0, 60.0), "VIEW"),
        &["roughness symbol with no value: √"],
    );
}

#[test]
fn a_tick_that_stands_on_nothing_is_the_general_roughness() {
    let sketch = shaft().tick((200.0, 180.0)).text((207.0, 186.0), "Ra 6.3");
    assert_reads(sketch, &[&SHAFT[..], &["general Ra 6.3"]].concat());
}

#[test]
fn the_marks_in_brackets_are_not_the_general_roughness_on_either_side_of_it() {
    let mark =
        |sketch: Sketch, x: f64, value| sketch.tick((x, 180.0)).text((x + 7.0, 186.0), value);
    let listed = |sketch: Sketch, x: f64| {
        let sketch = sketch
            .text((x - 8.0, 182.0), "(")
            .text((x + 26.0, 182.0), ")");
        mark(sketch, x, "Ra 1.6")
    };
    for (list, general) in [(240.0, 200.0), (200.0, 240.0)] {
        let sketch = mark(listed(shaft(), list), general, "Ra 6.3");
        assert_reads(
            sketch,
            &[&SHAFT[..], &["general Ra 6.3", "note: Ra 1.6"]].concat(),
        );
    }
}
