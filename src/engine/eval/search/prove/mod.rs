//! Confirms or corrects the quick search for one row, by interval arithmetic and bisection.
//!
//! The range is halved until each piece is shown to hold nothing better than what has been found.

mod peak;
mod probe;
mod root;

use self::probe::Probe;
use crate::base::math::Interval;
use crate::engine::eval::program::Program;
use crate::language::compile::{Library, Search};

/// What a search came to.
#[derive(Debug, Clone, Copy)]
pub(super) struct SearchResult {
    /// The best that was found, or NaN.
    pub(super) value: f64,
    /// Where the true result lies. It is the one point `value` if the proof closed.
    pub(super) enclosure: Interval,
}

impl SearchResult {
    fn proved(value: f64) -> Self {
        let enclosure = Interval::point(value);
        Self { value, enclosure }
    }
}

pub(super) struct Prover<'a> {
    search: Search,
    probe: Probe<'a>,
    /// The rows of a block often have the same operands.
    latest: Option<(Vec<f64>, SearchResult)>,
}

impl<'a> Prover<'a> {
    pub(super) fn new(search: Search, library: &'a Library, body: &'a Program) -> Self {
        Self {
            search,
            probe: Probe::new(library, body),
            latest: None,
        }
    }

    /// `operands` are the two ends of the range, and then what the body takes from outside.
    pub(super) fn prove(&mut self, operands: Vec<f64>) -> SearchResult {
        let is_same = |(a, b): (&f64, &f64)| a.to_bits() == b.to_bits();
        if let Some((latest, result)) = &self.latest
            && latest.iter().zip(&operands).all(is_same)
        {
            return *result;
        }
        let result = self.search([operands[0], operands[1]], &operands[2..]);
        let result = result.unwrap_or(SearchResult::proved(f64::NAN));
        self.latest = Some((operands, result));
        result
    }

    /// None if the search has no result.
    fn search(&mut self, [low, high]: [f64; 2], captured: &[f64]) -> Option<SearchResult> {
        let probe = &mut self.probe;
        probe.start([low, high], captured);
        let scanned = probe.scan(self.search, [low, high])?;
        // Ends that are equal but for rounding may be out of order.
        let ends = [low, high.max(low)];
        match self.search {
            Search::Max => peak::greatest(probe, ends, scanned),
            Search::Min => peak::least(probe, ends, scanned),
            Search::Root => root::first(probe, ends, scanned),
        }
    }
}
