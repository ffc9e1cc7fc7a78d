//! Formats, single limits, units and modifiers.

use super::*;

const SIZE: &str = "DIMENSIONAL_SIZE(#21,'diameter')";

/// Dimension #100, whose nominal value #103 has one qualifier.
fn qualified(value: f64, unit: u32, qualifier: &str, others: &str) -> String {
    dimension(SIZE, &format!("#103{others}"))
        + &measure(103, "nominal value", value, unit)
        + &format!("#130=MEASURE_QUALIFICATION('','',#103,(#131)); #131={qualifier};")
}

#[test]
fn a_format_rounds_off_noise_and_nothing_more() {
    for (value, unit, format, text, warnings) in [
        (18.000_002_14, 1, "NR2 2.0", "Ø18", 0),
        (17.9996, 1, "NR2S 2.2", "Ø18", 0),
        (0.4375, 2, "NR2 0.3", "Ø0.4375\"", 1),
        (0.04, 1, "NR2 1.0", "Ø0.04", 1),
    ] {
        let qualifier = format!("VALUE_FORMAT_TYPE_QUALIFIER('{format}')");
        let found = reading(&qualified(value, unit, &qualifier, ""));
        assert_eq!(texts(&found), [text]);
        assert_eq!(found.warnings.len(), warnings, "{text}");
    }
}

#[test]
fn a_size_marked_max_or_min_is_that_limit() {
    let limits = measure(104, "upper limit", 30.1, 1) + &measure(105, "lower limit", 29.8, 1);
    let deviations = plus_minus(-0.2, 0.1, 1);
    for (word, text) in [("maximum", "Ø30.1 MAX"), ("minimum", "Ø29.8 MIN")] {
        let qualifier = format!("TYPE_QUALIFIER('{word}')");
        let with_limits = qualified(30.0, 1, &qualifier, ",#104,#105") + &limits;
        assert_eq!(texts(&reading(&with_limits)), [text]);
        assert_eq!(texts(&reading(&(with_limits + &deviations))), [text]);
        let with_deviations = qualified(30.0, 1, &qualifier, "") + &deviations;
        assert_eq!(texts(&reading(&with_deviations)), [text]);
    }
}

#[test]
fn a_callout_is_shown_in_the_unit_that_it_is_drawn_in() {
    let data = dimension(SIZE, "#103")
        + &measure(103, "nominal value", 0.438, 2)
        + &plus_minus(-0.005, 0.005, 2)
        + &measure(120, "", 0.002, 2)
        + "#121=FLATNESS_TOLERANCE('','',#120,#22); #122=FLATNESS_TOLERANCE('','',#40,#23);";
    assert_eq!(
        texts(&reading(&data)),
        ["Ø0.438\" ±0.005\"", "⏥ | 0.002\"", "⏥ | 0.1"]
    );
}

#[test]
fn a_datum_keeps_its_modifiers_and_an_unknown_one_is_unread() {
    let frame = |modifiers: &str| {
        reading(&format!(
            "#50=DATUM('','',#9,.F.,'A');
             #51=DATUM_REFERENCE_COMPARTMENT('','',#9,.F.,#50,({modifiers}));
             #52=DATUM_SYSTEM('','',#9,.F.,(#51));
             #100=CIRCULAR_RUNOUT_TOLERANCE('','',#40,#21,(#52));"
        ))
    };
    let known = frame(".MAXIMUM_MATERIAL_REQUIREMENT.,.DEGREE_OF_FREEDOM_CONSTRAINT_X.,.PLANE.");
    assert_eq!(texts(&known), ["↗ | 0.1 | A Ⓜ[x][PL]"]);
    assert_eq!(
        texts(&frame(".SOMETHING_NEW.")),
        ["the modifier `something new` is not understood; check this tolerance by hand"]
    );
}

#[test]
fn what_changes_the_meaning_of_a_value_is_unread() {
    let spread = dimension(SIZE, "#40,#103")
        + "#103=DESCRIPTIVE_REPRESENTATION_ITEM('','range rank order size');";
    let angle = dimension("ANGULAR_SIZE(#21,'angle',.SMALL.)", "#103") + &measure(103, "", 90.0, 7);
    let peaks = "#100=(GEOMETRIC_TOLERANCE('','',#40,#21)
                 GEOMETRIC_TOLERANCE_WITH_MODIFIERS((.PEAK_HEIGHT.))ROUNDNESS_TOLERANCE());";
    for (data, reason) in [
        (spread.as_str(), "a spread of sizes"),
        (&angle, "is 5157°, more than a full turn"),
        (peaks, "`peak height` is not understood"),
        (
            "#100=DEFAULT_TOLERANCE_TABLE('',(),$);",
            "a table of general tolerances",
        ),
    ] {
        let found = reading(data);
        assert!(
            matches!(*texts(&found), [only] if only.contains(reason)),
            "{:?}",
            texts(&found)
        );
    }
}
