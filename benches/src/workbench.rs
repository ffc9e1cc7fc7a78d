//! From an edit in the workbench to its answer, on real drawings.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::{Child, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::table::{Line, Target, time};
use crate::timing::{median, timed};
use crate::workshop::{Workshop, in_repository};

const WORK: &str = "An edit in the workbench, on the slowest drawing ÷ 100 ms";

const LONGEST_SECONDS: f64 = 0.1;

/// It is added to each drawing, and fails, so that a better fit is searched for.
const PRESS_FIT: &str = r#"
[press_fit.gear]
shaft = { size = "Ø30 p6", roughness = "Ra 0.4", material = "steel 45" }
hole = { size = "Ø30 H6", roughness = "Ra 0.8", material = "steel 45" }
length = "40 mm"
friction = 0.12
hub_diameter = "60 mm"
"#;

struct Server {
    process: Child,
    host: String,
    query: String,
}

pub fn measure(shop: &Workshop) -> Result<Vec<Line>> {
    let Ok(drawings) = real_drawings() else {
        return Ok(vec![Line::skipped(WORK, "no `../shared`".into())]);
    };
    let server = Server::start(shop)?;
    let mut times = Vec::new();
    for path in &drawings {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let spec = format!("[drawing]\nimport = [\"{name}\"]\n{PRESS_FIT}");
        let spec = shop.write(&format!("workbench/{name}.toml"), &spec)?;
        fs::copy(path, spec.with_extension(""))?;
        times.push((server.edit(&name, shop.rounds(7))?, name));
    }
    let usual = median(times.iter().map(|it| it.0));
    let slowest = times.iter().max_by(|a, b| a.0.total_cmp(&b.0));
    let (seconds, name) = slowest.context("there is no drawing")?;
    let measured = format!(
        "{} on {name}; {} is the median of {} drawings",
        time(*seconds),
        time(usual),
        times.len()
    );
    let ratio = seconds / LONGEST_SECONDS;
    Ok(vec![Line::new(WORK, measured, ratio, Target::AtMost(1.0))])
}

fn real_drawings() -> Result<Vec<PathBuf>> {
    let mut paths = vec![in_repository("../shared/corpus/gearbox.dxf")];
    for entry in fs::read_dir(in_repository("../shared/drawings"))? {
        paths.push(entry?.path());
    }
    paths.retain(|path| {
        path.extension()
            .is_some_and(|it| it == "pdf" || it == "dxf")
    });
    Ok(paths)
}

impl Server {
    fn start(shop: &Workshop) -> Result<Self> {
        let folder = shop.folder.join("workbench");
        fs::create_dir_all(&folder)?;
        let mut command = shop.drawcheck("serve --no-open")?;
        command
            .arg(folder)
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut process = command.spawn()?;
        let output = process
            .stdout
            .take()
            .context("the workbench has no output")?;
        let mut address = String::new();
        BufReader::new(output).read_line(&mut address)?;
        let parts = address.trim().trim_start_matches("http://").split_once('/');
        let (host, query) = parts.context("the workbench has printed no address")?;
        Ok(Self {
            process,
            host: host.into(),
            query: query.into(),
        })
    }

    /// The median time of changing the torque, once the drawing is open.
    fn edit(&self, drawing: &str, rounds: usize) -> Result<f64> {
        let mut review = self.call("review", &json!({"path": drawing}))?;
        let mut times = Vec::new();
        for round in 0..rounds {
            let text = (400 + round).to_string();
            let edit = json!({"action": "set", "feature": "gear", "input": "torque", "text": text});
            let version = &review["spec"]["version"];
            let request =
                json!({"path": drawing, "feature": "gear", "version": version, "edit": edit});
            let (answer, seconds) = timed(|| self.call("change", &request))?;
            ensure!(
                answer["outcome"]["word"] == "Failed",
                "the fit does not slip"
            );
            review = answer;
            times.push(seconds);
        }
        Ok(median(times))
    }

    fn call(&self, route: &str, request: &Value) -> Result<Value> {
        let Self { host, query, .. } = self;
        let body = request.to_string();
        let length = body.len();
        let request = format!(
            "POST /api/{route}{query} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\
             Content-Type: application/json\r\nContent-Length: {length}\r\n\r\n{body}"
        );
        let mut stream = TcpStream::connect(host)?;
        stream.write_all(request.as_bytes())?;
        let mut reply = String::new();
        stream.read_to_string(&mut reply)?;
        ensure!(reply.starts_with("HTTP/1.1 200"), "{reply}");
        let (_, body) = reply
            .split_once("\r\n\r\n")
            .context("the reply has no body")?;
        Ok(serde_json::from_str(body)?)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
