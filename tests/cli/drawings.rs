//! PDF, DWG and DXF drawings, from the file to the report.

use std::fs;

use serde_json::Value;

use crate::test_dir::{TestDir, check, repository};

const EXAMPLE: &str = "output_shaft.pdf";

/// The example with one text changed for another of the same length.
fn changed(from: &str, to: &str) -> TestDir {
    let pdf = fs::read_to_string(repository(&format!("examples/{EXAMPLE}"))).unwrap();
    assert!(pdf.contains(from) && from.len() == to.len());
    TestDir::new().with(EXAMPLE, pdf.replacen(from, to, 1))
}

fn with_spec(dir: TestDir, tables: &str) -> TestDir {
    dir.with(
        "spec.toml",
        format!("[drawing]\nimport = [\"{EXAMPLE}\"]\n{tables}"),
    )
}

fn example(tables: &str) -> TestDir {
    with_spec(TestDir::new().with_example(EXAMPLE), tables)
}

/// Each callout with what it lies on, and each unread mark, in the order of the alphabet.
fn marks(reading: &Value) -> Vec<String> {
    let all = |key: &str| reading[key].as_array().unwrap().iter();
    let text = |mark: &Value| mark["text"].as_str().unwrap().to_owned();
    let read = all("characteristics").map(|it| match it["on"].as_str() {
        Some(size) => format!("{} on {size}", text(it)),
        None => text(it),
    });
    let mut marks: Vec<String> = read
        .chain(all("unread").map(|it| format!("unread {}", text(it))))
        .collect();
    marks.sort();
    marks
}

#[test]
fn the_example_reads_as_it_was_drawn() {
    let reading = example("").json(&["read", EXAMPLE]);
    let drawn = [
        "170",
        "50",
        "60 0/-0.1",
        "Ra 0.8 on d35_k6",
        "Ra 0.8 on d35_k6-2",
        "Ra 3.2 on d30_s6",
        "Ø30 s6",
        "Ø35 k6",
        "Ø35 k6",
        "Ø45",
        "↗ | 0.02 | A-B on d30_s6",
        "⌭ | 0.006 on d35_k6-2",
    ];
    assert_eq!(marks(&reading), drawn);
    assert_eq!(reading["title"], "Output shaft");
    assert_eq!(reading["material"], "Steel 45");
    assert_eq!(reading["general_tolerance"], "ISO 2768-m");
    assert_eq!(reading["general_roughness"]["max"]["value"], 6.3);
    assert_eq!(reading["datums"], serde_json::json!(["A", "B"]));
    assert_eq!(reading["characteristics"][0]["location"]["page"], 1);
}

#[test]
fn a_finding_gives_the_page_the_place_and_the_callout() {
    let dir = changed("(A-B)", "(A-C)");
    dir.run(&["check", EXAMPLE])
        .exits(1)
        .says("drawing/datum-defined")
        .says("↗ | 0.02 | A-C Page 1, upper middle, at (124.7, 168.5)");
    dir.run(&["check", EXAMPLE, "--output", "a.html"]).exits(1);
    let page = dir.read("a.html");
    assert!(page.contains("class=\"pic-glyph\"") && page.contains("pic-balloon pic-fail"));
}

#[test]
fn a_drawn_roughness_reaches_a_press_fit_under_either_name() {
    for shaft in ["d30_s6", "Ra_3_2"] {
        let dir = example(&format!(
            "[surface.bore]\nsize = \"Ø30 H7\"\nroughness = \"Ra 1.6\"\n\
             [press_fit.hub]\nshaft = \"{shaft}\"\nhole = \"bore\"\ninterference_min = \"5 µm\""
        ));
        let report = dir.json(&["check", "spec.toml"]);
        let rough = check(&report, "hub", "fits/shaft-roughness");
        assert_eq!(
            (&rough["verdict"], &rough["actual"]["value"]),
            (&"fail".into(), &3.2.into())
        );
    }
}

#[test]
fn a_spec_may_give_a_roughness_that_is_drawn_and_must_agree_with_it() {
    let verdict = |roughness: &str| {
        let dir = example(&format!("[surface.d35_k6]\nroughness = \"{roughness}\""));
        let report = dir.json(&["check", "spec.toml", "--all"]);
        check(&report, "d35_k6", "surface_context/mark-agrees")["verdict"].clone()
    };
    assert_eq!(verdict("Ra 0.8"), "pass");
    assert_eq!(verdict("Ra 0.4"), "fail");
}

