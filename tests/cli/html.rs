//! The HTML report, read as text. `browser.rs` opens it in a browser.

use crate::test_dir::TestDir;

pub(crate) const MARKUP: &str = "</title></svg><script>1</script><u a='b'>&amp;";

const RULES: &str = r#"
kind lid {
  ## The plate's thickness.
  input thickness: length
  input span: length = 90 mm
  input coated: bool = false
  let least_thickness = sqrt(span / 10 mm) * 1 mm  cite "eq. 3"  standing assumed "a house estimate"
  rule stiff {
    title "The lid is stiff"
    valid span <= 500 mm
    require thickness >= least_thickness
    fix thickness
    plot passing(thickness, 1 mm, 10 mm)
  }
  rule light { severity warning  when coated  require thickness <= 4 mm }
}"#;

const SPEC: &str = r#"
[lid.thin]
thickness = "2 mm"
[lid.excused]
thickness = "1 mm"
[lid.heavy]
thickness = "5 mm"
coated = true
[lid.blank]
[lid.wide]
thickness = "9 mm"
span = "600 mm"

[[waiver]]
feature = "excused"
rule = "lids/stiff"
reason = "it carries no load"
[[waiver]]
feature = "heavy"
rule = "lids/stiff"
reason = "left over"
"#;

/// `lids.toml` has every verdict but `inconclusive` under `lids.rules`.
pub(crate) fn every_verdict() -> TestDir {
    TestDir::new()
        .with("lids.rules", RULES)
        .with("lids.toml", SPEC)
}

/// The same, with markup wherever a user can write text.
pub(crate) fn marked_up() -> TestDir {
    let rules = [
        "The lid is stiff",
        "The plate's thickness.",
        "eq. 3",
        "a house estimate",
    ];
    let rules = rules
        .iter()
        .fold(RULES.to_owned(), |rules, text| rules.replace(text, MARKUP));
    let spec = SPEC
        .replace("lid.thin", &format!("lid.\"{MARKUP}\""))
        .replace("it carries no load", MARKUP);
    TestDir::new().with("lids.rules", rules).with(
        "lids.toml",
        format!("[drawing]\ntitle = \"{MARKUP}\"\n{spec}"),
    )
}

/// A page's words, with a space in the place of its tags.
pub(crate) fn words(page: &str) -> String {
    let body = page.split_once("<main>").map_or(page, |(_, body)| body);
    let body = body.replace("&nbsp;", " ").replace("&ensp;", " ");
    let pieces = body
        .split('<')
        .map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
    let text = pieces
        .flat_map(str::split_whitespace)
        .collect::<Vec<_>>()
        .join(" ");
    let entities = [
        ("&#x2f;", "/"),
        ("&#x27;", "'"),
        ("&quot;", "\""),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&amp;", "&"),
    ];
    entities
        .iter()
        .fold(text, |text, (entity, letter)| text.replace(entity, letter))
}

#[track_caller]
pub(crate) fn shows(page: &str, expected: &[&str]) {
    let words = words(page);
    for expected in expected {
        assert!(words.contains(expected), "no `{expected}` in\n{words}");
    }
}

fn lids(dir: &TestDir, more: &[&str]) -> String {
    dir.run(
        &[
            &[
                "check",
                "lids.toml",
                "--rules",
                "lids.rules",
                "--format",
                "html",
            ],
            more,
        ]
        .concat(),
    )
    .out
}

#[test]
fn every_verdict_is_shown_with_its_grounds() {
    let page = lids(&every_verdict(), &[]);
    shows(
        &page,
        &[
            "Failed 1 fail, 1 missing, 1 out of range, 1 warning, 1 waived, 1 pass, 6 not applicable",
            "Still to supply Value What to do For findings blank.thickness",
            "thickness ≥ least_thickness but 2 mm < 3 mm",
            "The rule passes for thickness from 3 to 10 mm.",
            "Fix write thickness = \"3 mm\"",
            "assumed least_thickness : a house estimate",
            "Waiver it carries no load",
            "Notes on the drawing and its waivers",
            "Sign-off",
        ],
    );
    assert!(
        !words(&page).contains("9 mm ≥"),
        "a rule that is out of range looks met"
    );
    assert!(page.contains("<msqrt><mrow><mfrac><mrow><mi>span</mi></mrow><mrow><mn>10</mn>"));
    assert_eq!(page.matches("class=\"check line not_applicable").count(), 0);
    assert_eq!(
        lids(&every_verdict(), &["--all"])
            .matches("class=\"check line not_applicable")
            .count(),
        6
    );
}

#[test]
fn the_same_inputs_give_the_same_bytes() {
    let dir = every_verdict().with_example("shaft.dxf");
    assert!(lids(&dir, &["shaft.dxf", "--jobs", "1"]) == lids(&dir, &["shaft.dxf", "--jobs", "3"]));
}

