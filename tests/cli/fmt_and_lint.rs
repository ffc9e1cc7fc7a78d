//! `fmt` and `lint`.

use crate::test_dir::{TestDir, repository};

#[test]
fn the_bundled_rulesets_have_the_standard_layout() {
    let [bundled, source] = ["rulesets", "src"].map(repository);
    TestDir::new()
        .run(&["fmt", "--check", &bundled, &source])
        .exits(0);
}

#[test]
fn the_bundled_rulesets_are_clean() {
    TestDir::new().run(&["lint"]).exits(0).says("0 findings");
}

/// Some checks are made only on a user's rulesets, so that a start need not repeat them.
#[test]
fn a_copy_of_the_bundled_rulesets_is_clean_too() {
    TestDir::new()
        .run(&["lint", &repository("rulesets")])
        .exits(0)
        .says("0 findings");
}

#[test]
fn fmt_checks_without_writing_and_then_writes() {
    let untidy = "let  a=1mm # why\r\n";
    let dir = TestDir::new().with("house/deep/a.rules", untidy);
    dir.run(&["fmt", "--check"]).exits(1).says("a.rules");
    assert_eq!(dir.read("house/deep/a.rules"), untidy);
    dir.run(&["fmt", "house"]).exits(0);
    assert_eq!(dir.read("house/deep/a.rules"), "let a = 1 mm  # why\r\n");
    dir.run(&["fmt", "--check"]).exits(0);
}

#[test]
fn fmt_keeps_the_encoding() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let dir = TestDir::new().with("a.rules", utf16("\u{feff}let предел=1мкм"));
    dir.run(&["fmt", "a.rules"]).exits(0);
    let saved = std::fs::read(dir.path("a.rules")).unwrap();
    assert_eq!(saved, utf16("\u{feff}let предел = 1 мкм\n"));
}

#[test]
fn fmt_leaves_a_broken_file_and_goes_on() {
    let dir = TestDir::new()
        .with("a.rules", "let a=(")
        .with("b.rules", "let b=1");
    dir.run(&["fmt"]).exits(2).says("a.rules:1");
    assert_eq!(
        [dir.read("a.rules"), dir.read("b.rules")],
        ["let a=(", "let b = 1\n"]
    );
    dir.write("spec.toml", "");
    dir.run(&["fmt", "spec.toml"])
        .exits(2)
        .says("no `.rules` file");
    dir.run(&["fmt", "nowhere"])
        .exits(2)
        .says("no file or folder");
}

const CARELESS: &str = r#"
let spare = 3
kind pin {
  input size: length
  input colour: text  valid colour != ""
  let area = size^2
  rule thin { require size <= caps(size) }
  rule thick { title "Thick enough"  require size >= 1 mm  cite "clause 1" }
}"#;

const TABLES: &str = r#"
[tables.caps]
keys = ["size"]
columns = ["size over [mm]", "size up to [mm]", "cap [mm]"]
rows = [[0, 10, 8], [12, 20, 15]]

[tables.idle]
columns = ["x"]
rows = [[1]]"#;

#[test]
fn lint_finds_each_sort_of_oversight() {
    let test = "[pin.a]\nsize = \"2 mm\"\n[expect.a]\n\"pins/thick\" = \"pass\"\n";
    let dir = TestDir::new()
        .with("pins/main.rules", CARELESS)
        .with("pins/ruleset.toml", TABLES)
        .with("pins/tests/a.toml", test);
    dir.run(&["lint", "pins"])
        .exits(1)
        .says("the constant `spare` is never used")
        .says("the input `colour` is never used")
        .says("the value `area` is never used")
        .says("the table `idle` is never used")
        .says("no row for a `size` between 10 mm and 12 mm")
        .says("the rule `pins/thin` has no title")
        .says("the rule `pins/thin` has no source")
        .says("no test has seen the rule `pins/thin` pass or fail")
        .says("no test has seen the rule `pins/thick` fail")
        .says("9 findings in 1 ruleset");
    dir.write(
        "pins/tests/a.toml",
        format!("{test}area = \"4 mm^2\"\n[assert]\nspare = 3"),
    );
    dir.run(&["lint", "pins"]).says("7 findings");
    dir.write("pins/main.rules", "let a = 1 mm + 1 MPa");
    dir.run(&["lint", "pins"]).exits(2);
}