#[test]
fn a_spec_may_give_a_tied_mark_a_size_of_its_own() {
    let report = example("[surface.Ra_3_2]\nsize = \"Ø12 h9\"").json(&["check", "spec.toml"]);
    let rough = check(&report, "Ra_3_2", "drawing/roughness-for-tolerance");
    assert_eq!(rough["actual"]["value"], 3.2);
    // 5 % of IT9 at 12 mm, which is 43 µm.
    assert_eq!(rough["limit"]["value"], 2.15);
}

#[test]
fn a_spec_settles_an_unread_mark_and_the_report_says_so() {
    let settled = |table: &str| {
        with_spec(
            changed(r"(\33045)", r"(\3304?)"),
            &format!("[[mark]]\n{table}"),
        )
    };
    let unread = |dir: &TestDir| {
        dir.json(&["read", "spec.toml"])["unread"]
            .as_array()
            .unwrap()
            .len()
    };

    let read = settled("text = \"Ø4?\"\nreads = \"Ø45 h11\"");
    assert_eq!(unread(&read), 0);
    read.run(&["check", "spec.toml", "--all"])
        .says("the unread mark `Ø4?` is read as `Ø45 h11`")
        .says("d45_h11");

    let aside = settled("text = \"Ø4?\"\npage = 1\nreason = \"stock size\"");
    assert_eq!(unread(&aside), 0);
    aside
        .run(&["check", "spec.toml"])
        .says("is set aside (stock size)");

    let stale = settled("text = \"Ø4?\"\npage = 2\nreason = \"stock size\"");
    assert_eq!(unread(&stale), 1);
    stale
        .run(&["check", "spec.toml"])
        .says("no unread mark says `Ø4?`");

    settled("text = \"Ø4?\"")
        .run(&["check", "spec.toml"])
        .exits(2)
        .says("neither `reads` nor a `reason`");
}

#[test]
fn a_spec_corrects_a_mark_that_was_read_only_by_its_point() {
    let corrected = |keys: &str| example(&format!("[[mark]]\ntext = \"Ra 3.2\"\n{keys}"));
    let roughness_on = |dir: &TestDir, size: &str| -> Vec<String> {
        let suffix = format!(" on {size}");
        let marks = marks(&dir.json(&["read", "spec.toml"])).into_iter();
        let on_size = marks.filter_map(|it| Some(it.strip_suffix(&suffix)?.to_owned()));
        on_size.filter(|it| it.starts_with("Ra")).collect()
    };

    let by_text = corrected("reads = \"Ra 0.4\"");
    assert_eq!(roughness_on(&by_text, "d30_s6"), ["Ra 3.2"]);

    let by_point = corrected("at = [82.0, 142.5]\nreads = \"Ra 0.4\"");
    assert_eq!(roughness_on(&by_point, "d30_s6"), ["Ra 0.4"]);
    by_point
        .run(&["check", "spec.toml"])
        .says("on the spec's word, the mark `Ra 3.2` is read as `Ra 0.4`");

    let moved = corrected("at = [82.0, 142.5]\non = \"d45\"");
    assert_eq!(roughness_on(&moved, "d45"), ["Ra 3.2"]);
    assert!(roughness_on(&moved, "d30_s6").is_empty());

    corrected("at = [82.0, 142.5]\non = \"d46\"")
        .run(&["check", "spec.toml"])
        .exits(2)
        .says("the drawing has no size `d46`");
}

#[test]
fn a_folder_checks_each_drawing_once_and_passes_over_other_documents() {
    let letter = "%PDF-1.4\n1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj\n\
        2 0 obj << /Type /Pages /Kids [3 0 R] /Count 1 >> endobj\n\
        3 0 obj << /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] >> endobj\n\
        trailer << /Root 1 0 R >>\n%%EOF\n";
    let dir = TestDir::new()
        .with_example("shaft.dxf")
        .with("shaft.dwg", "AC1032\0")
        .with("Shaft.PDF", "%PDF-1.7")
        .with("letter.pdf", letter);
    dir.run(&["check", "."])
        .exits(1)
        .says("shaft.dwg: this drawing is checked from `./shaft.dxf`")
        .says("Shaft.PDF: this drawing is checked from `./shaft.dxf`")
        .says("letter.pdf: this PDF file is no drawing, so it is not checked");
    dir.run(&["check", "letter.pdf"])
        .exits(2)
        .says("is no drawing");

    dir.write("cut.pdf", "%PDF-1.7");
    dir.run(&["check", "."])
        .exits(2)
        .says("cut short")
        .says("drawing/form-datum");
    let alone = TestDir::new().with("letter.pdf", letter);
    alone
        .run(&["check", "."])
        .exits(2)
        .says("none of the files is a drawing");
}

