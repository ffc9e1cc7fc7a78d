//! Headless Chromium, driven by the DevTools protocol over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

/// A browser that is silent for this long has hung.
const TIMEOUT: Duration = Duration::from_secs(180);

pub(crate) struct Chromium {
    process: Child,
    messages: Receiver<Value>,
    /// The tab that commands go to.
    tab: Option<Value>,
    sent: u64,
    events: Vec<Value>,
    _profile: TempDir,
}

impl Chromium {
    /// Starts the `chromium` on `PATH`, with one empty tab.
    pub(crate) fn start() -> Self {
        let profile = TempDir::new().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // Chromium reads commands from descriptor 3, and answers on 4.
        let mut process = Command::new("sh")
            .args([
                "-c",
                r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null"#,
                "sh",
            ])
            .args([
                "--headless",
                "--remote-debugging-pipe",
                "--disable-gpu",
                "--no-first-run",
            ])
            .args([
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-quic",
            ])
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let (sender, messages) = channel();
        let answers = BufReader::new(process.stdout.take().unwrap()).split(0);
        std::thread::spawn(move || {
            answers
                .map_while(Result::ok)
                .try_for_each(|bytes| sender.send(serde_json::from_slice(&bytes).unwrap()))
        });
        let mut browser = Self {
            process,
            messages,
            tab: None,
            sent: 0,
            events: Vec::new(),
            _profile: profile,
        };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attached = browser.call(
            "Target.attachToTarget",
            json!({"targetId": target["targetId"], "flatten": true}),
        );
        browser.tab = Some(attached["sessionId"].clone());
        for domain in ["Page", "Network", "Log", "Runtime"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.resize(1200);
        browser
    }

    fn receive(&self) -> Value {
        let message = self.messages.recv_timeout(TIMEOUT);
        message.unwrap_or_else(|error| panic!("no answer; is `chromium` on PATH? ({error})"))
    }

    pub(crate) fn call(&mut self, method: &str, params: Value) -> Value {
        self.sent += 1;
        let mut command = json!({"id": self.sent, "method": method, "params": params});
        if let Some(tab) = &self.tab {
            command["sessionId"] = tab.clone();
        }
        write!(self.process.stdin.as_mut().unwrap(), "{command}\0").unwrap();
        loop {
            let message = self.receive();
            if message["id"] == self.sent {
                assert!(message["error"].is_null(), "{command} gave {message}");
                return message["result"].clone();
            }
            self.events.push(message);
        }
    }

    pub(crate) fn resize(&mut self, width: u32) {
        let screen =
            json!({"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", screen);
    }

    pub(crate) fn open(&mut self, page: &Path) {
        self.go_to(&format!("file://{}", page.display()));
    }

    pub(crate) fn go_to(&mut self, address: &str) {
        self.events.clear();
        self.call("Page.navigate", json!({"url": address}));
        while self.events("Page.loadEventFired").next().is_none() {
            self.events.push(self.receive());
        }
    }

    pub(crate) fn evaluate(&mut self, expression: &str) -> Value {
        let answer = self.call(
            "Runtime.evaluate",
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true}),
        );
        assert!(
            answer["exceptionDetails"].is_null(),
            "{expression} gave {answer}"
        );
        answer["result"]["value"].clone()
    }

    /// How many of the elements that a selector matches can be seen.
    pub(crate) fn visible(&mut self, selector: &str) -> u64 {
        let all = format!("[...document.querySelectorAll({})]", json!(selector));
        self.evaluate(&format!("{all}.filter(it => it.checkVisibility()).length"))
            .as_u64()
            .unwrap()
    }

