//! Simulation, against closed forms.

use drawcheck::{Rulesets, Settings};
use serde_json::Value;

use crate::test_dir::{TestDir, check, feature};

fn vblock(name: &str, tolerances: [f64; 3], more: &str) -> String {
    let [size, coaxiality, roundness] = tolerances;
    format!(
        "[vblock.{name}]\ndiameter = \"50 mm\"\ndiameter_tolerance = \"{size} mm\"\ncoaxiality = \"{coaxiality} mm\"\nroundness = \"{roundness} mm\"\n{more}\n"
    )
}

const PAPER: [f64; 3] = [0.25, 0.1, 0.08];

fn number(quantity: &Value) -> f64 {
    quantity["value"].as_f64().unwrap()
}

/// The locating errors, vertical and across, to first order in the tolerances.
fn closed_form([size, coaxiality, roundness]: [f64; 3], angle: f64, position: f64) -> [f64; 2] {
    let half = (angle / 2.0).to_radians();
    let flank = (90.0 - angle / 2.0).to_radians();
    let harmonics = [(1.0, coaxiality), (2.0, roundness), (3.0, roundness)];
    let form = |wave: fn(f64) -> f64| {
        harmonics
            .iter()
            .map(|(k, tolerance)| tolerance.powi(2) / 9.0 * wave(k * flank).powi(2) / 2.0)
            .sum::<f64>()
    };
    let variances = [
        ((size / 12.0).powi(2) + form(f64::cos)) / half.sin().powi(2),
        form(f64::sin) / half.cos().powi(2),
    ];
    variances.map(|variance| 6.0 * variance.sqrt() * position.hypot(1.0 - position))
}

#[test]
fn the_width_of_the_vectors_changes_no_digit() {
    let spec = vblock("v", PAPER, "allowed_y = \"1 mm\"");
    let dir = TestDir::new().with("a.toml", spec);
    let arguments = ["check", "a.toml", "--format", "json", "--samples", "2048"];
    let widest = dir.run(&arguments).out;
    assert!(widest.contains("\"samples\":2048"), "{widest}");
    let narrower = dir
        .command(&arguments)
        .env("DRAWCHECK_NO_AVX512", "1")
        .output()
        .unwrap();
    assert_eq!(String::from_utf8(narrower.stdout).unwrap(), widest);
}

#[test]
fn the_v_block_agrees_with_the_closed_form() {
    let set_ups: Vec<(f64, f64)> = [60.0, 90.0, 120.0]
        .into_iter()
        .flat_map(|angle| [0.0, 0.5, 1.3].map(|position| (angle, position)))
        .collect();
    let spec = set_ups.iter().enumerate().map(|(at, (angle, position))| {
        vblock(
            &format!("v{at}"),
            PAPER,
            &format!("angle = \"{angle}°\"\nposition = {position}"),
        )
    });
    let spec: String = spec
        .chain([vblock("round", [0.25, 0.0, 0.0], "angle = \"60°\"")])
        .collect();
    let report = TestDir::new()
        .with("a.toml", spec)
        .json(&["check", "a.toml"]);
    for (at, &(angle, position)) in set_ups.iter().enumerate() {
        for (name, expected) in ["error_y", "error_x"]
            .into_iter()
            .zip(closed_form(PAPER, angle, position))
        {
            let found = number(&feature(&report, &format!("v{at}"))["values"][name]);
            assert!(
                (found / expected - 1.0).abs() < 0.03,
                "{name} at {angle}°, {position}: {found} against {expected}"
            );
        }
    }
    // Td / (2 sin(α/2))
    assert!((number(&feature(&report, "round")["values"]["error_y"]) / 0.25 - 1.0).abs() < 0.02);
}

const SUM: &str = "kind sum {
  input limit: length = 9 mm
  let a = normal(10 mm, 3 mm)
  let b = normal(0 mm, 4 mm)
  let total = a + b
  let spread = sd(total)
  let middle = mean(total)
  let top = quantile(total, 0.975)
  let tail = share(total > 15 mm)
  let flat = sd(uniform(0 mm, 12 mm))
  let skew = mean(triangular(0 mm, 0 mm, 6 mm))
  rule narrow { require spread <= limit }
}";

fn sum(inputs: &str) -> TestDir {
    TestDir::new().with("t.rules", SUM).with(
        "a.toml",
        format!("[drawing]\nrules = [\"t.rules\"]\n[sum.s]\n{inputs}"),
    )
}

#[test]
fn statistics_match_their_distributions() {
    let report = sum("").json(&["check", "a.toml"]);
    let expected = [
        ("spread", 5.0),
        ("middle", 10.0),
        ("top", 19.8),
        ("tail", 0.158_66),
        ("flat", 12_f64.sqrt()),
        ("skew", 2.0),
    ];
    for (name, expected) in expected {
        let found = number(&feature(&report, "s")["values"][name]);
        assert!(
            (found / expected - 1.0).abs() < 0.04,
            "{name}: {found} against {expected}"
        );
    }
}

