//! What a scene holds, before anything is recognised in it.

use kurbo::{Point, Shape as _};

use super::summary::{rounded, summary};
use super::{Sections, file};
use crate::readers::dxf::scenes;
use crate::readers::picture::Figure;
use crate::readers::reading::Hints;
use crate::readers::scene::{DimensionMeasure, Scene, Scenes};

const LEVEL: &str = "70 0|10 0|20 10|11 15|21 12|13 0|23 0|14 30|24 0";

impl Sections<'_> {
    pub(super) fn scenes(&self) -> Scenes {
        scenes("a.dxf", self.text().into(), &Hints::default()).unwrap()
    }

    pub(super) fn last_scene(&self) -> Scene {
        self.scenes().scenes.pop().unwrap()
    }

    /// The summary, without the name of the first sheet.
    pub(super) fn says(&self) -> Vec<String> {
        summary(&self.scenes()).split_off(1)
    }
}

/// The corners of each filled figure.
pub(super) fn solids(scene: &Scene) -> Vec<Vec<(f64, f64)>> {
    let paths = scene.view.shapes.iter().filter_map(|figure| match figure {
        Figure::Solid(path) => Some(path.iter().filter_map(|step| step.end_point())),
        _ => None,
    });
    let corner = |point: Point| (rounded(point.x), rounded(point.y));
    paths.map(|corners| corners.map(corner).collect()).collect()
}

#[test]
fn each_line_of_a_text_is_a_run_where_it_prints() {
    let note = file(r"0 MTEXT|5 2A|10 10|20 50|40 3|71 1|1 %%c20\S+0.1^-0.2;\P\P{\W0.5;%%c20}");
    assert_eq!(
        note.says(),
        ["text `Ø20 +0.1/-0.2` at 10,47", "text `Ø20` at 10,37"]
    );
    let runs = note.last_scene().runs;
    let [first, second] = [0, 1].map(|index| runs[index].entity.clone().unwrap());
    assert!(std::sync::Arc::ptr_eq(&first, &second));
    assert_eq!(first.provenance.label.as_deref(), Some("2A"));
    let plain = &file("0 TEXT|40 3|1 %%c20").last_scene().runs[0];
    let narrow = &file("0 TEXT|40 3|41 0.5|1 %%c20").last_scene().runs[0];
    for run in [narrow, &runs[1]] {
        assert_eq!(rounded(run.width / plain.width), 0.5);
        assert_eq!(rounded(run.place.determinant()), 9.0);
    }
}

#[test]
fn a_width_that_the_file_gives_replaces_the_estimate() {
    for entity in [
        "MTEXT|10 4|20 2|40 2|41 5|42 6|43 2|71 1",
        "MTEXT|10 10|20 0|40 2|42 6|71 9",
        "TEXT|10 4|20 0|11 7|21 0|40 2|72 1",
        "TEXT|10 4|20 0|11 10|21 0|40 2|41 0.8|72 2",
    ] {
        let run = file(&format!("0 {entity}|1 Ra 1.6"))
            .last_scene()
            .runs
            .remove(0);
        let ends = [0.0, run.width].map(|x| rounded((run.place * Point::new(x, 0.0)).x));
        assert_eq!(ends, [4.0, 10.0], "{entity}");
    }
}

#[test]
fn a_missing_block_is_unread_and_an_embedded_document_is_pointed_out() {
    assert_eq!(
        file("0 INSERT|2 Elsewhere|0 OLE2FRAME|90 1|310 FF").says(),
        [
            "`Elsewhere` is unread",
            "warning: `OLE2FRAME` entities show other documents, which are not read",
        ]
    );
}

#[test]
fn a_line_that_wraps_stays_one_run() {
    let note = file(r"0 MTEXT|10 0|20 0|40 3|41 12|71 1|1 Bore 30 H7\PEnd");
    assert_eq!(
        note.says(),
        ["text `Bore 30 H7` at 0,-3", "text `End` at 0,-13"]
    );
}

#[test]
fn texts_know_the_copy_of_the_block_that_they_stand_in() {
    let scene = Sections {
        blocks: "0 BLOCK|2 Tick|0 TEXT|1 Ra|0 ENDBLK",
        ..file(
            "0 INSERT|2 Tick|0 ATTRIB|2 VALUE|70 1|1 1.6|0 SEQEND|0 INSERT|2 Tick|70 2|0 TEXT|1 A",
        )
    }
    .last_scene();
    let texts: Vec<_> = scene.runs.iter().flat_map(|run| &run.entity).collect();
    let about = texts
        .iter()
        .map(|it| (&*it.block, &*it.tag, it.is_invisible));
    let tick = ("Tick", "", false);
    let expected = [tick, ("Tick", "VALUE", true), tick, tick, ("", "", false)];
    assert_eq!(about.collect::<Vec<_>>(), expected);
    let first_alike = |index: usize| texts.iter().position(|it| it.insert == texts[index].insert);
    assert_eq!([1, 2, 3, 4].map(first_alike), [0, 2, 3, 4].map(Some));
}

