//! Rules that loop over all the features of a kind.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::test_dir::{TestDir, check, feature};

const BRACKET: &str = r#"[drawing]
title = "Bracket АБВГ.123456.001"
datums = ["A", "B", "C"]
notes = ["Break all edges"]
[surface.a]
size = "Ø30 H7"
[surface.b]
size = "Ø30 H8"
[surface.top]
size = "40 ±0.1"
[surface.rough]
roughness = "Ra 6.3"
[geometric_tolerance.flat]
frame = "⏥ | 0.08"
surface = "top"
[geometric_tolerance.par]
frame = "∥ | 0.05 | A"
surface = "top"
[geometric_tolerance.loose]
frame = "⏥ | 0.3"
"#;

const DATUM_USED: &str = "extend drawing {
  rule used { require all(any(d in g.frame.datums for g in geometric_tolerance) for d in datums) }
}";

const CHECK: [&str; 5] = ["check", "a.toml", "--all", "--rules", "own.rules"];

fn project(rules: &str, spec: &str) -> TestDir {
    TestDir::new()
        .with("own.rules", format!("use drawing\n{rules}"))
        .with("a.toml", spec)
}

fn report(rules: &str, spec: &str) -> Value {
    project(rules, spec).json(&CHECK)
}

fn verdict<'a>(report: &'a Value, name: &str, rule: &str) -> &'a str {
    check(report, name, &format!("own/{rule}"))["verdict"]
        .as_str()
        .unwrap()
}

/// What a rule of the drawing objects to, each with its line.
fn at_fault(report: &Value, rule: &str) -> Value {
    let found = check(report, "drawing", &format!("own/{rule}"))["at_fault"].as_array();
    let found = found.into_iter().flatten();
    found
        .map(|it| json!([it["name"], it["location"]["line"]]))
        .collect()
}

#[test]
fn the_unused_datums_are_named() {
    let dir = project(DATUM_USED, BRACKET);
    dir.run(&CHECK)
        .exits(1)
        .says("at fault: B and C")
        .says("a.toml:3:16");
    let used = BRACKET.replace("0.05 | A", "0.05 | A | B | C");
    assert_eq!(
        verdict(&report(DATUM_USED, &used), "drawing", "used"),
        "pass"
    );
}

#[test]
fn a_finding_names_and_points_at_the_features_at_fault() {
    let rules = "extend drawing {
      let wide = [g for g in geometric_tolerance where g.frame.tolerance > 0.06 mm]
      let are_fine = all(g.frame.tolerance <= 0.06 mm for g in geometric_tolerance)
      rule by-name { require are_fine }
      rule by-any { require not any(g.frame.tolerance > 0.06 mm for g in geometric_tolerance) }
      rule by-count { require count(wide) == 0  message \"{wide} are too wide\" }
      rule by-max { require 0.06 mm >= max(g.frame.tolerance for g in geometric_tolerance) }
      rule too-few { require count(wide) > 2 }
    }";
    let report = report(rules, BRACKET);
    for rule in ["by-name", "by-any", "by-count", "by-max"] {
        assert_eq!(
            at_fault(&report, rule),
            json!([["flat", 13], ["loose", 19]]),
            "{rule}"
        );
    }
    let counted = check(&report, "drawing", "own/by-count");
    assert_eq!(counted["message"], "flat, loose are too wide");
    assert_eq!(counted["location"]["line"], 13);
    assert_eq!(verdict(&report, "drawing", "too-few"), "fail");
    assert_eq!(at_fault(&report, "too-few"), json!([]));
}

#[test]
fn a_join_finds_what_a_full_loop_finds() {
    let rules = "extend surface {
      let across = size.nominal
      let own_frames = [g for g in geometric_tolerance where g.surface == self]
      let letters = [d for g in own_frames, d in g.frame.datums]
      let twins = [s for s in surface where present(s.size) and across == s.across and s != self]
      let near = [s for s in surface where present(s.size) and 0 mm == s.across - across and s != self]
      rule unsure { require count(s for s in surface where s.across == across) > 0 }
    }
    extend drawing {
      let framed = [s for s in surface where any(g.surface == s for g in geometric_tolerance)]
      let pairs = count(a for a in geometric_tolerance, b in geometric_tolerance where a.surface == b.surface)
      rule listed { require true }
    }";
    let report = report(rules, BRACKET);
    let value = |name, member: &str| &feature(&report, name)["values"][member];
    assert_eq!(value("top", "own_frames"), &json!(["flat", "par"]));
    assert_eq!(value("top", "letters"), &json!(["A"]));
    assert_eq!(value("a", "own_frames"), &json!([]));
    for (name, twins) in [
        ("a", json!(["b"])),
        ("top", json!([])),
        ("rough", Value::Null),
    ] {
        assert_eq!(
            [value(name, "twins"), value(name, "near")],
            [&twins; 2],
            "{name}"
        );
    }
    assert_eq!(value("drawing", "framed"), &json!(["top"]));
    assert_eq!(value("drawing", "pairs")["value"], 4.0);
    // The surface with no size might be of any.
    assert_eq!(
        check(&report, "a", "own/unsure")["missing"],
        json!(["rough.size"])
    );
}

