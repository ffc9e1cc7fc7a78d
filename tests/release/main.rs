//! What has been released keeps working: the command line, the file formats and the Rust API.

#![expect(clippy::unwrap_used, reason = "a test's helpers fail by panicking")]

mod files;
mod interface;
mod library;

use std::process::{Command, Output};

/// Keeps the simulations short.
const FEW_SAMPLES: &str = "--samples=5000";

/// Runs the command in the folder of the released files.
fn run(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_drawcheck"))
        .args(arguments)
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format_1"))
        .output()
        .unwrap()
}

fn stdout(arguments: &[&str]) -> String {
    String::from_utf8(run(arguments).stdout).unwrap()
}
