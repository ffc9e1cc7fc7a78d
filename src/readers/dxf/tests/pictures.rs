use kurbo::Shape as _;

use super::*;
use crate::readers::picture::Figure;

fn shapes(file: &Sections) -> Vec<Figure> {
    file.last_scene().view.shapes
}

/// The left, bottom, right and top of the line work, to a hundredth.
fn extent(shapes: &[Figure]) -> [f64; 4] {
    let boxes = shapes.iter().filter_map(|shape| match shape {
        Figure::Stroke(path, _) | Figure::Hatching(path) => Some(path.bounding_box()),
        _ => None,
    });
    let all = boxes.reduce(|all, one| all.union(one)).unwrap();
    [all.x0, all.y0, all.x1, all.y1].map(|side| (side * 100.0).round() / 100.0)
}

#[test]
fn curves_lie_where_their_equations_put_them() {
    for (entity, expected) in [
        ("CIRCLE|10 5|20 5|40 2", [3.0, 3.0, 7.0, 7.0]),
        ("ARC|10 5|20 0|40 2|50 270|51 90", [5.0, -2.0, 7.0, 2.0]),
        (
            "ARC|10 5|20 0|40 2|50 270|51 90|230 -1",
            [-7.0, -2.0, -5.0, 2.0],
        ),
        (
            "ELLIPSE|10 0|20 0|11 0|21 4|40 0.5|41 0|42 3.14159265",
            [-2.0, -4.0, 0.0, 4.0],
        ),
        ("LWPOLYLINE|10 0|20 0|42 1|10 4|20 0", [0.0, -2.0, 4.0, 0.0]),
        (
            "POLYLINE|0 VERTEX|10 0|20 0|42 -0.5|0 VERTEX|10 4|20 0|0 SEQEND",
            [0.0, 0.0, 4.0, 1.0],
        ),
        (
            "SPLINE|71 2|40 0|40 0|40 0|40 1|40 1|40 1|10 0|20 0|10 2|20 4|10 4|20 0",
            [0.0, 0.0, 4.0, 2.0],
        ),
    ] {
        assert_eq!(
            extent(&shapes(&file(&format!("0 {entity}")))),
            expected,
            "{entity}"
        );
    }
}

#[test]
fn hatch_lines_end_at_the_outline() {
    let shapes = shapes(&file(
        "0 HATCH|70 0|91 1|92 2|72 0|73 1|93 4|10 0|20 0|10 6|20 0|10 6|20 4|10 0|20 4|97 0|75 0
        |78 1|53 0|43 0|44 0.5|45 0|46 1|79 0",
    ));
    assert_eq!(extent(&shapes), [0.0, 0.5, 6.0, 3.5]);
}

#[test]
fn frozen_and_off_layers_are_not_drawn() {
    let shapes = shapes(&Sections {
        tables: "0 LAYER|2 Frozen|70 1|0 LAYER|2 Off|62 -7",
        blocks: "0 BLOCK|2 B|0 CIRCLE|8 0|10 0|40 9|0 CIRCLE|8 Shown|10 0|40 1|0 ENDBLK",
        ..file("0 INSERT|8 Off|2 B|0 INSERT|8 Frozen|2 B|10 50")
    });
    assert_eq!(extent(&shapes), [-1.0, -1.0, 1.0, 1.0]);
}

#[test]
fn a_viewport_shows_the_model_at_its_scale() {
    let shapes = shapes(&file(
        "0 CIRCLE|10 100|20 100|40 10|0 TEXT|67 1|1 Layout
        |0 VIEWPORT|67 1|69 2|10 30|20 20|40 40|41 20|12 100|22 100|45 40",
    ));
    let Some(Figure::Window(_, inside)) = shapes.last() else {
        panic!("no window in {shapes:?}");
    };
    assert_eq!(extent(inside), [25.0, 15.0, 35.0, 25.0]);
}