#[test]
fn a_range_on_another_feature_is_proved() {
    let rules = "kind pin { input d: length  input slot: number }
    kind plate {
      input slot: number
      rule fits { require all(p.d <= 5 mm for p in pin where p.slot == slot) }
    }";
    let pin = |name, d, slot| format!("[pin.{name}]\nd = \"{d}\"\nslot = \"{slot}\"\n");
    let plate = |slot| format!("[plate.p{slot}]\nslot = {slot}\n");
    let pins = pin("a", "3..5 mm", "1") + &pin("b", "3..5.1 mm", "2") + &pin("c", "6 mm", "3..3.5");
    let report = report(rules, &(pins + &plate(1) + &plate(2) + &plate(3)));
    assert_eq!(
        ["p1", "p2", "p3"].map(|it| verdict(&report, it, "fits")),
        ["pass", "fail", "fail"]
    );
}

#[test]
fn a_fix_keeps_to_a_rule_that_loops_over_its_feature() {
    let rules = "kind pin { input d: length  chosen  rule thick { require d >= 5 mm  fix d } }
    extend drawing { rule thin { require all(p.d <= 4 mm for p in pin) } }";
    let report = report(rules, "[pin.a]\nd = \"3 mm\"");
    assert_eq!(check(&report, "a", "own/thick")["fix"], Value::Null);
}

#[test]
fn with_an_unread_callout_only_a_lack_is_undecided() {
    let rules = format!("{DATUM_USED}
    extend drawing {{
      let wide = [g for g in geometric_tolerance where g.frame.tolerance > 0.06 mm]
      rule none-wide {{ require count(wide) == 0 }}
      rule all-fine {{ require all(g.frame.tolerance <= 0.06 mm for g in geometric_tolerance) }}
      rule many-wide {{ require count(wide) >= 5 }}
      rule some-wide {{ require count(wide) > 0 }}
    }}
    extend surface {{ rule framed {{ require any(g.surface == self for g in geometric_tolerance) }} }}");
    let report = report(
        &rules,
        &format!("{BRACKET}[surface.smudged]\nsize = \"Ø30 ±\""),
    );
    let verdicts = ["used", "many-wide", "none-wide", "all-fine", "some-wide"]
        .map(|it| verdict(&report, "drawing", it));
    assert_eq!(
        verdicts,
        ["inconclusive", "inconclusive", "fail", "fail", "pass"]
    );
    assert_eq!(
        ["a", "top"].map(|it| verdict(&report, it, "framed")),
        ["inconclusive", "pass"]
    );
}

#[test]
fn ten_thousand_faces_each_find_their_mark() {
    // Passes are slow to print, so the rule of a face applies only where it fails.
    let rules = r#"kind mark { input face: face  input datums: list of text }
    kind face {
      rule marked { when not any(m.face == self for m in mark)  require false }
    }
    extend drawing {
      rule used { require all(any(d in m.datums for m in mark) for d in datums) }
    }"#;
    let mut spec = String::from("drawing.datums = [\"A\", \"B\"]\nface.bare = {}\n");
    for at in 0..10_000 {
        let datums = ["", "\"A\""][at % 2];
        writeln!(spec, "face.f{at} = {{}}").unwrap();
        writeln!(spec, "mark.m{at}.face = \"f{at}\"").unwrap();
        writeln!(spec, "mark.m{at}.datums = [{datums}]").unwrap();
    }
    project(rules, &spec)
        .run(&["check", "a.toml", "--rules", "own.rules"])
        .exits(1)
        .says("at fault: B")
        .says("bare (face)")
        .says("2 fail");
}

#[test]
fn a_loop_that_compares_every_pair_of_a_huge_table_is_refused() {
    let rules = "kind pin { input d: number  rule least { require any(p.d > d for p in pin) } }";
    let rows: String = (0..4_000).map(|d| format!("{d}\n")).collect();
    project(rules, "")
        .with("pins.csv", format!("d\n{rows}"))
        .run(&["check", "pins.csv", "--kind", "pin", "--rules", "own.rules"])
        .exits(2)
        .says("compare more than 10000000 pairs")
        .says("join each loop by an equality");
}

#[test]
fn a_rule_sees_the_title_and_the_notes() {
    let rules = r#"kind pin {
      input d: length
      rule numbered { require matches(sheet.title, "\.\d{6}\.") }
      rule hardened { require any(matches(note, "HRC") for note in sheet.notes) }
    }"#;
    let pin = "[pin.p]\nd = \"3 mm\"";
    let verdicts = |spec: &str| {
        let report = report(rules, spec);
        ["numbered", "hardened"].map(|it| verdict(&report, "p", it).to_owned())
    };
    assert_eq!(verdicts(&format!("{BRACKET}{pin}")), ["pass", "fail"]);
    assert_eq!(verdicts(pin), ["missing", "missing"]);
}

