//! A small ruleset, and drawings that bring about each thing that a report can say.

use crate::test_dir::TestDir;

pub(crate) const RULES: &str = r#"
kind plate {
  input thickness: length  unit mm  valid thickness < 1 m
  input width: length?  unit mm

  rule thick {
    title "The plate is thick enough"
    require thickness >= 2 mm
    message "the plate is too thin"
    fix thickness
    cite "clause 4"
  }

  rule narrow {
    title "The plate fits the press"
    severity warning
    when present(width)
    require width <= 100 mm
  }
}
"#;

/// A spec with one plate called `lid`, and then `more`.
pub(crate) fn lid(thickness: &str, more: &str) -> String {
    format!(
        "[drawing]\nrules = \"shop.rules\"\n\n[plate.lid]\nthickness = \"{thickness}\"\n{more}\n"
    )
}

/// A waiver for the lid's thickness, with further keys.
pub(crate) fn waiver(keys: &str) -> String {
    format!("[[waiver]]\nfeature = \"lid\"\nrule = \"shop/thick\"\n{keys}\n")
}

/// Each drawing is named after what it brings about.
pub(crate) fn project() -> TestDir {
    let accepted =
        waiver("reason = \"carries no load\"\nby = \"design office\"\nuntil = 2999-01-01");
    TestDir::new()
        .with("shop.rules", RULES)
        .with("pass.toml", lid("3 mm", ""))
        .with("fail.toml", lid("1.5 mm", ""))
        .with("warning.toml", lid("3 mm", "width = \"120 mm\""))
        .with("missing.toml", lid("3 mm", "[plate.base]"))
        .with("out_of_range.toml", lid("2 m", ""))
        .with("waived.toml", lid("1.5 mm", &accepted))
        .with("notice.toml", lid("3 mm", &accepted))
        .with(
            "unread.toml",
            lid("3 mm", "[surface.face]\nroughness = \"Ra smooth\""),
        )
        .with("unmatched.toml", "[drawing]\ntitle = \"Empty\"\n")
        .with("unusable.toml", lid("3 kg", ""))
}

/// The drawings, each with its exit code.
pub(crate) const DRAWINGS: [(&str, i32); 10] = [
    ("pass.toml", 0),
    ("fail.toml", 1),
    ("warning.toml", 0),
    ("missing.toml", 3),
    ("out_of_range.toml", 3),
    ("waived.toml", 0),
    ("notice.toml", 0),
    ("unread.toml", 3),
    ("unmatched.toml", 3),
    ("unusable.toml", 2),
];

/// The arguments that check them all.
pub(crate) fn check_all() -> Vec<&'static str> {
    std::iter::once("check")
        .chain(DRAWINGS.map(|(file, _)| file))
        .collect()
}
