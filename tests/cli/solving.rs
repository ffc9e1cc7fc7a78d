//! Fixes, `solve`, ranges and distributions.

use std::fs;

use serde_json::{Value, json};

use crate::test_dir::{TestDir, check, repository};

fn case(name: &str) -> String {
    repository(&format!("tests/cases/{name}.toml"))
}

#[track_caller]
fn is_near(quantity: &Value, value: f64, within: f64) {
    assert!(
        (quantity["value"].as_f64().unwrap() - value).abs() <= within,
        "{quantity} against {value}"
    );
}

/// A kind with these rules, and a spec with one feature of it.
fn shim(rules: &str, inputs: &str) -> TestDir {
    let rules = format!(
        "enum alloy {{ soft, firm, hard }}\nkind shim {{\ninput x: length = 9 mm\ninput y: length?\ninput alloy: alloy?\n{rules}\n}}"
    );
    TestDir::new().with("t.rules", rules).with(
        "a.toml",
        format!("[drawing]\nrules = [\"t.rules\"]\n[shim.a]  # ours\n{inputs}\n"),
    )
}

#[test]
fn the_coupling_is_mended_in_place() {
    let dir = TestDir::new().with_example("coupling.toml");
    let drawn = dir.read("coupling.toml");
    let report = dir.json(&["check", "coupling.toml"]);
    for (rule, input, ra) in [
        ("fits/shaft-roughness", "seat.ra", 1.25),
        ("fits/hole-roughness", "bore.ra", 2.5),
    ] {
        let fix = &check(&report, "coupling", rule)["fix"];
        assert_eq!(
            (&fix["input"], &fix["value"]["value"]),
            (&json!(input), &json!(ra))
        );
    }
    dir.run(&["check", "coupling.toml", "--diff"])
        .says("-roughness = \"Ra 2,5\" +roughness = \"Ra 1.25\"");
    assert_eq!(dir.read("coupling.toml"), drawn);

    let report = dir.json(&["check", "coupling.toml", "--fix"]);
    assert_eq!(
        dir.read("coupling.toml"),
        drawn
            .replace("Ra 2,5", "Ra 1.25")
            .replace("Ra 3.2", "Ra 2.5")
    );
    for rule in [
        "fits/shaft-roughness",
        "fits/hole-roughness",
        "fits/crush-allowance",
    ] {
        assert_eq!(check(&report, "coupling", rule)["verdict"], "pass");
    }
}

#[test]
fn a_fix_is_in_the_terms_that_the_drawing_uses() {
    let drawn = fs::read_to_string(repository("examples/coupling.toml")).unwrap();
    for (written, mended) in [
        ("ra = '0.0025 mm'", "ra = '0.00125 mm'"),
        ("roughness = \"N8\"", "roughness = \"Ra 1.25\""),
        // Ra 1.25 is Rz 6.44 on a mixed profile, and the series has 6.3.
        ("roughness = \"Rz 20\"", "roughness = \"Rz 6.3\""),
    ] {
        let dir = TestDir::new().with("a.toml", drawn.replace("roughness = \"Ra 2,5\"", written));
        dir.run(&["check", "a.toml", "--fix"]);
        assert!(
            dir.read("a.toml").contains(mended),
            "{}",
            dir.read("a.toml")
        );
    }
}

#[test]
fn several_rules_bound_one_fix_or_conflict() {
    let rules = "rule wide { require x <= 5 mm fix x }\nrule narrow { require x^2 <= 2 mm^2 fix x }\nrule floor { require x >= y }";
    let report = shim(rules, "y = \"1 mm\"").json(&["check", "a.toml"]);
    let fix = &check(&report, "a", "t/wide")["fix"];
    assert_eq!(
        (&fix["value"]["value"], &fix["governed_by"]),
        (&json!(1.41), &json!("t/narrow"))
    );

    let dir = shim(rules, "y = \"1 mm\"");
    dir.run(&["check", "a.toml", "--fix"]).exits(0);
    assert!(
        dir.read("a.toml")
            .ends_with("[shim.a]  # ours\nx = \"1.41 mm\"\ny = \"1 mm\"\n")
    );

    let dir = shim(rules, "y = \"3 mm\"");
    dir.run(&["check", "a.toml", "--fix"])
        .exits(1)
        .says("no value of a.x will do")
        .says("nothing to mend");
    assert!(check(&dir.json(&["check", "a.toml"]), "a", "t/narrow")["fix"].is_null());
}

