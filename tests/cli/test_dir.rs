//! A folder of its own for each test, and the command run in it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub(crate) struct TestDir(TempDir);

/// The exit code and the output of one run of the command.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

/// A path within the repository.
pub(crate) fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// A real drawing. Tests that use one are ignored unless they are asked for.
pub(crate) fn corpus(name: &str) -> String {
    repository(&format!("../shared/corpus/{name}"))
}

impl TestDir {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Adds a file, and any folders above it.
    pub(crate) fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    /// Adds a copy of a file from `examples/`.
    pub(crate) fn with_example(self, name: &str) -> Self {
        self.with(
            name,
            fs::read(repository(&format!("examples/{name}"))).unwrap(),
        )
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_drawcheck"));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE");
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// Runs from a shell, after a line such as `ulimit -f 1`.
    pub(crate) fn run_after(&self, line: &str, arguments: &[&str]) -> Run {
        let script = format!("{line}; exec \"$0\" \"$@\"");
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_drawcheck")])
            .args(arguments);
        Run::of(
            shell
                .current_dir(self.0.path())
                .env_remove("CLICOLOR_FORCE"),
        )
    }

    /// Runs with `--format json`, and reads what that prints.
    pub(crate) fn json(&self, arguments: &[&str]) -> Value {
        let run = self.run(&[arguments, &["--format", "json"]].concat());
        serde_json::from_str(&run.out).unwrap_or_else(|error| panic!("{error} in {run:?}"))
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let out = String::from_utf8(output.stdout).unwrap();
        let err = String::from_utf8(output.stderr).unwrap();
        let code = output
            .status
            .code()
            .unwrap_or_else(|| panic!("{}: {err}", output.status));
        Self { code, out, err }
    }

    #[track_caller]
    pub(crate) fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.code, code, "\n{}\n{}", self.out, self.err);
        self
    }

    /// Either stream holds these words, however its lines are wrapped.
    #[track_caller]
    pub(crate) fn says(&self, words: &str) -> &Self {
        let flat = |text: &str| {
            text.split_whitespace()
                .filter(|&word| word != "│")
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert!(
            [&self.out, &self.err]
                .iter()
                .any(|text| flat(text).contains(&flat(words))),
            "no `{words}` in\n{}\n{}",
            self.out,
            self.err
        );
        self
    }
}

/// A feature in the report of `check`.
#[track_caller]
pub(crate) fn feature<'a>(report: &'a Value, name: &str) -> &'a Value {
    let mut features = report["drawings"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|it| it["features"].as_array().unwrap());
    features
        .find(|feature| feature["name"] == name)
        .unwrap_or_else(|| panic!("no `{name}` in {report}"))
}

/// A check in the report of `check`.
#[track_caller]
pub(crate) fn check<'a>(report: &'a Value, name: &str, rule: &str) -> &'a Value {
    let mut checks = feature(report, name)["checks"].as_array().unwrap().iter();
    checks
        .find(|check| check["rule"] == rule)
        .unwrap_or_else(|| panic!("no `{rule}` on `{name}` in {report}"))
}
