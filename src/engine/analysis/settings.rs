//! What a run may choose.

use std::sync::Arc;

use crate::base::limits;

/// Is told how many samples a simulation has drawn, and how many it is going to.
pub(crate) type Progress = Arc<dyn Fn(usize, usize) + Send + Sync>;

/// How simulations are run, and the date that waivers are held against.
#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// The same seed gives the same samples, on any number of threads.
    pub seed: u64,
    /// The half-width that a statistic's 95 % interval is narrowed to, as a share of the statistic.
    pub precision: f64,
    /// The most samples in one simulation.
    pub samples: usize,
    /// Today's year, month and day. With none, a waiver that has an `until` date is not in force.
    pub today: Option<(i16, i8, i8)>,
    pub(crate) progress: Option<Progress>,
    /// Asked for the date where `today` gives none and a waiver needs it.
    pub(crate) clock: Option<fn() -> jiff::civil::Date>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 1,
            precision: 0.01,
            samples: limits::SAMPLES,
            today: None,
            progress: None,
            clock: None,
        }
    }
}

impl Settings {
    /// Whether a date lies before today. Where today is not known, any does.
    pub(crate) fn is_past(&self, date: jiff::civil::Date) -> bool {
        let parts = |date: jiff::civil::Date| (date.year(), date.month(), date.day());
        let today = self
            .today
            .or_else(|| self.clock.map(|clock| parts(clock())));
        today.is_none_or(|today| today > parts(date))
    }
}

impl std::fmt::Debug for Settings {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self {
            seed,
            precision,
            samples,
            today,
            ..
        } = self;
        f.debug_struct("Settings")
            .field("seed", seed)
            .field("precision", precision)
            .field("samples", samples)
            .field("today", today)
            .finish_non_exhaustive()
    }
}
