//! What a finding says, and where it points.

use crate::fixtures::{RULES, project};
use crate::html::{shows, words};
use crate::test_dir::{TestDir, check};

const CHECK: [&str; 5] = ["check", "a.toml", "--rules", "t.rules", "--all"];

fn near_an_inch() -> TestDir {
    let rules = r#"
        kind p {
          input x: length
          input lim: length
          rule over { require x <= lim  message "{x} is over {lim}" }
          rule alone { require x <= lim  message "{x} is too much" }
          rule listed { require x in [lim] }
          rule whens { when x > 1 mm  when x < 2 mm  require false }
        }
    "#;
    TestDir::new()
        .with("t.rules", rules)
        .with("a.toml", "[p.a]\nx = \"25.400001 mm\"\nlim = \"1 in\"\n")
}

#[test]
fn a_failed_comparison_shows_enough_digits_for_its_sides_to_differ() {
    near_an_inch()
        .run(&CHECK)
        .says("t/over: 25.400001 mm is over 25.4 mm")
        .says("t/alone: 25.400001 mm is too much")
        .says("that is, 25.400001 mm in [25.4 mm]");
}

#[test]
fn a_rule_that_does_not_apply_quotes_the_false_condition() {
    let dir = near_an_inch();
    dir.run(&CHECK).says("t/whens a: applies when x < 2 mm");
    assert_eq!(
        check(&dir.json(&CHECK), "a", "t/whens")["message"],
        "the rule does not apply here: it applies when x < 2 mm"
    );
}

#[test]
fn a_verdict_on_an_override_is_not_published() {
    let rules = "use contact\noverride peak_factor = 0.26 because \"ours\"";
    let dir = TestDir::new()
        .with_example("bearing.toml")
        .with("t.rules", rules);
    let standing = |report| check(&report, "bearing", "contact/elastic")["standing"].clone();
    assert_eq!(standing(dir.json(&["check", "bearing.toml"])), "published");
    let overridden = ["check", "bearing.toml", "--rules", "t.rules"];
    assert_eq!(standing(dir.json(&overridden)), "assumed");
    dir.run(&overridden)
        .says("Of the passes: note `contact::peak_factor` is overridden by `t`: ours");
    dir.run(&[&overridden[..], &["--all"]].concat())
        .says("[assumed] [`contact::peak_factor` is overridden by `t`: ours]");
}

#[test]
fn an_out_of_range_finding_points_at_the_input_most_to_blame() {
    let rules = r#"
        kind p {
          input a: number
          input b: number
          input c: number  valid c > a / 100
          let total = a + b  valid total < 10
          rule guarded { require total > 0 }
          rule root { require sqrt(10 - a - b) > 0 }
          rule branch { require (if a + b < 10 then 1 else undefined("too much")) > 0 }
          rule input { require c > 0 }
        }
    "#;
    let dir = TestDir::new().with("t.rules", rules);
    for (spec, line) in [
        ("a = 1\nb = 100\nc = 0.009", 3),
        ("a = 100\nb = 1\nc = 0.9", 2),
    ] {
        dir.write("a.toml", format!("[p.x]\n{spec}"));
        let report = dir.json(&CHECK);
        for (rule, line) in [
            ("t/guarded", line),
            ("t/root", line),
            ("t/branch", line),
            ("t/input", 4),
        ] {
            let found = check(&report, "x", rule);
            assert_eq!(found["verdict"], "out_of_range");
            assert_eq!(found["location"]["line"], line, "{rule} with {spec}");
        }
    }
}

fn shaft_and_hub() -> TestDir {
    TestDir::new()
        .with_example("shaft.dxf")
        .with_example("hub.toml")
}

#[test]
fn a_drawing_is_reported_in_its_own_words() {
    let run = shaft_and_hub().run(&["check", "hub.toml"]);
    run.says(
        "takes no datum [1] callout ⏥ | 0.02 | A shaft.dxf, Model, upper middle, at (122.6, 160.0)",
    )
    .says("it requires fit_min ≥ required_min, but 14 µm <")
    .says("fit_min = nominal_offset + shaft.lower - hole.upper = 0 µm + 35 µm - 21 µm");
    for unwanted in ["%%", "\\F", "count(", "true", "false", "\npass "] {
        assert!(!run.out.contains(unwanted), "`{unwanted}` in\n{}", run.out);
    }
}

