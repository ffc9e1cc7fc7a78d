//! Files that are cut short, and output that cannot be written.

use std::fs;
use std::process::Stdio;

use crate::test_dir::{TestDir, repository};

const PASSING: &str = "[surface.seat]\nsize = \"Ø30 h7\"\nroughness = \"Ra 0.8\"\n";

#[test]
fn a_drawing_that_is_cut_short_is_never_a_shorter_drawing() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet
        .write_row_matrix(0, 0, [["No.", "Requirement"], ["1", "Ø30 h7"]])
        .unwrap();
    let read = |path| {
        fs::read(repository(path))
            .unwrap()
            .trim_ascii_end()
            .to_vec()
    };
    for (ending, whole) in [
        ("stp", read("tests/seeds/step/sizes")),
        ("dxf", read("examples/shaft.dxf")),
        ("xlsx", workbook.save_to_buffer().unwrap()),
    ] {
        let dir = TestDir::new().with(&format!("whole.{ending}"), &whole);
        // Evenly through the file, and at each of its last bytes.
        let spread = (0..whole.len() - 30).step_by(whole.len() / 60);
        let lengths: Vec<usize> = spread.chain(whole.len() - 30..whole.len()).collect();
        for length in &lengths {
            dir.write(&format!("{length}.{ending}"), &whole[..*length]);
        }
        dir.run(&["check", "."]).exits(2);
        let report = dir.json(&["check", "."]);
        assert_eq!(report["errors"].as_array().unwrap().len(), lengths.len());
        assert_eq!(report["drawings"].as_array().unwrap().len(), 1, "{ending}");
    }
}

#[test]
fn a_bad_file_in_a_folder_does_not_stop_the_rest() {
    let dir = TestDir::new()
        .with("a.toml", "[surface.seat\n")
        .with("b.stp", "ISO-10303-21;\nHEADER;")
        .with("c.dxf", "%PDF-1.7")
        .with("d.dxf", "AC1032\0\0")
        .with("e.xlsx", b"PK\x03\x04\0\0")
        .with("f.csv", [0; 64])
        .with("z.toml", PASSING);
    let run = dir.run(&["check", "."]);
    run.exits(2)
        .says("cut short")
        .says("c.dxf: the file is cut short")
        .says("d.dxf: ");
    let report = dir.json(&["check", "."]);
    assert_eq!(report["errors"].as_array().unwrap().len(), 6);
    assert!(
        report["drawings"][0]["file"]
            .as_str()
            .unwrap()
            .ends_with("z.toml")
    );
    assert!(report["summary"]["pass"].as_u64() > Some(0));
}

/// Commands that print, each with the exit code of its verdict.
const PRINTING: [(&[&str], i32); 7] = [
    (&["check", "coupling.toml"], 1),
    (&["check", "coupling.toml", "--format", "json"], 1),
    (&["read", "coupling.toml"], 0),
    (&["explain", "fits/shaft-roughness"], 0),
    (&["eval", "1 mm"], 0),
    (&["rules"], 0),
    (&["completions", "bash"], 0),
];

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let dir = TestDir::new().with_example("coupling.toml");
    for (arguments, code) in PRINTING {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = dir.command(arguments).stdout(writer).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{arguments:?}");
        assert_eq!(output.status.code(), Some(code), "{arguments:?}");
    }
}

#[test]
fn a_closed_pipe_for_errors_keeps_the_exit_code() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let dir = TestDir::new();
    let mut command = dir.command(&["check", "absent.toml"]);
    let status = command
        .stdout(Stdio::null())
        .stderr(writer)
        .status()
        .unwrap();
    assert_eq!(status.code(), Some(2));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let dir = TestDir::new().with_example("coupling.toml");
    for (arguments, _) in PRINTING {
        dir.run_after("exec >/dev/full", arguments)
            .exits(2)
            .says("free some space");
    }
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_every_file_as_it_was() {
    let padding = "# A long remark.\n".repeat(100);
    let spec = fs::read_to_string(repository("examples/coupling.toml")).unwrap();
    let files = [
        ("a.rules", format!("{padding}let   a=1\n")),
        ("coupling.toml", padding + &spec),
        ("report.json", "{}".into()),
    ];
    let dir = files
        .iter()
        .fold(TestDir::new(), |dir, (name, text)| dir.with(name, text));
    for (blocks, arguments) in [
        (
            1,
            &["check", "coupling.toml", "--output", "report.json"][..],
        ),
        (1, &["check", "coupling.toml", "--output", "new.json"]),
        (1, &["check", "coupling.toml", "--fix"]),
        (1, &["fmt", "a.rules"]),
        (0, &["new", "ruleset", "seals"]),
        (1, &["new", "ruleset", "--copy", "fits"]),
        (1, &["new", "spec", "press_fit"]),
    ] {
        let run = dir.run_after(&format!("trap '' XFSZ; ulimit -f {blocks}"), arguments);
        run.exits(2).says("cannot write");
        assert_eq!(
            fs::read_dir(dir.path("")).unwrap().count(),
            files.len(),
            "{arguments:?}"
        );
        for (name, text) in &files {
            assert_eq!(&dir.read(name), text, "{arguments:?}");
        }
    }
}
