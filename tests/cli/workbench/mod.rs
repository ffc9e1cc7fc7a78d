//! `drawcheck serve`: its calls and guards over HTTP, and its page in a browser.

mod calls;
mod guards;
#[cfg(unix)]
mod journeys;
#[cfg(unix)]
mod page_guards;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::test_dir::TestDir;

const SHAFT: &str = "output_shaft.pdf";

/// A workbench that runs in the folder `work` of a test's own folder.
struct Workbench {
    dir: TestDir,
    process: Child,
    /// The first line that it prints.
    address: String,
}

struct Reply {
    status: u16,
    head: String,
    body: Vec<u8>,
}

fn example(name: &str) -> Vec<u8> {
    std::fs::read(crate::test_dir::repository(&format!("examples/{name}"))).unwrap()
}

/// A folder `work` with the example drawing in it.
fn folder_with_shaft() -> TestDir {
    TestDir::new().with(&format!("work/{SHAFT}"), example(SHAFT))
}

impl Workbench {
    fn start(dir: TestDir) -> Self {
        std::fs::create_dir_all(dir.path("work")).unwrap();
        let mut command = dir.command(&["serve", "work", "--no-open"]);
        let command = command.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
        let address = lines.next().unwrap().unwrap();
        Self {
            dir,
            process,
            address,
        }
    }

    /// As in `127.0.0.1:8080`.
    fn host(&self) -> &str {
        self.address.split('/').nth(2).unwrap()
    }

    fn token(&self) -> &str {
        self.address.split_once("?token=").unwrap().1
    }

    /// `start` is the method and the target. Each of `headers` is a line.
    fn send(&self, start: &str, headers: &[&str], body: &[u8]) -> Reply {
        let mut stream = TcpStream::connect(self.host()).unwrap();
        let headers: String = headers.iter().map(|it| format!("{it}\r\n")).collect();
        write!(
            stream,
            "{start} HTTP/1.1\r\n{headers}Connection: close\r\n\r\n"
        )
        .unwrap();
        stream.write_all(body).unwrap();
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let end = bytes.windows(4).position(|it| it == b"\r\n\r\n").unwrap();
        let head = String::from_utf8(bytes[..end].to_vec()).unwrap();
        Reply {
            status: head.split(' ').nth(1).unwrap().parse().unwrap(),
            head,
            body: bytes[end + 4..].to_vec(),
        }
    }

    /// `route` may end in a query's `?path=…&`.
    fn post(&self, route: &str, body: &[u8]) -> Reply {
        let joint = if route.contains('?') { "" } else { "?" };
        let start = format!("POST /api/{route}{joint}token={}", self.token());
        let host = format!("Host: {}", self.host());
        let length = format!("Content-Length: {}", body.len());
        self.send(
            &start,
            &[&host, &length, "Content-Type: application/json"],
            body,
        )
    }

    fn call(&self, route: &str, body: Value) -> Reply {
        self.post(route, body.to_string().as_bytes())
    }

    #[track_caller]
    fn review(&self, path: &str) -> Value {
        self.call("review", json!({"path": path})).json()
    }

    /// Makes a change on top of the spec as it is on the disk.
    fn change(&self, path: &str, edit: Value) -> Reply {
        let version = &self.call("spec", json!({"path": path})).json()["version"];
        self.call(
            "change",
            json!({"path": path, "version": version, "edit": edit}),
        )
    }

    /// The names in the folder.
    fn files(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.dir.path("work")).unwrap();
        let name = |entry: std::fs::DirEntry| entry.file_name().into_string().unwrap();
        let mut names: Vec<String> = entries.map(|it| name(it.unwrap())).collect();
        names.sort();
        names
    }
}

impl Drop for Workbench {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

impl Reply {
    fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.text());
        serde_json::from_slice(&self.body).unwrap()
    }

    #[track_caller]
    fn is_refused(&self, status: u16, words: &str) {
        assert_eq!(self.status, status, "{}", self.text());
        assert!(
            self.text().contains(words),
            "no `{words}` in {}",
            self.text()
        );
    }
}
