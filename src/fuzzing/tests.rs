//! The fuzz targets on their seeds, on seeded changes to those, and on what fuzzing has found.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{RngSeed, TestRunner};

use super::*;

/// Checks that `target` reads each of its seeds, and survives them with pieces moved about.
fn shake(name: &str, target: fn(&[u8]) -> bool) {
    let folder = format!("{}/tests/seeds/{name}", env!("CARGO_MANIFEST_DIR"));
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let seed = std::fs::read(&path).unwrap();
        assert!(target(&seed), "{}", path.display());

        let words: Vec<&[u8]> = seed
            .split_inclusive(|byte| b" \n,(".contains(byte))
            .collect();
        let mut runner = TestRunner::new(ProptestConfig {
            cases: 40,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        });
        let moves = prop::collection::vec(any::<(Index, Index)>(), 1..3);
        let outcome = runner.run(&moves, |moves| {
            let mut changed = words.clone();
            for (from, to) in moves {
                *to.get_mut(&mut changed) = *from.get(&words);
            }
            target(&changed.concat());
            Ok(())
        });
        assert!(outcome.is_ok(), "{}: {outcome:?}", path.display());
    }
}

#[test]
fn rules_survive() {
    shake("rules", rules);
}

#[test]
fn callouts_survive() {
    shake("callout", callout);
}

#[test]
fn step_files_survive() {
    shake("step", step);
}

#[test]
fn dxf_files_survive() {
    shake("dxf", dxf);
}

#[test]
fn pages_survive() {
    shake("page", page);
}
