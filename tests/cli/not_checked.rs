//! What a report says it has not checked.

use serde_json::json;

use crate::test_dir::TestDir;

const RULES: &str = r#"kind seal {
  input diameter: length
  input speed: speed?
  input checked_by: text?

  rule small {
    title "The seal fits"
    require diameter <= 80 mm
    cite "clause 1"
  }

  ## Wear grows with the speed.
  unchecked wear {
    when diameter > 10 mm and not present(speed)
    what "seal" "seals"
    needs "a speed"
  }
}
"#;

const SEALS: &str = r#"[seal.lid]
diameter = "30 mm"
[seal.tiny]
diameter = "5 mm"
[seal.hub]
diameter = "40 mm"
"#;

fn project() -> TestDir {
    TestDir::new()
        .with("shop.rules", RULES)
        .with("a.toml", SEALS)
}

fn last_lines(text: &str, count: usize) -> Vec<&str> {
    let lines: Vec<&str> = text.lines().collect();
    lines[lines.len() - count..].to_vec()
}

#[test]
fn a_line_stands_under_the_verdict_and_changes_no_count() {
    let dir = project();
    let run = dir.run(&[
        "check",
        "a.toml",
        "--rules",
        "shop.rules",
        "--deny-warnings",
    ]);
    let expected = [
        "PASSED: 0 fail, 3 pass, 2 not applicable",
        "not checked: 2 seals (lid, hub) need a speed",
    ];
    assert_eq!(last_lines(&run.out, 2), expected);
    run.exits(0);

    let report = dir.json(&["check", "a.toml", "--rules", "shop.rules"]);
    let item = &report["drawings"][0]["not_checked"][0];
    assert_eq!(item["id"], "shop/wear");
    assert_eq!(item["needs"], "a speed");
    assert_eq!(item["features"][1]["name"], "hub");
    assert_eq!(item["features"][1]["location"]["line"], 5);

    dir.run(&[
        "check",
        "a.toml",
        "--rules",
        "shop.rules",
        "--format",
        "html",
    ])
    .says("<li>2 seals (lid, hub) need a speed</li>");
}

#[test]
fn a_declaration_uses_no_input_and_asks_nothing_of_a_feature() {
    let rules = RULES.replace("    require", "    when diameter > 10 mm\n    require");
    let rules = rules.replace("diameter > 10 mm and not present(speed)", "speed > 1 m/s");
    let spec = "[seal.lid]\ndiameter = \"30 mm\"\nspeed = \"2 m/s\"\n\
                [seal.tiny]\ndiameter = \"5 mm\"\nspeed = \"2 m/s\"\n\
                [seal.unknown]\ndiameter = \"30 mm\"\n";
    let dir = project().with("shop.rules", rules).with("a.toml", spec);
    dir.run(&["check", "a.toml", "--rules", "shop.rules"])
        .exits(3)
        .says("no rule that applies uses `lid.speed`")
        .says("nothing is asked of `tiny`")
        .says("2 seals (lid, tiny) need");
}

#[test]
fn several_drawings_share_a_line_and_a_long_table_shows_a_few_rows() {
    let rows: String = (0..2000)
        .map(|row| format!("s{row},{}\n", 5 + row % 2 * 20))
        .collect();
    let dir = project()
        .with("b.toml", "[seal.cap]\ndiameter = \"20 mm\"")
        .with("seals.csv", format!("name,diameter [mm]\n{rows}"));
    dir.run(&["check", "a.toml", "b.toml", "--rules", "shop.rules"])
        .says("3 seals (lid, hub, cap) in a.toml and 1 more drawing need a speed");
    let run = dir.run(&[
        "check",
        "seals.csv",
        "--kind",
        "seal",
        "--rules",
        "shop.rules",
        "-o",
        "report.csv",
    ]);
    let expected = ["not checked: 1000 seals (s1, s3, s5, …) need a speed"];
    assert_eq!(last_lines(&run.out, 1), expected);
}

#[test]
fn a_spec_that_gives_what_the_bundled_lines_ask_for_ends_them() {
    let list = "No,Requirement [mm]\n1,Ø45 H7/r6\n2,G1/2\n";
    let dir = TestDir::new().with("gear box.csv", list);
    dir.run(&["check", "gear box.csv"])
        .says("not checked: 1 press fit (Ø45 H7/r6) needs a torque or an interference")
        .says("not checked: 1 thread (G1/2) needs a check by hand")
        .says("`drawcheck new --from \"gear box.csv\"` starts a spec");

    let report = dir.json(&["check", "gear box.csv"]);
    let mut items = report["drawings"][0]["not_checked"]
        .as_array()
        .unwrap()
        .iter();
    let thread = items.find(|it| it["id"] == "threads/other-system").unwrap();
    dir.run(&["new", "--from", "gear box.csv"]).exits(0);
    let draft = dir.read("gear box.toml");
    let name = &thread["features"][0]["name"];
    let spec = format!("{draft}\n[thread.{name}]\nchecked_against = \"ISO 228-1\"\n");
    let report = dir.with("a.toml", spec).json(&["check", "a.toml"]);
    assert_eq!(report["drawings"][0]["not_checked"], json!([]));
    assert_eq!(report["drawings"][0]["warnings"], json!([]));
}

#[test]
fn the_new_words_are_still_names() {
    let rules = "kind pin {
      input unchecked: length
      input what: number = 2
      let needs = what * unchecked
      let twice = 2 *
        unchecked
      rule short { when what > 1 require needs <= 40 mm and
        needs == twice }
    }";
    TestDir::new()
        .with("pins.rules", rules)
        .with("a.toml", "[pin.dowel]\nunchecked = \"30 mm\"")
        .run(&["check", "a.toml", "--rules", "pins.rules"])
        .exits(1);
}

#[test]
fn the_tools_know_the_declaration() {
    let test = format!("{SEALS}[expect.lid]\n\"shop/wear\" = \"not_applicable\"\n");
    let house = "use shop\noverride rule shop/wear { needs \"a duty\" } because \"ours\"";
    let dir = project()
        .with("test.toml", test)
        .with("house.rules", house)
        .with("new/shop.rules", RULES.replace("a speed", "a duty"));
    dir.run(&["fmt", "--check", "shop.rules"]).exits(0);
    dir.run(&["lint", "shop.rules"])
        .says("no test has seen `shop/wear` name a feature");
    dir.run(&["test", "test.toml", "--rules", "shop.rules"])
        .exits(1)
        .says("shop/wear on lid");
    dir.run(&["explain", "shop/wear", "--rules", "shop.rules"])
        .says("seals need a speed")
        .says("Wear grows with the speed.");
    dir.run(&["doc", "shop.rules", "--format", "markdown"])
        .says("| `shop/wear` | seals need a speed |");
    dir.run(&["diff", "shop.rules", "new/shop.rules"])
        .says("unchecked `shop/wear`")
        .says("a duty");
    dir.run(&[
        "check",
        "a.toml",
        "--rules",
        "shop.rules",
        "--rules",
        "house.rules",
    ])
    .says("need a duty");
}
