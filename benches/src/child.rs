//! Runs whole commands, and measures their time and peak memory.
//!
//! Linux starts a child's peak memory at its parent's. Each command is therefore started and
//! measured by a fresh, small copy of this program, and not by the one that holds the inputs.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use drawcheck::Status;
use wait4::Wait4;

use crate::timing::{interleave, median, timed};
use crate::workshop::Workshop;

/// The first argument of the copy that starts a command.
pub const LAUNCH: &str = "--launch";

/// The seconds, the peak bytes, and the exit code unless a signal ended the command.
type Record = (f64, u64, Option<i32>);

pub struct Run {
    pub seconds: f64,
    /// In bytes.
    pub peak: f64,
    /// The bytes of standard output.
    pub written: usize,
    /// In a text report, the notes under the outcome do not count.
    last_line: String,
}

/// How many checks pass and fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Counts {
    pub pass: usize,
    pub fail: usize,
}

impl Run {
    pub fn last_line(&self) -> &str {
        self.last_line.trim()
    }

    /// Reads the totals that end a summary, as in `FAILED: 2 fail, 1 warning, 7 pass`, or a JSON
    /// report. A warning counts as a failure, as it does in JSON.
    pub fn counts(&self) -> Result<Counts> {
        let line = self.last_line();
        let count = |verdict: &str| -> Option<usize> {
            let number = match line.split_once(&format!("\"{verdict}\":")) {
                Some((_, after)) => after.split(',').next(),
                None => line
                    .split_once(&format!(" {verdict}"))?
                    .0
                    .rsplit(' ')
                    .next(),
            };
            number?.parse().ok()
        };
        let (pass, fail) = count("pass")
            .zip(count("fail"))
            .with_context(|| format!("no counts in `{line}`"))?;
        let fail = fail + count("warning").unwrap_or(0);
        Ok(Counts { pass, fail })
    }

    pub fn must_count(&self, expected: Counts) -> Result<()> {
        let found = self.counts()?;
        ensure!(
            found == expected,
            "the verdicts disagree: {found:?}, and not {expected:?}"
        );
        Ok(())
    }
}

/// Each command's median time and memory, with the output of its last run.
pub fn compare<const N: usize>(
    shop: &Workshop,
    rounds: usize,
    commands: [&Command; N],
) -> Result<[Run; N]> {
    let runs = interleave(shop.rounds(rounds), N, |at| run(shop, commands[at]))?;
    let summed = runs.into_iter().filter_map(|mut runs| {
        Some(Run {
            seconds: median(runs.iter().map(|run| run.seconds)),
            peak: median(runs.iter().map(|run| run.peak)),
            ..runs.pop()?
        })
    });
    let summed = summed.collect::<Vec<_>>().try_into();
    summed.ok().context("a command was never run")
}

/// Runs a command in the folder of inputs.
pub fn run(shop: &Workshop, command: &Command) -> Result<Run> {
    let [record, errors] = ["record.json", "stderr.txt"].map(|name| shop.folder.join(name));
    let mut launcher = Command::new(std::env::current_exe()?)
        .arg(LAUNCH)
        .arg(&record)
        .arg(command.get_program())
        .args(command.get_args())
        .current_dir(&shop.folder)
        // awk reads numbers by the locale.
        .env("LC_ALL", "C")
        // `cargo run` sets this, and it slows the loading of shared libraries.
        .env_remove("LD_LIBRARY_PATH")
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(File::create(&errors)?)
        .spawn()?;
    let output = launcher
        .stdout
        .take()
        .context("the command has no output")?;
    let mut output = BufReader::with_capacity(1 << 16, output);
    let mut written = 0;
    let mut line = Vec::new();
    let mut last_line = Vec::new();
    while output.read_until(b'\n', &mut line)? > 0 {
        written += line.len();
        if !is_outcome(&last_line) {
            std::mem::swap(&mut line, &mut last_line);
        }
        line.clear();
    }
    let complaint = || fs::read_to_string(&errors).unwrap_or_default();
    ensure!(
        launcher.wait()?.success(),
        "cannot run {command:?}\n{}",
        complaint()
    );

    let (seconds, peak, code): Record = serde_json::from_slice(&fs::read(&record)?)?;
    let is_ours =
        std::path::Path::new(command.get_program()).file_stem() == Some("drawcheck".as_ref());
    let is_verdict = [Status::Failed, Status::Undecided]
        .iter()
        .any(|status| code == Some(status.exit_code().into()));
    ensure!(
        code == Some(0) || is_ours && is_verdict,
        "{command:?} ended with the code {code:?}\n{}",
        complaint()
    );
    Ok(Run {
        seconds,
        peak: peak as f64,
        written,
        last_line: String::from_utf8_lossy(&last_line).into_owned(),
    })
}

/// Whether a line of a text report is the one with the totals.
fn is_outcome(line: &[u8]) -> bool {
    let words = ["PASSED: ", "FAILED: ", "UNDECIDED: "];
    words.iter().any(|word| line.starts_with(word.as_bytes()))
}

/// The work of the small copy.
pub fn launch(record: &OsStr, program: &OsStr, arguments: &[OsString]) -> Result<()> {
    let (used, seconds) = timed(|| Ok(Command::new(program).args(arguments).spawn()?.wait4()?))?;
    let figures: Record = (seconds, used.rusage.maxrss, used.status.code());
    Ok(fs::write(record, serde_json::to_vec(&figures)?)?)
}
