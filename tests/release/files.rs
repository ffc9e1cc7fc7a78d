//! Released specs and rulesets open, and the exit codes keep their meanings.

use crate::{FEW_SAMPLES, run};

#[track_caller]
fn assert_exit(arguments: &[&str], codes: &[i32]) {
    let output = run(arguments);
    assert!(
        codes.contains(&output.status.code().unwrap()),
        "{arguments:?} gave {}\n{}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr),
    );
}

#[test]
fn each_exit_code_keeps_its_meaning() {
    assert_exit(&["read", "--callout", "Ø30 H7"], &[0]);
    assert_exit(&["check", "spec.toml"], &[0]);
    assert_exit(&["check", "examples/coupling.toml"], &[1]);
    assert_exit(&["check", "examples/absent.toml"], &[2]);
    assert_exit(&["read", "--callout", "Ø30 ±"], &[3]);
}

/// A corrected method may change a verdict, so any verdict will do here.
#[test]
fn the_released_examples_open() {
    assert_exit(&["check", "examples", FEW_SAMPLES], &[0, 1, 3]);
}

#[test]
fn a_copy_of_a_released_ruleset_passes_its_own_tests_and_serves_the_examples() {
    assert_exit(&["test", "fits"], &[0]);
    assert_exit(
        &["check", "examples", "--rules", "fits", FEW_SAMPLES],
        &[0, 1, 3],
    );
}

#[test]
fn released_constants_functions_and_tables_keep_their_names_and_types() {
    assert_exit(&["rules", "--rules", "names.rules"], &[0]);
}

#[test]
fn a_spec_and_a_ruleset_that_use_the_whole_format_pass_their_tests() {
    assert_exit(&["test", "seals"], &[0]);
    assert_exit(&["test", "spec.toml"], &[0]);
}
