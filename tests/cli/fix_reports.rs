//! After `check --fix` and `--diff`, the report is on the files as they then stand.

use crate::fixtures::{RULES, lid};
use crate::test_dir::TestDir;

/// `box.toml` has no plate of its own. It imports the thin one of `lid.toml`.
fn project() -> TestDir {
    TestDir::new()
        .with("shop.rules", RULES)
        .with("box.toml", "[drawing]\nimport = \"lid.toml\"\n")
        .with("lid.toml", lid("1 mm", ""))
}

#[test]
fn a_spec_is_reported_with_the_fixes_to_its_imports() {
    for paths in [["box.toml", "lid.toml"], ["lid.toml", "box.toml"]] {
        let dir = project();
        let fixed = dir.run(&["check", paths[0], paths[1], "--fix"]);
        fixed.exits(0).says("lid.toml: wrote");
        assert_eq!(fixed.out, dir.run(&["check", paths[0], paths[1]]).out);
    }
}

#[test]
fn fixes_that_are_only_shown_do_not_make_a_pass() {
    let dir = project();
    dir.run(&["check", "lid.toml", "--diff"])
        .exits(1)
        .says("+thickness = \"2 mm\"");
    assert_eq!(dir.read("lid.toml"), lid("1 mm", ""));
}