#[test]
fn a_fix_holds_over_the_ranges_of_other_inputs() {
    let report =
        shim("rule fits { require x <= y fix x }", "y = \"2..4 mm\"").json(&["check", "a.toml"]);
    is_near(&check(&report, "a", "t/fits")["fix"]["value"], 2.0, 0.011);
}

#[test]
fn the_fatigue_method_passes_in_two_ranges() {
    let solved = TestDir::new().json(&[
        "solve",
        &case("fatigue"),
        "--for",
        "turned.contact_temperature=20..1600 °C",
    ]);
    let ranges = solved["ranges"].as_array().unwrap();
    assert_eq!(ranges.len(), 2);
    for (range, [low, high]) in ranges.iter().zip([[340.9, 500.0], [591.8, 1439.1]]) {
        is_near(&range["low"], low, 0.05);
        is_near(&range["high"], high, 0.05);
    }
}

#[test]
fn a_range_fails_between_two_ends_that_pass() {
    let spec = fs::read_to_string(case("fatigue")).unwrap();
    let line = spec
        .lines()
        .find(|line| line.starts_with("contact_temperature"))
        .unwrap();
    let checked = |range: &str| {
        let dir = TestDir::new().with(
            "a.toml",
            spec.replacen(line, &format!("contact_temperature = \"{range}\""), 1),
        );
        check(
            &dir.json(&["check", "a.toml"]),
            "turned",
            "fatigue/grain-size",
        )
        .clone()
    };
    assert_eq!(
        ["400 °C", "700 °C", "600..1400 °C"].map(|range| checked(range)["verdict"].clone()),
        ["pass"; 3]
    );
    let failed = checked("400..700 °C");
    assert_eq!(failed["verdict"], "fail");
    is_near(&failed["point"]["turned.contact_temperature"], 545.9, 45.9);
}

#[test]
fn a_narrow_failure_is_found_and_an_unprovable_range_is_inconclusive() {
    shim(
        "rule notch { require abs(x - 3.14159 mm) >= 0.001 µm }",
        "x = \"0..1000 mm\"",
    )
    .run(&["check", "a.toml"])
    .exits(1)
    .says("a.x = 3.1415");
    let identity =
        "rule same { require sin(x / 1 mm * 1 rad)^2 + cos(x / 1 mm * 1 rad)^2 <= 1.0000001 }";
    shim(identity, "x = \"0..1000 mm\"")
        .run(&["check", "a.toml"])
        .exits(3)
        .says("INCONCLUSIVE");
    shim(
        "rule root { require sqrt(x * 1 mm) <= 9 mm }",
        "x = \"-1..4 mm\"",
    )
    .run(&["check", "a.toml"])
    .exits(3)
    .says("OUT OF RANGE");
}

#[test]
fn a_distribution_gives_the_share_that_fails() {
    let dir = shim(
        "rule thin { require x <= 5 mm }",
        "x = \"normal(4 mm, 0.5 mm)\"",
    );
    let report = dir.json(&["check", "a.toml"]);
    let checked = check(&report, "a", "t/thin");
    // 2.275 % of a normal distribution lies beyond two standard deviations.
    let [low, high] = ["low", "high"].map(|end| checked["share"][end].as_f64().unwrap());
    assert!(
        checked["verdict"] == "fail" && low < 0.02275 && 0.02275 < high && high - low < 0.001,
        "{checked}"
    );
    dir.write(
        "a.toml",
        dir.read("a.toml")
            .replace("[drawing]", "[drawing]\nallowed_failures = \"3 %\""),
    );
    dir.run(&["check", "a.toml", "--all"])
        .exits(0)
        .says("of parts would fail");
}