#[test]
fn the_interval_covers_a_known_sigma_19_times_in_20() {
    let dir = TestDir::new().with(
        "t.rules",
        "kind noise { let x = normal(0 mm, 5 mm) rule narrow { require sd(x) <= 9 mm } }",
    );
    let drawing = Rulesets::load([dir.path("t.rules")])
        .unwrap()
        .read_bytes("a.toml", "[noise.n]")
        .unwrap();
    let covers = |&seed: &u64| {
        let mut settings = Settings::default();
        (settings.seed, settings.precision) = (seed, 0.02);
        let checked =
            serde_json::to_value(drawing.check(&settings).unwrap().features().next().unwrap())
                .unwrap();
        let interval = &checked["checks"][0]["simulation"]["interval"];
        (number(&interval["low"])..=number(&interval["high"])).contains(&5.0)
    };
    let covered = (1..=200).filter(covers).count();
    // 190 are expected, with a standard deviation of 3.
    assert!((182..=198).contains(&covered), "{covered} of 200");
}

#[test]
fn a_limit_inside_the_interval_takes_more_samples_or_stays_open() {
    let samples = |limit: &str| {
        let report = sum(&format!("limit = \"{limit}\"")).json(&[
            "check",
            "a.toml",
            "--samples",
            "300000",
            "--precision",
            "5%",
        ]);
        let checked = check(&report, "s", "t/narrow");
        (
            checked["verdict"].as_str().unwrap().to_owned(),
            checked["simulation"]["samples"].as_u64().unwrap(),
        )
    };
    let [far, near, on] = ["9 mm", "5.06 mm", "5 mm"].map(samples);
    assert_eq!([&far.0, &near.0, &on.0], ["pass", "pass", "inconclusive"]);
    assert!(
        far.1 < near.1 && near.1 < on.1 && on.1 <= 300_000,
        "{far:?} {near:?} {on:?}"
    );
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let dir = sum("");
    let run = |seed, jobs| {
        dir.run(&[
            "check", "a.toml", "--format", "json", "--seed", seed, "--jobs", jobs,
        ])
        .out
    };
    assert_eq!(run("7", "1"), run("7", "3"));
    assert_ne!(
        run("7", "1").replace("\"seed\":7", ""),
        run("8", "1").replace("\"seed\":8", "")
    );
}

#[test]
fn a_simulation_is_not_proved_over_a_range() {
    sum("limit = \"8..9 mm\"")
        .run(&["check", "a.toml"])
        .exits(3)
        .says("cannot be proved over a range");
    sum("limit = \"4..9 mm\"")
        .run(&["check", "a.toml"])
        .exits(1)
        .says("s.limit = 4 mm");
}

#[test]
fn simulate_gives_each_inputs_share_and_the_samples() {
    let dir = sum("");
    let simulated = dir.json(&["simulate", "a.toml", "s", "--output", "samples.csv"]);
    let shares = &simulated["distributions"]["total"]["shares"];
    for (input, share) in [("a", 9.0 / 25.0), ("b", 16.0 / 25.0)] {
        assert!(
            (shares[input].as_f64().unwrap() - share).abs() < 0.025,
            "{shares}"
        );
    }
    let samples = dir.read("samples.csv");
    assert_eq!(samples.lines().next(), Some("total [mm],a [mm],b [mm]"));
    assert_eq!(simulated["samples"], samples.lines().count() - 1);
    let row: Vec<f64> = samples
        .lines()
        .last()
        .unwrap()
        .split(',')
        .map(|cell| cell.parse().unwrap())
        .collect();
    assert!((row[0] - row[1] - row[2]).abs() < 1e-6);
    dir.run(&["simulate", "a.toml", "s", "--output", "a.toml"])
        .exits(2)
        .says("one of the inputs");
}

#[test]
fn simulate_samples_a_specs_own_distributions() {
    let dir = TestDir::new().with(
        "a.toml",
        "[surface.s]\nra = \"uniform(1 µm, 2 µm)\"\n[surface.plain]\nra = \"1 µm\"",
    );
    assert!(
        (number(
            &dir.json(&["simulate", "a.toml", "s"])["distributions"]["given_ra"]["sd"]["value"]
        ) - 1.0 / 12_f64.sqrt())
        .abs()
            < 0.005
    );
    dir.run(&["simulate", "a.toml", "plain"])
        .exits(2)
        .says("nothing about `plain` is simulated");
}

#[test]
fn an_experiment_on_a_round_shaft_finds_the_textbook_coefficient() {
    let dir = TestDir::new().with("a.toml", vblock("v", [0.25, 0.0, 0.0], ""));
    let experiment = dir.json(&[
        "simulate",
        "a.toml",
        "v",
        "--vary",
        "diameter_tolerance=0.1..0.3 mm",
        "diameter=40..60 mm",
        "--precision",
        "2%",
    ]);
    let model = &experiment["models"]["error_y"];
    assert_eq!(experiment["runs"].as_array().unwrap().len(), 4);
    assert!(
        (number(&model["coefficients"]["diameter_tolerance"]) * 2_f64.sqrt() - 1.0).abs() < 0.03,
        "{model}"
    );
    assert!(
        number(&model["coefficients"]["diameter"]).abs() < 1e-6
            && model["r_squared"].as_f64().unwrap() > 0.9999,
        "{model}"
    );
}

#[test]
fn a_simulation_that_is_out_of_range_gives_only_the_true_reason() {
    let dir = TestDir::new().with(
        "a.toml",
        vblock("v", [0.25, 0.1, 9.0], "allowed_y = \"0.2 mm\""),
    );
    let report = dir.json(&["check", "a.toml"]);
    let message = check(&report, "v", "locating/vertical")["message"]
        .as_str()
        .unwrap();
    assert_eq!(message, "`roundness` must be from zero to 5 mm");
}
