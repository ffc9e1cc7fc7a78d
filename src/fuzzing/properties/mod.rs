//! Seeded property tests of the whole engine, on random formulas.

mod formula;

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use self::formula::{Condition, INPUTS, Inputs, condition, number};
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
fn members(rule: &Condition, more: &str) -> Vec<String> {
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
    let parts = Parts::gather(file, Some("part"), &Hints::default(), &|_| {
        panic!("nothing is imported")
    })
    .unwrap();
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

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn columns_and_single_features_agree_with_a_plain_evaluator(rule in condition(), rows in prop::collection::vec(inputs(), 8), blank in 0..6_usize) {
        // Enough rows for several blocks, and sometimes an input that no row gives.
        let given = |at: usize| at != blank;
        let rows: Vec<Inputs> = rows.iter().cycle().take(1100).map(|row| std::array::from_fn(|at| row[at].filter(|_| given(at)))).collect();
        let line = |first: String, cell: &dyn Fn(usize) -> String| (0..3).filter(|&at| given(at)).fold(first, |line, at| format!("{line},{}", cell(at))) + "\n";
        let lines = rows.iter().enumerate().map(|(n, row)| line(format!("p{n}"), &|at| row[at].map(|x| x.to_string()).unwrap_or_default()));
        let table = std::iter::once(line("name".into(), &|at| format!("{}_ [mm]", INPUTS[at]))).chain(lines).collect();
        let engine = engine(&members(&rule, ""));
        let report = report(&engine, "a.csv", table);
        for (row, &feature) in rows.iter().zip(&report.drawing.features.order) {
            prop_assert_eq!(report.verdicts_on(feature).next().unwrap().1, rule.verdict(row), "{:?}", row);
        }
        prop_assert_eq!(checked(&engine, in_millimetres(rows[0])).verdict, rule.verdict(&rows[0]));
    }

    #[test]
    fn the_order_of_declarations_changes_no_verdict(rule in condition(), row in inputs(), order in Just((0..8).collect::<Vec<usize>>()).prop_shuffle()) {
        let members = members(&rule, "");
        let shuffled: Vec<String> = order.iter().map(|&at| members[at].clone()).collect();
        let [a, b] = [members, shuffled].map(|members| checked(&engine(&members), in_millimetres(row)));
        prop_assert_eq!((a.verdict, a.actual, a.missing), (b.verdict, b.actual, b.missing));
    }

    #[test]
    fn the_units_of_inputs_change_no_verdict(rule in condition(), row in inputs(), units in prop::array::uniform3(0..4_usize)) {
        const UNITS: [(&str, f64); 4] = [("µm", 1e3), ("m", 1e-3), ("см", 0.1), ("in", 1.0 / 25.4)];
        let written = std::array::from_fn(|at| Some(format!("{} {}", row[at]? * UNITS[units[at]].1, UNITS[units[at]].0)));
        prop_assert_eq!(checked(&engine(&members(&rule, "")), written).verdict, rule.verdict(&row));
    }

    #[test]
    fn no_point_contradicts_a_range(
        side in number(), limit in -40..200, starts in prop::array::uniform3(eighths()), widths in prop::array::uniform3(0..8),
        shares in prop::collection::vec(prop::array::uniform3(0.0..=1.0), 100),
    ) {
        let rule = Condition::at_most(side, f64::from(limit) / 8.0);
        let width = |at: usize| f64::from(widths[at]) / 4.0;
        let check = checked(&engine(&members(&rule, "")), std::array::from_fn(|at| Some(format!("{}..{} mm", starts[at], starts[at] + width(at)))));
        let corners = (0..8).map(|bits| std::array::from_fn(|at| f64::from(bits >> at & 1)));
        let mut points = corners.chain(shares).map(|shares: [f64; 3]| std::array::from_fn(|at| Some(starts[at] + shares[at] * width(at))));
        let shown: Inputs = std::array::from_fn(|at| Some(check.point.get(&format!("p.{}_", INPUTS[at])).map_or(starts[at] + width(at) / 2.0, |it| it.si * 1e3)));
        match check.verdict {
            Verdict::Pass => prop_assert_eq!(points.find(|point| rule.verdict(point) != Verdict::Pass), None),
            Verdict::Fail => prop_assert_eq!(rule.verdict(&shown), Verdict::Fail),
            _ => {}
        }
        prop_assert!((0..3).all(|at| (starts[at] - 1e-9..=starts[at] + width(at) + 1e-9).contains(&shown[at].unwrap())));
    }

    #[test]
    fn every_fix_passes_and_is_the_nearest(rule in condition(), row in prop::array::uniform3(eighths().prop_map(Some))) {
        let check = checked(&engine(&members(&rule, "fix a_")), in_millimetres(row));
        if let Some(Value::Quantity(fix)) = check.fix.map(|fix| fix.value) {
            let (from, to) = (row[0].unwrap(), fix.value);
            let at = |a: f64| rule.verdict(&[Some(a), row[1], row[2]]);
            prop_assert_eq!(at(to), Verdict::Pass);
            // A proposal is rounded to three digits, and a lone point that passes may be overlooked.
            let mut nearer = (1..20).map(|step| from + (to - from) * f64::from(step) / 20.3).filter(|a| (a - to).abs() > 0.011 * to.abs());
            prop_assert_eq!(nearer.find(|&a| at(a) == Verdict::Pass), None);
        }
    }
}
