//! Inputs that no applying rule uses, and features of which nothing is asked.

use serde_json::Value;

use crate::test_dir::{TestDir, repository};

const RULES: &str = r#"
enum support { pinned, clamped }
kind stock { input density: number  input grade: text? }
kind beam {
  input span: length
  input stress: stress?
  input limit: stress?
  input support: support = "pinned"
  input clamp: length?
  input load: force?
  input sag: length = load / 1 N * 1 mm
  input stock: stock?
  input exempt: bool = false
  input weight: number?
  input heaviest: number?
  input drawn_by: text?
  let free = if support == "clamped" then span - clamp else span
  rule length { when not exempt  require free <= 5 m }
  rule strength { when present(limit)  require stress <= limit }
  rule sag { when present(sag)  require sag <= 9 mm }
  rule stock { when present(stock) and span > 1 m  require stock.density < 8 }
  rule weight { when not exempt  require not present(heaviest) or weight <= heaviest }
}
"#;

const CHECK: [&str; 4] = ["check", "a.toml", "--rules", "shop.rules"];

fn project(spec: &str) -> TestDir {
    TestDir::new()
        .with("shop.rules", RULES)
        .with("a.toml", spec)
}

/// Each diagnostic under a key of the drawing, as `message: help`.
fn listed(report: &Value, key: &str) -> Vec<String> {
    let diagnostics = report["drawings"][0][key].as_array().into_iter().flatten();
    let line = |it: &Value| {
        let [message, help] = ["message", "help"].map(|key| it[key].as_str().unwrap_or(""));
        format!("{message}: {help}")
    };
    diagnostics.map(line).collect()
}

fn warnings(inputs: &str) -> Vec<String> {
    let report = project(&format!("[beam.b]\nspan = \"2 m\"\n{inputs}")).json(&CHECK);
    assert_eq!(report["status"], "passed", "{report}");
    listed(&report, "warnings")
}

#[test]
fn an_unused_input_is_named_with_what_would_put_it_to_work() {
    for (inputs, expected) in [
        (
            "stress = \"3000 MPa\"",
            "`b.stress`: give `limit`, for `shop/strength` to apply",
        ),
        (
            "clamp = \"1 m\"\nsupport = \"pinned\"",
            "`b.clamp`: it is passed over because of `support`",
        ),
        ("clamp = \"1 m\"", "`b.clamp`: it depends on `support`"),
        (
            "load = \"900 N\"\nsag = \"1 mm\"",
            "`b.load`: it is passed over because of `sag`",
        ),
        ("weight = 900", "`b.weight`: give `heaviest` as well"),
        (
            "[stock.s]\ndensity = 7",
            "`s.density`: no rule for a `stock` needs this, and no other feature refers to this one",
        ),
    ] {
        assert_eq!(
            warnings(inputs),
            [format!("no rule that applies uses {expected}")]
        );
    }
}

#[test]
fn an_input_that_is_at_work_raises_nothing() {
    for inputs in [
        "stress = \"3 MPa\"\nlimit = \"5 MPa\"",
        "support = \"clamped\"\nclamp = \"1 m\"",
        "load = \"2 N\"",
        "weight = 1\nheaviest = 2",
        // It turns two rules off.
        "exempt = true\nstock = \"s\"\n[stock.s]\ndensity = 7",
        // No formula reads these, so they are titles.
        "drawn_by = \"design office\"\nstock = { density = 7, grade = \"best\" }",
        "[drawing]\ntitle = \"Beam\"\nmaterial = \"40Kh\"\ngeneral_tolerance = \"ISO 2768-m\"",
    ] {
        assert_eq!(warnings(inputs), [""; 0], "{inputs}");
    }
}

#[test]
fn an_input_is_used_if_any_part_of_a_range_uses_it() {
    let spec = |span| format!("[beam.b]\nspan = \"{span}\"\nstock = {{ density = 7 }}");
    let found = |span| listed(&project(&spec(span)).json(&CHECK), "warnings");
    assert_eq!(found("0.1..1.2 m"), [""; 0]);
    let when = "`shop/stock` applies only when present(stock) and span > 1 m";
    assert_eq!(
        found("0.5 m"),
        ["b.stock", "b.stock.density"]
            .map(|it| format!("no rule that applies uses `{it}`: {when}"))
    );
}

#[test]
fn an_imported_list_of_materials_raises_nothing() {
    let dir = project("[drawing]\nimport = [\"stock.toml\"]\n[beam.b]\nspan = \"2 m\"")
        .with("stock.toml", "[stock.s]\ndensity = 7");
    assert_eq!(listed(&dir.json(&CHECK), "warnings"), [""; 0]);
}

#[test]
fn a_feature_of_which_nothing_is_asked_is_undecided_in_every_format() {
    let dir = project("[beam.a]\nspan = \"2 m\"\n[beam.b]\nexempt = true\nstress = \"9 MPa\"");
    for format in ["text", "json", "sarif", "junit", "csv", "html"] {
        dir.run(&[&CHECK[..], &["--format", format]].concat())
            .exits(3)
            .says("nothing is asked of");
    }
    let report = dir.json(&CHECK);
    assert_eq!(report["summary"]["unasked"], 1);
    assert_eq!(listed(&report, "warnings"), [""; 0]);
    dir.run(&CHECK)
        .says("UNASKED nothing is asked of `b`: no rule for a `beam` applies to it")
        .says("give `limit`, for `shop/strength` to apply")
        .says("UNDECIDED: 0 fail, 2 pass, 10 not applicable, 1 feature with nothing asked");
}

#[test]
fn the_rows_of_a_table_share_a_warning() {
    let mut table = String::from("name,span [m],stress [MPa],limit [MPa],exempt\n");
    for row in 0..1200 {
        let limit = if row % 4 == 1 { "" } else { "5" };
        table += &format!("r{row},2,3,{limit},\n");
    }
    table += "idle,2,,,yes\n";
    let arguments = ["check", "a.csv", "--kind", "beam", "--rules", "shop.rules"];
    let report = project("").with("a.csv", table).json(&arguments);
    assert_eq!(
        listed(&report, "warnings"),
        [
            "no rule that applies uses `r1.stress`, here or in 299 more rows: \
          give `limit`, for `shop/strength` to apply"
        ]
    );
    assert_eq!(
        report["drawings"][0]["warnings"][0]["location"]["cell"],
        "C3"
    );
    assert_eq!(report["summary"]["unasked"], 1);
    assert!(listed(&report, "unasked")[0].starts_with("nothing is asked of `idle`"));
}

#[test]
fn a_v_block_with_no_allowance_is_not_passed() {
    let spec = r#"
        [surface.b]
        size = "Ø30 H7"
        [vblock.v]
        diameter = "50 mm"
        diameter_tolerance = "2 mm"
        coaxiality = "1 mm"
        roundness = "1 mm"
    "#;
    TestDir::new()
        .with("a.toml", spec)
        .run(&["check", "a.toml", "--samples", "512"])
        .exits(3)
        .says("nothing is asked of `v`")
        .says("give `allowed_y`");
}

#[test]
fn the_examples_and_their_drawings_stay_quiet() {
    let report = TestDir::new().json(&["check", &repository("examples"), "--samples", "512"]);
    let drawings = report["drawings"].as_array().unwrap();
    assert!(drawings.len() >= 7);
    for drawing in drawings {
        assert_eq!(drawing.get("unasked"), None);
        assert!(
            !drawing["warnings"]
                .to_string()
                .contains("no rule that applies"),
            "{drawing}"
        );
    }
}
