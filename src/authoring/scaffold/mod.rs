//! Starting points: a ruleset, a spec of one kind, and a spec on top of a drawing.

mod import;
pub(super) mod inputs;
mod propose;
mod spec;
mod text;

pub(crate) use self::import::{Draft, import};
pub(super) use self::propose::PROPOSED;
pub(crate) use self::spec::spec;
pub(crate) use self::text::DraftHeader;
pub(super) use self::text::{example, literal_default};
use crate::base::source::Diagnostic;
use crate::language::compile::RulesetFiles;
use crate::report::toml_key;

/// The files of a new ruleset. `NAME` stands for its name in them, and `KIND` for its kind's.
const TEMPLATE: [(&str, &str); 3] = [
    (RulesetFiles::MANIFEST, include_str!("ruleset/ruleset.toml")),
    ("main.rules", include_str!("ruleset/main.rules")),
    (
        "tests/example.toml",
        include_str!("ruleset/tests/example.toml"),
    ),
];

/// A small ruleset that works, to be edited into another.
pub(crate) fn ruleset(name: &str) -> Result<RulesetFiles, Diagnostic> {
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphanumeric);
    if !name.starts_with(char::is_alphabetic) || !name.split(['-', '_']).all(is_word) {
        return Err(
            Diagnostic::error(format!("`{name}` cannot be a ruleset's name")).with_help(
                "start with a letter, and join words with `-` or `_`, as in `house-rules`",
            ),
        );
    }
    // No two rulesets may declare kinds of one name.
    let kind = toml_key(&format!("{}_seal", name.replace('-', "_")));
    let filled = |(path, text): (&str, &str)| {
        let kind = if path.ends_with(".rules") {
            kind.trim_matches('"')
        } else {
            &kind
        };
        let parts: Vec<String> = text
            .split("KIND")
            .map(|it| it.replace("NAME", name))
            .collect();
        (path.to_owned(), parts.join(kind).into_bytes().into())
    };
    Ok(RulesetFiles {
        name: name.to_owned(),
        prefix: String::new(),
        bundled: false,
        contents: TEMPLATE.map(filled).into(),
    })
}
