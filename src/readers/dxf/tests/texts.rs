use super::*;
use crate::readers::callout::Characteristic;

#[test]
fn callouts_are_found_in_every_kind_of_text() {
    let reading = Sections {
        blocks: "0 BLOCK|2 B|0 ATTDEF|2 T|1 Ra 50|0 ENDBLK",
        ..file(
            r"0 TEXT|1 %%c10 H7
            |0 MTEXT|3 Deburr.\P%%c2|1 0{\H0.7x;\S+0.1^ -0.2;}\P2. Ra 1.6
            |0 INSERT|2 B|0 ATTRIB|2 RA|1 3.2|0 ATTRIB|2 T|70 1|1 Ra 25|0 SEQEND
            |0 MULTILEADER|300 CONTEXT_DATA{|304 35.2\P34.8|302 LEADER{|304 LEADER_LINE{|301 }",
        )
    }
    .read();
    assert_eq!(
        texts(&reading),
        ["Ra 3.2", "Ø10 H7", "Ø20 +0.1/-0.2", "Ra 1.6", "35.2/34.8"]
    );
}

#[test]
fn prose_and_labels_are_not_callouts() {
    for text in [
        "Break sharp edges.",
        "12",
        "A",
        "A3",
        "1:2",
        "A-A",
        "GB30-76",
        "2024-11-15",
        r"1\P2\P3",
    ] {
        assert_eq!(
            texts(&file(&format!("0 MTEXT|1 {text}")).read()),
            [""; 0],
            "{text}"
        );
    }
}

#[test]
fn a_callout_that_cannot_be_read_is_listed_at_its_line() {
    let file = file("0 TEXT|1 %%c30 H7 +-");
    let line = file
        .text()
        .lines()
        .position(|line| line.starts_with("%%c"))
        .unwrap()
        + 1;
    let reading = file.read();
    assert_eq!(reading.unread[0].text, "Ø30 H7 +-");
    assert_eq!(reading.unread[0].location.line(), line);
}

#[test]
fn an_exploded_dimension_is_put_together() {
    for (size, upper, lower, whole) in [
        ("%%c30", "+0.1", "-0.2", "Ø30 +0.1/-0.2"),
        ("125", "0", "-0.2", "125 0/-0.2"),
        ("%%c30", "H7", "g6", "Ø30 H7/g6"),
    ] {
        let pieces = format!(
            "0 TEXT|10 109|20 49|40 2.5|1 {lower}|0 TEXT|10 100|20 50|40 3.5|1 {size}
            |0 TEXT|10 109|20 52.5|40 2.5|1 {upper}|0 TEXT|10 109|20 70|40 2.5|1 B2"
        );
        let reading = file(&pieces).read();
        assert_eq!(texts(&reading)[0], whole);
        assert!(texts(&reading).iter().all(|text| *text == whole));
    }
}

#[test]
fn frames_are_read_row_by_row() {
    let reading = file(concat!(
        r"0 TOLERANCE|1 {\Fgdt;j}%%v{\Fgdt;n}0.8{\Fgdt;m}%%v%%vA%%vB%%v",
        r"^J{\Fgdt;j}%%v{\Fgdt;n}0.2%%v%%vA%%v%%v",
        r"^J{\Fgdt;b}%%v0.1%%v%%vA^J12{\Fgdt;p}^JD"
    ))
    .read();
    assert_eq!(texts(&reading)[0], "⌖ | Ø0.8Ⓜ | A | B");
    let rows = reading.items.iter().map(|item| match &item.callout {
        Callout::Frame(f) => (
            f.characteristic,
            mm(f.tolerance),
            f.datums.len(),
            f.lower_row,
        ),
        other => panic!("{other:?} is not a frame"),
    });
    assert_eq!(
        rows.collect::<Vec<_>>(),
        [
            (Characteristic::Position, 0.8, 2, false),
            (Characteristic::Position, 0.2, 1, true),
            (Characteristic::Perpendicularity, 0.1, 1, false),
        ]
    );
}

#[test]
fn only_inserted_blocks_and_layouts_count() {
    let reading = Sections {
        blocks: "0 BLOCK|2 Used|10 1|20 0|0 DIMENSION|5 2A|11 3|21 1|13 0|14 5|0 ENDBLK
            |0 BLOCK|2 Spare|0 TEXT|1 Ra 25|0 ENDBLK
            |0 BLOCK|2 *Paper_Space0|0 DIMENSION|5 2B|11 7|21 8|13 0|14 9|0 ENDBLK",
        ..file("0 INSERT|2 USED|10 10|20 20|41 2|42 2|50 90|0 INSERT|2 used|10 10|20 0|230 -1")
    }
    .read();
    assert_eq!(texts(&reading), ["5", "5", "9"]);
    let places = reading.items.iter().map(|item| {
        let anchor = item.location.point().unwrap();
        (
            item.label.as_deref().unwrap(),
            anchor.page,
            anchor.x.round(),
            anchor.y.round(),
        )
    });
    let expected = [
        ("2A", 1, 8.0, 24.0),
        ("2A-2", 1, -12.0, 1.0),
        ("2B", 2, 7.0, 8.0),
    ];
    assert_eq!(places.collect::<Vec<_>>(), expected);
}

#[test]
fn a_hidden_layer_and_a_missing_block_are_reported() {
    let reading = Sections {
        tables: "0 LAYER|2 Old|70 1",
        ..file("0 TEXT|8 OLD|1 Ra 25|0 INSERT|2 Elsewhere")
    }
    .read();
    assert!(reading.items.is_empty());
    assert!(reading.warnings[0].message().contains("`OLD`"));
    assert_eq!(reading.unread[0].text, "Elsewhere");
}

#[test]
fn notes_that_disagree_settle_nothing() {
    let one = file("0 TEXT|1 Material: 40Cr").read();
    assert_eq!(one.material.unwrap().text, "40Cr");
    let two = file("0 TEXT|1 Material: 40Cr|0 TEXT|1 MATERIAL: brass").read();
    assert!(two.material.is_none() && two.warnings[0].message().contains("`brass`"));
}

#[test]
fn the_example_reads_as_it_was_drawn() {
    let reading = read_bytes(include_str!("../../../../examples/shaft.dxf")).unwrap();
    for text in ["Ø30 H7/s6", "50 0/-0.2", "⏥ | 0.02 | A", "Ra 0.8"] {
        assert!(texts(&reading).contains(&text), "{text}");
    }
    assert_eq!(overrides(&reading), [("52", 55.0)]);
    assert!(reading.warnings.is_empty());
    assert_eq!(reading.title.unwrap(), "Shaft and hub");
    assert_eq!(reading.material.unwrap().text, "Steel 45");
    assert_eq!(reading.general_tolerance.unwrap().text, "ISO 2768-m");
}
