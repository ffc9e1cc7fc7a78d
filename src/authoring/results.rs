//! What `drawcheck test` and `drawcheck new --from` print.

use std::fmt;
use std::io::{self, Write};

use super::mutate::{Mutant, Mutated};
use super::scaffold::Draft;
use super::testing::{Mismatch, Tested};
use crate::base::source::Severity;
use crate::engine::analysis::Verdict;
use crate::report::formats::diagnostic::snippet;
use crate::report::formats::style::{Palette, safe, table};
use crate::report::formats::tree;
use crate::report::{Status, counted};

/// The counts over some files of tests.
#[derive(Default)]
pub(crate) struct TestTotals {
    files: usize,
    /// The files that could not be run.
    unusable: usize,
    passed: usize,
    failed: usize,
}

impl TestTotals {
    /// Counts a file in. One that could not be run has no result.
    pub(crate) fn add(&mut self, result: Option<&Tested>) {
        self.files += 1;
        match result {
            Some(tested) => {
                self.passed += tested.expectations - tested.mismatches.len();
                self.failed += tested.mismatches.len();
            }
            None => self.unusable += 1,
        }
    }

    pub(crate) fn status(&self) -> Status {
        if self.unusable > 0 {
            Status::Unusable
        } else if self.failed > 0 {
            Status::Failed
        } else if self.passed > 0 {
            Status::Passed
        } else {
            Status::Undecided
        }
    }
}

impl fmt::Display for TestTotals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { passed, failed, .. } = self;
        let files = counted(self.files, "file");
        write!(f, "{passed} passed and {failed} failed in {files}")?;
        if self.unusable > 0 {
            write!(f, ", of which {} could not be run", self.unusable)?;
        }
        Ok(())
    }
}

/// One line for a file that passes, or else each of its mismatches.
pub(crate) fn write_tested(
    out: &mut dyn Write,
    file: &str,
    tested: &Tested,
    palette: Palette,
) -> io::Result<()> {
    if tested.mismatches.is_empty() {
        let label = match tested.expectations {
            0 => label("none", Verdict::NotApplicable, palette),
            _ => label("ok  ", Verdict::Pass, palette),
        };
        let count = counted(tested.expectations, "expectation");
        writeln!(out, "{label} {} ({count})", safe(file))?;
    }
    for mismatch in &tested.mismatches {
        write_mismatch(out, mismatch, palette)?;
    }
    Ok(())
}

fn write_mismatch(out: &mut dyn Write, mismatch: &Mismatch, palette: Palette) -> io::Result<()> {
    let label = label("FAIL", Verdict::Fail, palette);
    writeln!(out, "{label} {}", safe(&mismatch.subject))?;
    if let Some(snippet) = snippet(&mismatch.location, None, palette) {
        out.write_all(snippet.as_bytes())?;
    }
    palette.field(out, "expected", [mismatch.location.unquoted()])?;
    palette.field(out, "actual", [&mismatch.actual])?;
    for derivation in &mismatch.derivations {
        tree::write(out, derivation, "  ", palette)?;
    }
    writeln!(out)
}

fn label(text: &str, verdict: Verdict, palette: Palette) -> String {
    palette.paint(Palette::style_of(verdict, Severity::Error), text)
}

/// How many of a ruleset's mutants its tests notice, and a row for each of the others.
pub(crate) fn write_mutated(
    out: &mut dyn Write,
    ruleset: &str,
    mutated: &Mutated,
    palette: Palette,
) -> io::Result<()> {
    let noticed = mutated.count - mutated.survivors.len();
    let all = counted(mutated.count, "change");
    let heading = format!("{ruleset}: the tests notice {noticed} of {all}");
    let heading = palette.paint(Palette::STRONG, &heading);
    if mutated.survivors.is_empty() {
        return writeln!(out, "\n{heading}");
    }
    writeln!(out, "\n{heading}, but not these:")?;
    let row = |mutant: &Mutant| {
        let change = format!("{}  →  {}", mutant.original, mutant.changed);
        vec![mutant.location.to_string(), change]
    };
    let rows: Vec<_> = mutated.survivors.iter().map(row).collect();
    table(out, 2, &rows)
}

/// What a drafted spec proposes, and what is left to do.
pub(crate) fn write_draft(out: &mut dyn Write, draft: &Draft, palette: Palette) -> io::Result<()> {
    if draft.proposals.is_empty() {
        let nothing = "nothing; `drawcheck new spec KIND` shows how to add a feature";
        palette.field(out, "proposed", [nothing])?;
    }
    palette.field(out, "proposed", &draft.proposals)?;
    palette.field(out, "fill in", &draft.missing)?;
    if draft.unread > 0 {
        let count = counted(draft.unread, "callout");
        let unread = format!("{count}, which `drawcheck read` lists");
        palette.field(out, "unread", [unread])?;
    }
    Ok(())
}
