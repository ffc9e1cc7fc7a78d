//! `drawcheck doc`

use std::fs;

use crate::html::{MARKUP, marked_up, shows};
use crate::test_dir::{TestDir, repository};

const RULES: &str = r#"use drawing
## How many times Ra a peak is.
let peak_factor = 2.6  cite "eq. 15"  standing assumed "the paper rounds it"
kind seal {
  ## The running face.
  input face: surface
  input size: length  unit mm  valid size > 0 mm
  let peak = peak_factor * face.ra  unit µm
  rule smooth { title "The face is smooth"  require peak <= caps(size)  cite "eq. 2" }
}"#;

const MANIFEST: &str = r#"format = 1
name = "seals"
version = "1.2.0"
title = "Lip seals"
source = "Works standard 12"
[tables.caps]
columns = ["size over [mm]", "size up to [mm]", "cap [µm]"]
rows = [[0, 50, 2], [50, 120, "4†"]]
keys = ["size"]
marks."†" = { standing = "corrected", reason = "misprinted as 40" }
"#;

const TEST: &str = r#"# A rough face.
[surface.rough]
roughness = "Ra 1"
[seal.lip]
face = "rough"
size = "30 mm"
[expect.lip]
peak = "2.6 µm"
"seals/smooth" = "fail"
"#;

fn seals(rules: &str) -> TestDir {
    TestDir::new()
        .with("seals/seals.rules", rules)
        .with("seals/ruleset.toml", MANIFEST)
        .with("seals/tests/rough.toml", TEST)
}

#[test]
fn a_ruleset_reads_as_a_standard() {
    let dir = seals(RULES);
    dir.run(&["doc", "seals", "--output", "out/standard"])
        .exits(0)
        .says("out/standard/index.html");
    assert_eq!(fs::read_dir(dir.path("out/standard")).unwrap().count(), 2);
    shows(
        &dir.read("out/standard/index.html"),
        &["seals 1.2.0 Lip seals Works standard 12 1"],
    );
    let page = dir.read("out/standard/seals.html");
    shows(
        &page,
        &[
            "Requires peak ≤ caps ( size )",
            "size length [mm] Valid for size > 0 mm",
            "peak_factor = 2.6 (eq. 15) assumed the paper rounds it",
            "50 120 4 (1) (1) corrected misprinted as 40",
            "= 2.6 ⋅ 1 µm = 2.6 µm",
            "2 of 2 met tests/rough.toml A rough face.",
        ],
    );
    let graph = page
        .split_once("<svg class=\"graph\"")
        .unwrap()
        .1
        .split_once("</svg>")
        .unwrap()
        .0;
    // The rule needs `peak`, `caps` and `size`, and `peak` needs `peak_factor` and `face`.
    assert_eq!(
        ["<rect", "<path"].map(|tag| graph.matches(tag).count()),
        [6, 5]
    );
    assert!(
        !page.contains("drawing.html"),
        "a link leads to a page that is not written"
    );
}

#[test]
fn a_changed_number_is_shown_and_so_are_the_tests_that_it_breaks() {
    let dir = seals(&RULES.replace("2.6", "0.26"));
    dir.run(&["doc", "seals", "--output", "out"])
        .exits(0)
        .says("`seals` does not pass its own tests");
    shows(
        &dir.read("out/seals.html"),
        &[
            "peak_factor = 0.26",
            "does not pass all of its own tests",
            "The test expects the verdict fail",
            "lip: peak 2.6 µm not met 0.26",
        ],
    );
}

#[test]
fn an_override_is_shown_where_it_takes_effect() {
    let dir = seals(RULES).with(
        "index.rules",
        "use seals\noverride peak_factor = 3 because \"our own study\"",
    );
    dir.run(&["doc", "seals", "index.rules", "--output", "out"])
        .exits(0);
    shows(
        &dir.read("out/seals.html"),
        &["peak_factor = 3", "overridden by index : our own study"],
    );
    shows(&dir.read("out/index.html"), &["Contents", "our own study"]);
    assert!(
        dir.read("out/seals.html")
            .contains("id=\"def-peak_factor\"")
    );
    assert_eq!(fs::read_dir(dir.path("out")).unwrap().count(), 3);
}

