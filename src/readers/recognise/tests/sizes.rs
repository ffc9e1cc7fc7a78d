//! Letters to callouts.

use super::*;

/// A dimension line under the point (30, 1), where its text starts.
fn line() -> Sketch {
    Sketch::default().length((0.0, 90.0), 0.0)
}

#[test]
fn a_bare_number_on_a_dimension_line_is_a_size() {
    assert_reads(line().text((30.0, 1.0), "90"), &["90"]);
}

#[test]
fn a_level_number_in_the_gap_of_an_upright_line_is_a_size() {
    let sketch = Sketch::default()
        .path("M-2 0H20M-2 40H20")
        .arrow((0.0, 16.5), (0.0, 0.0))
        .arrow((0.0, 23.5), (0.0, 40.0))
        .text((-2.5, 18.25), "40");
    assert_reads(sketch, &["40"]);
}

#[test]
fn deviations_are_joined_however_they_are_stacked() {
    // Small and raised; full size on two lines; and centred on the size.
    for (height, upper, lower) in [(2.3, 4.0, 1.0), (3.5, 6.0, 1.0), (3.5, 3.4, -1.4)] {
        let sketch = Sketch::default()
            .length((0.0, 90.0), lower - 1.0)
            .lettered((40.0, lower), 0.0, height, "-0.2")
            .text((32.0, 1.0), "Ø30")
            .lettered((40.0, upper), 0.0, height, "+0.1");
        assert_reads(sketch, &["Ø30 +0.1/-0.2"]);
    }
}

#[test]
fn a_raised_zero_is_no_digit_of_the_size() {
    let sketch = line()
        .text((30.0, 1.0), "Ø40")
        .lettered((39.0, 3.8), 0.0, 2.3, "0")
        .lettered((37.4, 1.0), 0.0, 2.3, "-0.1");
    assert_reads(sketch, &["Ø40 0/-0.1"]);
}

#[test]
fn two_limits_are_one_size_unless_a_line_parts_them() {
    let limits = || line().text((30.0, 6.0), "16.00").text((30.0, 1.0), "15.50");
    assert_reads(limits(), &["16.00/15.50"]);
    assert_reads(limits().length((-5.0, 95.0), 5.2), &["16.00", "15.50"]);
}

#[test]
fn a_stacked_fit_is_the_hole_and_the_shaft() {
    let sketch = line()
        .text((30.0, 3.0), "Ø45")
        .lettered((38.5, 5.2), 0.0, 2.5, "H7")
        .line((38.3, 4.6), (42.2, 4.6))
        .lettered((38.5, 1.4), 0.0, 2.5, "r6");
    assert_reads(sketch, &["Ø45 H7/r6", "Ø45 H7/r6"]);
}

#[test]
fn sizes_side_by_side_are_not_limits() {
    let sketch = Sketch::default()
        .length((0.0, 13.0), 0.0)
        .length((13.0, 25.9), 0.0)
        .text((3.0, 1.0), "13.0")
        .text((14.5, 1.0), "12.9");
    assert_reads(sketch, &["13.0", "12.9"]);
}

#[test]
fn text_that_is_drawn_twice_is_read_once() {
    let sketch = line()
        .text((30.0, 1.0), "Ø30 H7")
        .text((30.05, 1.0), "Ø30 H7");
    assert_reads(sketch, &["Ø30 H7"]);
}

#[test]
fn a_count_under_a_shelf_joins_its_thread() {
    let sketch = Sketch::default()
        .arrow((20.0, 20.0), (0.0, 0.0))
        .line((20.0, 20.0), (42.0, 20.0))
        .text((22.0, 21.0), "M6x0,5")
        .text((22.0, 15.5), "2 отв.");
    assert_reads(sketch, &["M6x0,5 2 отв."]);
}

#[test]
fn a_box_makes_a_size_basic_and_drawn_brackets_make_it_a_reference() {
    let size = || line().text((30.0, 2.0), "90");
    assert_reads(size().rectangle((29.0, 1.0), (36.0, 6.5)), &["basic 90"]);
    let brackets = "M29.6 1Q27.8 3.75 29.6 6.5M35.3 1Q37.1 3.75 35.3 6.5";
    assert_reads(size().path(brackets), &["reference (90)"]);
}

#[test]
fn a_class_may_stand_a_line_higher_than_its_size() {
    let sketch = line()
        .text((15.0, 1.0), "Ø30")
        .text((24.5, 6.5), "H7")
        .text((31.5, 6.5), "+0.021")
        .text((34.0, 1.0), "0");
    assert_reads(sketch, &["Ø30 H7 +0.021/0"]);
}

#[test]
fn a_number_with_room_at_its_point_is_one_number() {
    let sketch = line().text((30.0, 1.0), "1.").text((35.5, 1.0), "5");
    assert_reads(sketch, &["1.5"]);
}

#[test]
fn half_a_tolerance_is_never_read() {
    let sketch = line()
        .text((30.0, 1.0), "Ø30 -0.2")
        .lettered((42.0, 9.0), 0.0, 1.8, "+0.1");
    assert_reads(sketch, &["unread Ø30 -0.2", "unread +0.1"]);
}

#[test]
fn the_unit_is_told_by_a_note_or_by_the_lengths_on_the_paper() {
    let unit = |sketch: Sketch| {
        let reading = read(vec![sketch.0]);
        (reading.unit.unwrap().symbol, reading.warnings.len())
    };
    let sizes = |per_unit: f64| {
        let mut sketch = Sketch::default();
        for (row, size) in [(0.0, 2.0), (20.0, 3.0), (40.0, 4.0)] {
            sketch = sketch
                .length((0.0, size * per_unit), row)
                .text((4.0, row + 1.0), &format!("{size:.1}"));
        }
        sketch
    };
    let note = |sketch: Sketch| sketch.text((0.0, 80.0), "DIMENSIONS ARE IN INCHES");
    assert_eq!(unit(sizes(10.0)), ("mm", 0));
    assert_eq!(unit(note(sizes(25.4))), ("in", 0));
    assert_eq!(unit(sizes(25.4)), ("in", 1));
    assert_eq!(unit(note(sizes(10.0))), ("mm", 1));
}
