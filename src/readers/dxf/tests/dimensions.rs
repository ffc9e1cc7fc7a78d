use super::*;
use crate::readers::callout::{LengthUnit, Role};

/// A level dimension of this length in the style `S`, with these further groups.
fn level(length: f64, style: &str, more: &str) -> Reading {
    Sections {
        tables: &format!("0 DIMSTYLE|2 S|{style}"),
        ..file(&format!(
            "0 DIMENSION|3 s|70 32|13 1|23 2|14 {}|24 9|{more}",
            length + 1.0
        ))
    }
    .read()
}

fn overriding(settings: &str) -> String {
    format!("1001 ACAD|1000 DSTYLE|1002 {{|{settings}|1002 }}")
}

#[test]
fn every_type_is_measured_from_its_points() {
    let lines = "70 2|13 0|23 0|14 9|24 0|15 1|25 1|10 5|20 5";
    for (groups, shown) in [
        ("DIMENSION|70 0|13 0|23 0|14 30|24 40|42 -1", "30"),
        ("DIMENSION|70 0|50 90|13 0|23 0|14 30|24 40", "40"),
        (
            "DIMENSION|70 0|13 0|23 0|14 0|24 0|34 25|50 90|210 0|220 -1|230 0",
            "25",
        ),
        ("DIMENSION|70 33|13 0|23 0|14 30|24 40", "50"),
        (&format!("DIMENSION|{lines}|16 9|26 2"), "45°"),
        (&format!("DIMENSION|{lines}|16 -9|26 2"), "135°"),
        ("DIMENSION|70 163|10 0|20 0|15 6|25 8", "Ø10"),
        ("DIMENSION|70 4|10 0|20 0|15 6|25 8", "R10"),
        (
            "DIMENSION|70 5|15 0|25 0|13 0|23 5|14 5|24 0|10 3|20 3",
            "90°",
        ),
        (
            "DIMENSION|70 5|15 0|25 0|13 0|23 5|14 5|24 0|10 -3|20 3",
            "270°",
        ),
        ("DIMENSION|70 70|10 1|20 1|13 8|23 -4", "7"),
        ("DIMENSION|70 6|10 1|20 1|13 8|23 -4", "5"),
        (
            "ARC_DIMENSION|70 37|15 0|25 0|13 10|23 0|14 0|24 10|10 9|20 9",
            "15.708",
        ),
        (
            "LARGE_RADIAL_DIMENSION|70 9|10 0|20 0|15 300|25 400",
            "R500",
        ),
    ] {
        assert_eq!(
            texts(&file(&format!("0 {groups}")).read()),
            [shown],
            "{groups}"
        );
    }
}

#[test]
fn the_style_decides_what_is_shown() {
    for (style, more, shown) in [
        ("271 1", "", "12.3"),
        ("45 0.25", "", "12.25"),
        ("144 2|271 2", "", "24.69"),
        ("144 -2|271 0", "", "12"),
        ("144 -2|271 0", "67 1", "25"),
        ("271 0|3 %%c<> h7", "", "Ø12 h7"),
        ("271 0", "1 4X %%c<>", "4X Ø12"),
        ("271 0|71 1|47 0.1|48 0.1", "", "12 ±0.1"),
        ("271 0|47 0.1|48 0.1", "", "12"),
        ("271 0|144 2", &overriding("1070 144|1040 10"), "123"),
    ] {
        assert_eq!(texts(&level(12.345, style, more)), [shown], "{style}");
    }
}

#[test]
fn the_lower_deviation_is_stored_with_its_sign_reversed() {
    for (flag, stored, lower) in [(71, 0.05, -0.05), (71, -0.035, 0.035), (72, 0.2, -0.2)] {
        let settings = format!("1070 {flag}|1070 1|1070 47|1040 0.048|1070 48|1040 {stored}");
        let reading = level(30.0, "", &overriding(&settings));
        let size = first_size(&reading);
        let read = [size.nominal, size.upper.unwrap(), size.lower.unwrap()];
        assert_eq!(read.map(mm), [30.0, 0.048, lower]);
    }
}

#[test]
fn a_tolerance_finer_than_its_print_is_pointed_out() {
    let reading = level(30.0, "71 1|47 0.021|272 2", "");
    assert_eq!(texts(&reading), ["30 +0.021/0"]);
    assert!(reading.warnings[0].message().contains("more digits"));
}

