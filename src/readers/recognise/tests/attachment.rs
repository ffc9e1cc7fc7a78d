//! Which size a mark lies on.

use super::*;

#[track_caller]
fn assert_adds(sketch: Sketch, marks: &[&str]) {
    assert_reads(sketch, &[&SHAFT[..], marks].concat());
}

#[test]
fn two_journals_in_line_each_keep_their_own_marks() {
    let sketch = shaft()
        .tick((30.0, 115.0))
        .text((37.0, 121.0), "Ra 0.8")
        .tick((108.0, 115.0))
        .text((115.0, 121.0), "Ra 0.4")
        .datum((40.0, 85.0), "A");
    assert_adds(
        sketch,
        &["Ra 0.8 on Ø30 k6", "Ra 0.4 on Ø30 p6", "datum A on Ø30 k6"],
    );
}

#[test]
fn stacked_frames_share_a_bent_leader() {
    let sketch = shaft()
        .frame((120.0, 57.0), RUNOUT, &["0.02", "A"])
        .frame((120.0, 50.0), FLATNESS, &["0.01"])
        .line((120.0, 53.5), (110.0, 53.5))
        .arrow((110.0, 53.5), (110.0, 85.0));
    assert_adds(sketch, &["↗ | 0.02 | A on Ø30 p6", "⏥ | 0.01 on Ø30 p6"]);
}

#[test]
fn a_tick_goes_where_its_leader_or_the_frame_under_it_points() {
    let on_leader = shaft()
        .arrow((75.0, 140.0), (68.0, 120.0))
        .line((75.0, 140.0), (85.0, 140.0))
        .tick((81.0, 140.0))
        .text((88.0, 146.0), "Ra 3.2");
    assert_adds(on_leader, &["Ra 3.2 on Ø40"]);
    let over_frame = shaft()
        .frame((110.0, 135.0), RUNOUT, &["0.02", "A"])
        .arrow((113.5, 135.0), (113.5, 115.0))
        .tick((113.0, 144.0))
        .text((120.0, 150.0), "Ra 0.4");
    assert_adds(over_frame, &["↗ | 0.02 | A on Ø30 p6", "Ra 0.4 on Ø30 p6"]);
}

#[test]
fn a_mark_on_a_face_or_a_corner_is_tied_to_no_diameter() {
    let on_face = shaft()
        .frame((160.0, 100.0), FLATNESS, &["0.01"])
        .arrow((160.0, 103.5), (140.0, 103.5));
    assert_adds(on_face, &["⏥ | 0.01"]);
    let on_corner = shaft()
        .frame((96.5, 140.0), RUNOUT, &["0.02", "A"])
        .arrow((100.0, 140.0), (100.0, 120.0));
    assert_adds(on_corner, &["↗ | 0.02 | A"]);
}

#[test]
fn where_two_sizes_fit_the_mark_is_tied_to_neither() {
    let sketch = shaft()
        .dimension_line((55.0, 85.0), (55.0, 115.0))
        .upright((54.0, 92.0), "Ø30 f7")
        .tick((30.0, 115.0))
        .text((37.0, 121.0), "Ra 0.8");
    assert_adds(sketch, &["Ø30 f7", "Ra 0.8"]);
}

#[test]
fn a_tick_on_a_circle_or_with_a_slanting_leader_to_it_belongs_to_its_diameter() {
    let hole = || {
        Sketch::default()
            .circle((0.0, 0.0), 15.0)
            .arrow((24.0, -32.0), (9.0, -12.0))
            .line((24.0, -32.0), (50.0, -32.0))
            .text((28.0, -31.0), "Ø30 H7")
    };
    let standing = hole().tick((0.0, 15.0)).text((7.0, 21.0), "Ra 1.6");
    let led = hole()
        .arrow((30.0, 14.0), (9.0, 12.0))
        .line((30.0, 14.0), (42.0, 14.0))
        .tick((38.0, 14.0))
        .text((45.0, 20.0), "Ra 1.6");
    for sketch in [standing, led] {
        assert_reads(sketch, &["Ø30 H7", "Ra 1.6 on Ø30 H7"]);
    }
}

#[test]
fn a_frame_under_a_size_or_on_its_circle_belongs_to_it() {
    let hole = || {
        Sketch::default()
            .circle((0.0, 0.0), 15.0)
            .arrow((24.0, 32.0), (9.0, 12.0))
            .line((24.0, 32.0), (50.0, 32.0))
            .text((28.0, 33.0), "Ø30 H7")
    };
    let under = hole().frame((27.0, 25.0), RUNOUT, &["0.1", "A"]);
    assert_reads(under, &["Ø30 H7", "↗ | 0.1 | A on Ø30 H7"]);
    let on_circle = hole()
        .frame((40.0, -3.5), RUNOUT, &["0.1", "A"])
        .arrow((40.0, 0.0), (15.0, 0.0));
    assert_reads(on_circle, &["Ø30 H7", "↗ | 0.1 | A on Ø30 H7"]);
}
