//! Each kind of PMI, in small files of our own.

use super::*;

const LOCATION: &str = "DIMENSIONAL_LOCATION('linear distance','',#21,#22)";

#[test]
fn each_measure_has_its_own_unit() {
    let data = dimension(LOCATION, "#103")
        + &measure(103, "nominal value", 2.0, 2)
        + &plus_minus(-20.0, 50.0, 4);
    assert_eq!(
        texts(&reading(&data)),
        [r#"2" +0.001968504"/-0.000787402""#]
    );
    let data = dimension("ANGULAR_SIZE(#21,'angle',.SMALL.)", "#103")
        + &measure(103, "", 118.0, 3)
        + &plus_minus(-0.5, 0.5, 3);
    assert_eq!(texts(&reading(&data)), ["118° ±0.5°"]);
}

#[test]
fn a_pair_stored_upper_first_is_turned_round_with_a_warning() {
    let reading = reading(&(diameter() + &plus_minus(0.2, -0.1, 1)));
    assert_eq!(texts(&reading), ["Ø30 +0.2/-0.1"]);
    assert!(reading.warnings[0].message().contains("upper first"));
}

#[test]
fn limits_and_roles_are_read() {
    let values = measure(103, "nominal value", 30.0, 1)
        + &measure(104, "upper limit", 30.3, 1)
        + &measure(105, "lower limit", 29.9, 1)
        + "#106=DESCRIPTIVE_REPRESENTATION_ITEM('dimensional note','theoretical');
           #107=DESCRIPTIVE_REPRESENTATION_ITEM('dimensional note','auxiliary');
           #108=(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(LENGTH_MEASURE(5.),#1)
                 QUALIFIED_REPRESENTATION_ITEM((#109))REPRESENTATION_ITEM('nominal value'));
           #109=TYPE_QUALIFIER('maximum');";
    for (items, text) in [
        ("#103", "30"),
        ("#103,#104,#105", "30 +0.3/-0.1"),
        ("#105,#104", "30.1 ±0.2"),
        ("#105", "29.9 MIN"),
        ("#108", "5 MAX"),
        ("#103,#106", "[30]"),
        ("#107,#103", "(30)"),
    ] {
        assert_eq!(
            texts(&reading(&(dimension(LOCATION, items) + &values))),
            [text]
        );
    }
}

fn class(fit: &str) -> String {
    diameter() + &format!("#110=PLUS_MINUS_TOLERANCE(#111,#100); #111=LIMITS_AND_FITS({fit},'');")
}

#[test]
fn a_class_is_read_however_it_is_split() {
    for (fit, expected) in [
        ("'H','hole','7'", &["Ø30 H7"][..]),
        ("'H','hole','IT7'", &["Ø30 H7"]),
        ("'JS','shaft','6'", &["Ø30 js6"]),
        ("'g6','','6'", &["Ø30 g6"]),
        ("'H7/g6','',''", &["Ø30 H7", "Ø30 g6"]),
    ] {
        assert_eq!(texts(&reading(&class(fit))), expected);
    }
}

const DATUMS: &str = "
#50=DATUM('','',#9,.F.,'A'); #51=DATUM('','',#9,.F.,'B'); #52=DATUM('','',#9,.F.,'C');
#53=DATUM_REFERENCE_ELEMENT('','',#9,.F.,#50,$); #54=DATUM_REFERENCE_ELEMENT('','',#9,.F.,#51,$);
#55=DATUM_REFERENCE_COMPARTMENT('','',#9,.F.,COMMON_DATUM_LIST((#53,#54)),$);
#56=DATUM_REFERENCE_COMPARTMENT('','',#9,.F.,#52,
(SIMPLE_DATUM_REFERENCE_MODIFIER(.LEAST_MATERIAL_REQUIREMENT.)));
#57=DATUM_SYSTEM('','',#9,.F.,(#55,#56));
";

#[test]
fn a_composite_frame_keeps_its_zone_modifiers_and_datums() {
    let reading = reading(&format!(
        "{DATUMS}
        #100=(GEOMETRIC_TOLERANCE('Position.1','',#40,#21)
        GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#57))
              GEOMETRIC_TOLERANCE_WITH_MODIFIERS((.MAXIMUM_MATERIAL_REQUIREMENT.))
              POSITION_TOLERANCE());
        #101=TOLERANCE_ZONE('','',#9,.F.,(#100),#102);
        #102=TOLERANCE_ZONE_FORM('cylindrical or circular');
        #103=PROJECTED_ZONE_DEFINITION(#101,(),#22,#5);
        #104=POSITION_TOLERANCE('Position.1','',#40,#21);
        #105=GEOMETRIC_TOLERANCE_RELATIONSHIP('composite','',#100,#104);
        #106=(FLATNESS_TOLERANCE()GEOMETRIC_TOLERANCE('','',#40,#22)
        GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT(#5));"
    ));
    assert_eq!(
        texts(&reading),
        [
            "⌖ | Ø0.1 Ⓜ Ⓟ | A-B | C Ⓛ",
            "⌖ | 0.1 (lower row)",
            "⏥ | 0.1/unit"
        ]
    );
    let labels: Vec<_> = reading
        .items
        .iter()
        .map(|item| item.label.as_deref())
        .collect();
    assert_eq!(labels, [Some("Position.1"), Some("Position.1 lower"), None]);
}

#[test]
fn older_datum_references_come_in_their_precedence() {
    let data = format!(
        "{DATUMS} #100=PARALLELISM_TOLERANCE('','',#40,#21,(#101,#102));
        #101=REFERENCED_MODIFIED_DATUM(2,#50,.MAXIMUM_MATERIAL_CONDITION.);
        #102=DATUM_REFERENCE(1,#51);"
    );
    assert_eq!(texts(&reading(&data)), ["∥ | 0.1 | B | A Ⓜ"]);
}

#[test]
fn a_datum_is_defined_by_its_feature() {
    assert_eq!(reading(DATUMS).datums.unwrap(), ["A", "B", "C"]);
    let data = format!(
        "{DATUMS} #60=DATUM_FEATURE('','',#9,.T.); #61=SHAPE_ASPECT_RELATIONSHIP('','',#60,#51);"
    );
    assert_eq!(reading(&data).datums.unwrap(), ["B"]);
}

#[test]
fn only_exactly_the_same_faces_are_one_feature() {
    let data = dimension("DIMENSIONAL_SIZE(#60,'diameter')", "#103")
        + &measure(103, "nominal value", 30.0, 1)
        + "#60=COMPOSITE_GROUP_SHAPE_ASPECT('','pattern of features',#9,.T.);
           #61=SHAPE_ASPECT_RELATIONSHIP('','',#60,#21);
           #62=SHAPE_ASPECT_RELATIONSHIP('','',#60,#22);
           #63=SHAPE_ASPECT('','',#9,.T.);
           #64=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',#63,$,
           SET_REPRESENTATION_ITEM((#12,#11,#65)));
           #65=EDGE_CURVE('',$,$,$,.T.);
           #66=CENTRE_OF_SYMMETRY('','',#9,.T.);
           #67=SHAPE_ASPECT_DERIVING_RELATIONSHIP('','',#66,#60);
           #68=SHAPE_ASPECT_RELATIONSHIP('a cycle','',#60,#60);
           #120=CYLINDRICITY_TOLERANCE('','',#40,#63); #121=ROUNDNESS_TOLERANCE('','',#40,#21);
           #122=POSITION_TOLERANCE('','',#40,#66); #123=FLATNESS_TOLERANCE('','',#40,#66);
           #124=SURFACE_PROFILE_TOLERANCE('','',#40,#9);";
    let features: Vec<_> = reading(&data)
        .items
        .iter()
        .map(|item| item.feature)
        .collect();
    assert_eq!(features, [Some(0), Some(0), Some(1), Some(0), None, None]);
}

pub(super) fn property(id: u32, names: &str, owner: u32, items: &str) -> String {
    let link = id + 1;
    let representation = id + 2;
    format!(
        "#{id}=PROPERTY_DEFINITION({names},#{owner});
         #{link}=PROPERTY_DEFINITION_REPRESENTATION(#{id},#{representation});
        #{representation}=REPRESENTATION('',({items}),$);\n"
    )
}

#[test]
fn a_texture_shares_its_feature_with_the_size() {
    let data = diameter()
        + &property(200, "'surface texture',''", 21, "#203")
        + "#203=DESCRIPTIVE_REPRESENTATION_ITEM('manufacturing method','Ground');"
        + &property(210, "'surface_condition',''", 21, "#213,#214,#215,#216")
        + "#213=DESCRIPTIVE_REPRESENTATION_ITEM('measuring method','Ra');"
        + &measure(214, "characteristic value", 0.8, 4)
        + &measure(215, "lower limit", 0.2, 4)
        + &measure(216, "evaluation length", 4.0, 1);
    let found = reading(&data);
    assert_eq!(texts(&found), ["Ø30", "Ra 0.2..0.8 grinding"]);
    assert_eq!(found.items[0].feature, found.items[1].feature);
    assert!(
        texts(&reading(&data.replace("'Ra'", "'Rsm'")))[1].contains("parameter that is not read")
    );
}

#[test]
fn notes_give_the_material_the_general_tolerance_and_callouts() {
    let data = property(200, "'material property','material name'", 9, "#203")
        + r"#203=DESCRIPTIVE_REPRESENTATION_ITEM('1','40\X2\0425\X0\');"
        + &property(210, "'semantic text',''", 9, "#213,#214")
        + "#213=DESCRIPTIVE_REPRESENTATION_ITEM('','TOLERANCES TO ISO');
           #214=DESCRIPTIVE_REPRESENTATION_ITEM('','2768-mK');"
        + &property(220, "'semantic text',''", 21, "#223")
        + "#223=DESCRIPTIVE_REPRESENTATION_ITEM('','Rz 6.3 um');";
    let found = reading(&data);
    assert_eq!(texts(&found), ["Rz 6.3"]);
    assert_eq!(found.material.unwrap().text, "40Х");
    assert_eq!(found.general_tolerance.unwrap().text, "ISO 2768-mK");

    let second = property(230, "'material property','material name'", 9, "#233")
        + "#233=DESCRIPTIVE_REPRESENTATION_ITEM('C45','');";
    let found = reading(&(data + &second));
    assert!(found.material.is_none() && found.warnings[1].message().contains("`40Х` and `C45`"));
}

#[test]
fn pmi_that_makes_no_sense_is_listed_with_the_reason() {
    let in_unit = |unit: &str| {
        format!(
            "#100=FLATNESS_TOLERANCE('','',#101,#21); #101=MEASURE_WITH_UNIT(1.,#102); #102={unit};"
        )
    };
    for (data, reason) in [
        (format!("#100={LOCATION};"), "has no value"),
        (
            dimension(LOCATION, "#999"),
            "`#999`, which is not in the file",
        ),
        (dimension(LOCATION, "#40,#5"), "two different values"),
        (
            diameter() + &plus_minus(-1.0, 1.0, 3),
            "mixes a length with an angle",
        ),
        (plus_minus(-1.0, 1.0, 1), "belongs to no size"),
        (class("'Q','hole','7'"), "`Q7` is not a tolerance class"),
        (class("'H7','hole','8'"), "besides"),
        (
            "#100=GEOMETRIC_TOLERANCE('','',#40,#21);".into(),
            "fourteen",
        ),
        (
            "#100=FLATNESS_TOLERANCE('','',$,#21);".into(),
            "has no value",
        ),
        (
            "#100=PARALLELISM_TOLERANCE('','',#40,#21,(#999));".into(),
            "`#999`",
        ),
        (
            in_unit("CONVERSION_BASED_UNIT(*,'loop',#101)"),
            "through itself",
        ),
        (
            in_unit("CONVERSION_BASED_UNIT(*,'inch',#40)"),
            "another size",
        ),
        (diameter().replace("30.0", "1.E999"), "too large"),
        (
            "#100=BASIC_ROUND_HOLE('','',$,$,$,$,$,.T.);".into(),
            "hole, thread or knurl",
        ),
    ] {
        let found = reading(&data);
        assert!(
            found.items.is_empty() && found.unread[0].reason.contains(reason),
            "{data}: {:?}",
            texts(&found)
        );
    }
}

#[test]
fn a_file_without_semantic_pmi_says_what_to_export() {
    let picture =
        "#200=ANNOTATION_CURVE_OCCURRENCE('',(),#201); #201=GEOMETRIC_CURVE_SET('flatness',());";
    let older = file("").replace(
        "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF",
        "AUTOMOTIVE_DESIGN",
    );
    for (text, message) in [
        (file(picture), "only graphical PMI"),
        (older, "AP214 and has no semantic PMI"),
    ] {
        let found = read_file(text).unwrap();
        assert!(found.items.is_empty() && found.warnings[0].message().contains(message));
        assert!(found.warnings[0].help().unwrap().contains("AP242"));
    }

    let shown = "#210=DRAUGHTING_CALLOUT('Size.1',());
    #211=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#100,$,#210);";
    let partly = reading(&(diameter() + shown + picture));
    assert_eq!(partly.items[0].label.as_deref(), Some("Size.1"));
    assert!(partly.warnings[0].message().ends_with("not checked: 1"));
}
