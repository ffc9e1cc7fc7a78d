//! Proxy graphics, written here byte by byte.

use std::f64::consts::PI;

use kurbo::Shape as _;

use super::scenes::solids;
use super::summary::rounded;
use super::{Sections, file};
use crate::readers::picture::Figure;

type Command = (usize, Vec<u8>);

fn integers(values: &[usize]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|it| (*it as u32).to_le_bytes())
        .collect()
}

fn numbers(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|it| it.to_le_bytes()).collect()
}

fn padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

fn utf16(text: &str) -> Vec<u8> {
    padded(
        text.encode_utf16()
            .chain([0])
            .flat_map(u16::to_le_bytes)
            .collect(),
    )
}

/// The start of a level text at 3,4.
fn text_place() -> Vec<u8> {
    numbers(&[3.0, 4.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0])
}

fn unicode_text(text: &str, font: &str) -> Command {
    let sizes = numbers(&[2.5, 1.0, 0.0, 1.0]);
    let fonts = [utf16(""), utf16(font), utf16("")].concat();
    let fields = [
        text_place(),
        utf16(text),
        integers(&[0; 2]),
        sizes,
        integers(&[0; 9]),
        fonts,
    ];
    (38, fields.concat())
}

fn proxy(commands: &[Command]) -> String {
    let command =
        |(kind, fields): &Command| [integers(&[fields.len() + 8, *kind]), fields.clone()].concat();
    let body: Vec<u8> = commands.iter().flat_map(command).collect();
    let bytes = [integers(&[body.len() + 8, commands.len()]), body].concat();
    let hex = |chunk: &[u8]| {
        chunk
            .iter()
            .map(|it| format!("{it:02X}"))
            .collect::<String>()
    };
    let groups: String = bytes
        .chunks(127)
        .map(|it| format!("|310 {}", hex(it)))
        .collect();
    // The second class, and after the graphics the add-on's own data.
    format!(
        "0 ACAD_PROXY_ENTITY|91 501|92 {}{groups}|93 8|310 FF",
        bytes.len()
    )
}

fn with_classes(entities: &str) -> Sections<'_> {
    Sections {
        header: "9 $INSUNITS|70 4|0 ENDSEC
            |0 SECTION|2 CLASSES|0 CLASS|1 OTHER|0 CLASS|1 ACMSURFSYM",
        tables: "0 LAYER|2 0|0 LAYER|2 Old|70 1",
        ..file(entities)
    }
}

#[test]
fn text_is_read_in_its_place_with_its_font_and_layer() {
    let shift = [
        1.0, 0.0, 0.0, 100.0, 0.0, 1.0, 0.0, 200.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0,
    ];
    let plain = [
        text_place(),
        numbers(&[2.5, 1.0, 0.0]),
        padded(b"%%c5\xb11\0".into()),
    ];
    let entity = proxy(&[
        (29, numbers(&shift)),
        unicode_text("12.5", "ISOCP.SHX"),
        (31, Vec::new()),
        unicode_text("j", "amgdt.shx"),
        (10, plain.concat()),
        (16, integers(&[1])),
        unicode_text("6.3", ""),
    ]);
    assert_eq!(
        with_classes(&entity).says(),
        [
            "text `12.5` at 103,204",
            "text `⌖` at 3,4",
            "text `Ø5±1` at 3,4",
            "`6.3` is left out: layer `Old` is frozen or off",
        ]
    );
    for run in with_classes(&entity).last_scene().runs {
        let text = run.entity.unwrap();
        assert_eq!((&*text.block, text.insert), ("ACMSURFSYM", Some(0)));
    }
}

#[test]
fn curves_lie_where_their_equations_put_them() {
    let up = [0.0, 0.0, 1.0];
    let arc = [&[5.0, 0.0, 0.0, 2.0][..], &up, &[0.0, 1.0, 0.0, PI]].concat();
    let ellipse = [&[0.0; 3][..], &up, &[4.0, 2.0, 0.0, PI, 0.0]].concat();
    let three_points = numbers(&[0.0, 0.0, 0.0, 2.0, 2.0, 0.0, 4.0, 0.0, 0.0]);
    // No flags, two points, and the first of them in full. The second has the same y.
    let bits = |value: f64| format!("{:064b}", value.to_bits().swap_bytes());
    let packed = format!(
        "10 01 00000010 {} {} 11 {} 00",
        bits(1.0),
        bits(2.0),
        bits(7.0)
    );
    let packed = packed.replace(' ', "").into_bytes();
    let byte = |bits: &[u8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1);
    let packed: Vec<u8> = packed.chunks(8).map(byte).collect();
    for (kind, fields, expected) in [
        (
            2,
            numbers(&[5.0, 5.0, 0.0, 2.0, 0.0, 0.0, 1.0]),
            [3.0, 3.0, 7.0, 7.0],
        ),
        (3, three_points.clone(), [0.0, -2.0, 4.0, 2.0]),
        (4, numbers(&arc), [3.0, -2.0, 5.0, 2.0]),
        (5, three_points.clone(), [0.0, 0.0, 4.0, 2.0]),
        (
            6,
            [integers(&[3]), three_points].concat(),
            [0.0, 0.0, 4.0, 2.0],
        ),
        (
            33,
            [integers(&[packed.len()]), padded(packed)].concat(),
            [1.0, 2.0, 7.0, 2.0],
        ),
        (44, numbers(&ellipse), [-4.0, 0.0, 4.0, 2.0]),
    ] {
        let scene = file(&proxy(&[(kind, fields)])).last_scene();
        let [Figure::Stroke(path, _)] = &scene.view.shapes[..] else {
            panic!("command {kind} does not draw one line");
        };
        let bounds = path.bounding_box();
        let sides = [bounds.x0, bounds.y0, bounds.x1, bounds.y1];
        assert_eq!(sides.map(rounded), expected, "{kind}");
    }
}

#[test]
fn polygons_are_solid_while_filling_is_on() {
    let corners = [
        integers(&[3]),
        numbers(&[0.0, 0.0, 0.0, 3.0, 1.0, 0.0, 3.0, 0.0, 0.0]),
    ]
    .concat();
    let entity = proxy(&[
        (20, integers(&[1])),
        (7, corners.clone()),
        (9, [corners.clone(), integers(&[4, 3, 0, 1, 2])].concat()),
        (20, integers(&[2])),
        (7, corners),
    ]);
    let triangle = [(0.0, 0.0), (3.0, 1.0), (3.0, 0.0)];
    assert_eq!(solids(&file(&entity).last_scene()), [triangle; 2]);
}

#[test]
fn an_entity_without_a_usable_picture_is_unread() {
    let (kind, text) = unicode_text("12.5", "");
    for entity in [
        "0 ACAD_PROXY_ENTITY|91 501|92 0|93 8|310 FF".into(),
        "0 ACMSURFSYM|10 0".into(),
        proxy(&[(kind, text[..90].into())]),
        proxy(&[(6, integers(&[2_000_000_000]))]),
        proxy(&[(1, numbers(&[0.0; 6]))]),
        proxy(&[unicode_text("AcmSurfSym (ACADM)", "")]),
    ] {
        assert_eq!(
            with_classes(&entity).says(),
            ["`ACMSURFSYM` is unread"],
            "{entity}"
        );
    }
    assert_eq!(
        with_classes(&proxy(&[])).says(),
        ["warning: some `ACMSURFSYM` entities draw nothing without their add-on"]
    );
}