#[test]
fn a_spec_is_started_from_a_pdf() {
    let dir = TestDir::new().with_example(EXAMPLE);
    dir.run(&["new", "--from", EXAMPLE]).exits(0);
    assert!(dir.read("output_shaft.toml").contains(EXAMPLE));
    dir.run(&["check", "output_shaft.toml"])
        .exits(0)
        .says("d30_s6");
}

#[test]
fn faulty_drawings_give_their_right_answers() {
    let dir = TestDir::new();
    for (name, expected) in [
        ("kompas_count_below", &["Ø6.5 4 отв."][..]),
        ("solidworks_roughness", &["12,5", "Ø45 k5"]),
        ("tick_block_loose_number", &["1,6", "Ø45 k5"]),
        ("inventor_split_text", &["50", "Ø35"]),
        ("through_hole", &[]),
        ("title_block_cells", &["50"]),
        ("gb_notes", &["50"]),
        ("star_footnote", &["*0.111 +.002/-.000"]),
        ("noplot", &["30 ±0.1"]),
        ("vp_frozen", &["30 ±0.1"]),
        ("strike", &["32±0.1"]),
        ("noplot_general", &["30"]),
        ("dimtxsty", &["Ø30 ±0.1"]),
        ("dimalt", &["1 ±0.005", "3.000", "50.8"]),
    ] {
        let path = repository(&format!("tests/faults/dxf/{name}.dxf"));
        assert_eq!(marks(&dir.json(&["read", &path])), expected, "{name}");
    }
}

#[test]
fn faulty_drawings_give_their_right_values() {
    let dir = TestDir::new();
    let path = |name: &str| repository(&format!("tests/faults/dxf/{name}.dxf"));
    let read = |name: &str| dir.run(&["read", &path(name)]);
    read("unsigned_stack")
        .says("65 mm +0.059 / +0.034")
        .says("8 mm +0.05 / 0")
        .says("have no signs");
    read("title_block_cells").says("1.4301");
    for name in ["noplot", "vp_frozen", "strike", "noplot_general"] {
        read(name).says("so its callouts were left out");
    }

    let notes = dir.json(&["read", &path("gb_notes")]);
    assert_eq!(notes["general_tolerance"], "ISO 2768-m");
    assert_eq!(notes["general_roughness"]["max"]["value"], 12.5);

    let taps = dir.json(&["read", &path("us_count_and_tap")]);
    let threads = taps["characteristics"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["type"] == "thread");
    let counts: Vec<u64> = threads
        .map(|it| it["count"].as_u64().unwrap_or(1))
        .collect();
    assert_eq!(counts, [2, 2, 1]);

    let failures = |name: &str, rule: &str| {
        let run = dir.run(&["check", &path(name), "--format", "csv"]);
        run.out
            .lines()
            .filter(|it| it.contains(rule) && it.contains(",fail,"))
            .count()
    };
    assert_eq!(failures("projected", "modifier-allowed"), 2);
    assert_eq!(failures("stacked", "datum-needed"), 1);
}

#[test]
fn a_list_may_give_the_general_roughness() {
    let list = "No.,Requirement\n1,Ø30 H7\n2,其余 Ra12.5\n";
    let reading = TestDir::new().with("a.csv", list).json(&["read", "a.csv"]);
    assert_eq!(marks(&reading), ["Ø30 H7"]);
    assert_eq!(reading["general_roughness"]["max"]["value"], 12.5);
}

#[test]
#[ignore = "needs the real drawings"]
fn a_real_shaft_gets_a_press_fit_verdict_and_outlines_are_undecided() {
    let real = |name: &str| repository(&format!("../shared/drawings/{name}"));
    let spec = format!(
        "[drawing]\nimport = [{:?}]\nmaterial = \"steel 45\"\n\
         [surface.bore]\nsize = \"Ø30 H7\"\nroughness = \"Ra 1.6\"\n\
         [press_fit.hub]\nshaft = \"d30_p6\"\nhole = \"bore\"\ntorque = \"20 N*m\"\n\
         length = \"40 mm\"\nhub_diameter = \"60 mm\"\nfriction = 0.1\n",
        real("acad-albero.pdf")
    );
    let dir = TestDir::new().with("spec.toml", spec);
    let report = dir.json(&["check", "spec.toml"]);
    assert_eq!(
        check(&report, "hub", "fits/shaft-roughness")["actual"]["value"],
        0.4
    );
    // H7/p6 on 30 mm may leave 1 µm of interference, which holds no torque.
    assert_eq!(
        check(&report, "hub", "fits/min-interference")["verdict"],
        "fail"
    );
    dir.run(&["check", &real("nist-ctc-01.pdf")])
        .exits(3)
        .says("drawn as outlines");
}
