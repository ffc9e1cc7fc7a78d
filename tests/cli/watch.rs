//! `check --watch`

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::desk::Desk;

/// Only a watch that has missed a change takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

struct Watch {
    process: Child,
    lines: Receiver<String>,
}

impl Watch {
    fn start(desk: &Desk, arguments: &[&str]) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = desk.command(arguments);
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
            while !self.lines.recv_timeout(PATIENCE).unwrap().contains(wanted) {}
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
    let desk = Desk::new()
        .with("rules/pins.rules", rules)
        .with("specs/a.toml", heading);
    let watch = Watch::start(&desk, &["check", "specs", "--watch"]);
    watch.says("there is no file or folder");

    desk.write("parts/pin.toml", "[pin.a]\nsize = '4 mm'\n");
    watch.says("FAIL pins/thin");
    // As an editor saves.
    desk.write("rules/.draft", rules.replace("thin", "slender"));
    std::fs::rename(desk.path("rules/.draft"), desk.path("rules/pins.rules")).unwrap();
    watch.says("FAIL pins/slender");
    desk.write("specs/more/b.toml", "[bolt.b]\n");
    watch.says("`bolt`");
}
