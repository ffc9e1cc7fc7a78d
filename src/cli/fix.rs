//! `drawcheck check --fix` and `--diff`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use similar::TextDiff;

use super::console::Console;
use super::error::CommandError;
use super::reporter::Reporter;
use crate::api::{Drawing, FixedSpec, ReadOptions, Rulesets, files};
use crate::engine::analysis::Settings;
use crate::report::Report;
use crate::report::formats::style::safe;

pub(super) struct FixPass<'a> {
    pub(super) rulesets: &'a Rulesets,
    pub(super) options: &'a ReadOptions,
    pub(super) settings: &'a Settings,
    pub(super) warnings_too: bool,
    /// Whether the changes are shown, and not written.
    pub(super) is_dry_run: bool,
}

/// A spec that has been through the pass.
struct VisitedSpec {
    drawing: Drawing,
    is_rewritten: bool,
    /// The report on the file as it now stands, if fixing has made one.
    report: Option<Report>,
}

impl FixPass<'_> {
    /// Fixes the specs among `paths`, and then reports on every file.
    pub(super) fn fix_and_check(
        &self,
        paths: &[PathBuf],
        reporter: &mut Reporter<'_>,
    ) -> Result<(), CommandError> {
        let mut visited: Vec<Option<VisitedSpec>> = Vec::new();
        for path in paths {
            let spec = self.fix(path, reporter)?;
            if let Some(rewritten) = spec.as_ref().filter(|spec| spec.is_rewritten) {
                // An earlier spec may import this one, and its report is then out of date.
                for earlier in visited.iter_mut().flatten() {
                    if earlier.drawing.depends_on(&rewritten.drawing) {
                        earlier.report = None;
                    }
                }
            }
            visited.push(spec);
        }

        let reports: Vec<Option<Report>> = visited.into_iter().map(|it| it?.report).collect();
        let unchecked = paths.iter().zip(&reports).filter(|(_, it)| it.is_none());
        let unchecked: Vec<PathBuf> = unchecked.map(|(path, _)| path.clone()).collect();
        let mut checked = self
            .rulesets
            .check_all(&unchecked, self.options, self.settings);
        for report in reports {
            if let Some(result) = report.map(Ok).or_else(|| checked.next()) {
                reporter.add(result)?;
            }
        }
        Ok(())
    }

    /// A file that cannot be read is left for the check that follows to report.
    fn fix(&self, path: &Path, reporter: &mut Reporter<'_>) -> io::Result<Option<VisitedSpec>> {
        let rulesets = self.rulesets;
        let Ok(drawing) = rulesets.read_with(path, self.options) else {
            return Ok(None);
        };
        let fixed = match rulesets.fix(&drawing, self.options, self.settings, self.warnings_too) {
            Ok(fixed) => fixed,
            Err(problem) => {
                if problem.is_error() {
                    reporter.add_unusable(vec![problem]);
                } else {
                    reporter.console.show(&[problem]);
                }
                return Ok(None);
            }
        };
        let name = files::name(path);
        let mut is_rewritten = false;
        if fixed.changes.is_empty() {
            reporter.console.note(&format!("{name}: nothing to mend"));
        } else if self.is_dry_run {
            print_diff(&name, &fixed, reporter.console)?;
        } else if let Err(error) = files::replace(path, &fixed.bytes) {
            reporter.add_unusable(vec![error]);
        } else {
            is_rewritten = true;
            for change in &fixed.changes {
                reporter.console.note(&format!("{name}: wrote {change}"));
            }
        }
        Ok(Some(VisitedSpec {
            drawing,
            is_rewritten,
            report: if is_rewritten {
                fixed.after
            } else {
                fixed.before
            },
        }))
    }
}

/// A pipe gets the exact bytes, for `patch`. A terminal gets no control characters.
fn print_diff(name: &str, fixed: &FixedSpec, console: &mut Console) -> io::Result<()> {
    let diff = TextDiff::from_lines(fixed.original.text(), &fixed.text);
    let diff = diff.unified_diff().header(name, name).to_string();
    if !console.is_terminal() {
        return console.write_all(diff.as_bytes());
    }
    for line in diff.lines() {
        writeln!(console, "{}", safe(line.trim_end()))?;
    }
    Ok(())
}
