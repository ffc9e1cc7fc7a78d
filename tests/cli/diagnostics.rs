//! Each bad file in `tests/diagnostics`, against the snapshot of what it is told.

use std::fs;

use rayon::prelude::*;

use crate::test_dir::{TestDir, repository};

#[test]
fn each_bad_file_is_refused_in_the_words_of_its_snapshot() {
    let folder = repository("tests/diagnostics");
    let names = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<String> = names.filter(|name| name != "snapshots").collect();
    let refusal = |name: &String| {
        let command: &[&str] = if name.ends_with(".toml") {
            &["check"]
        } else {
            &["rules", "--rules"]
        };
        let output = TestDir::new()
            .command(command)
            .arg(name)
            .current_dir(&folder)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2), "{name}");
        String::from_utf8(output.stderr).unwrap()
    };
    for (name, told) in names
        .iter()
        .zip(names.par_iter().map(refusal).collect::<Vec<_>>())
    {
        assert!(
            told.contains("help: ") && told.contains(&format!("[{name}")),
            "{told}"
        );
        insta::with_settings!({
            snapshot_path => "../diagnostics/snapshots",
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, {
            insta::assert_snapshot!(name.split('.').next().unwrap(), told);
        });
    }
}