#[test]
fn markup_stays_text() {
    let page = lids(&marked_up(), &[]);
    shows(
        &page,
        &[
            &format!("Drawing check {MARKUP}"),
            &format!("Waiver {MARKUP}"),
        ],
    );
    assert!(!page.contains("<script") && !page.contains("<u "));
}

#[test]
fn an_override_is_shown_on_a_pass() {
    let house = "use lids\noverride lid.least_thickness = 1 mm because \"we tested it\"";
    let page = lids(
        &every_verdict().with("house.rules", house),
        &["--rules", "house.rules"],
    );
    shows(
        &page,
        &[
            "pass thin The lid is stiff overridden",
            "is replaced by house : we tested it",
        ],
    );
}

#[test]
fn what_was_not_checked_is_on_the_page() {
    let dir = TestDir::new()
        .with("broken.toml", "[surface")
        .with("empty.toml", "[drawing]\ntitle = \"Nothing\"")
        .with(
            "list.csv",
            "Balloon,Requirement\n10,Ø30 H7\n20,Ø30 +0.1/-0.1/0.2\n",
        );
    dir.run(&["check", ".", "--output", "review.html"]).exits(2);
    shows(
        &dir.read("review.html"),
        &[
            "Not checked in full",
            "Files that could not be checked",
            "broken.toml:1:",
            "No rule applies to this drawing",
            "unread Ø30 +0.1/-0.1/0.2",
            "10 Ø30 H7 cell B2 diameter 30 mm H7 +0.021 / 0",
        ],
    );
}

#[test]
fn a_fit_shows_its_band_and_marks_both_of_its_sizes() {
    let dir = TestDir::new().with_example("coupling.toml");
    let page = dir.run(&["check", "coupling.toml", "--format", "html"]).out;
    // ISO 286 gives Ø30 z9 +88 to +140 µm, and H9 0 to +52 µm.
    shows(
        &page,
        &[
            "fit_min = 36 µm",
            "fit_max = 140 µm",
            "+0.14 / +0.088 seat fail",
            "+0.052 / 0 bore fail",
        ],
    );
}

#[test]
fn a_drawing_that_a_spec_imports_is_drawn() {
    let dir = TestDir::new()
        .with_example("shaft.dxf")
        .with_example("hub.toml");
    let page = dir.run(&["check", "hub.toml", "--format", "html"]).out;
    assert_eq!(page.matches("class=\"pic-balloon pic-fail\"").count(), 2);
    // A fit is two sizes, and one callout. It fails a rule on a feature that only the spec has.
    assert!(page.contains("s6 (fail): the loosest joint would slip"));
    let titles = page
        .split("<title>")
        .filter_map(|rest| rest.split_once("</title>"));
    assert_eq!(titles.filter(|(title, _)| title.contains("s6")).count(), 1);
}

#[test]
fn a_simulation_shows_its_samples() {
    let rules = "kind pin { input slack: length
        let gap = uniform(0 mm, 1 mm)  let tilt = uniform(0°, 2°)
        rule snug { require mean(gap) <= slack
            plot histogram(gap, none, slack)  plot scatter(gap, tilt, none, slack, none, none) } }";
    let dir = TestDir::new()
        .with("pins.rules", rules)
        .with("pins.toml", "[pin.a]\nslack = \"0.75 mm\"");
    let page = dir
        .run(&[
            "check",
            "pins.toml",
            "--rules",
            "pins.rules",
            "--format",
            "html",
        ])
        .out;
    shows(
        &page,
        &[
            "How gap is spread over",
            "tilt [°]",
            "simulated: 95 % interval",
        ],
    );
    let text = words(&page);
    let caption = text
        .split_once("tilt against gap in ")
        .unwrap()
        .1
        .split(' ');
    let counts: Vec<f64> = caption
        .filter_map(|word| word.parse().ok())
        .take(2)
        .collect();
    assert!((counts[1] / counts[0] - 0.25).abs() < 0.05, "{counts:?}");
}

#[test]
fn a_large_report_lists_failures_first_and_counts_the_rest() {
    let rows = format!("thickness [mm]\n{}2\n", "5\n".repeat(2_100));
    let dir = TestDir::new()
        .with(
            "lids.rules",
            RULES.replace("plot passing(thickness, 1 mm, 10 mm)", ""),
        )
        .with("lids.csv", rows);
    let page = dir
        .run(&[
            "check",
            "lids.csv",
            "--kind",
            "lid",
            "--rules",
            "lids.rules",
            "--format",
            "html",
        ])
        .out;
    shows(
        &page,
        &[
            "1 fail, 2100 pass",
            "counted but not listed: 100 pass.",
            "but 2 mm < 3 mm",
        ],
    );
    assert_eq!(page.matches("class=\"check line pass").count(), 2_000);
}