#[test]
fn typesetting_keeps_the_order_of_operations() {
    let formulas = [
        ("a - (b - c)", "a − ( b − c )"),
        ("(a + b) * c", "( a + b ) ⋅ c"),
        ("(-a)^2 - -b^2", "( − a ) 2 − − b 2"),
        ("a * (b + c) / 2", "a ⋅ ( b + c ) 2"),
        (
            "(a < b or b < c) and a == c",
            "( ( a < b or b < c ) and a = c )",
        ),
        (
            "if a > 0 then b else if a < 0 then c else 0",
            "b if a > 0 c if a < 0 0 otherwise",
        ),
        (
            "sum(x * a for x in [b, c]) + 1",
            "∑ x ∈ [ b , c ] ( x ⋅ a ) + 1",
        ),
        ("sum(x for x in [b, c])^2", "( ∑ x ∈ [ b , c ] ( x ) ) 2"),
        ("max(x * a for x in b..c)", "max ( x ⋅ a for b ≤ x ≤ c )"),
        ("abs(a) * 2e-9 m^0.5", "| a | ⋅ 2 × 10 −9 m 0.5"),
    ];
    let constants = formulas
        .iter()
        .zip('p'..)
        .map(|((formula, _), name)| format!("let {name}{name} = {formula}\n"));
    let rules = format!(
        "let a = 1  let b = 2  let c = 3\n{}",
        constants.collect::<String>()
    );
    let dir = TestDir::new().with("sums.rules", rules);
    dir.run(&["doc", "sums.rules", "--output", "out"]).exits(0);
    shows(
        &dir.read("out/sums.html"),
        &formulas.map(|(_, typeset)| typeset),
    );
}

#[test]
fn a_tangled_graph_is_left_out() {
    let steps: String = (1..100)
        .map(|at| format!("let c{at} = c{} + c0\n", at - 1))
        .collect();
    let dir = TestDir::new().with("chain.rules", format!("let c0 = 1\n{steps}"));
    dir.run(&["doc", "chain.rules", "--output", "out"]).exits(0);
    shows(
        &dir.read("out/chain.html"),
        &["This graph is too large to draw."],
    );
}

#[test]
fn what_cannot_be_done_is_refused() {
    let dir = seals(RULES).with("broken.rules", "let a = b");
    dir.run(&["doc"]).exits(2).says("--output FOLDER");
    dir.run(&["doc", "broken.rules", "--output", "out"])
        .exits(2)
        .says("broken.rules");
    assert!(!dir.path("out").exists());
    dir.run(&["doc", "seals", "--output", "broken.rules"])
        .exits(2)
        .says("broken.rules");
    dir.run(&[
        "doc",
        "seals",
        "--format",
        "markdown",
        "--output",
        "seals/seals.rules",
    ])
    .exits(2);
    assert_eq!(dir.read("seals/seals.rules"), RULES);
}

#[test]
fn markup_stays_text_in_markdown() {
    let text = marked_up()
        .run(&["doc", "lids.rules", "--format", "markdown"])
        .out;
    assert!(
        text.contains(
            &MARKUP
                .replace('<', "\\<")
                .replace('>', "\\>")
                .replace('&', "\\&")
        ),
        "{text}"
    );
}

#[test]
fn the_reference_is_up_to_date() {
    let committed = fs::read_to_string(repository("docs/reference.md")).unwrap();
    assert!(
        TestDir::new()
            .run(&["doc", "--format", "markdown"])
            .exits(0)
            .out
            == committed.replace('\r', ""),
        "docs/reference.md is stale; run `cargo run -- doc --format markdown --output docs/reference.md`"
    );
}
