//! Notes that hold for a whole drawing.

use super::*;

#[test]
fn general_tolerances_are_found_in_notes() {
    let gost = "H14, h14, ±IT14/2";
    for (note, spelling) in [
        ("ISO 2768-mK", "ISO 2768-mK"),
        ("ISO 2768 - m K", "ISO 2768-mK"),
        ("ISO 2768-1 m, ISO 2768-2 K", "ISO 2768-mK"),
        ("ISO 2768-2 K", "ISO 2768-K"),
        ("Allgemeintoleranzen DIN ISO 2768 f", "ISO 2768-f"),
        ("TOLERANCES PER ISO 2768-1:1989, CLASS C", "ISO 2768-c"),
        ("iso2768 – medium", "ISO 2768-m"),
        ("Общие допуски по ГОСТ 30893.1-m", "ISO 2768-m"),
        ("ГОСТ 30893.2-2002-сК", "ISO 2768-cK"),
        ("未注公差按GB/T 1804-v", "ISO 2768-v"),
        (
            "未注尺寸公差按GB/T1804-m执行，形位公差按GB/T1184-K",
            "ISO 2768-mK",
        ),
        (gost, gost),
        ("Н14; h14; ±t2/2", gost),
        ("Общие допуски по ГОСТ 30893.1: H14, h14, ±IT14/2", gost),
        ("отверстий H14, валов h14, остальных ±IT14/2", gost),
        (
            "Неуказанные предельные отклонения размеров по 14 квалитету",
            gost,
        ),
        ("未注公差按IT14级", gost),
        (".XX ±.01", ".XX ±.01"),
        ("X.X = +/-0.2 X ±1", ".X ±0.2; X ±1"),
        (
            "Tolerances unless noted: .XX ±.02 .XXX ±.004",
            ".XX ±.02; .XXX ±.004",
        ),
        (
            "TWO PLACE DECIMAL ±.01; THREE PLACE DECIMAL ±.005",
            ".XX ±.01; .XXX ±.005",
        ),
        (
            "FRACTIONAL ±1/64 ANGULAR: MACH ±0°30'",
            "FRACTIONS ±1/64; ANGLES ±0°30'",
        ),
        ("LINEAR: +0.1/-0.1", "LINEAR ±0.1"),
        ("General tolerance ±0.2 mm", "LINEAR ±0.2 mm"),
        ("DIN 7168-m", "DIN 7168-m"),
        ("General tolerances ISO 22081", "ISO 22081"),
        (
            "Schweißteile ISO 13920-BF, sonst ISO 2768-c",
            "ISO 13920-BF; ISO 2768-c",
        ),
    ] {
        assert_eq!(general_tolerance(note).as_deref(), Some(spelling), "{note}");
        assert_eq!(general_tolerance(spelling).as_deref(), Some(spelling));
    }
}

#[test]
fn other_text_states_no_general_tolerance() {
    for text in [
        "ISO 2768",
        "ISO 2768 for machined faces",
        "part 2768-m",
        "ISO 8015",
        "±0.1",
        "±IT14/2",
        "30 ±IT14/2",
        "Ø30 H11/h11",
        "Ø30 H14, Ø20 h14",
        "4X ±0.1",
        "10 2 PL ±.01",
        "LINEAR: +0.2/-0.1",
        "UNLESS OTHERWISE SPECIFIED RADII 0.5 ±0.1",
    ] {
        assert_eq!(general_tolerance(text), None, "{text}");
    }
}

#[test]
fn another_standard_is_never_a_class_of_iso_2768() {
    for text in [
        "DIN 7168-m",
        "DIN 7168 mittel",
        "ISO 8062-CT9",
        "H14, h14",
        ".XX ±.01",
    ] {
        let found = GeneralTolerance::find(text).unwrap();
        assert_eq!(found.linear_class(), None, "{text}");
    }
}

#[test]
fn two_classes_contradict_each_other() {
    let found = GeneralTolerance::find("machined ISO 2768-f, cast ISO 2768-c").unwrap();
    assert_eq!(found.linear_class(), None);
    let both = ("ISO 2768-f".to_owned(), "ISO 2768-c".to_owned());
    assert_eq!(found.contradiction(), Some(both));
}

#[test]
fn a_title_block_gives_a_size_the_row_for_its_decimals() {
    let block = GeneralTolerance::find("FRACTIONS ±1/64 .XX ±.02 .XXX ±.004").unwrap();
    let inches = Context {
        unit: LengthUnit::INCH,
        ..Context::default()
    };
    for (text, metres) in [
        ("2.50", Some(0.000_508)),
        ("Ø2.500", Some(0.000_101_6)),
        ("2 1/2", Some(0.000_396_875)),
        ("2.5", None),
        ("63.50 mm", None),
    ] {
        let [Callout::Size(size)] = &*parse(text, &inches).unwrap() else {
            panic!("{text}");
        };
        assert_eq!(block.length_deviation(size), metres, "{text}");
    }
}

#[test]
fn general_roughness_is_found_in_notes() {
    for (note, spelling) in [
        ("其余 Ra12.5", Some("Ra 12.5")),
        ("其他：√12.5", Some("Ra 12.5")),
        ("其余 6.3", Some("Ra 6.3")),
        ("未注表面粗糙度Ra3.2", Some("Ra 3.2")),
        ("Rugosità generale: Ra 1,6", Some("Ra 1.6")),
        ("Rugosità generale: 1,6", Some("Ra 1.6")),
        ("Ra 6,3 (√)", Some("Ra 6.3")),
        ("6,3 (√)", Some("Ra 6.3")),
        ("√Rz 25 (√Rz 6,3 √Ra 0,8)", Some("Rz 25")),
        ("Ra 3.2 unless otherwise specified", Some("Ra 3.2")),
        ("3. ALL MACHINED SURFACES 63 RMS", Some("Rq 1.6002")),
        (
            "UNLESS NOTED: 1. SURFACE FINISH 1.6 2. BREAK EDGES",
            Some("Ra 1.6"),
        ),
        ("Allgemeine Oberflächengüte Rz 16", Some("Rz 16")),
        ("Неуказанная шероховатость Ra 6,3", Some("Ra 6.3")),
        ("Ra 3.2", None),
        ("其余倒角C1", None),
        ("其余 R3", None),
        ("BORES Ra 0.8, OTHERS Ra 3.2 UNLESS NOTED", None),
        ("General tolerance 0.2", None),
    ] {
        let found = general_roughness(note, &Context::default());
        assert_eq!(
            found.map(|found| found.to_string()).as_deref(),
            spelling,
            "{note}"
        );
    }
}
