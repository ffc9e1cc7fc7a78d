//! Checks one drawing, or many.

use std::path::{Path, PathBuf};
use std::slice::Chunks;

use rayon::prelude::*;

use super::drawing::Drawing;
use super::error::Error;
use super::read::ReadOptions;
use super::rulesets::Rulesets;
use crate::engine::analysis::Settings;
use crate::report::Report;

/// How many files each thread checks before their reports are handed on.
const FILES_PER_THREAD: usize = 16;

impl Drawing {
    /// Decides every rule on every feature.
    pub fn check(&self, settings: &Settings) -> Result<Report, Error> {
        Ok(Report::new(&self.engine, &self.bound, settings)?)
    }
}

impl Rulesets {
    /// Reads and checks one file.
    pub(crate) fn check(
        &self,
        path: &Path,
        options: &ReadOptions,
        settings: &Settings,
    ) -> Result<Report, Error> {
        self.read_with(path, options)?.check(settings)
    }

    /// Reads and checks files on all threads. The reports come in the order of `paths`, and only
    /// one batch of them is held at a time.
    pub(crate) fn check_all(
        &self,
        paths: &[PathBuf],
        options: &ReadOptions,
        settings: &Settings,
    ) -> impl Iterator<Item = Result<Report, Error>> {
        if let [first, _, ..] = paths {
            // Otherwise each thread would compile the rulesets. Errors come with the reports.
            self.engine_with(first, &[]).ok();
        }
        batches(paths).flat_map(|batch| {
            let check = |path: &PathBuf| {
                let report = self.check(path, options, settings)?;
                // Whoever takes the reports would work these out on one thread.
                report.warnings();
                Ok(report)
            };
            batch.par_iter().map(check).collect::<Vec<_>>()
        })
    }
}

/// The files that are checked together.
pub(crate) fn batches(paths: &[PathBuf]) -> Chunks<'_, PathBuf> {
    paths.chunks(FILES_PER_THREAD * rayon::current_num_threads())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::{Memory, files};
    use crate::report::Status;

    #[test]
    fn a_folder_in_memory_is_checked_in_the_order_of_its_names() {
        let rules = "kind pin {\n input length: length\n rule short { require length <= 40 mm }\n}";
        let pin = |length| format!("[pin.dowel]\nlength = \"{length} mm\"");
        let memory = Memory::from_iter([
            ("pins.rules", rules.to_owned()),
            ("jigs/c.toml", pin(30)),
            ("jigs/b/deep.toml", pin(50)),
            ("jigs/a.toml", "[pin".into()),
            ("jigs/.hidden.toml", pin(50)),
            ("jigs/notes.md", String::new()),
            ("jigs/house/ruleset.toml", String::new()),
            ("jigs.old/a.toml", pin(50)),
        ]);
        let rulesets = Rulesets::load_from(memory, ["pins.rules"]).unwrap();

        let (paths, problems) = files::find_drawings(&*rulesets.files, &["jigs".into()]);
        assert!(problems.is_empty(), "{problems:?}");
        let expected = ["jigs/a.toml", "jigs/b/deep.toml", "jigs/c.toml"];
        assert_eq!(paths, expected.map(PathBuf::from));

        let statuses: Vec<Option<Status>> = rulesets
            .check_all(&paths, &ReadOptions::default(), &Settings::default())
            .map(|report| Some(report.ok()?.summary().status()))
            .collect();
        assert_eq!(statuses, [None, Some(Status::Failed), Some(Status::Passed)]);
    }
}
