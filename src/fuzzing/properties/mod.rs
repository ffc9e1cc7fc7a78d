//! Seeded property tests of the whole engine, on random formulas.

mod formula;
mod monotonic;

use std::array::from_fn;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

use self::formula::{INPUTS, Inputs, Predicate, condition, number};
use crate::engine::analysis::{Engine, Settings, Verdict};
use crate::engine::drawing::{InputFile, Parts, bind};
use crate::language::compile::{RulesetFiles, compile};
use crate::readers::Hints;
use crate::report::{Check, Report, Value};

fn engine(members: &[String]) -> Arc<Engine> {
    let text = format!("kind part {{\n{}\n}}", members.join("\n"));
    let files = RulesetFiles {
        name: "t".into(),
        prefix: String::new(),
        bundled: false,
        contents: [("t.rules".into(), text.into_bytes().into())].into(),
    };
    Arc::new(Engine::new(compile(&[Arc::new(files)]).unwrap()))
}

/// The inputs as lengths, each of which a formula sees as its number of millimetres.
fn members(rule: &Predicate, more: &str) -> Vec<String> {
    let inputs = INPUTS.iter().flat_map(|name| {
        [
            format!("input {name}_: length"),
            format!("let {name} = {name}_ / 1 mm"),
        ]
    });
    inputs
        .chain([
            format!("let holds = {rule}"),
            format!("rule r {{ require holds {more} }}"),
        ])
        .collect()
}

fn report(engine: &Arc<Engine>, name: &str, text: String) -> Report {
    let file = InputFile {
        name: name.into(),
        identity: name.into(),
        bytes: text.into_bytes(),
    };
    let fetch = |_: &_| panic!("nothing is imported");
    let parts = Parts::gather(file, Some("part"), &Hints::default(), &fetch, None).unwrap();
    let drawing = Arc::new(bind(&engine.library, name, parts, &Hints::default()).unwrap());
    Report::new(engine, &drawing, &Settings::default()).unwrap()
}

/// The check of a spec that writes each input so.
fn checked(engine: &Arc<Engine>, written: [Option<String>; 3]) -> Check {
    let lines = INPUTS
        .iter()
        .zip(written)
        .filter_map(|(name, text)| Some(format!("{name}_ = \"{}\"\n", text?)));
    report(
        engine,
        "a.toml",
        format!("[part.p]\n{}", lines.collect::<String>()),
    )
    .features()
    .next()
    .unwrap()
    .checks
    .remove(0)
}

fn in_millimetres(inputs: Inputs) -> [Option<String>; 3] {
    inputs.map(|input| Some(format!("{} mm", input?)))
}

/// Eighths are exact in binary, and often equal.
fn eighths() -> impl Strategy<Value = f64> {
    (-32..=32).prop_map(|eighths| f64::from(eighths) / 8.0)
}

fn inputs() -> impl Strategy<Value = Inputs> {
    prop::array::uniform3(prop::option::weighted(0.9, eighths()))
}

/// Runs a property on 200 seeded cases.
fn holds_for<S: Strategy>(cases: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    TestRunner::new(config).run(&cases, property).unwrap();
}

/// Rows as a CSV table, with no column for the input at `blank`.
fn table(rows: &[Inputs], blank: usize) -> String {
    let columns = || (0..3).filter(move |&at| at != blank);
    let mut text = String::from("name");
    text.extend(columns().map(|at| format!(",{}_ [mm]", INPUTS[at])));
    for (number, row) in rows.iter().enumerate() {
        text += &format!("\np{number}");
        text.extend(columns().map(|at| row[at].map_or(",".into(), |x| format!(",{x}"))));
    }
    text
}

#[test]
fn columns_and_single_features_agree_with_a_plain_evaluator() {
    let cases = (condition(), prop::collection::vec(inputs(), 8), 0..6_usize);
    holds_for(cases, |(rule, rows, blank)| {
        // Enough rows for several blocks, and sometimes an input that no row gives.
        let blanked = |row: &Inputs| from_fn(|at| row[at].filter(|_| at != blank));
        let rows: Vec<Inputs> = rows.iter().cycle().take(1100).map(blanked).collect();
        let engine = engine(&members(&rule, ""));
        let report = report(&engine, "a.csv", table(&rows, blank));
        for (row, &feature) in rows.iter().zip(&report.drawing.features.order) {
            let (_, verdict) = report.verdicts_on(feature).next().unwrap();
            prop_assert_eq!(verdict, rule.verdict(row), "{:?}", row);
        }
        let alone = checked(&engine, in_millimetres(rows[0]));
        prop_assert_eq!(alone.verdict, rule.verdict(&rows[0]));
        Ok(())
    });
}

