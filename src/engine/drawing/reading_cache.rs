//! The readings of files that are opened again and again.

use std::sync::{Mutex, MutexGuard, PoisonError};

use indexmap::IndexMap;
use sha2::{Digest, Sha256};

use super::InputFile;
use crate::base::limits;
use crate::readers::{Hints, Reading};

/// A digest of all that a reading depends on.
pub(super) type ReadingKey = [u8; 32];

/// The one that was used last comes last.
#[derive(Debug, Default)]
pub(crate) struct ReadingCache(Mutex<IndexMap<ReadingKey, Reading>>);

impl ReadingCache {
    pub(super) fn key(file: &InputFile, hints: &Hints) -> ReadingKey {
        let mut digest = Sha256::new();
        digest.update(format!("{}\0{hints:?}\0", file.name));
        digest.update(&file.bytes);
        digest.finalize().into()
    }

    pub(super) fn get(&self, key: ReadingKey) -> Option<Reading> {
        let mut readings = self.readings();
        let reading = readings.shift_remove(&key)?;
        readings.insert(key, reading.clone());
        Some(reading)
    }

    pub(super) fn insert(&self, key: ReadingKey, reading: &Reading) {
        let mut readings = self.readings();
        readings.insert(key, reading.clone());
        if readings.len() > limits::CACHED_READINGS {
            readings.shift_remove_index(0);
        }
    }

    fn readings(&self) -> MutexGuard<'_, IndexMap<ReadingKey, Reading>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
