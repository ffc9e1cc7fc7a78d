//! Every name that an outside program can rely on is still there.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{FEW_SAMPLES, stdout};

const WITH_A_WARNING: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release/warning.csv");

/// Runs whose JSON shows the keys of each command.
const RUNS: &[&[&str]] = &[
    &[
        "check",
        "examples",
        "spec.toml",
        "absent.toml",
        WITH_A_WARNING,
        "--all",
        FEW_SAMPLES,
    ],
    &["read", "examples/shaft.dxf"],
    &["read", "examples/characteristics.csv"],
    &["read", "examples/coupling.toml"],
    &["read", WITH_A_WARNING],
    &["read", "--callout", "Ø30 ±"],
    &["rules"],
    &["diff", "seals", "fits"],
    &["solve", "examples/coupling.toml", "--for", "seat.size"],
    &[
        "solve",
        "examples/fatigue.toml",
        "--for",
        "front_journal.contact_temperature=20..1600 °C",
        "--maximize",
        "contact_temperature",
    ],
    &[
        "simulate",
        "examples/vblock.toml",
        "over_block",
        FEW_SAMPLES,
    ],
    &[
        "simulate",
        "examples/vblock.toml",
        "over_block",
        "--vary",
        "coaxiality=0..0.1 mm",
        FEW_SAMPLES,
    ],
];

/// The keys of these objects are names from the rulesets, which are listed by themselves.
const MAPS: &[&str] = &[
    "values",
    "inputs",
    "distributions",
    "shares",
    "models",
    "results",
];

/// The lines of one section of a help page.
fn section<'a>(help: &'a str, heading: &str) -> impl Iterator<Item = &'a str> {
    let lines = help.lines().skip_while(move |line| *line != heading);
    let lines: Vec<_> = lines.skip(1).take_while(|line| !line.is_empty()).collect();
    lines.into_iter()
}

fn add_command(command: &[&str], names: &mut BTreeSet<String>) {
    let help = stdout(&[command, &["-h"]].concat());
    let path = [&["drawcheck"], command].concat().join(" ");
    names.insert(format!("command {path}"));
    let mut flag = "";
    let words = help.split("\nExample").next().unwrap();
    for line in words.lines().map(str::trim) {
        let flags = line.split([' ', ',']).filter(|word| !word.is_empty());
        for word in flags.take_while(|word| word.starts_with('-')) {
            flag = word;
            names.insert(format!("flag {path} {flag}"));
        }
    }
    let flat = words.split_whitespace().collect::<Vec<_>>().join(" ");
    for list in flat.split("[possible values: ").skip(1) {
        for choice in list.split(']').next().unwrap().split(", ") {
            names.insert(format!("choice {path} {choice}"));
        }
    }
    assert!(!flag.is_empty(), "no flag in {help}");
    for line in section(&help, "Commands:").filter(|line| !line.starts_with("   ")) {
        let inner = line.split_whitespace().next().unwrap();
        if inner != "help" {
            add_command(&[command, &[inner]].concat(), names);
        }
    }
}

/// Each kind's inputs and values with their types, and its rules.
fn add_members(names: &mut BTreeSet<String>) {
    let mut kind = String::new();
    let mut table = String::new();
    for line in stdout(&["doc", "--format", "markdown"]).lines() {
        let cells: Vec<&str> = line.split(" | ").collect();
        if line.starts_with("### ") {
            kind = line.split('`').nth(1).unwrap_or_default().into();
        } else if let Some(name) = cells[0].strip_prefix("| `") {
            let name = name.trim_end_matches('`');
            let type_name = cells[1].split(" \\[").next().unwrap();
            let type_name = type_name.trim_end_matches(" (chosen)");
            match table.as_str() {
                "Rule" => names.insert(format!("rule {name} of {kind}")),
                "Input" => names.insert(format!("input {kind}.{name}: {type_name}")),
                "Value" => names.insert(format!("value {kind}.{name}: {type_name}")),
                _ => names.insert(format!("ruleset {name}")),
            };
        } else if let Some(heading) = cells[0].strip_prefix("| ") {
            table = heading.into();
        }
    }
}

fn add_keys(path: &str, value: &Value, names: &mut BTreeSet<String>) {
    match value {
        Value::Array(items) => {
            for item in items {
                add_keys(&format!("{path}[]"), item, names);
            }
        }
        Value::Object(members) => {
            let is_map = MAPS.iter().any(|map| path.ends_with(map));
            for (key, member) in members {
                let path = format!("{path}.{}", if is_map { "*" } else { key });
                add_keys(&path, member, names);
                names.insert(format!("key {path}"));
            }
        }
        _ => {}
    }
}

/// The properties that a JSON Schema declares, which include those that no example shows.
fn add_properties(schema: &Value, names: &mut BTreeSet<String>) {
    let properties = schema.get("properties").and_then(Value::as_object);
    for key in properties.into_iter().flat_map(|map| map.keys()) {
        names.insert(format!("property {key}"));
    }
    let members = schema.as_object().into_iter().flat_map(|map| map.values());
    for inner in members.chain(schema.as_array().into_iter().flatten()) {
        add_properties(inner, names);
    }
}

fn interface() -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    add_command(&[], &mut names);
    add_members(&mut names);
    for arguments in RUNS {
        let json = stdout(&[arguments, &["--format", "json"][..]].concat());
        let value = serde_json::from_str(&json).unwrap();
        add_keys(arguments[0], &value, &mut names);
    }
    let schema = serde_json::from_str(&stdout(&["schema", "report"])).unwrap();
    add_properties(&schema, &mut names);
    names
}

/// Also writes today's list to `target/tmp/interface.txt`, for the next release to keep.
#[test]
fn no_released_name_has_gone() {
    let today = interface();
    let listing: String = today.iter().map(|name| format!("{name}\n")).collect();
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/interface.txt");
    std::fs::write(path, listing).unwrap();

    let released = include_str!("../format_1/interface.txt").lines();
    let gone: Vec<&str> = released.filter(|name| !today.contains(*name)).collect();
    assert_eq!(gone, [""; 0]);
}
