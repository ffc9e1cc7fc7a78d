//! `drawcheck schema`, held to real reports and specs by a validator.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::fixtures::{check_all, project};
use crate::test_dir::{TestDir, repository};

/// Says what a schema has against a document.
fn validator(schema: Value) -> impl Fn(&Value) -> Result<(), String> {
    let mut compiler = boon::Compiler::new();
    let mut schemas = boon::Schemas::new();
    compiler.add_resource("schema.json", schema).unwrap();
    let index = compiler.compile("schema.json", &mut schemas).unwrap();
    move |document| {
        schemas
            .validate(document, index)
            .map_err(|error| format!("{error:#}"))
    }
}

fn schema(dir: &TestDir, arguments: &[&str]) -> Value {
    serde_json::from_str(&dir.run(&[&["schema"], arguments].concat()).exits(0).out).unwrap()
}

/// Forbids every key that a schema does not name, and gathers those that it does.
fn close(schema: &mut Value, keys: &mut BTreeSet<String>) {
    match schema {
        Value::Array(items) => items.iter_mut().for_each(|item| close(item, keys)),
        Value::Object(object) => {
            object.values_mut().for_each(|value| close(value, keys));
            if let Some(Value::Object(properties)) = object.get("properties") {
                keys.extend(properties.keys().cloned());
                object.insert("additionalProperties".into(), false.into());
            }
        }
        _ => {}
    }
}

const RARE_RULES: &str = r#"
use shop

override rule shop/narrow { severity error } because "the new press is smaller"

kind washer {
  input thickness: length
  rule thick { when thickness > 5 mm  require thickness <= 9 mm }
}

kind shim {
  input thickness: length
  rule least { require thickness >= 2 mm  fix thickness }
  rule most { require thickness <= 1 mm  fix thickness }
  rule stocked { require thickness == 1 mm  once }
  rule thickest { require all(other.thickness <= thickness for other in shim) }
}
"#;

const RARE_SPEC: &str = r#"
drawing.rules = ["shop.rules", "house.rules"]
shim.a.thickness = "1.5 mm"
shim.b.thickness = "1.6 mm"
washer.idle.thickness = "1 mm"
plate.ranged = { thickness = "1..3 mm", width = "120 mm" }
plate.scattered.thickness = "normal(2.1 mm, 0.1 mm)"
"#;

#[test]
fn the_report_schema_has_the_keys_of_real_reports_and_no_others() {
    let mut list = rust_xlsxwriter::Workbook::new();
    list.add_worksheet()
        .write_row_matrix(0, 0, [["No", "Requirement"], ["1", "Ø30 H7"]])
        .unwrap();
    let dir = project()
        .with("house.rules", RARE_RULES)
        .with("rare.toml", RARE_SPEC)
        .with("drawcheck.toml", "[severity]\nkeys = \"off\"");
    dir.write("list.xlsx", list.save_to_buffer().unwrap());
    let examples = repository("examples");
    let report = dir.json(
        &[
            &check_all()[..],
            &["rare.toml", "list.xlsx", &examples, "--all"],
        ]
        .concat(),
    );

    let mut schema = schema(&dir, &["report"]);
    let mut keys = BTreeSet::new();
    close(&mut schema, &mut keys);
    let validate = validator(schema);
    validate(&report).unwrap();
    let written = report.to_string();
    let manual = fs::read_to_string(repository("docs/reports.md")).unwrap();
    for key in keys {
        assert!(
            written.contains(&format!("\"{key}\":")),
            "no report has `{key}`: {}",
            report["errors"]
        );
        assert!(
            manual.contains(&format!("`{key}`")),
            "the manual lacks `{key}`"
        );
    }
    let wrong = written.replace("\"verdict\":\"fail\"", "\"verdict\":\"failed\"");
    assert!(validate(&serde_json::from_str(&wrong).unwrap()).is_err());
}

#[test]
fn every_example_and_every_test_of_a_ruleset_is_a_valid_spec() {
    let validate = validator(schema(&TestDir::new(), &["spec"]));
    let files = ["examples", "rulesets"]
        .map(repository)
        .into_iter()
        .flat_map(walkdir::WalkDir::new);
    let is_spec = |path: &std::path::PathBuf| {
        let folder = path.parent().unwrap();
        path.extension() == Some("toml".as_ref())
            && (folder.ends_with("examples") || folder.ends_with("tests"))
    };
    let specs: Vec<_> = files
        .map(|entry| entry.unwrap().into_path())
        .filter(is_spec)
        .collect();
    assert!(specs.len() > 20);
    for path in specs {
        let spec = toml::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
        validate(&spec).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    }
}

const GASKETS: &str = r#"
enum duty { light, extra_heavy }

kind шайба { input толщина: length }

kind gasket {
  ## How hard it works.
  input duty: duty = "light"
  input depth: length
  input plies: number
  input dry: bool
  input washers: list of шайба
  let half = depth / 2
  rule deep { require half > 1 mm }
}
"#;

#[test]
fn the_spec_schema_accepts_and_refuses_what_check_does() {
    let dir = TestDir::new().with("seals.rules", GASKETS);
    let schema = schema(&dir, &["spec", "--rules", "seals.rules"]);
    let duty = &schema["definitions"]["kind.gasket"]["properties"]["duty"];
    assert_eq!(
        duty["description"],
        "How hard it works. (duty; the default is `\"light\"`)"
    );
    assert_eq!(duty["anyOf"][0]["enum"][1], "extra_heavy");
    let validate = validator(schema);
    for (is_valid, spec) in [
        (
            true,
            "gasket.a = { duty = 'Extra heavy', depth = '1..2 mm', plies = 2, dry = true }",
        ),
        (
            true,
            "gasket.a.washers = ['w', { 'толщина' = '1 mm' }]\n'шайба'.w = {}",
        ),
        (
            true,
            "drawing = { title = 'A', format = 1, units = 'in', material = '40Kh', import = [], rules = [] }",
        ),
        (
            true,
            "drawing = { allowed_failures = '1 %', requires.fits = '>=0.1', general_tolerance = 'ISO 2768-mK' }",
        ),
        (
            true,
            "waiver = [{ feature = 'a', rule = 'seals/deep', reason = 'b', by = 'c', until = 2030-01-01 }]",
        ),
        (false, "gasket.a.duty = 'heavy'"),
        (false, "gasket.a.depth = 3"),
        (false, "gasket.a.depth = '3'"),
        (false, "gasket.a.half = '3 mm'"),
        (false, "gasket.a.washers = [{ depth = '1 mm' }]"),
        (false, "gaskett.a = {}"),
        (false, "drawing.titel = 'A'"),
        (false, "waiver = [{ feature = 'a', rule = 'seals/deep' }]"),
    ] {
        dir.write("spec.toml", spec);
        let run = dir.run(&["check", "spec.toml", "--rules", "seals.rules"]);
        let verdict = validate(&toml::from_str(spec).unwrap());
        assert_eq!(
            [run.code != 2, verdict.is_ok()],
            [is_valid; 2],
            "{spec}\n{verdict:?}\n{}",
            run.err
        );
    }
    assert!(validate(&toml::from_str("expect.a.'seals/deep' = 'failed'").unwrap()).is_err());
}
