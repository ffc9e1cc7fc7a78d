//! What each of the page's calls writes into a spec.

use serde_json::{Value, json};

use super::{SHAFT, Workbench, example, folder_with_shaft};
use crate::test_dir::{TestDir, check};

const SPEC: &str = "work/output_shaft.toml";

fn set(feature: &str, input: &str, text: &str) -> Value {
    json!({"action": "set", "feature": feature, "input": input, "text": text})
}

fn table(text: &str) -> toml::Table {
    text.parse().unwrap()
}

#[test]
fn a_press_fit_is_started_filled_in_and_removed() {
    let bench = Workbench::start(folder_with_shaft());
    let add = json!({"action": "add", "kind": "press_fit", "surfaces": ["d30_s6"]});
    let fit = "press_fit_d30_s6";
    assert_eq!(bench.change(SHAFT, add).json()["focus"]["name"], fit);
    for edit in [
        set("hole", "size", "Ø30 H7"),
        set(fit, "torque", "120"),
        set(fit, "length", "2 in"),
        set(fit, "friction", "0.12"),
    ] {
        bench.change(SHAFT, edit).json();
    }
    let expected = "[drawing]\nimport = [\"output_shaft.pdf\"]\n\n\
        [press_fit.press_fit_d30_s6]\nshaft = \"d30_s6\"\nhole = \"hole\"\n\
        torque = \"120 N*m\"\nlength = \"2 in\"\nfriction = 0.12\n\n\
        [surface.hole]\nsize = \"Ø30 H7\"\n";
    assert_eq!(bench.dir.read(SPEC), expected);

    let reply = bench.change(SHAFT, set(fit, "torque", "120 kg"));
    reply.is_refused(422, "torque");
    assert_eq!(bench.dir.read(SPEC), expected);

    bench
        .change(SHAFT, json!({"action": "remove", "feature": fit}))
        .json();
    assert_eq!(
        bench.dir.read(SPEC),
        "[drawing]\nimport = [\"output_shaft.pdf\"]\n"
    );
}

#[test]
fn each_size_goes_to_the_input_that_takes_it() {
    let list = "Balloon,Requirement\n1,Ø30 H7\n";
    let bench = Workbench::start(TestDir::new().with("work/hub.csv", list));
    let add = json!({"action": "add", "kind": "press_fit", "surfaces": ["balloon_1_H7"]});
    bench.change("hub.csv", add).json();
    let expected = "drawing.import = ['hub.csv']\nsurface.shaft = {}\n\
        press_fit.press_fit_balloon_1_H7 = { hole = 'balloon_1_H7', shaft = 'shaft' }";
    assert_eq!(table(&bench.dir.read("work/hub.toml")), table(expected));
}

#[test]
fn a_spec_that_is_there_keeps_its_comments_its_line_ends_and_its_encoding() {
    let spec = "# Вал редуктора\r\n[drawing]\r\nimport = [\"output_shaft.pdf\"]\r\n\r\n\
        [press_fit.gear]  # the pinion\r\nshaft = \"d30_s6\"\r\n\
        hole = { size = \"Ø30 H7\", ra = \"1 µm\" }  # bought in\r\n";
    let utf_16 = |text: &str| -> Vec<u8> {
        let marked = format!("\u{feff}{text}");
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let bench = Workbench::start(folder_with_shaft().with("work/gear.toml", utf_16(spec)));
    bench.change(SHAFT, set("gear.hole", "ra", "2")).json();
    let saved = std::fs::read(bench.dir.path("work/gear.toml")).unwrap();
    assert_eq!(saved, utf_16(&spec.replace("1 µm", "2 µm")));
    assert_eq!(bench.files(), ["gear.toml", SHAFT]);
}

#[test]
fn a_waiver_needs_a_reason_and_can_be_removed() {
    let bench = Workbench::start(folder_with_shaft());
    let rule = "fits/drawn-roughness";
    let waive = |reason: &str| {
        let edit = json!({"action": "waive", "features": ["d30_s6"], "rule": rule,
            "reason": reason, "by": "", "until": "2999-01-31"});
        bench.change(SHAFT, edit)
    };
    let verdict = || check(&bench.dir.json(&["check", SPEC]), "d30_s6", rule)["verdict"].clone();
    waive(" ").is_refused(422, "no `reason`");
    assert_eq!(bench.files(), [SHAFT]);
    waive("it is \"shrunk\" on").json();
    assert_eq!(verdict(), "waived");
    let edit = json!({"action": "unwaive", "features": ["d30_s6"], "rule": rule});
    bench.change(SHAFT, edit).json();
    assert_eq!(verdict(), "fail");
}

#[test]
fn a_report_has_the_bytes_that_check_writes() {
    let dir = TestDir::new().with("work/coupling.toml", example("coupling.toml"));
    let bench = Workbench::start(dir);
    let mut command = bench
        .dir
        .command(&["check", "coupling.toml", "--format", "html"]);
    let written = command
        .current_dir(bench.dir.path("work"))
        .output()
        .unwrap();
    let reply = bench.call("report", json!({"path": "coupling.toml", "ending": "html"}));
    assert_eq!(reply.text(), String::from_utf8(written.stdout).unwrap());
}

#[test]
fn a_project_file_above_the_folder_holds_and_cannot_be_changed() {
    let rules = "use drawing\nextend drawing {\n rule never { require 1 > 2 }\n}";
    let project = "rules = [\"house.rules\"]\n";
    let dir = folder_with_shaft()
        .with("drawcheck.toml", project)
        .with("house.rules", rules)
        .with("work/own.rules", "let a = 1\n");
    let bench = Workbench::start(dir);
    assert_eq!(bench.review(SHAFT)["findings"][0]["rule"], "house/never");
    let reply = bench.call("ruleset/open", json!({"path": "../house.rules"}));
    reply.is_refused(422, "not in the folder");
    let reply = bench.call("ruleset/use", json!({"path": "own.rules"}));
    reply.is_refused(422, "lies outside this folder");
    assert_eq!(bench.dir.read("drawcheck.toml"), project);
}

#[test]
fn a_ruleset_is_added_to_the_project_file_that_is_there() {
    let project = "# Ours.\nrules = \"a.rules\"\n\n[severity]\nkeys = \"off\"\n";
    let dir = TestDir::new()
        .with("work/drawcheck.toml", project)
        .with("work/a.rules", "let a = 1\n")
        .with("work/b.rules", "let b = 1\n");
    let bench = Workbench::start(dir);
    bench.call("ruleset/use", json!({"path": "b.rules"})).json();
    let expected = project.replace("\"a.rules\"", "[\"a.rules\", \"b.rules\"]");
    assert_eq!(bench.dir.read("work/drawcheck.toml"), expected);
}

#[test]
fn a_ruleset_with_an_error_is_not_saved() {
    let bench = Workbench::start(TestDir::new().with("work/own.rules", "let a = 1 mm\n"));
    let mut texts = bench
        .call("ruleset/open", json!({"path": "own.rules"}))
        .json()["texts"]
        .clone();
    texts[0]["text"] = "let a = 1 mm\nlet b = a + 1 kg\n".into();
    let draft = json!({"path": "own.rules", "texts": texts});
    let problems = bench.call("ruleset/problems", draft.clone()).json();
    assert_eq!(problems[0]["location"]["line"], 2);
    bench
        .call("ruleset/save", draft)
        .is_refused(422, "cannot add");
    assert_eq!(bench.dir.read("work/own.rules"), "let a = 1 mm\n");
}