#[test]
fn a_dimension_is_drawn_and_placed_with_its_block() {
    let scene = Sections {
        tables: "0 DIMSTYLE|2 S|41 3|140 2",
        blocks: &format!("0 BLOCK|2 B|0 DIMENSION|3 S|{LEVEL}|0 ENDBLK"),
        ..file("0 INSERT|2 B|10 100|20 0")
    }
    .last_scene();
    let dimension = &scene.dimensions[0];
    let feet = [Point::new(100.0, 0.0), Point::new(130.0, 0.0)];
    let tips = [Point::new(100.0, 10.0), Point::new(130.0, 10.0)];
    assert_eq!(
        dimension.measurand,
        DimensionMeasure::Distance { feet, tips }
    );
    assert_eq!(
        dimension.place.as_coeffs(),
        [2.0, 0.0, 0.0, 2.0, 115.0, 12.0]
    );
    assert_eq!(
        solids(&scene),
        [
            [(100.0, 10.0), (103.0, 10.5), (103.0, 9.5)],
            [(130.0, 10.0), (127.0, 9.5), (127.0, 10.5)],
        ]
    );
    assert!(scene.runs.is_empty());
}

#[test]
fn arrowheads_and_datum_triangles_are_solid() {
    let tables = "0 BLOCK_RECORD|5 D|2 _DatumFilled|0 DIMSTYLE|2 S|41 3|0 DIMSTYLE|2 T|41 3|341 D";
    let arrow = [(0.0, 0.0), (3.0, 0.5), (3.0, -0.5)];
    for (entities, corners) in [
        ("0 LEADER|3 S|10 0|20 0|10 9|20 0", arrow),
        (
            "0 LEADER|3 T|10 0|20 0|10 9|20 0",
            [(3.0, 0.0), (0.0, -1.73), (0.0, 1.73)],
        ),
        (
            "0 LWPOLYLINE|10 0|20 0|40 0|41 1|10 3|20 0|10 9|20 0",
            arrow,
        ),
        (
            "0 SOLID|10 0|20 0|11 3|21 0.5|12 3|22 -0.5|13 3|23 -0.5",
            arrow,
        ),
    ] {
        let scene = Sections {
            tables,
            ..file(entities)
        }
        .last_scene();
        assert_eq!(solids(&scene), [corners], "{entities}");
    }
}

#[test]
fn what_does_not_print_is_left_out_with_its_cause() {
    let entities = format!(
        r"0 DIMENSION|8 Old|{LEVEL}|0 TOLERANCE|8 Draft|1 {{\Fgdt;c}}%%v0.1%%v%%vA
            |0 TEXT|8 DEFPOINTS|1 ISO 2768-m|0 INSERT|8 Draft|2 B|0 CIRCLE|8 Draft|10 0|40 1"
    );
    let drawing = Sections {
        tables: "0 LAYER|2 Old|70 1|0 LAYER|2 Draft|290 0",
        blocks: "0 BLOCK|2 B|0 TEXT|8 Notes|1 Ra 3.2|0 ENDBLK",
        ..file(&entities)
    };
    assert_eq!(
        drawing.says(),
        [
            "`30` is left out: layer `Old` is frozen or off",
            "`⏥ | 0.1 | A` is left out: layer `Draft` does not plot",
            "`ISO 2768-m` is left out: layer `DEFPOINTS` does not plot",
            "`Ra 3.2` is left out: layer `Draft` does not plot",
        ]
    );
    assert!(drawing.last_scene().view.shapes.is_empty());
}

#[test]
fn a_layer_is_left_out_only_if_every_viewport_freezes_it() {
    let viewport = "0 VIEWPORT|67 1|69 2|10 50|20 50|40 90|41 90";
    let r12 = "1001 ACAD|1000 MVIEW|1010 0|1010 0|1040 0|1040 45|1040 0|1040 0|1003 Old";
    let left_out = "`Ra 25` is left out: layer `Old` is frozen in every viewport";
    for (viewports, said) in [
        (format!("{viewport}|45 45|331 30"), left_out),
        (format!("{viewport}|{r12}"), left_out),
        (
            format!("{viewport}|45 45|331 30|{viewport}|45 45"),
            "text `Ra 25` at 0,0",
        ),
    ] {
        let entities = format!("0 TEXT|8 Old|1 Ra 25|{viewports}|0 TEXT|67 1|1 Title");
        let drawing = Sections {
            tables: "0 LAYER|5 30|2 Old",
            ..file(&entities)
        };
        assert_eq!(
            drawing.says(),
            [said, "sheet Layout", "text `Title` at 0,0"]
        );
    }
}

