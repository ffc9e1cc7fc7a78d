//! What a finding says, and where it points.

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