#[test]
fn a_ruleset_may_keep_the_new_names_for_its_own() {
    let rules = r#"let self = 2
    let sheet = 3
    let surface = [4, 5]
    fn matches(a: number, b: message) -> number = a
    extend drawing {
      input title: text?
      input notes: number
      rule titled { require present(title) }
      rule own { require self + sheet + sum(x for x in surface) + matches(notes, "{self}") == 20 }
    }"#;
    let run = project(rules, "[drawing]\ntitle = \"Lid\"\nnotes = 6").run(&CHECK);
    run.exits(0).says("own/titled").says("20 = 20");
    assert_eq!(run.err, "");
}

#[test]
fn a_users_member_hides_a_bundled_one_from_that_user_alone() {
    let rules = r#"extend geometric_tolerance {
      let family = 7
      rule seven { require family == 7 }
    }"#;
    let dir = project(rules, "[geometric_tolerance.g]\nframe = \"⏥ | 0.1 | A\"");
    dir.run(&CHECK)
        .says("this hides the `family` of the ruleset `drawing`");
    let report = dir.json(&CHECK);
    assert_eq!(verdict(&report, "g", "seven"), "pass");
    assert_eq!(check(&report, "g", "drawing/form-datum")["verdict"], "fail");
}

#[test]
fn a_kind_is_a_list_only_in_a_loop_inside_a_kind() {
    for (rules, help) in [
        (
            "let n = count(s for s in surface)",
            "move it into `extend drawing",
        ),
        (
            "extend drawing { let n = count(surface) }",
            "`[x for x in surface]`",
        ),
        (
            "extend drawing { let n = count(f for f in press_fit) }",
            "add `use fits`",
        ),
        ("let me = self", "only inside a kind"),
    ] {
        project(rules, "").run(&CHECK).exits(2).says(help);
    }
}

#[test]
fn every_tool_knows_the_loops() {
    let rules = r#"use drawing

extend surface {
  let fine = [g for g in geometric_tolerance where g.surface == self and g.frame.tolerance < 0.1 mm]
}

extend drawing {
  rule framed {
    title "Some surface has a fine frame"
    require any(count(s.fine) > 1 for s in surface) and matches(title, "\d{2,6}")
    cite "clause 1"
  }
}
"#;
    let expect = "[expect.drawing]\n\"own/framed\" = \"pass\"\n'count(s for s in surface)' = 4";
    let dir = TestDir::new()
        .with("own/a.rules", rules)
        .with("own/tests/pass.toml", format!("{BRACKET}{expect}"))
        .with(
            "own/tests/fail.toml",
            "[drawing]\ntitle = \"12\"\n[expect.drawing]\n\"own/framed\" = \"fail\"",
        )
        .with(
            "old/own/a.rules",
            rules.replace("s in surface", "s in surface where present(s.size)"),
        );
    dir.run(&["fmt", "--check", "./own"]).exits(0);
    dir.run(&["lint", "./own"]).exits(0);
    dir.run(&["test", "./own", "--mutate"])
        .says("0.1 mm → 0.11 mm");
    dir.run(&["diff", "old/own", "./own"])
        .exits(1)
        .says("1 change");
    dir.run(&["explain", "own/framed", "--rules", "./own"])
        .exits(0)
        .says("surface: All the drawing's features of this kind.");
    dir.run(&["doc", "./own", "--output", "pages"]).exits(0);
    assert!(dir.read("pages/own.html").contains("geometric_tolerance"));
}
