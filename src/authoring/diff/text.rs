//! A difference, for the terminal.

use std::io::{self, Write};

use super::flips::{Flip, VersionVerdict};
use super::{Change, ChangeKind, Difference};
use crate::base::source::Severity;
use crate::report::counted;
use crate::report::formats::style::{Palette, safe};

impl Difference {
    pub(crate) fn write(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        for (word, version) in [("old", &self.old), ("new", &self.new)] {
            let place = if version.bundled {
                "bundled"
            } else {
                "from disk"
            };
            let line = format!("{} {}, {place}", version.name, version.version);
            writeln!(out, "{word}  {}", safe(&line))?;
        }
        for it in &self.changes {
            change(out, it, palette)?;
        }
        for it in &self.flips {
            flip(out, it, palette)?;
        }
        write!(out, "\n{}", counted(self.changes.len(), "change"))?;
        if self.drawings > 0 {
            let flips = counted(self.flips.len(), "flipped verdict");
            let drawings = counted(self.drawings, "drawing");
            write!(out, ", and {flips} in {drawings}")?;
        }
        writeln!(out)
    }
}

fn change(out: &mut dyn Write, change: &Change, palette: Palette) -> io::Result<()> {
    let heading = format!("{} {}", change.change, change.subject);
    writeln!(out, "\n{}", palette.paint(Palette::STRONG, &heading))?;
    palette.field(out, "at", [change.location.to_string()])?;
    for aspect in &change.aspects {
        let [old, new] = [&aspect.old, &aspect.new].map(Option::as_deref);
        let said = |text: Option<&str>| format!("{}: {}", aspect.name, text.unwrap_or("(none)"));
        if change.change != ChangeKind::Added {
            palette.field(out, "before", [said(old)])?;
        }
        if change.change != ChangeKind::Removed {
            palette.field(out, "after", [said(new)])?;
        }
    }
    Ok(())
}

fn flip(out: &mut dyn Write, flip: &Flip, palette: Palette) -> io::Result<()> {
    let style = Palette::style_of(flip.after.verdict, flip.after.severity.unwrap_or_default());
    let heading = format!("flipped {} on `{}`", flip.rule, flip.feature);
    writeln!(out, "\n{}", palette.paint(style, &heading))?;
    let at = if flip.location.file() == flip.file {
        flip.location.to_string()
    } else {
        format!("{}, checked in {}", flip.location, flip.file)
    };
    palette.field(out, "at", [at])?;
    palette.field(out, "before", [version_verdict(&flip.before)])?;
    palette.field(out, "after", [version_verdict(&flip.after)])
}

fn version_verdict(version_verdict: &VersionVerdict) -> String {
    let is_mild =
        version_verdict.severity == Some(Severity::Warning) && !version_verdict.verdict.is_clear();
    let weight = if is_mild { ", as a warning" } else { "" };
    format!(
        "{}{weight}: {}",
        version_verdict.verdict, version_verdict.message
    )
}
