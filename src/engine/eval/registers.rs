//! A machine's registers, each of which holds one block of rows.

/// The bytes of a cache line. A vector that lies across two of them takes twice as long to move.
pub(super) const CACHE_LINE: usize = 64;

/// All the registers, one after another.
pub(super) struct Registers<D> {
    values: Vec<D>,
    /// Where the first register starts.
    first: usize,
    /// From the start of one register to that of the next.
    stride: usize,
}

impl<D: Copy> Registers<D> {
    pub(super) fn new(count: usize, rows: usize, value: D) -> Self {
        let in_line = CACHE_LINE / size_of::<D>();
        // An odd number of lines spreads the registers over the whole cache.
        let lines = rows.div_ceil(in_line) | 1;
        let stride = if rows <= in_line {
            rows
        } else {
            lines * in_line
        };
        let values = vec![value; count * stride + in_line];
        Self {
            first: values.as_ptr().align_offset(CACHE_LINE).min(in_line),
            values,
            stride,
        }
    }

    pub(super) fn readable(&self) -> ReadableRegisters<'_, D> {
        ReadableRegisters {
            before: &self.values[self.first..],
            after: &[],
            stride: self.stride,
        }
    }

    /// One register to write, and all the others to read.
    #[inline]
    pub(super) fn split(&mut self, register: usize) -> (&mut [D], ReadableRegisters<'_, D>) {
        let stride = self.stride;
        let (before, rest) = self.values[self.first..].split_at_mut(register * stride);
        let (own, after) = rest.split_at_mut(stride);
        (
            own,
            ReadableRegisters {
                before,
                after,
                stride,
            },
        )
    }
}

/// The registers on either side of the one that is being written.
#[derive(Clone, Copy)]
pub(super) struct ReadableRegisters<'r, D> {
    before: &'r [D],
    after: &'r [D],
    stride: usize,
}

impl<'r, D> ReadableRegisters<'r, D> {
    /// The values from the start of a register on.
    #[inline]
    pub(super) fn get(self, register: usize) -> &'r [D] {
        let start = register * self.stride;
        match start.checked_sub(self.before.len() + self.stride) {
            Some(start) => &self.after[start..],
            None => &self.before[start..],
        }
    }
}
