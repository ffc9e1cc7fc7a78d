use std::f64::consts::PI;

use acadrust::entities::{
    BoundaryEdge, BoundaryPath, CircularArcEdge, Dimension, DimensionLinear, Hatch, Line, Text,
    Tolerance, UnknownEntity,
};
use acadrust::{CadDocument, DwgWriter, DxfVersion, EntityType, Layer, Vector2, Vector3};
use kurbo::Shape as _;

use super::*;
use crate::readers::callout::LengthUnit;
use crate::readers::dxf::summary;
use crate::readers::picture::Figure;

fn at(x: f64, y: f64) -> Vector3 {
    Vector3::new(x, y, 0.0)
}

fn text(value: &str, layer: &str) -> EntityType {
    let mut text = Text::with_value(value, at(5.0, 40.0));
    text.height = 2.5;
    text.common.layer = layer.into();
    EntityType::Text(text)
}

/// A line with a size, a frame, a note, and a note on a layer that does not plot.
fn drawing(version: DxfVersion) -> Vec<u8> {
    let mut document = CadDocument::with_version(version);
    document.header.insertion_units = 4;
    let mut layer = Layer::new("Draft");
    layer.is_plottable = false;
    document.layers.add(layer).unwrap();
    let mut size = DimensionLinear::new(at(0.0, 0.0), at(30.0, 0.0));
    size.definition_point = at(30.0, 10.0);
    size.base.definition_point = at(30.0, 10.0);
    size.base.text_middle_point = at(15.0, 12.0);
    size.base.text = "%%c<> H7".into();
    let mut frame = Tolerance::new();
    frame.text = r"{\Fgdt;h}%%v0.02%%vA".into();
    frame.insertion_point = at(0.0, 20.0);
    for entity in [
        EntityType::Line(Line::from_coords(0.0, 0.0, 0.0, 30.0, 0.0, 0.0)),
        EntityType::Dimension(Box::new(Dimension::Linear(size))),
        EntityType::Tolerance(frame),
        text("Ra 0.8 ±", "0"),
        text("Ra 25", "Draft"),
    ] {
        document.add_entity(entity).unwrap();
    }
    DwgWriter::write_to_vec(&document).unwrap()
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<Scenes, Diagnostic> {
    scenes("a.dwg", bytes.into(), &Hints::default())
}

fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    let error = read(bytes).unwrap_err();
    assert!(error.help().is_some());
    error.message().into()
}

#[test]
fn every_version_gives_the_same_scene() {
    for version in VERSIONS {
        let scenes = read(drawing(DxfVersion::parse(version).unwrap())).unwrap();
        assert_eq!(
            summary(&scenes),
            [
                "sheet Model",
                "text `Ra 0.8 ±` at 5,40",
                "dimension `Ø30 H7` measures 30 mm",
                "frame `↗|0.02|A` at 0,20",
                "`Ra 25` is left out: layer `Draft` does not plot",
            ],
            "{version}"
        );
        assert_eq!(scenes.unit, Some(LengthUnit::MILLIMETRE));
        assert!(scenes.source.is_none());
    }
}

#[test]
fn an_entity_that_cannot_be_decoded_is_unread_and_the_rest_is_read() {
    let mut document = CadDocument::with_version(DxfVersion::AC1015);
    document.header.insertion_units = 4;
    // The type code of a text, and too few bytes after it.
    let mut stub = UnknownEntity::new("TEXT");
    stub.raw_dwg_data = Some(vec![0x40, 0x40, 0, 0]);
    stub.dwg_type_code = 1;
    stub.dwg_source_version = Some(document.version);
    let handle = document.add_entity(EntityType::Unknown(stub)).unwrap();
    document.add_entity(text("Ra 0.8", "0")).unwrap();
    let scenes = read(DwgWriter::write_to_vec(&document).unwrap()).unwrap();
    assert_eq!(
        summary(&scenes),
        [
            "sheet Model",
            "text `Ra 0.8` at 5,40",
            &format!("`entity {:X}` is unread", handle.value()),
            "warning: the file was read without 1 of its objects, which cannot be decoded",
        ]
    );
}

