//! Finds rows that share a name, without keeping the names.

use std::hash::BuildHasher;

use rayon::slice::ParallelSliceMut;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::sheet::{RowId, Sheet};
use crate::base::source::{Diagnostic, enough};

/// The hash of each row's name.
#[derive(Default)]
pub(super) struct NameHashes(Vec<u64>);

impl NameHashes {
    #[inline]
    pub(super) fn note(&mut self, name: &str) {
        if !name.is_empty() {
            self.0.push(FxBuildHasher.hash_one(name));
        }
    }

    /// An error for each row that has the name of an earlier one, in the column `at`.
    pub(super) fn repeats(mut self, sheet: &Sheet, header: RowId, at: usize) -> Vec<Diagnostic> {
        self.0.par_sort_unstable();
        let pairs = self.0.array_windows().filter(|[a, b]| a == b);
        let suspects: FxHashSet<u64> = pairs.map(|&[hash, _]| hash).collect();
        let mut seen = FxHashMap::default();
        let mut errors = Vec::new();
        let mut rows = sheet.rows_from(header);
        rows.next_row();
        while let Some(row) = rows
            .next_row()
            .filter(|_| !suspects.is_empty() && !enough(&errors))
        {
            let name = row.text(at);
            if !suspects.contains(&FxBuildHasher.hash_one(name)) {
                continue;
            }
            let first = *seen.entry(name.to_owned()).or_insert(row.id());
            if first != row.id() {
                let error = Diagnostic::error(format!("there are two features called `{name}`"))
                    .at(row.locate(at))
                    .with_related(sheet.locate(first, at), "this row has the name already")
                    .with_help(
                        "rename one, or start the heading with `#` to have the rows numbered",
                    );
                errors.push(error);
            }
        }
        errors
    }
}
