//! The lines under the verdict on a terminal, which say what it does not cover.

use std::io::{self, Write};

use super::Run;
use super::style::{Palette, safe};

pub(super) fn write(out: &mut dyn Write, run: &Run, palette: Palette) -> io::Result<()> {
    let label = palette.paint(Palette::STRONG, "project:");
    for project in &run.projects {
        writeln!(out, "{label} {}", safe(&project.to_string()))?;
    }
    let label = palette.paint(Palette::STRONG, "not checked:");
    for line in run.not_checked.lines(run.drawings) {
        writeln!(out, "{label} {}", safe(&line))?;
    }
    if let Some(command) = &run.not_checked.spec_command {
        let hint = format!("`{}` starts a spec to give these in", safe(command));
        writeln!(out, "{}", palette.paint(Palette::FAINT, &hint))?;
    }
    Ok(())
}
