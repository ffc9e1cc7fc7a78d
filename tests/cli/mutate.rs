//! `test --mutate`

use crate::test_dir::TestDir;

const RULES: &str = "
kind pin {
  input size: length
  let reach = 2.5 * size + extra(size)
  rule thin { require size <= 3 mm  message \"over {4 mm}\" }
}";

const TABLE: &str = r#"
[tables.extra]
keys = ["size"]
columns = ["size over [mm]", "size up to [mm]", "extra [mm]"]
rows = [[0, 3, 0.5], [3, 10, 0.7]]"#;

/// Pins of these sizes, with what is expected of each.
fn project(pins: [(&str, &str); 2]) -> TestDir {
    let test = |(name, (size, expected))| {
        format!("[pin.{name}]\nsize = \"{size}\"\n[expect.{name}]\n{expected}\n")
    };
    let tests: String = ["a", "b"].into_iter().zip(pins).map(test).collect();
    TestDir::new()
        .with("pins/main.rules", RULES)
        .with("pins/ruleset.toml", TABLE)
        .with("pins/tests/pins.toml", tests)
}

const MUTATE: [&str; 3] = ["test", "pins", "--mutate"];

#[test]
fn loose_tests_let_changes_through() {
    let dir = project([
        ("1 mm", "'pins/thin' = 'pass'"),
        ("5 mm", "'pins/thin' = 'fail'"),
    ]);
    dir.run(&MUTATE)
        .exits(1)
        .says("pins: the tests notice 1 of 6 changes")
        .says("main.rules:4:15 2.5 → 2.75")
        .says("size <= 3 mm → size < 3 mm")
        .says("3 mm → 3.3 mm")
        .says("0.7 mm → 0.77 mm");
    dir.run(&[&MUTATE[..], &["--cells", "1"]].concat())
        .says("1 of 5 changes");
}

#[test]
fn tight_tests_notice_every_change() {
    let at_the_limit = ("3 mm", "'pins/thin' = 'pass'\nreach = '8.00 mm'");
    let just_over = ("3.1 mm", "'pins/thin' = 'fail'\nreach = '8.45 mm'");
    project([at_the_limit, just_over])
        .run(&MUTATE)
        .exits(0)
        .says("notice 6 of 6 changes");
}

#[test]
fn nothing_is_mutated_until_the_tests_pass() {
    let dir = project([("1 mm", "'pins/thin' = 'fail'"), ("5 mm", "")]);
    assert!(!dir.run(&MUTATE).exits(1).out.contains("notice"));
    dir.run(&["test", "pins/tests/pins.toml", "--mutate"])
        .exits(2)
        .says("only a ruleset");
}

/// The mean of `reach` is (size + 0.2 mm) / 2, so 10 % more than 0.2 mm shows only on the short pin.
#[test]
fn each_simulated_feature_has_its_say() {
    let rules = "kind pin {
        input size: length
        let scatter = uniform(0.2 mm, size)
        let reach = mean(scatter)
        let spare = if size > 500 mm then reach else size
    }";
    let tests = "[pin.long]\nsize = '99.8 mm'\n[expect.long]\nreach = '50 mm ± 2 %'
        [pin.short]\nsize = '0.3 mm'\n[expect.short]\nreach = '0.25 mm ± 2 %'\nspare = '0.30 mm'";
    let dir = TestDir::new()
        .with("pins/main.rules", rules)
        .with("pins/tests/pins.toml", tests);
    dir.run(&MUTATE)
        .exits(1)
        .says("notice 2 of 4 changes")
        .says("500 mm → 550 mm")
        .says("size > 500 mm → size >= 500 mm");
}