    /// Clicks the middle of an element with the mouse.
    pub(crate) fn click(&mut self, selector: &str) {
        let area = self.evaluate(&format!(
            "{{ const it = document.querySelector({}); it.scrollIntoView({{block: 'center'}});
                const {{x, y, width, height}} = it.getBoundingClientRect(); [x + width / 2, y + height / 2] }}",
            json!(selector)
        ));
        for event in ["mousePressed", "mouseReleased"] {
            let click = json!({"type": event, "x": area[0], "y": area[1], "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", click);
        }
        self.evaluate(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))",
        );
    }

    /// Replaces the text of a field, as typing does.
    pub(crate) fn type_into(&mut self, selector: &str, text: &str) {
        let field = format!("document.querySelector({})", json!(selector));
        self.evaluate(&format!("{field}.focus(); {field}.select()"));
        self.call("Input.insertText", json!({"text": text}));
    }

    /// Presses `Enter`, `Tab` or a digit.
    pub(crate) fn press(&mut self, key: &str) {
        let text = match key {
            "Enter" => "\r",
            "Tab" => "\t",
            digit => digit,
        };
        let code = text.as_bytes()[0];
        for event in ["keyDown", "keyUp"] {
            let press =
                json!({"type": event, "key": key, "text": text, "windowsVirtualKeyCode": code});
            self.call("Input.dispatchKeyEvent", press);
        }
    }

    pub(crate) fn choose(&mut self, selector: &str, value: &str) {
        let list = format!("document.querySelector({})", json!(selector));
        let change = "dispatchEvent(new Event('change'))";
        self.evaluate(&format!("{list}.value = {}; {list}.{change}", json!(value)));
    }

    pub(crate) fn drop_file(&mut self, file: &Path) {
        let data =
            json!({"items": [], "files": [file.canonicalize().unwrap()], "dragOperationsMask": 1});
        for event in ["dragEnter", "dragOver", "drop"] {
            let drag = json!({"type": event, "x": 300, "y": 300, "data": data});
            self.call("Input.dispatchDragEvent", drag);
        }
    }

    /// Clicks an element, and gives the file that the browser then saves.
    pub(crate) fn download(&mut self, selector: &str, folder: &Path) -> PathBuf {
        let behaviour = json!({"behavior": "allow", "downloadPath": folder});
        self.call("Page.setDownloadBehavior", behaviour);
        self.click(selector);
        while !self
            .events("Page.downloadProgress")
            .any(|it| it["state"] == "completed")
        {
            self.events.push(self.receive());
        }
        let started = self.events("Page.downloadWillBegin").last().unwrap();
        folder.join(started["suggestedFilename"].as_str().unwrap())
    }

    /// The text of each element that a selector matches.
    pub(crate) fn texts(&mut self, selector: &str) -> Vec<String> {
        let all = format!("[...document.querySelectorAll({})]", json!(selector));
        serde_json::from_value(self.evaluate(&format!("{all}.map(it => it.textContent)"))).unwrap()
    }

    #[track_caller]
    pub(crate) fn wait_until(&mut self, condition: &str) {
        let start = Instant::now();
        while self.evaluate(&format!("Boolean({condition})")) != true {
            if start.elapsed() > TIMEOUT {
                let page = self.evaluate("document.body.innerText");
                panic!("`{condition}` never held on this page: {page}");
            }
            std::thread::sleep(Duration::from_millis(30));
        }
    }

    #[track_caller]
    pub(crate) fn wait_for(&mut self, selector: &str) {
        self.wait_until(&format!("document.querySelector({})", json!(selector)));
    }

    #[track_caller]
    pub(crate) fn wait_for_text(&mut self, selector: &str, words: &str) {
        let element = format!("document.querySelector({})", json!(selector));
        self.wait_until(&format!(
            "{element}?.textContent.includes({})",
            json!(words)
        ));
    }

    fn events(&self, method: &str) -> impl Iterator<Item = &Value> {
        self.events
            .iter()
            .filter(move |it| it["method"] == method)
            .map(|it| &it["params"])
    }

    /// What has appeared in the console since the page was opened.
    pub(crate) fn complaints(&self) -> Vec<&Value> {
        let methods = [
            "Log.entryAdded",
            "Runtime.consoleAPICalled",
            "Runtime.exceptionThrown",
        ];
        methods
            .into_iter()
            .flat_map(|method| self.events(method))
            .collect()
    }

    /// The addresses that have been asked for, the page's own among them.
    pub(crate) fn requests(&self) -> Vec<&str> {
        let addresses = self
            .events("Network.requestWillBeSent")
            .filter_map(|it| it["request"]["url"].as_str());
        addresses.filter(|&address| address != "data:,").collect()
    }
}

impl Drop for Chromium {
    /// It ends when its pipe is closed, which waiting for it does.
    fn drop(&mut self) {
        self.process.wait().ok();
    }
}
