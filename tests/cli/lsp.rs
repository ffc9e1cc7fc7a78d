//! The language server, driven over its standard input and output as an editor would.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use gen_lsp_types::Uri;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::test_dir::TestDir;

struct Editor {
    dir: TestDir,
    server: Child,
    output: BufReader<ChildStdout>,
    uri: Uri,
    text: String,
}

impl Editor {
    /// Starts a server, and opens `file` with `text` that is not saved.
    fn open(dir: TestDir, file: &str, text: &str) -> Self {
        let mut command = dir.command(&["lsp"]);
        let mut server = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let uri = Uri::from_file_path(dir.path(file)).unwrap();
        let mut editor = Self {
            dir,
            server,
            output,
            uri,
            text: text.into(),
        };
        let answer = editor
            .ask("initialize", json!({"capabilities": {}}))
            .unwrap();
        assert_eq!(answer["capabilities"]["hoverProvider"], true);
        editor.tell("initialized", json!({}));
        editor.show(editor.uri.clone(), text);
        editor
    }

    fn show(&mut self, uri: Uri, text: &str) {
        let item = json!({"uri": uri, "languageId": "drawcheck", "version": 1, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": item}));
        (self.uri, self.text) = (uri, text.into());
    }

    fn send(&mut self, message: impl Into<Message>) {
        message
            .into()
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    fn receive(&mut self) -> Message {
        Message::read(&mut self.output).unwrap().unwrap()
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    /// The result, or the error's code.
    fn ask(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.send(Request::new(1.into(), method.into(), params));
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result.map_err(|error| error.code);
            }
        }
    }

    fn retype(&mut self, text: &str) {
        self.text = text.into();
        let document = json!({"uri": self.uri, "version": 2});
        let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.tell("textDocument/didChange", params);
    }

    fn diagnostics(&mut self) -> Value {
        loop {
            if let Message::Notification(mut note) = self.receive()
                && note.params["uri"] == self.uri.as_str()
            {
                return note.params["diagnostics"].take();
            }
        }
    }

    /// Asks about the place just after the first `text` in the file.
    fn after(&mut self, text: &str, method: &str) -> Value {
        let before = &self.text[..self.text.find(text).unwrap() + text.len()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({"line": before.matches('\n').count(), "character": character});
        let params = json!({"textDocument": {"uri": self.uri}, "position": position});
        self.ask(&format!("textDocument/{method}"), params).unwrap()
    }

    fn hover(&mut self, text: &str) -> String {
        self.after(text, "hover")["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .into()
    }

    fn offers(&mut self, text: &str, label: &str) -> bool {
        let items = self.after(text, "completion");
        items
            .as_array()
            .unwrap()
            .iter()
            .any(|item| item["label"] == label)
    }

    fn close(mut self) {
        assert_eq!(self.ask("shutdown", Value::Null), Ok(Value::Null));
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

fn house() -> TestDir {
    let dir = TestDir::new();
    dir.write(
        "цех 1/ruleset.toml",
        "name = \"house\"\nsource = \"Works standard 12\"",
    );
    let constant = "## The cap.\nlet cap = 1 µm  cite \"eq. 3\"  standing assumed \"a guess\"\n";
    dir.write("цех 1/limits.rules", constant);
    dir.write("цех 1/main.rules", "what is saved does not count");
    dir
}

#[test]
fn errors_come_and_go_as_one_types() {
    let mut editor = Editor::open(house(), "цех 1/main.rules", "# é\r\nlet 𝜎 = capp");
    let found = editor.diagnostics();
    assert_eq!(found.as_array().unwrap().len(), 1, "{found}");
    // 𝜎 is two units of UTF-16.
    let range = json!({"start": {"line": 1, "character": 9}, "end": {"line": 1, "character": 13}});
    assert_eq!(found[0]["range"], range);
    assert!(
        found[0]["message"]
            .as_str()
            .unwrap()
            .contains("did you mean `cap`?")
    );
    editor.retype("let 𝜎 = cap");
    assert_eq!(editor.diagnostics(), json!([]));
    editor.close();
}

#[test]
fn an_error_in_another_file_is_shown_there_until_it_is_mended() {
    let mut editor = Editor::open(house(), "цех 1/main.rules", "let twice = 2 * cap");
    assert_eq!(editor.diagnostics(), json!([]));
    let main = editor.uri.clone();
    let limits = Uri::from_file_path(editor.dir.path("цех 1/limits.rules")).unwrap();
    editor.show(limits.clone(), "let roof = 1 µm");
    editor.uri = main;
    assert!(
        editor.diagnostics()[0]["message"]
            .as_str()
            .unwrap()
            .contains("`cap`")
    );
    editor.tell(
        "textDocument/didClose",
        json!({"textDocument": {"uri": limits}}),
    );
    assert_eq!(editor.diagnostics(), json!([]));
    editor.close();
}

const UNFINISHED: &str = "use drawing
fn twice(face: surface) -> length = 2 * face.
kind seal {
  input shaft: surface
  input rings: list of surface
  input other: su
  let 𝜎 = cap + shaft.size.nominal + 3 mm
  let worst = max(ring.r for ring in rings)
  rule smooth {
    require min(shaft.material. # why
    severity w
";

#[test]
fn names_are_explained_and_found_in_a_broken_file() {
    let text = format!("{UNFINISHED}  }}\n}}\n");
    let mut editor = Editor::open(house(), "цех 1/main.rules", &text);
    let hover = editor.hover("= ca");
    for part in [
        "let cap: length",
        "The cap.",
        "Works standard 12, eq. 3",
        "assumed (a guess)",
    ] {
        assert!(hover.contains(part), "{hover}");
    }
    assert!(editor.hover("size.nom").contains("input nominal: length"));
    assert!(editor.hover("max(ri").contains("ring: surface"));
    assert_eq!(editor.hover("# wh"), "");

    let found = editor.after("= ca", "definition");
    let limits = Uri::from_file_path(editor.dir.path("цех 1/limits.rules")).unwrap();
    assert_eq!(found["uri"], limits.as_str());
    assert_eq!(found["range"]["start"], json!({"line": 1, "character": 4}));

    let bundled = editor.after("shaft: surf", "definition");
    let path = Uri::parse(bundled["uri"].as_str().unwrap())
        .unwrap()
        .to_file_path()
        .unwrap();
    let line = bundled["range"]["start"]["line"].as_u64().unwrap() as usize;
    let text = std::fs::read_to_string(path).unwrap();
    assert_eq!(text.lines().nth(line), Some("kind surface {"));

    // The editor opens that copy, and can go on from there.
    editor.show(Uri::parse(bundled["uri"].as_str().unwrap()).unwrap(), &text);
    assert_eq!(editor.diagnostics(), json!([]));
    assert!(editor.hover("input sheet: dra").contains("The title block"));
    editor.close();
}

#[test]
fn completion_fits_the_place_even_with_braces_left_open() {
    let mut editor = Editor::open(house(), "цех 1/main.rules", UNFINISHED);
    for (place, fitting, unfitting) in [
        ("* face.", "ra", "cap"),
        ("other: su", "surface", "cap"),
        ("= ca", "cap", "require"),
        ("cap + ", "rings", "face"),
        ("+ 3 m", "mm", "cap"),
        ("max(ring.r", "rz", "rings"),
        ("shaft.material.", "modulus", "ra"),
        ("    req", "require", "input"),
        ("severity w", "warning", "when"),
    ] {
        assert!(editor.offers(place, fitting), "{fitting} after {place}");
        assert!(
            !editor.offers(place, unfitting),
            "{unfitting} after {place}"
        );
    }
    editor.close();
}

#[test]
fn every_position_in_a_broken_file_gets_an_answer() {
    let text = format!(".x ) ]. 1.{UNFINISHED} \"{{a.\n override rule a/b override k. :: for x in");
    let mut editor = Editor::open(TestDir::new(), "lone.rules", &text);
    for (line, content) in text.lines().chain(["beyond"]).enumerate() {
        for character in 0..content.len() + 2 {
            for method in ["textDocument/hover", "textDocument/completion"] {
                let position = json!({"line": line, "character": character});
                let params = json!({"textDocument": {"uri": editor.uri}, "position": position});
                assert!(editor.ask(method, params).is_ok());
            }
        }
    }
    editor.close();
}

#[test]
fn formatting_replaces_the_text_and_bad_requests_are_refused() {
    let mut editor = Editor::open(TestDir::new(), "lone.rules", "let a=1mm");
    let options = json!({"tabSize": 8, "insertSpaces": false});
    let params = json!({"textDocument": {"uri": editor.uri}, "options": options});
    let edits = editor
        .ask("textDocument/formatting", params.clone())
        .unwrap();
    assert_eq!(edits[0]["newText"], "let a = 1 mm\n");
    assert_eq!(edits[0]["range"]["end"], json!({"line": 0, "character": 9}));
    editor.retype("let a = (");
    assert_eq!(
        editor.ask("textDocument/formatting", params),
        Ok(Value::Null)
    );
    assert_eq!(editor.ask("textDocument/rename", json!({})), Err(-32601));
    assert_eq!(editor.ask("textDocument/hover", json!({})), Err(-32602));
    editor.close();
}

#[test]
fn a_loop_over_a_kind_is_completed_and_explained() {
    let text = "use drawing\nextend geometric_tolerance {\n  \
                let same = [s.size for s in surface where s == self.surface and sheet.title == \"\"]";
    let mut editor = Editor::open(house(), "цех 1/main.rules", text);
    for (place, fitting) in [
        ("[s.s", "roughness"),
        ("s in s", "angular_size"),
        ("== se", "self"),
        ("self.s", "frame"),
        ("sheet.t", "notes"),
    ] {
        assert!(editor.offers(place, fitting), "{fitting} after {place}");
    }
    assert!(editor.hover("== se").contains("The feature at hand"));
    editor.close();
}