#[test]
fn a_finding_has_one_number_in_the_text_the_list_and_the_picture() {
    let dir = shaft_and_hub();
    let message = "the surface is too rough for a size tolerance of 13 µm";
    dir.run(&["check", "hub.toml"])
        .says(&format!("{message} [3] callouts Ra 0.8"))
        .says("also d25_k6-2");
    let page = dir.run(&["check", "hub.toml", "--format", "html"]).out;
    shows(&page, &[&format!("3 warning {message}")]);
    let balloon = format!("Ra 0.8 (warning): {message} 3 ");
    assert_eq!(words(&page).matches(&balloon).count(), 2);
    assert!(!words(&page).contains("count("));
}

#[test]
fn passes_are_counted_and_listed_only_on_request() {
    let dir = project();
    let run = dir.run(&["check", "pass.toml"]);
    assert!(!run.says("1 pass").out.contains("shop/thick"));
    dir.run(&["check", "pass.toml", "--all"])
        .says("pass shop/thick lid: 3 mm ≥ 2 mm");
}

/// The headlines of a text report.
fn headlines(report: &str) -> Vec<&str> {
    let lines = report.lines();
    lines
        .filter(|it| it.starts_with(char::is_uppercase) && it.ends_with(']'))
        .collect()
}

#[test]
fn findings_with_one_cause_are_grouped_and_nothing_is_hidden() {
    let rules = r#"
        kind p {
          input x: length
          input finish: text = "ground"
          rule short { require x <= 5 mm  message "it is too long" }
          rule long { require x >= 1 mm  message "it is too short" }
          rule finished {
            title "It is ground"
            require finish in ["ground", "lapped"]
            message "it is {finish}"
          }
        }
    "#;
    let spec = r#"
        p.a = { x = "6 mm" }
        p.b = { x = "7 mm", finish = "sawn" }
        p.c = { x = "6 mm", finish = "turned" }
        p.d = {}
    "#;
    let dir = TestDir::new().with("t.rules", rules).with("a.toml", spec);
    let run = dir.run(&CHECK[..4]);
    let expected = [
        "FAIL t/short: it is too long [1]",
        "FAIL t/short: it is too long [2]",
        "FAIL t/finished: not met by 2 features: It is ground [3]",
        "MISSING t/short and t/long: needs d.x [4]",
    ];
    assert_eq!(headlines(&run.out), expected);
    run.says("feature a (p) also c (line 4)")
        .says("because b: it is sawn c: it is turned")
        .says("5 fail, 2 missing");
}

#[test]
fn a_long_table_has_a_finding_for_each_row() {
    let rows = format!("thickness [mm]\n{}", "1\n".repeat(1_001));
    let dir = TestDir::new()
        .with("shop.rules", RULES.replace("fix thickness", ""))
        .with("a.csv", rows);
    let run = dir.run(&["check", "a.csv", "--kind", "plate", "--rules", "shop.rules"]);
    let headlines = headlines(&run.out);
    assert_eq!(headlines.len(), 1_001);
    assert!(headlines[1_000].ends_with("[1001]"));
}

#[test]
fn a_rule_with_no_words_of_its_own_is_explained_by_its_values() {
    let rules = r#"
        kind p {
          input bolts: list of text
          input coating: text?
          rule enough { require count(bolts) >= 3 }
          rule coated { title "It is coated"  require present(coating) or "zinc" in bolts }
        }
    "#;
    TestDir::new()
        .with("t.rules", rules)
        .with("a.toml", "[p.a]\nbolts = [\"M8\", \"M10\"]")
        .run(&CHECK)
        .says("the number of bolts is 2, 1 (33 %) under the limit of 3")
        .says("coating has no value")
        .says("bolts is [M8, M10]")
        .says("it requires present(coating) or \"zinc\" in bolts");
}