#[test]
fn a_clockwise_edge_of_a_hatch_keeps_its_side() {
    // The upper left quarter of a circle, with its angles mirrored as AutoCAD saves them.
    let mut outline = BoundaryPath::external();
    outline.add_edge(BoundaryEdge::CircularArc(CircularArcEdge {
        center: Vector2::new(0.0, 0.0),
        radius: 5.0,
        start_angle: PI,
        end_angle: 1.5 * PI,
        counter_clockwise: false,
    }));
    let mut hatch = Hatch::solid();
    hatch.add_path(outline);
    let mut document = CadDocument::new();
    document
        .add_entity(EntityType::Hatch(hatch.into()))
        .unwrap();
    let scenes = read(DwgWriter::write_to_vec(&document).unwrap()).unwrap();
    let [Figure::Solid(area)] = &scenes.scenes[0].view.shapes[..] else {
        panic!("the hatch is not one solid");
    };
    let bounds = area.bounding_box().round();
    assert_eq!(bounds, kurbo::Rect::new(-5.0, 0.0, 0.0, 5.0));
}

#[test]
fn other_files_and_versions_are_refused() {
    assert!(refusal("").contains("not a DWG"));
    assert!(refusal("%PDF-1.7").contains("not a DWG"));
    assert!(refusal("AC1014\0\0\0").contains("only DWG 2000 to 2018"));
    assert!(refusal("AC1040\0\0\0").contains("`AC1040`"));
    let mut large = vec![0; limits::DWG_BYTES as usize + 1];
    large[..6].copy_from_slice(b"AC1032");
    assert!(refusal(large).contains("larger than"));
}

#[test]
fn a_cut_or_changed_file_is_refused_or_reads_the_same() {
    for version in [DxfVersion::AC1015, DxfVersion::AC1021, DxfVersion::AC1032] {
        let whole = drawing(version);
        let expected = summary(&read(whole.clone()).unwrap());
        assert!(refusal(&whole[..whole.len() / 2]).contains("cut short"));
        for at in (6..whole.len()).step_by(whole.len() / 24) {
            let mut changed = whole.clone();
            changed[at] ^= 0x10;
            for scenes in [read(changed), read(&whole[..at])].into_iter().flatten() {
                assert_eq!(summary(&scenes), expected, "{version:?} at {at}");
            }
        }
    }
}

#[test]
fn a_changed_digit_is_damage() {
    let mut bytes = drawing(DxfVersion::AC1015);
    // Objects are packed bit by bit, so the text may start anywhere in a byte.
    let starts_text = |window: &[u8]| {
        let word = u64::from_be_bytes(window.try_into().unwrap());
        (0..8).any(|shift| (word << shift).to_be_bytes().starts_with(b"Ra 0.8"))
    };
    let start = bytes.windows(8).position(starts_text).unwrap();
    bytes[start + 5] ^= 1;
    assert!(refusal(bytes).contains("damaged"));
}

#[test]
#[ignore = "needs the corpus"]
fn a_drawing_says_the_same_as_dwg_and_as_dxf() {
    let corpus = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/corpus");
    let bytes = |end| std::fs::read(format!("{corpus}/acadsharp_sample_AC1032.{end}")).unwrap();
    let exported = dxf::scenes("a.dxf", bytes("dxf"), &Hints::default());
    // Only the DWG has the widths of its texts, which shift where they start.
    let [dwg, dxf] = [read(bytes("dwg")), exported].map(|scenes| {
        let mut lines = summary(&scenes.unwrap());
        for line in &mut lines {
            line.truncate(line.rfind("` at ").unwrap_or(line.len()));
        }
        lines.sort();
        lines
    });
    assert!(dwg.iter().any(|line| line.contains("`Ø45.6`")));
    assert_eq!(dwg, dxf);
}
