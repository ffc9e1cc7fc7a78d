//! The layout of `src/`, as `docs/architecture.md` describes it.

#![expect(clippy::unwrap_used, reason = "a test's helpers fail by panicking")]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each module may use only those before it.
const LAYERS: [&str; 10] = [
    "base",
    "language",
    "readers",
    "engine",
    "report",
    "authoring",
    "api",
    "serve",
    "cli",
    "fuzzing",
];

const MOST_MODULES: usize = 10;

/// Ways to reach the file system. `Path::exists` is not here, since others have that method too.
const FILE_SYSTEM: [&str; 9] = [
    "fs::",
    "std::fs",
    "tempfile::",
    "same_file::",
    ".canonicalize()",
    ".is_dir()",
    ".is_file()",
    ".metadata()",
    ".read_dir()",
];

struct SourceFile {
    /// From `src/` on.
    path: String,
    /// The module at the top of `src/` that it belongs to.
    layer: String,
    /// Without comments, and without the tests at its end.
    code: String,
}

/// The files in the modules of `src/`, apart from tests.
fn source_files() -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(&root).sort_by_file_name() {
        let entry = entry.unwrap();
        let inner = entry.path().strip_prefix(&root).unwrap();
        let path = inner.to_string_lossy().replace('\\', "/");
        let Some(module) = path.strip_suffix(".rs") else {
            continue;
        };
        if ["lib", "main"].contains(&module) || module.split('/').any(|part| part == "tests") {
            continue;
        }
        let text = fs::read_to_string(entry.path()).unwrap();
        let code: Vec<&str> = text
            .lines()
            .take_while(|line| *line != "mod tests {")
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        files.push(SourceFile {
            layer: module.split('/').next().unwrap().to_owned(),
            code: code.join("\n"),
            path,
        });
    }
    files
}

/// The identifier at the start of `text`.
fn identifier(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
    &text[..end.unwrap_or(text.len())]
}

/// Whether `code` holds `text`, other than at the end of a longer name.
fn mentions(code: &str, text: &str) -> bool {
    code.match_indices(text).any(|(at, _)| {
        let is_name = |c: char| c.is_alphanumeric() || c == '_';
        !text.starts_with(is_name) || !code[..at].ends_with(is_name)
    })
}

/// The files outside `layers` that mention one of `texts`.
fn mentions_outside(layers: &[&str], texts: &[&str]) -> Vec<String> {
    let mut found = Vec::new();
    for file in source_files() {
        if !layers.contains(&file.layer.as_str()) {
            let used = texts.iter().filter(|text| mentions(&file.code, text));
            found.extend(used.map(|text| format!("{} has `{text}`", file.path)));
        }
    }
    found
}

/// The name of the type that a line defines. An indented `type` is an associated type.
fn defined_type(line: &str) -> Option<&str> {
    let mut words = line
        .split_whitespace()
        .skip_while(|it| it.starts_with("pub"));
    let is_definition = match words.next()? {
        "struct" | "enum" | "trait" => true,
        "type" => !line.starts_with(' '),
        _ => false,
    };
    let name = identifier(words.next()?);
    (is_definition && name.starts_with(char::is_uppercase)).then_some(name)
}

#[test]
fn the_top_modules_are_few_and_each_has_its_place() {
    let found: BTreeSet<String> = source_files().into_iter().map(|it| it.layer).collect();
    assert_eq!(found, LAYERS.map(String::from).into());
    assert!(found.len() <= MOST_MODULES);
}

#[test]
fn imports_point_one_way() {
    let mut wrong = Vec::new();
    for file in source_files() {
        let own = LAYERS.iter().position(|it| *it == file.layer).unwrap();
        // What `lib.rs` exports, and a group such as `crate::{a, b}`, would hide the module.
        for rest in file.code.split("crate::").skip(1) {
            if !LAYERS[..=own].contains(&identifier(rest)) {
                let used = rest.lines().next().unwrap();
                wrong.push(format!("{} uses crate::{used}", file.path));
            }
        }
        // So would a chain of `super` that leaves the module.
        let depth = file.path.split('/').filter(|it| *it != "mod.rs").count();
        if file.code.contains(&"super::".repeat(depth)) {
            wrong.push(format!("{} reaches the root through `super`", file.path));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn clap_is_only_in_the_command_line() {
    let wrong = mentions_outside(&["cli"], &["clap::", "clap_complete"]);
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_file_system_is_only_in_the_api_and_the_command_line() {
    let wrong = mentions_outside(&["api", "cli"], &FILE_SYSTEM);
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_name_stands_for_one_type() {
    let files = source_files();
    let mut definitions: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for file in &files {
        for name in file.code.lines().filter_map(defined_type) {
            definitions.entry(name).or_default().push(&file.path);
        }
    }
    assert_eq!(definitions["Rulesets"], ["api/rulesets.rs"]);
    definitions.retain(|_, paths| paths.len() > 1);
    assert!(definitions.is_empty(), "{definitions:#?}");
}