#[test]
fn a_negative_gap_makes_a_basic_dimension() {
    assert_eq!(first_size(&level(30.0, "147 -1", "")).role, Role::Basic);
}

#[test]
fn a_typed_number_is_held_against_the_geometry() {
    for (length, text, overridden) in [
        (32.0, "30", true),
        (30.8, "30", true),
        (30.06, "30.00", true),
        (32.0, "2X %%c30 H7", true),
        (36.0, r"35.2\P34.8", true),
        (30.4, "30", false),
        (29.5, r"30\P29", false),
        (27.3376, "28", false),
        (35.1, r"35.2\P34.8", false),
        (50.8, "2\"", false),
        (0.3, "0.5 MAX", false),
        (8.5, "M10", false),
    ] {
        let reading = level(length, "", &format!("1 {text}"));
        assert_eq!(texts(&reading).len(), 1);
        assert_eq!(
            reading.items[0].measured.map(mm),
            overridden.then_some(length),
            "{text}"
        );
    }
}

#[test]
fn what_the_block_prints_wins_over_the_style() {
    let printing = |text: &str| {
        Sections {
            blocks: &format!("0 BLOCK|2 *D1|0 MTEXT|1 {text}|0 ENDBLK"),
            ..file("0 DIMENSION|2 *D1|1 %%c<>|70 0|13 0|14 12.345")
        }
        .read()
    };
    assert_eq!(texts(&printing("%%c12,3")), ["Ø12.3"]);
    assert_eq!(overrides(&printing("%%c12,3")), []);
    assert_eq!(texts(&printing("%%c12.3%%p0.1")), ["Ø12.3±0.1"]);
    assert_eq!(overrides(&printing("%%c50")), [("Ø50", 12.345)]);
}

#[test]
fn the_lines_of_a_dimension_are_joined_where_they_belong_together() {
    for (text, read) in [
        (r"4X\P%%c<>", &["4X Ø30"][..]),
        (r"<>\P+0.1\P-0.2", &["30 +0.1/-0.2"]),
        (r"%%c<>\XH7", &["Ø30 H7"]),
        (r"%%c<> THRU\PR5", &["Ø30 THRU", "R5"]),
        (r"3x10=30", &["3x10=30", "3x10=30"]),
    ] {
        let reading = level(30.0, "", &format!("1 {text}"));
        assert_eq!(texts(&reading), read);
        assert_eq!(overrides(&reading), []);
    }
}

#[test]
fn a_dimension_that_cannot_be_read_is_listed() {
    for groups in [
        "1 see table|13 0|14 5",
        "70 0",
        "13 0|14 5x",
        "70 7|13 0|14 5",
    ] {
        let reading = file(&format!("0 DIMENSION|{groups}")).read();
        assert_eq!(
            (reading.items.len(), reading.unread.len()),
            (0, 1),
            "{groups}"
        );
    }
}

#[test]
fn the_unit_is_stated_assumed_or_given() {
    for (header, given, length, warning) in [
        ("9 $INSUNITS|70 1", None, 50.8, None),
        ("9 $INSUNITS|70 1|9 $DIMLFAC|40 25.4", None, 50.8, None),
        ("9 $INSUNITS|70 1", Some(LengthUnit::MILLIMETRE), 2.0, None),
        ("9 $INSUNITS|70 6", None, 2000.0, Some("`m`")),
        (
            "9 $INSUNITS|70 0|9 $MEASUREMENT|70 0",
            None,
            50.8,
            Some("`in`"),
        ),
        ("", None, 2.0, Some("`mm`")),
    ] {
        let text = Sections {
            header,
            ..file("0 DIMENSION|13 0|14 2")
        }
        .text();
        let reading = read(
            "a.dxf",
            text.into(),
            &Hints {
                units: given,
                ..Hints::default()
            },
        )
        .unwrap();
        assert_eq!(mm(first_size(&reading).nominal), length, "{header}");
        assert_eq!(reading.warnings.len(), warning.iter().len());
        for (said, unit) in reading.warnings.iter().zip(warning) {
            assert!(said.message().contains(unit) && said.help().unwrap().contains("--units"));
        }
    }
}