#[test]
fn a_view_of_a_model_shows_only_in_its_own_viewport() {
    let drawing = Sections {
        blocks: "0 BLOCK|2 Front|0 CIRCLE|10 0|40 5|0 ENDBLK|0 BLOCK|2 Side|0 TEXT|1 R5|0 ENDBLK",
        ..file(
            "0 ACDBVIEWREPBLOCKREFERENCE|2 Front|10 -900|330 A
            |0 ACDBVIEWREPBLOCKREFERENCE|2 Side|10 -899|330 B
            |0 VIEWPORT|5 A|67 1|60 1|10 50|20 50|40 40|41 40|12 -900|45 20
            |0 VIEWPORT|5 B|67 1|60 1|10 150|20 50|40 40|41 40|12 -900|45 20",
        )
    };
    assert_eq!(
        summary(&drawing.scenes()),
        ["sheet Layout", "text `R5` at 152,50"]
    );
    let [Figure::Stroke(circle, _), Figure::Text(_)] = &drawing.last_scene().view.shapes[..] else {
        panic!("the sheet has other figures");
    };
    let bounds = circle.bounding_box();
    assert_eq!([bounds.x0, bounds.x1].map(rounded), [40.0, 60.0]);
}

#[test]
fn struck_text_is_left_out() {
    let entities = format!(
        r"0 MTEXT|1 {{\K%%c30 H7}}|0 TEXT|1 %%kRa 3.2%%k
        |0 DIMENSION|{LEVEL}|1 {{\K<>%%p0.1\k}} 32%%p0.1"
    );
    assert_eq!(
        file(&entities).says(),
        [
            "typed `32±0.1` measures 30 mm",
            "`Ø30 H7` is left out: some text is struck out",
            "`Ra 3.2` is left out: some text is struck out",
            "`30±0.1` is left out: some text is struck out",
        ]
    );
}

#[test]
fn a_symbol_font_changes_what_letters_mean() {
    let entities = format!(
        r"0 MTEXT|1 \fGOST Common;\U+E90D45|0 MTEXT|1 {{\fgdt;`}}1{{\fgdt;~}}
        |0 DIMENSION|3 S|{LEVEL}|1 n<>"
    );
    let drawing = Sections {
        tables: "0 STYLE|5 30|2 G|3 gdt.shx|0 DIMSTYLE|2 S|340 30|71 1|47 0.1|48 0.1",
        ..file(&entities)
    };
    assert_eq!(
        drawing.says(),
        [
            "text `Ø45` at 0,-1",
            "text `±1°` at 0,-1",
            "dimension `Ø30 ±0.1` measures 30 mm"
        ]
    );
}

#[test]
fn brackets_stand_for_the_alternate_measurement() {
    for (factor, text, said) in [
        (25.4, "<>", "dimension `2 ±0.005` measures 2 in"),
        (25.4, "<> []", "dimension `2 ±0.005` measures 2 in"),
        (25.4, "[]", "dimension `50.8 ±0.127` measures 50.8 mm"),
        (25.4, "2X []", "dimension `2X 50.8 ±0.127` measures 50.8 mm"),
        (25.4, "2.000 []", "typed `2.000` measures 2 in"),
        (3.0, "[]", "`[]` is unread"),
    ] {
        let entities = format!("0 DIMENSION|3 S|13 0|14 2|1 {text}");
        let drawing = Sections {
            header: "9 $INSUNITS|70 1",
            tables: &format!("0 DIMSTYLE|2 S|170 1|143 {factor}|171 2|71 1|47 0.005|48 0.005"),
            ..file(&entities)
        };
        assert_eq!(drawing.says(), [said]);
    }
}

#[test]
fn a_frame_has_its_rows_as_they_print() {
    for (text, rows) in [
        (r"{\Fgdt;h}%%v0.1%%v%%vA^J10{\Fgdt;p}", "↗|0.1|A\n10Ⓟ"),
        (
            r"{\Fgdt;b}%%v0.1%%v%%vA^J{\Fgdt;b}%%v0.05",
            "⊥|0.1|A\n⊥|0.05",
        ),
        (r"{\Fgdt;j}%%v0.8%%vA^J%%v0.2%%vA", "⌖|0.8|A\n|0.2|A"),
        ("%%v%%vA%%v", "A"),
    ] {
        let said = file(&format!("0 TOLERANCE|10 3|20 4|1 {text}")).says();
        assert_eq!(said, [format!("frame `{rows}` at 3,4")]);
    }
}

#[test]
fn hatching_past_its_limit_is_tinted_and_the_rest_is_still_read() {
    let drawing = Sections {
        blocks: "0 BLOCK|2 B|0 HATCH|70 0|91 1|92 2|93 3|10 0|20 0|10 9|20 0|10 0|20 400|75 0
            |78 1|53 0|43 0|44 0.5|45 0|46 1|0 ENDBLK",
        ..file("0 INSERT|2 B|70 1300|0 TEXT|1 Ra 1.6")
    };
    let scenes = drawing.scenes();
    assert_eq!(summary(&scenes), ["sheet Model", "text `Ra 1.6` at 0,0"]);
    let figures = &scenes.scenes[0].view.shapes[..];
    assert!(matches!(
        figures,
        [Figure::Hatching(_), .., Figure::Tint(_), Figure::Text(_)]
    ));
}
