//! The library with no file system: rulesets, specs and imports all come from memory.

use drawcheck::{Error, Memory, Rulesets, Settings, Verdict};

const MANIFEST: &str = r#"
name = "house"
version = "1.0.0"

[tables.caps]
file = "tables/caps.csv"
keys = ["size"]
"#;

const CAPS: &str = "size over [mm],size up to [mm],cap [mm]\n0,10,40\n10,20,80\n";

const RULES: &str = "
kind pin {
  input seat: surface
  input length: length
  rule short { require length <= caps(seat.size.nominal) }
}";

/// A pin on the surface that `lists/seats.toml` has.
fn spec(header: &str, length: &str) -> String {
    format!(
        "[drawing]\nimport = \"../lists/seats.toml\"\n{header}\n\
         [pin.dowel]\nseat = \"seat\"\nlength = \"{length}\"\n"
    )
}

fn project() -> Memory {
    Memory::from_iter([
        ("house/ruleset.toml", MANIFEST.to_owned()),
        ("house/tables/caps.csv", CAPS.into()),
        ("house/pins.rules", format!("use drawing\n{RULES}")),
        (
            "lists/seats.toml",
            "[surface.seat]\nsize = \"Ø8 h7\"".into(),
        ),
        ("drawings/short.toml", spec("", "40 mm")),
        ("drawings/long.toml", spec("", "41 mm")),
        ("drawings/named.toml", spec("rules = \"../house\"", "41 mm")),
        (
            "loop/a.toml",
            "[drawing]\nimport = \"../loop/./a.toml\"".into(),
        ),
    ])
}

fn verdict(rulesets: &Rulesets, path: &str) -> Result<Option<Verdict>, Error> {
    let report = rulesets.read(path)?.check(&Settings::default())?;
    let mut checks = report.features().flat_map(|feature| feature.checks);
    let check = checks.find(|check| check.rule == "house/short");
    Ok(check.map(|check| check.verdict))
}

#[test]
fn a_folder_of_specs_with_imports_is_checked_by_a_ruleset_folder() -> Result<(), Error> {
    // The ruleset is named by its folder, by its manifest, and by the folder above it.
    for path in ["house", "./house/ruleset.toml", "."] {
        let rulesets = Rulesets::load_from(project(), [path])?;
        assert_eq!(
            verdict(&rulesets, "drawings/short.toml")?,
            Some(Verdict::Pass)
        );
        assert_eq!(
            verdict(&rulesets, "drawings/long.toml")?,
            Some(Verdict::Fail)
        );
    }
    Ok(())
}

#[test]
fn the_ruleset_that_a_spec_names_comes_from_memory() -> Result<(), Error> {
    let rulesets = Rulesets::load_from::<&str>(project(), [])?;
    assert_eq!(
        verdict(&rulesets, "drawings/named.toml")?,
        Some(Verdict::Fail)
    );
    Ok(())
}

#[test]
fn the_disk_is_not_read() -> Result<(), Error> {
    let on_disk = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/coupling.toml");
    Rulesets::bundled()?.read(on_disk)?;

    let rulesets = Rulesets::load_from(project(), ["house"])?;
    let error = rulesets.read(on_disk).unwrap_err().to_string();
    assert!(error.contains("there is no file or folder"), "{error}");
    Ok(())
}

#[test]
fn bad_paths_get_the_same_errors_as_on_disk() -> Result<(), Error> {
    let rulesets = Rulesets::load_from(project(), ["house"])?;
    for (path, words) in [
        ("drawings/shrot.toml", "did you mean `drawings"),
        ("drawings", "this is not a plain file"),
        ("loop/a.toml", "imports itself"),
    ] {
        let error = rulesets.read(path).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let error = Rulesets::load_from(project(), ["lists"]).unwrap_err();
    assert_eq!(error.diagnostics()[0].message(), "there is no ruleset here");
    Ok(())
}
