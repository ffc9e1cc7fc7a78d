//! PMI that stands as text.

use super::pmi::property;
use super::*;
use crate::readers::callout::LengthUnit;

/// A property of the part, with an item for each line.
fn text(id: u32, names: &str, lines: &[&str]) -> String {
    let ids = (id + 3..).take(lines.len());
    let references: Vec<String> = ids.clone().map(|id| format!("#{id}")).collect();
    let items = ids
        .zip(lines)
        .map(|(id, line)| format!("#{id}=DESCRIPTIVE_REPRESENTATION_ITEM('Size.1','{line}');"));
    property(id, names, 9, &references.join(",")) + &items.collect::<String>()
}

/// The file's units include the inch, so the notes are said to be in millimetres.
fn in_millimetres(data: &str) -> Reading {
    let hints = Hints {
        units: Some(LengthUnit::MILLIMETRE),
        ..Hints::default()
    };
    read("part.stp", file(data).into(), &hints).unwrap()
}

fn set_aside(reading: &Reading) -> Vec<(&str, &str)> {
    let texts = reading.set_aside.iter();
    texts
        .map(|it| (it.text.as_str(), it.reason.as_str()))
        .collect()
}

#[test]
fn a_manufacturing_requirement_is_read_or_unread() {
    let requirement = |id, kind: &str, line: &str| {
        text(
            id,
            &format!("'manufacturing requirement','{kind}'"),
            &[line],
        )
    };
    let found = in_millimetres(
        &(requirement(200, "surface texture", "Ra 6.3 um on all faces")
            + &requirement(210, "external thread", "M30 x 2-6g")
            + &requirement(220, "general tolerances", "ISO 2768-m")
            + &requirement(230, "knurl", "straight knurl, pitch 0.8")),
    );
    let read: Vec<_> = found.items.iter().map(|item| item.text.as_str()).collect();
    assert_eq!(read, ["Ra 6.3", "M30 x 2-6g"]);
    let unread: Vec<_> = found.unread.iter().map(|it| it.text.as_str()).collect();
    assert_eq!(unread, ["straight knurl, pitch 0.8"]);
    assert_eq!(found.general_tolerance.unwrap().text, "ISO 2768-m");
}

#[test]
fn the_lines_of_a_note_are_read_together_and_its_items_apart() {
    let notes = [
        "NOTES:",
        "1. MARK TO",
        "   SPEC 130.",
        "2. Ra 3.2 UNLESS",
        "   NOTED",
    ];
    let found = in_millimetres(
        &(text(200, "'semantic text',''", &["4X R0.2", "MAX"])
            + &text(210, "'semantic text',''", &notes)),
    );
    assert_eq!(texts(&found), ["4X R0.2 MAX", "Ra 3.2"]);
    assert_eq!(set_aside(&found), [("MARK TO SPEC 130.", "note")]);
}

#[test]
fn the_pieces_of_a_dimension_are_set_aside_only_if_it_is_read() {
    let pieces = text(200, "'semantic text',''", &["30", "0.2", "+/-"]);
    let shown = "#210=DRAUGHTING_CALLOUT('Size.1',());
                 #211=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#100,$,#210);";
    let found = in_millimetres(&(diameter() + shown + &pieces));
    assert_eq!(texts(&found), ["Ø30"]);
    assert_eq!(set_aside(&found), [("30 0.2 +/-", "text of a dimension")]);

    let alone = in_millimetres(&pieces);
    assert!(alone.items.is_empty());
    assert_eq!(alone.unread[0].text, "30 0.2 +/-");
}
