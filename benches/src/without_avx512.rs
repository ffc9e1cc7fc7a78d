//! Measures a row again as on a processor without AVX-512, which most laptops lack.
//!
//! drawcheck chooses its vectors once in a process, so a copy of this program does the measuring.

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::table::{HEADER, Line};
use crate::workshop::Workshop;

/// The variable that keeps drawcheck from using AVX-512.
const SWITCH: &str = "DRAWCHECK_NO_AVX512";

/// The first line of `row`. There is none if this run is without AVX-512 already.
pub fn measure(shop: &Workshop, row: &str) -> Result<Option<Line>> {
    if !has_avx512() || std::env::var_os(SWITCH).is_some() {
        return Ok(None);
    }
    let mut copy = Command::new(std::env::current_exe()?);
    copy.arg(row).env(SWITCH, "1").stderr(Stdio::inherit());
    if let Some(rounds) = shop.rounds {
        copy.arg(format!("--rounds={rounds}"));
    }
    let output = copy.output()?;
    ensure!(output.status.success(), "the row fails without AVX-512");
    let table = String::from_utf8(output.stdout)?;
    let first = table.lines().nth(HEADER.lines().count());
    let line = first.and_then(|text| Line::variant_of(text, "without AVX-512"));
    line.context("the copy printed no line").map(Some)
}

#[cfg(target_arch = "x86_64")]
fn has_avx512() -> bool {
    is_x86_feature_detected!("avx512f")
}

#[cfg(not(target_arch = "x86_64"))]
fn has_avx512() -> bool {
    false
}