#[test]
fn the_order_of_declarations_changes_no_verdict() {
    let order = Just((0..8).collect::<Vec<usize>>()).prop_shuffle();
    holds_for((condition(), inputs(), order), |(rule, row, order)| {
        let members = members(&rule, "");
        let shuffled: Vec<String> = order.iter().map(|&at| members[at].clone()).collect();
        let [a, b] = [members, shuffled].map(|it| checked(&engine(&it), in_millimetres(row)));
        prop_assert_eq!(a.verdict, b.verdict);
        prop_assert_eq!(a.actual, b.actual);
        prop_assert_eq!(a.missing, b.missing);
        Ok(())
    });
}

#[test]
fn the_units_of_inputs_change_no_verdict() {
    const UNITS: &[(&str, f64)] = &[("µm", 1e3), ("m", 1e-3), ("см", 0.1), ("in", 1.0 / 25.4)];
    let units = prop::array::uniform3(prop::sample::select(UNITS));
    holds_for((condition(), inputs(), units), |(rule, row, units)| {
        let written = from_fn(|at| {
            let (symbol, per_millimetre) = units[at];
            Some(format!("{} {symbol}", row[at]? * per_millimetre))
        });
        let check = checked(&engine(&members(&rule, "")), written);
        prop_assert_eq!(check.verdict, rule.verdict(&row));
        Ok(())
    });
}

#[test]
fn no_point_contradicts_a_range() {
    let starts = prop::array::uniform3(eighths());
    let widths = prop::array::uniform3((0..8).prop_map(|it| f64::from(it) / 4.0));
    let shares = prop::collection::vec(prop::array::uniform3(0.0..=1.0), 100);
    let cases = (number(), -40..200, starts, widths, shares);
    holds_for(cases, |(side, limit, starts, widths, shares)| {
        let rule = Predicate::at_most(side, f64::from(limit) / 8.0);
        let along = |at: usize, share: f64| starts[at] + share * widths[at];
        let ranges = from_fn(|at| Some(format!("{}..{} mm", starts[at], along(at, 1.0))));
        let check = checked(&engine(&members(&rule, "")), ranges);
        let shown: [f64; 3] = from_fn(|at| {
            let value = check.point.get(&format!("p.{}_", INPUTS[at]));
            value.map_or(along(at, 0.5), |it| it.si * 1e3)
        });
        for (at, x) in shown.into_iter().enumerate() {
            prop_assert!(starts[at] - 1e-9 <= x && x <= along(at, 1.0) + 1e-9);
        }
        if check.verdict == Verdict::Fail {
            prop_assert_eq!(rule.verdict(&shown.map(Some)), Verdict::Fail);
        }
        if check.verdict == Verdict::Pass {
            let corners = (0..8).map(|bits| from_fn(|at| f64::from(bits >> at & 1)));
            for shares in corners.chain(shares) {
                let point: Inputs = from_fn(|at| Some(along(at, shares[at])));
                prop_assert_eq!(rule.verdict(&point), Verdict::Pass, "{:?}", point);
            }
        }
        Ok(())
    });
}

#[test]
fn every_fix_passes_and_is_the_nearest() {
    let row = prop::array::uniform3(eighths().prop_map(Some));
    holds_for((condition(), row), |(rule, row)| {
        let check = checked(&engine(&members(&rule, "fix a_")), in_millimetres(row));
        let Some(Value::Quantity(fix)) = check.fix.map(|fix| fix.value) else {
            return Ok(());
        };
        let verdict_at = |a: f64| rule.verdict(&[Some(a), row[1], row[2]]);
        prop_assert_eq!(verdict_at(fix.value), Verdict::Pass);
        // A proposal is rounded to three digits, and a lone point that passes may be overlooked.
        let present = row[0].unwrap();
        for step in 1..20 {
            let nearer = present + (fix.value - present) * f64::from(step) / 20.3;
            if (nearer - fix.value).abs() > 0.011 * fix.value.abs() {
                prop_assert_ne!(verdict_at(nearer), Verdict::Pass, "{}", nearer);
            }
        }
        Ok(())
    });
}
