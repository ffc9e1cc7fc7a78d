//! Text as numbers, so that it fits in a column.

use std::sync::{Arc, PoisonError, RwLock};

use indexmap::IndexSet;

use crate::base::source::composed;

/// Gives each distinct text an index. Indices are only ever compared for equality, so the order in
/// which threads add texts cannot show in a result.
#[derive(Debug, Default)]
pub(crate) struct Symbols(RwLock<IndexSet<Arc<str>, rustc_hash::FxBuildHasher>>);

impl Symbols {
    pub(crate) fn number(&self, text: &str) -> f64 {
        let text = &*composed(text);
        let known = self
            .0
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get_index_of(text);
        let add = || {
            self.0
                .write()
                .unwrap_or_else(PoisonError::into_inner)
                .insert_full(text.into())
                .0
        };
        known.unwrap_or_else(add) as f64
    }

    pub(crate) fn text(&self, number: f64) -> Arc<str> {
        let texts = self.0.read().unwrap_or_else(PoisonError::into_inner);
        texts
            .get_index(number as usize)
            .cloned()
            .unwrap_or_default()
    }
}
