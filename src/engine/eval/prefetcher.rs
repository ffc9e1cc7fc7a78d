//! Brings later rows into the cache while a program works on the present ones.
//!
//! Without this, a short program spends half its time waiting for memory.

use std::marker::PhantomData;
use std::ops::Range;

use prefetch_index::prefetch_index;

use super::registers::CACHE_LINE;

/// Asks for the rows of the run after the next. They lie beyond the ends of the columns, where a
/// request for an address that does not exist is ignored.
pub(super) struct Prefetcher<'c, D, C> {
    columns: &'c [C],
    /// The cache lines of each column that are still to be asked for.
    lines: Range<usize>,
    lines_in_step: usize,
    domain: PhantomData<D>,
}

impl<'c, D, C: AsRef<[D]>> Prefetcher<'c, D, C> {
    const IN_LINE: usize = CACHE_LINE / size_of::<D>();

    /// The requests are spread over so many steps, since many at once would stall the processor.
    #[inline]
    pub(super) fn new(columns: &'c [C], rows: usize, steps: usize) -> Self {
        let lines = rows / Self::IN_LINE;
        Self {
            columns,
            lines: 2 * lines..3 * lines,
            lines_in_step: lines.div_ceil(steps.max(1)),
            domain: PhantomData,
        }
    }

    #[inline]
    pub(super) fn step(&mut self) {
        for line in self.lines.by_ref().take(self.lines_in_step) {
            for column in self.columns {
                prefetch_index(column.as_ref(), line * Self::IN_LINE);
            }
        }
    }
}