#[test]
fn the_fastest_turning_regime_is_bound_by_stiffness() {
    let varied = [
        "--for",
        "turned.speed=50..200 m/min",
        "--for",
        "turned.feed=0.05..0.5 mm/rev",
    ];
    let solved = TestDir::new().json(
        &[
            &[
                "solve",
                &case("stiffness"),
                "--maximize",
                "turned.removal_rate",
            ],
            &varied[..],
        ]
        .concat(),
    );
    is_near(&solved["best"]["turned.speed"], 200.0, 1e-6);
    is_near(&solved["best"]["turned.feed"], 0.2658, 5e-5);
    assert_eq!(solved["binding"][0]["rule"], "stiffness/regime");
}

#[test]
fn the_best_point_may_lie_on_a_curve_and_mix_choices_with_numbers() {
    let rules = "let reach = if alloy == \"firm\" then 2 mm else 1 mm\nrule disc { require x^2 + y^2 <= reach^2 }";
    let varied = [
        "solve",
        "a.toml",
        "--for",
        "a.x=0..9 mm",
        "a.y=0..9 mm",
        "a.alloy",
        "--maximize",
        "a.x + 2 * y",
    ];
    let best = &shim(rules, "").json(&varied)["best"];
    // On a circle of radius 2, x + 2y is greatest at (2, 4)/√5.
    assert_eq!(best["a.alloy"], "firm");
    is_near(&best["a.x"], 2.0 / 5_f64.sqrt(), 1e-3);
    is_near(&best["a.y"], 4.0 / 5_f64.sqrt(), 1e-3);

    let island = "rule island { require (x - 3.3 mm)^2 + (y - 7.1 mm)^2 <= (0.001 mm)^2 }";
    is_near(
        &shim(island, "").json(&[
            "solve",
            "a.toml",
            "--for",
            "a.x=0..9 mm",
            "a.y=0..9 mm",
            "--minimize",
            "a.x",
        ])["best"]["a.x"],
        3.299,
        1e-4,
    );
}

#[test]
fn solve_lists_the_fits_and_the_standard_values_that_work() {
    let dir = TestDir::new().with_example("coupling.toml");
    let solved = dir.json(&[
        "solve",
        "coupling.toml",
        "--for",
        "seat.size=u8,x8,z8,z9,za8",
        "--for",
        "bore.size=H8",
    ]);
    // Of these, only z8 (+88 to +121 µm) keeps an H8 hole (0 to +33 µm) between 42.73 and 130.59 µm.
    assert_eq!(
        solved["choices"],
        json!([{"values": {"seat.size": "z8", "bore.size": "H8"}}])
    );
    assert_eq!(solved["unaffected"][0]["rule"], "fits/shaft-roughness");
    let series = shim("rule fine { require 1 µm <= x <= 2 µm }", "").json(&[
        "solve",
        "a.toml",
        "--for",
        "a.x=ra_series",
    ]);
    let values: Vec<&Value> = series["choices"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["values"]["a.x"]["value"])
        .collect();
    assert_eq!(values, [1.0, 1.25, 1.6, 2.0]);
}

#[test]
fn where_nothing_passes_the_closest_rule_is_named() {
    let dir = shim(
        "rule thin { require x <= 1 mm }\nrule known { require x <= y }",
        "y = \"8 mm\"",
    );
    dir.run(&["solve", "a.toml", "--for", "a.x=2..9 mm"])
        .exits(1)
        .says("nothing passes")
        .says("t/thin on a, at a.x = 2 mm");
    assert!(
        dir.json(&[
            "solve",
            "a.toml",
            "--for",
            "a.x=2..9 mm",
            "--maximize",
            "a.x"
        ])["best"]
            .is_null()
    );
    dir.run(&["solve", "a.toml", "--for", "a.alloy"])
        .exits(2)
        .says("no rule depends on `a.alloy`");
    let lacking = shim(
        "rule thin { require x <= 1 mm }\nrule known { require x <= y }",
        "",
    );
    lacking
        .run(&["solve", "a.toml", "--for", "a.x=0..9 mm"])
        .exits(3)
        .says("needs a.y");
}
