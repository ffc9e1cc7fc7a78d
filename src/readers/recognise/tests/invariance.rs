//! A reading does not depend on how a sheet is turned or scaled, or on the order that it is drawn in.

use std::f64::consts::FRAC_PI_2;

use kurbo::Affine;
use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::sketch::transformed;
use super::*;
use crate::readers::pdf;

fn shuffled(mut scene: Scene, seed: u64) -> Scene {
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    scene.view.shapes.shuffle(&mut random);
    scene.runs.shuffle(&mut random);
    scene
}

/// All but what is set aside, whose reasons may depend on which way up the border is.
fn callouts(reading: &mut Reading) -> Vec<String> {
    reading.set_aside.clear();
    summary(reading)
}

#[track_caller]
fn assert_invariant(name: &str, bytes: &[u8], transforms: &[Affine]) {
    let scenes = || pdf::scenes(name, bytes.into()).unwrap().scenes;
    let expected = callouts(&mut read(scenes()));
    for (seed, &transform) in (0..).zip(transforms) {
        let moved = scenes()
            .into_iter()
            .map(|it| shuffled(transformed(it, transform), seed));
        assert_eq!(
            callouts(&mut read(moved.collect())),
            expected,
            "{name} by {transform:?}"
        );
    }
}

#[test]
fn the_example_reads_the_same_turned_scaled_and_shuffled() {
    let turns = [0.0, 1.0, 2.0, 3.0, 0.41].map(|quarters| Affine::rotate(quarters * FRAC_PI_2));
    let scales = [0.03, 0.707, 40.0].map(Affine::scale);
    let example = include_bytes!("../../../../examples/output_shaft.pdf");
    assert_invariant("output_shaft.pdf", example, &[&turns[..], &scales].concat());
}

#[test]
#[ignore = "needs the real drawings"]
fn real_drawings_read_the_same_turned_scaled_and_shuffled() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/drawings");
    let mut count = 0;
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|it| it == "pdf") && !path.ends_with("nist-ctc-01.pdf") {
            let transforms = [
                Affine::rotate(FRAC_PI_2) * Affine::scale(0.707),
                Affine::scale(-1.414),
            ];
            assert_invariant(
                &path.to_string_lossy(),
                &std::fs::read(&path).unwrap(),
                &transforms,
            );
            count += 1;
        }
    }
    assert_eq!(count, 12);
}
