//! `read`, and `check` on drawings that are not specs.

use std::fs;

use rayon::prelude::*;
use serde_json::Value;

use crate::test_dir::{TestDir, corpus, repository};

fn near(quantity: &Value, si: f64) -> bool {
    quantity["si"]
        .as_f64()
        .is_some_and(|found| (found - si).abs() <= 1e-9 * si.abs())
}

#[test]
fn every_listed_callout_reads_as_listed() {
    let cases = fs::read_to_string(repository("tests/cases/callouts.tsv")).unwrap();
    cases.lines().skip(1).par_bridge().for_each(|case| {
        let (text, expected) = case.split_once('\t').unwrap();
        let read = TestDir::new().json(&["read", "--callout", text]);
        for (at, expected) in expected.split("; ").enumerate() {
            let found = &read["characteristics"][at];
            let words = expected.split(' ').collect::<Vec<_>>();
            let is = |key: &str, word: &str, unit: f64| {
                near(&found[key], word.parse::<f64>().unwrap() * unit)
            };
            let agrees = match words[..] {
                ["dimension", nominal, upper, lower] => {
                    is("nominal", nominal, 1e-3)
                        && is("upper", upper, 1e-3)
                        && is("lower", lower, 1e-3)
                }
                ["roughness", parameter, max] => {
                    found["parameter"] == parameter && is("max", max, 1e-6)
                }
                ["geometric", characteristic, tolerance] => {
                    found["characteristic"] == characteristic && is("tolerance", tolerance, 1e-3)
                }
                _ => found.is_null() && read["unread"][0]["text"] == text,
            };
            assert!(agrees, "{case}: {read}");
        }
    });
}

#[test]
fn a_general_note_is_read_as_one() {
    let read = |text: &str| TestDir::new().run(&["read", "--callout", text]);
    read("DIN 7168-m")
        .exits(0)
        .says("general tolerance DIN 7168-m");
    read("其余 Ra12.5")
        .exits(0)
        .says("general roughness Ra up to 12.5 µm");
}

#[test]
fn every_class_of_iso_286_has_its_published_limits() {
    let limits = fs::read_to_string(repository("tests/data/iso286_limits.csv")).unwrap();
    let rows: Vec<Vec<&str>> = limits
        .lines()
        .skip(1)
        .map(|row| row.split(',').collect())
        .collect();
    assert_eq!(rows.len(), 11_229);
    // Each band is tried at its upper edge, which belongs to it.
    let spec: String = rows
        .iter()
        .enumerate()
        .map(|(at, row)| format!("[surface.s{at}]\nsize = \"Ø{} {}\"\n", row[1], row[2]))
        .collect();
    let read = TestDir::new()
        .with("all.toml", spec)
        .json(&["read", "all.toml"]);
    assert_eq!(read["unread"], Value::Array(Vec::new()));
    for (at, row) in rows.iter().enumerate() {
        let found = &read["characteristics"][at];
        let is =
            |key: &str, microns: &str| near(&found[key], microns.parse::<f64>().unwrap() * 1e-6);
        assert!(
            is("upper", row[3]) && is("lower", row[4]),
            "{row:?}: {found}"
        );
    }
}

#[test]
fn a_drawing_that_is_cut_short_says_so() {
    let dir = TestDir::new()
        .with("a.pdf", "%PDF-1.7")
        .with("a.dwg", b"AC1032\0\0");
    dir.run(&["check", "a.pdf"]).exits(2).says("cut short");
    dir.run(&["check", "a.dwg"]).exits(2).says("cut short");
}

#[test]
fn a_spec_adds_to_an_imported_list_and_never_changes_it() {
    let list = "No.,Requirement\n1,Ø30 H8/z8\n";
    let spec = "[drawing]\nimport = [\"list.csv\"]\n[surface.balloon_1_z8]\nroughness = \"Ra 2.5\"\n[surface.balloon_1_H8]\nroughness = \"Ra 1.6\"\n\
        [press_fit.joint]\nshaft = \"balloon_1_z8\"\nhole = \"balloon_1_H8\"\ninterference_min = \"20 µm\"\ninterference_max = \"120 µm\"\n";
    let dir = TestDir::new().with("list.csv", list).with("a.toml", spec);
    dir.run(&["check", "a.toml"])
        .exits(1)
        .says("FAIL fits/shaft-roughness");
    dir.run(&["check", "a.toml", "--fix"]).exits(0);
    assert_eq!(dir.read("list.csv"), list);
    dir.write("a.toml", format!("{spec}[surface.balloon_1_H8.size]"));
    dir.run(&["check", "a.toml"]).exits(2).says("given twice");
}

#[test]
#[ignore = "needs the corpus"]
fn step_files_read_as_an_independent_reader_reads_them() {
    let expected: Value =
        serde_json::from_str(&fs::read_to_string(corpus("step_expected.json")).unwrap()).unwrap();
    for (file, expected) in expected.as_object().unwrap() {
        let mut found = TestDir::new().json(&["read", &corpus(file)])["characteristics"]
            .as_array()
            .unwrap()
            .clone();
        let mut take =
            |is: &dyn Fn(&Value) -> bool| found.iter().position(is).map(|at| found.remove(at));
        for it in expected["geometric"].as_array().unwrap() {
            assert!(
                take(&|found| found["characteristic"] == it[0]
                    && near(&found["tolerance"], it[1].as_f64().unwrap()))
                .is_some(),
                "{file}: {it}"
            );
        }
        for it in expected["dimensions"].as_array().unwrap() {
            let is = |found: &Value| {
                ["nominal", "upper", "lower"]
                    .iter()
                    .enumerate()
                    .all(|(at, key)| {
                        (found[key]["si"].as_f64().unwrap_or(f64::NAN) - it[at].as_f64().unwrap())
                            .abs()
                            < 1e-8
                    })
            };
            assert!(take(&is).is_some(), "{file}: {it}");
        }
        assert!(
            found.iter().all(|left| left["type"] != "geometric"),
            "{file}"
        );
        assert_eq!(
            found.iter().filter(|left| left["class"] == "G6").count(),
            if file.contains("ftc_10") { 3 } else { 0 },
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_nist_models_raise_no_error() {
    let names = fs::read_dir(corpus(""))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let models: Vec<String> = names.filter(|name| name.starts_with("nist_")).collect();
    assert_eq!(models.len(), 5);
    for model in models {
        let run = TestDir::new().run(&["check", &corpus(&model), "--all"]);
        assert!(
            matches!(run.code, 0 | 3) && run.out.contains("pass drawing/"),
            "{run:?}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_gearbox_has_three_overridden_dimensions() {
    let run = TestDir::new().run(&["check", &corpus("gearbox.dxf")]);
    run.says("WARNING drawing/overridden-size: not met by 3 features");
    for (text, geometry) in [(445, "458"), (390, "402"), (220, "231.1")] {
        run.says(&format!(
            "says {text} mm, but the geometry measures {geometry}"
        ));
    }
}
