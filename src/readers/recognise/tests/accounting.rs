//! What is no callout is set aside with a reason, and what cannot be told is unread.

use super::*;

/// The shaft on an A4 sheet with a border.
fn sheet() -> Sketch {
    shaft()
        .rectangle((-20.0, 0.0), (277.0, 210.0))
        .rectangle((-10.0, 10.0), (267.0, 200.0))
}

/// A row of cells 10 mm high from x = 157, each with its text.
fn row(mut sketch: Sketch, y: f64, texts: [&str; 2]) -> Sketch {
    for (x, text) in [157.0, 212.0].into_iter().zip(texts) {
        sketch = sketch
            .rectangle((x, y), (x + 55.0, y + 10.0))
            .text((x + 2.0, y + 3.0), text);
    }
    sketch
}

#[test]
fn the_title_block_gives_facts_and_no_sizes() {
    let sketch = row(sheet(), 10.0, ["Scale 1:2", "DC-0042"]);
    let sketch = row(sketch, 20.0, ["Werkstoff", "1.4301"]);
    let sketch = row(sketch, 30.0, ["Title: Axle M12", "ISO 2768-m"]);
    let sketch = row(sketch, 40.0, ["Date", "6 to 30 ±0.2"]).text((60.0, 3.0), "3");
    let facts = [
        "scale 1:2",
        "material 1.4301",
        "title Axle M12",
        "general ISO 2768-m",
        "title block: Scale 1:2",
        "title block: DC-0042",
        "title block: 6 to 30 ±0.2",
        "zone mark: 3",
    ];
    assert_reads(sketch, &[&SHAFT[..], &facts].concat());
}

#[test]
fn a_table_of_holes_has_callouts_and_a_parts_list_has_none() {
    let table = |heading| {
        let sketch = row(Sketch::default(), 120.0, heading);
        row(row(sketch, 110.0, ["A", "M8x1"]), 100.0, ["B", "Ø6 H7"])
    };
    assert_reads(table(["Hole", "Size of it"]), &["M8x1", "Ø6 H7"]);
    assert_reads(
        table(["Item", "Qty"]),
        &["parts list: M8x1", "parts list: Ø6 H7"],
    );
}

#[test]
fn labels_items_and_notes_are_set_aside_and_a_loose_number_is_unread() {
    let sketch = sheet()
        .text((60.0, 170.0), "A-A (2:1)")
        .circle((150.0, 150.0), 5.0)
        .text((147.5, 148.25), "12")
        .text((20.0, 40.0), "1. Harden to 45 HRC")
        .text((200.0, 120.0), "120");
    let others = [
        "view label: A-A (2:1)",
        "item number: 12",
        "note: Harden to 45 HRC",
        "unread 120",
    ];
    assert_reads(sketch, &[&SHAFT[..], &others].concat());
}

#[test]
fn letters_drawn_as_lines_are_noticed() {
    let fives = "M42 1h2v1.8h-2v1.7h2M45 1h2v1.8h-2v1.7h2";
    let sketch = shaft().length((20.0, 75.0), 0.0).path(fives);
    assert_reads(
        sketch,
        &[&SHAFT[..], &["unread the callouts of 2 arrows"]].concat(),
    );
}

#[test]
fn the_hidden_text_of_a_scan_is_not_trusted() {
    let mut scan = Sketch::default().text((30.0, 1.0), "Ø30 H7");
    scan.0.raster_share = 1.0;
    assert_reads(scan, &["unread the whole page"]);
}

/// The facts that a title block of these rows gives, from the top down.
fn facts_of(sketch: Sketch, rows: &[[&str; 2]]) -> Reading {
    let heights = (1..).map(|at| 10.0 * f64::from(at));
    let rows = heights.zip(rows.iter().rev());
    let sketch = rows.fold(sketch, |sketch, (y, &texts)| row(sketch, y, texts));
    read(vec![sketch.0])
}

const LABELS: [&str; 2] = ["Date", "Drawn"];

#[test]
fn a_material_needs_no_label_beside_it() {
    let material = |sketch, rows: &[_]| facts_of(sketch, rows).material.map(|it| it.text);
    let noted = |note| material(sheet().text((100.0, 60.0), note), &[LABELS]);
    assert_eq!(
        noted("Acciaio C40 UNI 7845").as_deref(),
        Some("Acciaio C40 UNI 7845")
    );
    assert_eq!(noted("Steel parts are painted"), None);

    let chinese = [["45", "设计"], ["阶段标记", "重量"]];
    assert_eq!(material(sheet(), &chinese).as_deref(), Some("45"));

    let list = [["Qty", "Material"], ["1", "A2"], ["4", "D2"]];
    assert_eq!(material(sheet(), &list[..2]).as_deref(), Some("A2"));
    assert_eq!(material(sheet(), &list), None);
}

#[test]
fn a_row_of_tolerances_may_have_its_value_apart() {
    let rows = sheet()
        .text((100.0, 60.0), "TWO PLACE DECIMAL")
        .text((165.0, 60.0), "±.01")
        .text((100.0, 50.0), "THREE PLACE DECIMAL")
        .text((165.0, 50.0), "±.005");
    let general = facts_of(rows, &[LABELS]).general_tolerance.unwrap();
    assert_eq!(general.text, ".XX ±.01; .XXX ±.005");
}

#[test]
fn a_table_of_tolerances_by_size_is_noticed() {
    let bands = ["6 to 30 ±0.2", "over 30"];
    assert!(facts_of(sheet(), &[bands, LABELS]).has_tolerance_table);
    assert!(!facts_of(sheet(), &[["Sheet 1 of 2", "over 30"], LABELS]).has_tolerance_table);
}
