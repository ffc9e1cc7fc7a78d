//! From the start of the process to the end of a small report.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::child::compare;
use crate::table::{Line, Target, time};
use crate::workshop::{Workshop, in_repository};

/// A `python3` on the path may be a shim, which starts far more slowly.
pub const PYTHON: &str = "/usr/bin/python3";

pub const COUPLING: &str = "examples/coupling.toml";

pub fn measure(shop: &Workshop) -> Result<Vec<Line>> {
    let [ours, python] = compare(
        shop,
        31,
        [
            shop.drawcheck("check")?.arg(in_repository(COUPLING)),
            Command::new(PYTHON).args(["-c", "pass"]),
        ],
    )?;
    ensure!(
        ours.counts()?.fail > 0,
        "the coupling passes, though it is drawn wrongly"
    );
    Ok(vec![Line::new(
        "`check` of the coupling ÷ `python3 -c pass`",
        format!(
            "drawcheck {}, Python {}",
            time(ours.seconds),
            time(python.seconds)
        ),
        ours.seconds / python.seconds,
        Target::AtMost(1.0),
    )])
}
