//! `check --watch`

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::test_dir::TestDir;

/// Only a watch that has missed a change takes this long.
const TIMEOUT: Duration = Duration::from_secs(120);

struct Watch {
    process: Child,
    lines: Receiver<String>,
}

impl Watch {
    fn start(dir: &TestDir, arguments: &[&str]) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = dir.command(arguments);
        command
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer);
        let (sender, lines) = mpsc::channel();
        let mut printed = BufReader::new(reader).lines().map_while(Result::ok);
        std::thread::spawn(move || printed.try_for_each(|line| sender.send(line)));
        Self {
            process: command.spawn().unwrap(),
            lines,
        }
    }

    /// Waits for a run that prints these words, and for its end.
    #[track_caller]
    fn says(&self, words: &str) {
        for wanted in [words, "watching for changes"] {
            while !self.lines.recv_timeout(TIMEOUT).unwrap().contains(wanted) {}
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

#[test]
fn a_spec_its_imports_and_its_rulesets_are_all_watched() {
    let rules = "kind pin { input size: length  rule thin { require size <= 3 mm } }";
    let heading = "[drawing]\nrules = ['../rules/pins.rules']\nimport = ['../parts/pin.toml']\n";
    let dir = TestDir::new()
        .with("rules/pins.rules", rules)
        .with("specs/a.toml", heading);
    let watch = Watch::start(&dir, &["check", "specs", "--watch"]);
    watch.says("there is no file or folder");

    dir.write("parts/pin.toml", "[pin.a]\nsize = '4 mm'\n");
    watch.says("FAIL pins/thin");
    // As an editor saves.
    dir.write("rules/.draft", rules.replace("thin", "slender"));
    std::fs::rename(dir.path("rules/.draft"), dir.path("rules/pins.rules")).unwrap();
    watch.says("FAIL pins/slender");
    dir.write("specs/more/b.toml", "[bolt.b]\n");
    watch.says("`bolt`");
}

#[test]
fn a_project_file_and_its_rulesets_are_watched() {
    let rules = "kind pin { input size: length  rule thin { require size <= 3 mm } }";
    let dir = TestDir::new()
        .with("house/pins.rules", rules)
        .with("shop/drawcheck.toml", "rule = '../house'")
        .with("shop/parts/a.toml", "[pin.a]\nsize = '4 mm'\n");
    let watch = Watch::start(&dir, &["check", "shop/parts/a.toml", "--watch"]);
    watch.says("unknown key `rule`");
    dir.write("shop/drawcheck.toml", "rules = '../house'");
    watch.says("FAIL house/thin");
    dir.write("house/pins.rules", rules.replace("thin", "slender"));
    watch.says("FAIL house/slender");
}
